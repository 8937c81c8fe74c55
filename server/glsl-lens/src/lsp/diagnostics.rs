//! Keeps the editor's diagnostics in step with the findings, whether it pulls them or is sent them.
//!
//! A document's findings may lie in other files: its headers, its other stages, `glsl-lens.toml`.
//! What a file shows is all that the open documents find in it.

use std::collections::{BTreeMap, BTreeSet};

use glsl_lens_base as base;
use glsl_lens_base::{Code, FileId, Severity, catch_panic};
use glsl_lens_ide as ide;
use tower_lsp_server::ls_types::*;

use super::requests::Locator;
use super::schedule::Diagnosis;
use super::session::Session;

/// A file with more is no GLSL, and editors crawl under such lists.
const MAX_PER_DOCUMENT: usize = 1000;
const SOURCE: &str = "glsl-lens";

type ByFile = BTreeMap<FileId, Vec<Diagnostic>>;

#[derive(Debug, Default)]
pub(super) struct Findings {
    by_document: BTreeMap<FileId, ByFile>,
    headers: BTreeSet<FileId>,
    /// What the editor has for each file. An open document has no entry until it has been told
    /// about its present text.
    delivered: ByFile,
    /// The files whose findings may differ from that.
    touched: BTreeSet<FileId>,
}

impl Findings {
    pub(super) fn is_header(&self, file: FileId) -> bool {
        self.headers.contains(&file)
    }

    /// What was found in the old text has lost its place.
    pub(super) fn text_changed(&mut self, file: FileId, is_open: bool) {
        if !is_open {
            self.replace(file, ByFile::new());
            self.by_document.remove(&file);
            self.headers.remove(&file);
        }
        self.by_document.values_mut().for_each(|found| _ = found.remove(&file));
        self.delivered.remove(&file);
    }

    fn replace(&mut self, document: FileId, found: ByFile) {
        self.touched.extend(found.keys());
        self.touched.extend(self.by_document.insert(document, found).unwrap_or_default().keys());
    }

    fn shown_in(&self, file: FileId) -> Vec<Diagnostic> {
        let mut shown: Vec<Diagnostic> = Vec::new();
        for found in self.by_document.values().filter_map(|found| found.get(&file)) {
            let is_new = |it: &&Diagnostic| {
                !shown.iter().any(|old| (old.range, &old.message) == (it.range, &it.message))
            };
            let new: Vec<Diagnostic> = found.iter().filter(is_new).cloned().collect();
            shown.extend(new);
        }
        shown
    }
}

impl Session {
    pub(super) fn record(&mut self, file: FileId, diagnosis: &Diagnosis) {
        let mut found = ByFile::from([(file, Vec::new())]);
        let mut locator = Locator::new(self);
        for diagnostic in diagnosis.diagnostics.iter().take(MAX_PER_DOCUMENT) {
            found
                .entry(diagnostic.span.file)
                .or_default()
                .extend(self.convert(diagnostic, &mut locator));
        }
        if let Some(analysis) = &diagnosis.analysis {
            if self.editor.can.diagnostic_tags.contains(&DiagnosticTag::UNNECESSARY) {
                // A bug here must not hold back the findings.
                let regions = catch_panic(|| ide::inactive_regions(analysis)).unwrap_or_default();
                let ranges = regions.into_iter().filter_map(|it| locator.range(it));
                found.entry(file).or_default().extend(ranges.map(inactive_region));
            }
            match analysis.shaders.iter().any(|shader| shader.is_header) {
                true => self.findings.headers.insert(file),
                false => self.findings.headers.remove(&file),
            };
        }
        self.findings.replace(file, found);
    }

