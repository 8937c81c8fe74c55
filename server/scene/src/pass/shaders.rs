//! The checked shaders of one pass.

use std::collections::BTreeSet;
use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, FileId, SourceKind, Sources, Span};
use glsl_lens_facts::{Stage, Target};
use glsl_lens_pipeline::Program;
use glsl_lens_project::{Analysis, FileAnalysis, Report, Settings, Workspace};
use glsl_lens_sema::hir::{FunctionId, Length, Module, Storage, VariableId};
use glsl_lens_vm::{Options, Shader};

use super::embedded;
use crate::{Assets, SceneError};

#[derive(Debug)]
pub(crate) struct Shaders {
    files: Vec<Arc<FileAnalysis>>,
    embedded: Option<usize>,
    pub(crate) sources: Sources,
    /// Each with the settings that it was read under.
    pub(crate) roots: Vec<(FileId, Settings)>,
}

/// The files of the program that `files` stand for. A header stands for a shader that includes it.
pub(crate) fn program_files(workspace: &Workspace, files: &[FileId], guess: bool) -> Vec<FileId> {
    let &[file] = files else { return files.to_vec() };
    let program = workspace.program(file).filter(|program| guess || !program.guessed);
    if program.is_none() && !guess {
        return vec![file];
    }
    let Ok(analysis) = workspace.analyze(file) else { return vec![file] };
    match analysis.shaders.as_slice() {
        [header] if header.is_header && header.unit.root != file => {
            let includer = header.unit.root;
            workspace.program(includer).map_or(vec![includer], |program| program.files)
        }
        [alone] if stands_alone(alone) && program.as_ref().is_some_and(|it| it.guessed) => {
            vec![file]
        }
        _ => program.map_or(vec![file], |program| program.files),
    }
}

/// The user's `main`, or else the function that the host's `main` calls.
pub(crate) fn entry_point(Analysis { module, unit, host, .. }: &Analysis) -> Option<FunctionId> {
    let is_users = |id: &FunctionId| {
        unit.sources.get(module[*id].span.file).is_some_and(|it| it.kind == SourceKind::User)
    };
    let main = module.definition("main")?;
    let called = module[main].calls.iter().map(|call| call.0).filter(|_| host.is_some());
    std::iter::once(main).chain(called).find(is_users)
}

/// The names of the functions in a file that a preview would start from.
pub fn entry_points(file: &FileAnalysis) -> impl Iterator<Item = Span> {
    let is_drawable = |it: &&Analysis| {
        it.module
            .dialect
            .stage
            .is_none_or(|stage| stage <= Stage::Geometry || stage == Stage::Fragment)
    };
    let names = file
        .shaders
        .iter()
        .filter(is_drawable)
        .filter_map(|it| Some(it.module[entry_point(it)?].span));
    names.filter(|span| span.file == file.file).collect::<BTreeSet<Span>>().into_iter()
}

/// Whether it is made for a host that has no other stage.
pub(super) fn stands_alone(Analysis { module, host, .. }: &Analysis) -> bool {
    let is_varying =
        |&id: &VariableId| module[id].storage == Storage::In && module[id].builtin.is_none();
    host.is_some()
        && module.dialect.stage == Some(Stage::Fragment)
        && !module.globals.iter().any(is_varying)
}

impl Shaders {
    /// `define` is the macro that selects a pass.
    pub(crate) fn read(
        workspace: &Workspace,
        files: &[FileId],
        define: Option<&str>,
        embedded: Option<usize>,
        assets: &mut Assets,
    ) -> Result<Shaders, SceneError> {
        assets.note_files(files.iter().filter_map(|&file| workspace.path(file)));
        let analyses = files.iter().map(|&file| analyze(workspace, file, define));
        let analyses: Vec<Arc<FileAnalysis>> = analyses.collect::<Result<_, _>>()?;
        let probed = analyses.iter().flat_map(|analysis| &analysis.probed);
        assets.note_files(probed.filter_map(|&file| workspace.path(file)));

        let report = match analyses.as_slice() {
            [one] if one.shaders.len() < 2 || one.shaders[0].embedded => own_report(one, embedded),
            _ => workspace.link(&analyses),
        };
        if report.diagnostics.iter().any(Diagnostic::is_error) {
            return Err(SceneError::Shader(report));
        }
        let mut sources = Sources::default();
        analyses.iter().flat_map(|it| it.sources.iter()).for_each(|it| sources.insert(it.clone()));
        let roots = files.iter().map(|&file| (file, workspace.settings(file))).collect();
        let shaders = Shaders { files: analyses, embedded, sources, roots };
        shaders.check_drawable()?;
        Ok(shaders)
    }

    fn check_drawable(&self) -> Result<(), SceneError> {
        let refuse = |span: Span, message: &str, help: &str| {
            let error = Diagnostic::error(Code::Runtime, span, message).with_help(help);
            Err(SceneError::at(error, &self.sources))
        };
        if let Some(main) = self.main(Stage::Compute) {
            return refuse(
                main,
                "a compute shader draws no picture",
                "run it from a .shader_test script, with `glsl-lens test`",
            );
        }
        if self.modules().is_empty()
            || self.modules().iter().any(|(stage, _)| self.main(*stage).is_none())
        {
            let start = Span::new(self.roots.first().map(|root| root.0).unwrap_or_default(), 0, 0);
            return refuse(
                start,
                "there is no entry point to draw",
                "write `void main()`, or Shadertoy's `mainImage`",
            );
        }
        Ok(())
    }

