//! Files that link together, and what linking them finds.

use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, FileId, Severity, Span, catch_panic};
use glsl_lens_facts::Stage;
use glsl_lens_sema::{self as sema, LinkInput};

use crate::reader::Reader;
use crate::{Analysis, FileAnalysis, ReadError, Report, Settings, Workspace, findings, guess};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub files: Vec<FileId>,
    /// Whether the files only share a stem, rather than being named in `glsl-lens.toml`.
    pub guessed: bool,
}

impl Workspace {
    /// The program of `glsl-lens.toml` that has this file, or else the files with its stem.
    pub fn program(&self, file: FileId) -> Option<Program> {
        if let Some(members) = self.configured_programs(file).into_iter().next() {
            return Some(Program {
                files: members.into_iter().map(|it| it.0).collect(),
                guessed: false,
            });
        }
        let mut files = self.namesakes(file);
        files.retain(|&it| self.read(it).is_ok());
        (files.len() > 1).then_some(Program { files, guessed: true })
    }

    /// A file's findings, with those of linking the programs that `glsl-lens.toml` puts it in.
    pub fn check(&self, file: FileId) -> Result<Report, ReadError> {
        Ok(self.linked_report(&self.analyze(file)?, false))
    }

    /// What an editor shows: as [`Workspace::check`], with files of the same stem linked too, and
    /// an error on each `#include` that leads to errors.
    pub fn diagnose(&self, analysis: &Arc<FileAnalysis>) -> Report {
        let mut report = self.linked_report(analysis, true);
        report.diagnostics.extend(findings::include_summaries(analysis));
        findings::sort_and_dedup(&mut report.diagnostics);
        report
    }

    /// The files' own findings, and those of linking them as one program.
    pub fn link(&self, files: &[Arc<FileAnalysis>]) -> Report {
        let mut report = Report::merge(files.iter().map(|it| it.report()));
        self.add_link(&mut report, files, false);
        report
    }

    fn linked_report(&self, analysis: &Arc<FileAnalysis>, with_namesakes: bool) -> Report {
        let mut report = analysis.report();
        let programs = self.configured_programs(analysis.file);
        for members in &programs {
            let mut files = Vec::new();
            for &(member, place) in members {
                match self.member(member, analysis) {
                    Ok(file) => files.push(file),
                    Err(error) => {
                        let message = format!("cannot read `{}`: {error}", self.name(member));
                        report.diagnostics.push(Diagnostic::error(Code::Config, place, message));
                    }
                }
            }
            if files.len() == members.len() {
                self.add_link(&mut report, &files, false);
            }
        }
        if programs.is_empty() {
            let namesakes = if with_namesakes { self.namesakes(analysis.file) } else { Vec::new() };
            let others = namesakes.into_iter().filter(|&it| it != analysis.file);
            let mut files: Vec<Arc<FileAnalysis>> =
                others.filter_map(|it| self.analyze(it).ok()).collect();
            files.push(analysis.clone());
            if is_plausible_program(&files) {
                self.add_link(&mut report, &files, true);
            }
        }
        report
    }

    /// A member with no `main` is a shader that others call into, not a header.
    fn member(
        &self,
        file: FileId,
        known: &Arc<FileAnalysis>,
    ) -> Result<Arc<FileAnalysis>, ReadError> {
        let analysis = if file == known.file { known.clone() } else { self.analyze(file)? };
        if analysis.shaders.iter().any(|it| it.is_header) {
            return self.analyze_with(file, &Settings::default());
        }
        Ok(analysis)
    }

    fn add_link(&self, report: &mut Report, files: &[Arc<FileAnalysis>], is_guess: bool) {
        let Some(first) = files.first() else { return };
        let shaders = files.iter().flat_map(|file| linked_shaders(file));
        let inputs: Vec<LinkInput<'_>> =
            shaders.map(|it| LinkInput { unit: &it.unit, module: &it.module }).collect();
        let mut found = match catch_panic(|| sema::link(&inputs)) {
            Ok(link) => {
                let is_moot = |it: &Diagnostic| {
                    matches!(it.code, Code::PositionUnwritten | Code::EmitWithoutPosition)
                        && link.silenced.contains(&it.span)
                };
                report.diagnostics.retain(|it| !is_moot(it));
                // A shader with errors lacks declarations, and the linker would only echo that.
                if files.iter().any(|it| it.has_errors()) { Vec::new() } else { link.diagnostics }
            }
            Err(panic) => vec![findings::internal_error(first.file, &*panic)],
        };
        if found.is_empty() {
            return;
        }
        files
            .iter()
            .flat_map(|it| it.sources.iter())
            .for_each(|it| report.sources.insert(it.clone()));
        // A host's text is our own stand-in for it, so a clash with it proves nothing.
        let is_in_host = |span: Span| findings::is_in_host(&report.sources, span);
        found.retain(|it| !is_in_host(it.span) && !it.related.iter().any(|it| is_in_host(it.span)));
        findings::finish(&mut found, &report.sources, &self.settings(first.file));
        for diagnostic in found.iter_mut().filter(|it| is_guess && it.is_error()) {
            diagnostic.severity = Severity::Warning;
        }
        report.diagnostics.extend(found);
        findings::sort_and_dedup(&mut report.diagnostics);
    }

    fn configured_programs(&self, file: FileId) -> Vec<Vec<(FileId, Span)>> {
        let (Some(config), Some(path)) = (Reader::new(self).config(file), self.path(file)) else {
            return Vec::new();
        };
        let programs =
            config.programs.iter().filter(|members| members.iter().any(|it| it.0 == path));
        programs
            .map(|members| {
                members.iter().map(|(path, place)| (self.shared.files.id(path), *place)).collect()
            })
            .collect()
    }

    /// The files that would be this one's other stages, with itself, whether or not they exist.
    fn namesakes(&self, file: FileId) -> Vec<FileId> {
        let Some(path) = self.path(file) else { return Vec::new() };
        let names =
            guess::names_of_other_stages(&path.file_name().unwrap_or_default().to_string_lossy());
        names.iter().map(|name| self.shared.files.id(&path.with_file_name(name))).collect()
    }

    pub(crate) fn possible_partners(&self, file: FileId) -> Vec<FileId> {
        let configured = self.configured_programs(file).into_iter().flatten().map(|it| it.0);
        configured.chain(self.namesakes(file)).collect()
    }
}

/// Further compilations of one stage are other passes, which are other programs.
fn linked_shaders(file: &FileAnalysis) -> impl Iterator<Item = &Analysis> {
    let is_first = |&(index, shader): &(usize, &Analysis)| {
        shader.embedded
            || file.shaders[..index]
                .iter()
                .all(|it| it.unit.dialect.stage != shader.unit.dialect.stage)
    };
    file.shaders.iter().enumerate().filter(is_first).map(|(_, shader)| shader)
}

/// Whole shaders of two or more drawing stages, each stage once.
fn is_plausible_program(files: &[Arc<FileAnalysis>]) -> bool {
    let mut stages: Vec<Stage> = Vec::new();
    for shader in files.iter().flat_map(|file| linked_shaders(file)) {
        let is_whole = !shader.is_header
            && !shader.embedded
            && !shader.unit.incomplete
            && !shader.host.is_some_and(|it| it.open);
        match shader.unit.dialect.stage {
            Some(stage) if is_whole && stage <= Stage::Fragment && !stages.contains(&stage) => {
                stages.push(stage)
            }
            _ => return false,
        }
    }
    stages.len() > 1
}