    pub(super) fn convert(
        &self,
        diagnostic: &base::Diagnostic,
        locator: &mut Locator<'_>,
    ) -> Option<Diagnostic> {
        let can = &self.editor.can;
        let tag = tag(diagnostic.code);
        let related =
            diagnostic.related.iter().filter(|_| can.related_information).filter_map(|it| {
                Some(DiagnosticRelatedInformation {
                    location: locator.location(it.span)?,
                    message: it.message.clone(),
                })
            });
        let related: Vec<DiagnosticRelatedInformation> = related.collect();
        let lines: Vec<&str> =
            [&diagnostic.message].into_iter().chain(&diagnostic.help).map(String::as_str).collect();
        Some(Diagnostic {
            range: locator.range(diagnostic.span)?,
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Note if tag.is_some() => DiagnosticSeverity::HINT,
                Severity::Note => DiagnosticSeverity::INFORMATION,
            }),
            code: Some(NumberOrString::String(diagnostic.code.name().to_owned())),
            source: Some(SOURCE.to_owned()),
            message: lines.join("\n"),
            related_information: (!related.is_empty()).then_some(related),
            tags: tag.filter(|it| can.diagnostic_tags.contains(it)).map(|it| vec![it]),
            ..Default::default()
        })
    }

    /// Tells the editor what has changed.
    pub(super) fn publish_findings(&mut self) {
        let ready =
            self.findings.touched.iter().copied().filter(|&file| !self.schedule.is_stale(file));
        let ready: Vec<FileId> = ready.collect();
        let mut must_pull_again = false;
        for file in ready {
            self.findings.touched.remove(&file);
            let (shown, delivered) =
                (self.findings.shown_in(file), self.findings.delivered.get(&file));
            let version = self.documents.get(&file).map(|document| document.version);
            if version.is_some() && self.editor.can.pulls_diagnostics {
                must_pull_again |= delivered.is_some_and(|it| *it != shown);
            } else if delivered.map_or(version.is_some() || !shown.is_empty(), |it| *it != shown) {
                self.push(file, shown.clone(), version);
                self.findings.delivered.insert(file, shown);
            }
        }
        if must_pull_again {
            self.editor.refresh_diagnostics();
        }
    }

    /// Clears what was pushed for a file that is about to be opened or closed: its URI may be
    /// spelt otherwise afterwards, and a client that pulls would show everything twice.
    pub(super) fn withdraw_published(&mut self, file: FileId) {
        let is_open = self.documents.contains_key(&file);
        let was_pushed = match is_open {
            true => !self.editor.can.pulls_diagnostics,
            false => self.findings.delivered.get(&file).is_some_and(|it| !it.is_empty()),
        };
        if was_pushed {
            self.push(file, Vec::new(), None);
        }
    }

    fn push(&self, file: FileId, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        if let Some(uri) = self.uri(file).filter(|_| self.editor.can.accepts_diagnostics) {
            self.editor.publish(uri, diagnostics, version);
        }
    }

    pub(super) fn pull_diagnostics(&mut self, uri: &Uri) -> DocumentDiagnosticReportResult {
        let file = self.file_id(uri);
        self.diagnose_now(file);
        let items = match self.documents.contains_key(&file) || self.is_config(file) {
            true => self.findings.shown_in(file),
            false => self.findings_on_disk(file),
        };
        if self.editor.can.pulls_diagnostics && self.documents.contains_key(&file) {
            self.findings.delivered.insert(file, items.clone());
        }
        let full_document_diagnostic_report =
            FullDocumentDiagnosticReport { result_id: None, items };
        let report = RelatedFullDocumentDiagnosticReport {
            related_documents: None,
            full_document_diagnostic_report,
        };
        DocumentDiagnosticReport::Full(report).into()
    }

    fn findings_on_disk(&self, file: FileId) -> Vec<Diagnostic> {
        let found = self
            .analyze(file)
            .map(|it| self.workspace.diagnose(&it).diagnostics)
            .unwrap_or_default();
        let own = found.iter().filter(|it| it.span.file == file).take(MAX_PER_DOCUMENT);
        let mut locator = Locator::new(self);
        own.filter_map(|it| self.convert(it, &mut locator)).collect()
    }
}

fn tag(code: Code) -> Option<DiagnosticTag> {
    match code {
        Code::Unused | Code::Unreachable => Some(DiagnosticTag::UNNECESSARY),
        Code::Deprecated => Some(DiagnosticTag::DEPRECATED),
        _ => None,
    }
}

/// The one way to fade text that works in every editor.
fn inactive_region(range: Range) -> Diagnostic {
    Diagnostic {
        range,
        severity: Some(DiagnosticSeverity::HINT),
        source: Some(SOURCE.to_owned()),
        message: "inactive code".to_owned(),
        tags: Some(vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    }
}
