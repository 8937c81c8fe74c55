//! Shaders with their findings marked: `// error: code`, or `// error: code: part of the text`.
//! Every other line must be clean, and every fix must remove the finding that it belongs to.

mod builtins;
mod constants;
mod declarations;
mod expressions;
mod extensions;
mod flow;
mod interfaces;
mod linking;
mod lints;
mod memory;
mod properties;
mod statements;
mod vulkan;

use glsl_lens_base::{Code, Diagnostic, Edit, FileId, LineIndex, SourceFile};
use glsl_lens_facts::{Stage, Target};
use glsl_lens_syntax::{NoIncludes, ParseCache, Unit};

use crate::hir::Module;
use crate::{LinkInput, Options};

/// The tests of other rules use scraps of code that these would rightly remark on.
const LINTS: [Code; 6] = [
    Code::Uninitialized,
    Code::MissingReturn,
    Code::Unreachable,
    Code::Unused,
    Code::SmoothstepEdges,
    Code::Deprecated,
];

#[derive(Clone, Copy)]
struct Setup {
    stage: Option<Stage>,
    target: Target,
    options: Options,
    with_lints: bool,
}

impl Setup {
    fn strict(stage: &str) -> Setup {
        let options = Options { strict: true, open_world: false };
        Setup { stage: Stage::from_name(stage), target: Target::OpenGl, options, with_lints: false }
    }

    fn lenient(stage: &str) -> Setup {
        Setup { options: Options::default(), ..Setup::strict(stage) }
    }

    fn analyze(self, file: u32, text: &str) -> (Unit, Module) {
        let options = glsl_lens_syntax::Options {
            strict: self.options.strict,
            stage: self.stage,
            target: self.target,
            ..Default::default()
        };
        let root = SourceFile::new(FileId(file), "shader", text);
        let unit =
            glsl_lens_syntax::parse(root, &options, &mut NoIncludes, &mut ParseCache::default());
        let module = crate::check(&unit, &self.options);
        (unit, module)
    }

    fn findings(self, text: &str) -> Vec<Diagnostic> {
        let (unit, module) = self.analyze(0, text);
        let all = unit.diagnostics.into_iter().chain(module.diagnostics);
        all.filter(|it| self.with_lints || !LINTS.contains(&it.code)).collect()
    }

    #[track_caller]
    fn check(self, text: &str) {
        let findings = self.findings(text);
        expect_marks(text, &findings);
        for finding in &findings {
            let count = |findings: &[Diagnostic]| {
                findings.iter().filter(|it| it.message == finding.message).count()
            };
            for fix in &finding.fixes {
                let fixed = Edit::apply(text, &fix.edits);
                let after = self.findings(&fixed);
                assert!(
                    count(&after) < count(&findings),
                    "`{}` does not mend: {}\n{fixed}",
                    fix.title,
                    finding.message
                );
                assert!(
                    !fix.safe || after.len() < findings.len(),
                    "`{}` is not safe:\n{fixed}",
                    fix.title
                );
            }
        }
    }
}

#[track_caller]
fn expect_marks(text: &str, findings: &[Diagnostic]) {
    let lines = LineIndex::new(text);
    let mut faults = Vec::new();
    for (number, line) in (0..).zip(text.lines()) {
        let mark = ["// error: ", "// warning: ", "// note: "]
            .iter()
            .find_map(|start| Some(&line[line.find(start)? + 3..]));
        let here: Vec<String> =
            (findings.iter().filter(|it| lines.line_of(it.span.start) == number))
                .map(|it| {
                    format!(
                        "{}: {}: {} {}",
                        it.severity.name(),
                        it.code.name(),
                        it.message,
                        it.help.join(" ")
                    )
                })
                .collect();
        let fits = match (mark.map(|mark| mark.splitn(3, ": ").collect::<Vec<_>>()), &here[..]) {
            (Some(mark), [found]) => {
                found.starts_with(&format!("{}: {}:", mark[0], mark[1]))
                    && mark.get(2).is_none_or(|part| found.contains(part))
            }
            (mark, found) => mark.is_none() && found.is_empty(),
        };
        if !fits {
            faults.push(format!("{}\n    found {here:?}", line.trim()));
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[track_caller]
fn check(stage: &str, text: &str) {
    Setup::strict(stage).check(text);
}

#[track_caller]
fn check_lenient(stage: &str, text: &str) {
    Setup::lenient(stage).check(text);
}

#[track_caller]
fn check_vulkan(stage: &str, text: &str) {
    Setup { target: Target::Vulkan, ..Setup::strict(stage) }.check(text);
}

/// Each shader is a stage and a text.
#[track_caller]
fn check_program(shaders: &[(&str, &str)]) {
    let analyses: Vec<_> = (0..)
        .zip(shaders)
        .map(|(file, (stage, text))| Setup::strict(stage).analyze(file, text))
        .collect();
    let link = crate::link(
        &analyses.iter().map(|(unit, module)| LinkInput { unit, module }).collect::<Vec<_>>(),
    );
    for ((_, text), (unit, module)) in shaders.iter().zip(&analyses) {
        let all = unit.diagnostics.iter().chain(&module.diagnostics).chain(&link.diagnostics);
        let own = all.filter(|it| {
            it.span.file == unit.root && (it.is_error() || !link.silenced.contains(&it.span))
        });
        expect_marks(text, &own.cloned().collect::<Vec<_>>());
    }
}
