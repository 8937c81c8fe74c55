//! Tests are shader text. `$0` is the cursor, and `//- name` starts another file.

mod completion;
mod decoration;
mod fixes;
mod hover;
mod navigation;
mod outline;
mod robustness;
mod signature;

use std::sync::Arc;

use glsl_lens_base::{Edit, FileId, Span};
use glsl_lens_project::{FileAnalysis, Settings, Workspace};

use crate::{Cursor, Reach};

struct Fixture {
    workspace: Workspace,
    files: Vec<FileId>,
    /// Of the file with the cursor, or else of the first.
    analysis: Arc<FileAnalysis>,
    offset: u32,
    _folder: tempfile::TempDir,
}

impl Fixture {
    /// Text with no `//-` line is a GLSL 4.50 fragment shader.
    fn new(text: &str) -> Fixture {
        let text = if text.starts_with("//- ") {
            text.to_owned()
        } else {
            format!("//- a.frag\n#version 450\n{text}")
        };
        let folder = tempfile::Builder::new().prefix("glsl-lens").tempdir().unwrap();
        let mut workspace = Workspace::new(Settings::default(), None).interactive();
        workspace.set_roots(vec![folder.path().to_owned()]);
        let (mut files, mut cursor) = (Vec::new(), None);
        for part in text.split("//- ").skip(1) {
            let (name, text) = part.split_once('\n').unwrap();
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(&path, text.replace("$0", "")).unwrap();
            let file = workspace.file_id(&path);
            cursor = cursor.or(text.find("$0").map(|offset| (file, offset as u32)));
            files.push(file);
        }
        let (file, offset) = cursor.unwrap_or((files[0], 0));
        Fixture {
            analysis: workspace.analyze(file).unwrap(),
            workspace,
            files,
            offset,
            _folder: folder,
        }
    }

    fn cursor(&self) -> Cursor<'_> {
        Cursor::at(&self.analysis, self.offset).expect("the cursor is not in GLSL")
    }

    /// As the server asks: with the cursor's branch taken.
    fn ask<T>(&self, question: impl FnOnce(&Cursor<'_>) -> T) -> T {
        crate::with_branch_taken(&self.cursor(), &self.analysis, &self.workspace, question)
    }

    fn reach(&self) -> Reach<'_> {
        Reach { workspace: &self.workspace, is_cancelled: &|| false }
    }

    fn text(&self, span: Span) -> String {
        self.workspace.text(span.file).unwrap()[span.range()].to_owned()
    }

    /// The lines that the edits touch, from all files, after the edits.
    fn edited_lines(&self, edits: &[Edit]) -> Vec<String> {
        let mut lines = Vec::new();
        for &file in &self.files {
            let old = self.workspace.text(file).unwrap();
            let new = Edit::apply(&old, edits.iter().filter(|it| it.span.file == file));
            let changed = new.lines().zip(old.lines()).filter(|(new, old)| new != old);
            lines.extend(changed.map(|(new, _)| new.trim().to_owned()));
        }
        lines
    }

    /// The lines of the spans, with each span between `«` and `»`.
    fn marked(&self, spans: impl IntoIterator<Item = Span>) -> Vec<String> {
        let edits: Vec<Edit> = spans
            .into_iter()
            .map(|span| Edit { span, text: format!("«{}»", self.text(span)) })
            .collect();
        self.edited_lines(&edits)
    }
}
