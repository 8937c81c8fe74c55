//! Which documents need a new diagnosis, and the thread that analyses them.
//!
//! The session stays free meanwhile: it applies edits, and completes the word that is being typed.

use std::collections::VecDeque;
use std::sync::Arc;

use glsl_lens_base::{Cancellation, Code, Diagnostic, FileId, Span, catch_panic};
use glsl_lens_project::{FileAnalysis, Workspace};

use super::session::Session;
use super::worker::Worker;

/// What is wrong with one document.
#[derive(Default)]
pub(super) struct Diagnosis {
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) analysis: Option<Arc<FileAnalysis>>,
}

pub(super) struct Schedule {
    analyst: Worker<()>,
    /// The most urgent comes first. One that is being diagnosed is still here.
    stale: VecDeque<FileId>,
    /// Stops the diagnosis that is under way.
    running: Option<Cancellation>,
    /// Counts changes, so that a diagnosis that one has overtaken is known and dropped.
    revision: u64,
    /// The last analysis, for as long as nothing but its own file's text changes.
    latest: Option<Arc<FileAnalysis>>,
}

impl Schedule {
    pub(super) fn new() -> Schedule {
        let analyst = Worker::spawn("analyst", |_| ());
        Schedule { analyst, stale: VecDeque::new(), running: None, revision: 0, latest: None }
    }

    pub(super) fn is_stale(&self, file: FileId) -> bool {
        self.stale.contains(&file)
    }

    pub(super) fn is_done(&self) -> bool {
        self.stale.is_empty()
    }

    /// The document's own text has changed, or it was opened or closed.
    pub(super) fn edited(&mut self, file: FileId, is_open: bool) {
        self.overtake();
        self.stale.retain(|&it| it != file);
        match is_open {
            true => self.stale.push_front(file),
            false => self.forget_analysis(file),
        }
    }

    /// Something else that the document depends on has changed.
    pub(super) fn invalidate(&mut self, file: FileId) {
        self.overtake();
        self.forget_analysis(file);
        if !self.is_stale(file) {
            self.stale.push_back(file);
        }
    }

    fn overtake(&mut self) {
        self.revision += 1;
        self.running.iter().for_each(Cancellation::cancel);
    }

    fn forget_analysis(&mut self, file: FileId) {
        self.latest.take_if(|analysis| analysis.file == file);
    }

    /// An analysis of the document that may be a few edits old.
    pub(super) fn recent_analysis(&self, file: FileId) -> Option<Arc<FileAnalysis>> {
        self.latest.clone().filter(|analysis| analysis.file == file)
    }
}

impl Session {
    /// Waits for the analyst, which may be at this very work. Allocators keep freed memory by
    /// thread, so analysing on one thread also keeps the server small.
    pub(super) fn analyze(&self, file: FileId) -> Option<Arc<FileAnalysis>> {
        let workspace = self.workspace.clone();
        self.schedule.analyst.wait_for(move |()| workspace.analyze(file).ok())?
    }

    pub(super) fn start_next_diagnosis(&mut self) {
        let Some(&file) = self.schedule.stale.front().filter(|_| self.schedule.running.is_none())
        else {
            return;
        };
        let cancellation = self.schedule.running.insert(Cancellation::default()).clone();
        let (diagnose, revision, session) =
            (self.diagnosis_job(file), self.schedule.revision, self.worker.clone());
        self.schedule.analyst.post(move |()| {
            let diagnosis = cancellation.run(diagnose);
            session.post(move |session| {
                session.schedule.running = None;
                let is_wanted =
                    session.schedule.revision == revision && session.schedule.is_stale(file);
                if let Some(diagnosis) = diagnosis.filter(|_| is_wanted) {
                    session.accept(file, diagnosis);
                }
            });
        });
    }

    /// Brings one document's findings up to date before it returns.
    pub(super) fn diagnose_now(&mut self, file: FileId) {
        if self.schedule.is_stale(file) {
            let diagnose = self.diagnosis_job(file);
            let diagnosis = self.schedule.analyst.wait_for(|()| diagnose());
            self.accept(file, diagnosis.unwrap_or_default());
        }
    }

    fn diagnosis_job(&self, file: FileId) -> impl FnOnce() -> Diagnosis + Send + use<> {
        let workspace = Some(self.workspace.clone()).filter(|_| !self.is_config(file));
        move || guarded(file, || diagnose(&workspace?, file))
    }

    fn accept(&mut self, file: FileId, diagnosis: Diagnosis) {
        self.schedule.stale.retain(|&it| it != file);
        self.watcher.set(file, self.workspace.watched(file));
        self.record(file, &diagnosis);
        let retired = std::mem::replace(&mut self.schedule.latest, diagnosis.analysis);
        // Freeing takes a tenth as long as analysing, and the editor is waiting for us.
        self.schedule.analyst.post(|()| drop(retired));
    }
}

fn diagnose(workspace: &Workspace, file: FileId) -> Option<Diagnosis> {
    let analysis = workspace.analyze(file).ok()?;
    let diagnostics = workspace.diagnose(&analysis).diagnostics;
    Some(Diagnosis { diagnostics, analysis: Some(analysis) })
}

/// Turns a panic into one finding.
fn guarded(file: FileId, diagnose: impl FnOnce() -> Option<Diagnosis>) -> Diagnosis {
    catch_panic(|| diagnose().unwrap_or_default()).unwrap_or_else(|_| {
        let message = "a bug in glsl-lens stopped the check of this file; please report it";
        let bug = Diagnostic::error(Code::Internal, Span::new(file, 0, 0), message);
        Diagnosis { diagnostics: vec![bug], analysis: None }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_one_internal_diagnostic() {
        let diagnosis = guarded(FileId(3), || panic!("a bug"));
        let found: Vec<_> =
            diagnosis.diagnostics.iter().map(|it| (it.code, it.span.file)).collect();
        assert_eq!(found, [(Code::Internal, FileId(3))]);
    }
}