    pub(crate) fn analyses(&self) -> impl Iterator<Item = &Analysis> {
        self.files.iter().flat_map(|file| {
            let chosen = self.embedded.and_then(|index| embedded::program(file, index));
            chosen.unwrap_or_else(|| first_of_each_stage(file))
        })
    }

    /// The fragment shader that has `main`.
    pub(crate) fn fragment(&self) -> Option<&Analysis> {
        let is_fragment =
            |it: &&Analysis| it.module.dialect.stage.is_none_or(|stage| stage == Stage::Fragment);
        self.analyses().filter(is_fragment).find(|it| it.module.definition("main").is_some())
    }

    fn modules(&self) -> Vec<(Stage, &Module)> {
        self.analyses()
            .map(|it| (it.module.dialect.stage.unwrap_or(Stage::Fragment), &it.module))
            .collect()
    }

    fn modules_of(&self, stage: Stage) -> Vec<&Module> {
        self.modules().into_iter().filter(|entry| entry.0 == stage).map(|entry| entry.1).collect()
    }

    pub(crate) fn has(&self, stage: Stage) -> bool {
        !self.modules_of(stage).is_empty()
    }

    /// The name `main` in a stage.
    pub(crate) fn main(&self, stage: Stage) -> Option<Span> {
        self.modules_of(stage)
            .into_iter()
            .find_map(|module| Some(module[module.definition("main")?].span))
    }

    pub(crate) fn host(&self) -> &str {
        self.analyses().find_map(|it| it.host).map_or("", |host| &host.name)
    }

    pub(crate) fn is_vulkan(&self) -> bool {
        self.analyses().any(|it| it.module.dialect.target == Target::Vulkan)
    }

    /// Whether the text of the files themselves holds this.
    pub(crate) fn mentions(&self, text: &str) -> bool {
        self.roots
            .iter()
            .filter_map(|root| self.sources.get(root.0))
            .any(|it| it.text.contains(text))
    }

    /// The settings of all files together. The first file's win.
    pub(crate) fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        self.roots.iter().rev().for_each(|root| settings.overlay(&root.1));
        settings
    }

    pub(crate) fn compile(&self) -> Result<Program, SceneError> {
        Program::compile(&self.modules(), &Options::default())
            .map_err(|it| SceneError::at(*it, &self.sources))
    }

    /// `None` when the user wrote no fragment shader.
    pub(crate) fn compile_fragment(&self, options: &Options) -> Result<Option<Shader>, SceneError> {
        let modules = self.modules_of(Stage::Fragment);
        let compile = || Shader::compile(Stage::Fragment, &modules, options);
        (!modules.is_empty())
            .then(compile)
            .transpose()
            .map_err(|it| SceneError::at(*it, &self.sources))
    }

    /// The vertices that a vertex shader without inputs seems to be written for: the length of its
    /// longest array, or else one triangle.
    pub(crate) fn own_vertex_count(&self) -> u32 {
        let lengths = self.modules_of(Stage::Vertex).into_iter().flat_map(|module| {
            let own = module
                .variables
                .values()
                .filter(|it| matches!(it.storage, Storage::Global | Storage::Local));
            own.filter_map(|variable| match module.types.array(variable.ty)?.length {
                Length::Fixed(length @ 3..) => Some(length),
                _ => None,
            })
        });
        lengths.max().unwrap_or(3)
    }
}

/// Later ones are other passes, or other embedded programs.
fn first_of_each_stage(file: &FileAnalysis) -> Vec<&Analysis> {
    let mut stages: BTreeSet<Option<Stage>> = BTreeSet::new();
    let whole = file.shaders.iter().filter(|it| !(it.embedded && it.is_header));
    whole.filter(|it| stages.insert(it.module.dialect.stage)).collect()
}

/// Without the findings in the file's other embedded programs.
fn own_report(file: &FileAnalysis, embedded: Option<usize>) -> Report {
    let mut report = file.report();
    if let Some(drawn) = embedded.and_then(|index| embedded::program(file, index)) {
        let holds = |shader: &Analysis, span: Span| match span.file == file.file {
            true => (shader.region.start..=shader.region.end).contains(&span.start),
            false => shader.unit.sources.get(span.file).is_some(),
        };
        report.diagnostics.retain(|found| {
            drawn.iter().any(|it| holds(it, found.span))
                || !file.shaders.iter().any(|it| holds(it, found.span))
        });
    }
    report
}

fn analyze(
    workspace: &Workspace,
    file: FileId,
    define: Option<&str>,
) -> Result<Arc<FileAnalysis>, SceneError> {
    let analysis = match define {
        None => workspace.analyze(file),
        Some(name) => {
            let defines = [(name.to_owned(), "1".to_owned())].into();
            workspace.analyze_with(file, &Settings { defines, ..Settings::default() })
        }
    };
    // A file without `main` is one more shader of its stage here, whoever includes it.
    let in_context = |it: &FileAnalysis| it.shaders.iter().any(|shader| shader.unit.root != file);
    let analysis = analysis.and_then(|it| {
        if in_context(&it) { workspace.analyze_with(file, &Settings::default()) } else { Ok(it) }
    });
    analysis.map_err(|error| SceneError::Setup(format!("{}: {error}", workspace.name(file))))
}
