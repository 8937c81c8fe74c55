//! Small projects in temporary folders. A line that ends in `// error` must have an error, and no
//! other line may.

mod config;
mod edits;
mod embedded;
mod hosts;
mod includes;
mod programs;
mod stages;
mod workspace;

use std::collections::BTreeSet;
use std::sync::Arc;

use glsl_lens_base::{FileId, LineIndex, with_deep_stack};

use crate::{FileAnalysis, Report, Settings, Workspace};

struct Project {
    folder: tempfile::TempDir,
    workspace: Workspace,
}

impl Project {
    fn new(files: &[(&str, &str)]) -> Project {
        Project::with_flags(files, Settings::default())
    }

    fn with_flags(files: &[(&str, &str)], flags: Settings) -> Project {
        let folder = tempfile::Builder::new().prefix("project").tempdir().unwrap();
        let mut workspace = Workspace::new(flags.anchored(folder.path()), None).interactive();
        workspace.set_roots(vec![folder.path().to_owned()]);
        let project = Project { folder, workspace };
        files.iter().for_each(|(name, text)| project.write(name, text));
        project
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn id(&self, name: &str) -> FileId {
        self.workspace.file_id(&self.folder.path().join(name))
    }

    fn analyze(&self, name: &str) -> Arc<FileAnalysis> {
        with_deep_stack(|| self.workspace.analyze(self.id(name)).unwrap())
    }

    /// `file:line severity code` for what an editor shows, without the notes.
    fn diagnose(&self, name: &str) -> Vec<String> {
        let Report { diagnostics, sources } =
            with_deep_stack(|| self.workspace.diagnose(&self.analyze(name)));
        let describe = |it: &glsl_lens_base::Diagnostic| {
            let file = sources.get(it.span.file).unwrap();
            let line = LineIndex::new(&file.text).line_of(it.span.start) + 1;
            let name = file.name.rsplit(['/', '\\']).next().unwrap();
            format!("{name}:{line} {} {}", it.severity.name(), it.code.name())
        };
        let shown = diagnostics.iter().filter(|it| it.severity != glsl_lens_base::Severity::Note);
        let mut found: Vec<String> = shown.map(describe).collect();
        found.sort();
        found
    }

    #[track_caller]
    fn check(&self, name: &str) -> Arc<FileAnalysis> {
        let analysis = self.analyze(name);
        let mut marked = BTreeSet::new();
        for file in analysis.sources.iter() {
            let lines =
                file.text.lines().enumerate().filter(|(_, line)| line.ends_with("// error"));
            marked.extend(lines.map(|(number, _)| (file.name.clone(), number as u32 + 1)));
        }
        let errors = analysis.diagnostics.iter().filter(|it| it.is_error()).map(|it| {
            let file = analysis.sources.get(it.span.file).unwrap();
            (file.name.clone(), LineIndex::new(&file.text).line_of(it.span.start) + 1)
        });
        assert_eq!(errors.collect::<BTreeSet<_>>(), marked, "{:#?}", analysis.diagnostics);
        analysis
    }
}

/// Checks the first file.
#[track_caller]
fn check(files: &[(&str, &str)]) -> Arc<FileAnalysis> {
    Project::new(files).check(files[0].0)
}

/// What each shader of the file assumes about one subject.
fn assumed(analysis: &FileAnalysis, subject: &str) -> Vec<String> {
    let all = analysis.shaders.iter().flat_map(|it| &it.assumptions);
    all.filter(|it| it.subject == subject).map(|it| it.value.clone()).collect()
}
