//! What the front end finds out about a file.

use std::fmt;
use std::ops::Range;

use glsl_lens_base::{Diagnostic, FileId, Sources};
use glsl_lens_sema::hir::Module;
use glsl_lens_syntax::Unit;

use crate::{Host, HostInputs};

#[derive(Debug, Default)]
pub struct FileAnalysis {
    pub file: FileId,
    /// One for each stage and each embedded shader.
    pub shaders: Vec<Analysis>,
    /// Those of all shaders, sorted, each once, with the user's severities. They may be in
    /// included files or in `glsl-lens.toml`.
    pub diagnostics: Vec<Diagnostic>,
    /// The real text of every file that was read. A unit's own sources may have parts blanked out.
    pub sources: Sources,
    /// Every file that was read or looked for.
    pub probed: Vec<FileId>,
}

/// One shader, as a compiler would be given it.
#[derive(Debug)]
pub struct Analysis {
    /// For a header in an includer's context, its root is the includer.
    pub unit: Unit,
    pub module: Module,
    pub assumptions: Vec<Assumption>,
    /// The bytes of the file that are this shader's own.
    pub region: Range<u32>,
    /// Whether it is a string in another language.
    pub embedded: bool,
    pub host: Option<&'static Host>,
    pub inputs: HostInputs,
    /// Whether the file has no entry point.
    pub is_header: bool,
}

/// Something that the text does not say outright, with the reason for believing it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assumption {
    /// `Stage`, `Version`, `Target`, `Host`, `Macro` or `Context`.
    pub subject: &'static str,
    pub value: String,
    pub reason: String,
}

/// Findings, with the files that they point into.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
}

impl FileAnalysis {
    /// The shader that has code at this place; `None` outside embedded GLSL.
    pub fn shader_at(&self, offset: u32) -> Option<&Analysis> {
        let covers = |it: &&Analysis| it.region.start <= offset && offset <= it.region.end;
        let is_active = |it: &&Analysis| {
            let mut inactive = it.unit.inactive.iter().filter(|span| span.file == self.file);
            !inactive.any(|span| span.start <= offset && offset < span.end)
        };
        let mut covering = self.shaders.iter().filter(covers);
        let shared = self.shaders.first().filter(|it| !it.embedded);
        covering.clone().find(is_active).or_else(|| covering.next()).or(shared)
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    pub fn report(&self) -> Report {
        Report { diagnostics: self.diagnostics.clone(), sources: self.sources.clone() }
    }
}

impl Assumption {
    pub(crate) fn new(
        subject: &'static str,
        value: impl fmt::Display,
        reason: impl Into<String>,
    ) -> Assumption {
        Assumption { subject, value: value.to_string(), reason: reason.into() }
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}, because {}", self.subject, self.value, self.reason)
    }
}

impl Report {
    /// Joins reports, in the order of file names. A finding that several have, such as one in a
    /// shared header, stays once.
    pub fn merge(reports: impl IntoIterator<Item = Report>) -> Report {
        let mut merged = Report::default();
        for report in reports.into_iter().filter(|it| !it.diagnostics.is_empty()) {
            report.sources.iter().for_each(|file| merged.sources.insert(file.clone()));
            merged.diagnostics.extend(report.diagnostics);
        }
        crate::findings::sort_and_dedup(&mut merged.diagnostics);
        let name = |it: &Diagnostic| merged.sources.get(it.span.file).map(|file| &file.name);
        merged.diagnostics.sort_by(|a, b| name(a).cmp(&name(b)));
        merged
    }
}
