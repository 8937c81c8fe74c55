//! Applying safe fixes: round after round in memory, then once to the disk.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::sync::Arc;

use glsl_lens_base::{Edit, FileId, Span};

use crate::{Report, Workspace, read_text, write_atomically};

/// One fix can uncover the next, but fixes that undo each other must not go on for ever.
const MAX_ROUNDS: u32 = 10;

#[derive(Debug)]
pub struct Fixer {
    /// Included files that the user did not name are left alone.
    editable: BTreeSet<FileId>,
    /// The first text of each changed file, and how many fixes it got.
    changed: BTreeMap<FileId, (Arc<str>, usize)>,
    rounds: u32,
}

impl Fixer {
    pub fn new(editable: &[FileId]) -> Fixer {
        Fixer { editable: editable.iter().copied().collect(), changed: BTreeMap::new(), rounds: 0 }
    }

    /// Applies the report's safe fixes to the workspace's buffers. Tells whether it changed any.
    pub fn apply(&mut self, workspace: &mut Workspace, report: &Report) -> bool {
        self.rounds += 1;
        let mut edits: BTreeMap<FileId, Vec<Edit>> = BTreeMap::new();
        let fixes =
            report.diagnostics.iter().filter_map(|it| it.fixes.first()).filter(|fix| fix.safe);
        for fix in fixes.filter(|_| self.rounds <= MAX_ROUNDS) {
            let Some(source) = fix.edits.first().and_then(|it| report.sources.get(it.span.file))
            else {
                continue;
            };
            let taken = edits.get(&source.id).map_or(&[][..], Vec::as_slice);
            let is_free = |span: Span| {
                taken.iter().all(|it| it.span.end < span.start || span.end < it.span.start)
            };
            // In another language's string, a line break may need an escape.
            let fits =
                |edit: &Edit| !(workspace.embeds_shaders(source.id) && edit.text.contains('\n'));
            if self.editable.contains(&source.id)
                && fix
                    .edits
                    .iter()
                    .all(|it| it.span.file == source.id && is_free(it.span) && fits(it))
            {
                let line_end = line_end(&source.text);
                let adapted = |it: &Edit| Edit {
                    span: it.span,
                    text: it.text.replace("\r\n", "\n").replace('\n', line_end),
                };
                edits.entry(source.id).or_default().extend(fix.edits.iter().map(adapted));
                self.changed.entry(source.id).or_insert_with(|| (source.text.clone(), 0)).1 += 1;
            }
        }
        for source in report.sources.iter() {
            if let Some(edits) = edits.get(&source.id) {
                workspace.set_buffer(source.id, Edit::apply(&source.text, edits));
            }
        }
        !edits.is_empty()
    }

    /// Writes each changed file in its own encoding, and tells how many fixes it got.
    pub fn save(self, workspace: &Workspace) -> Vec<(FileId, io::Result<usize>)> {
        let save = |file: FileId, first: &str| {
            let path = workspace.path(file).ok_or(io::ErrorKind::NotFound)?;
            let on_disk = read_text(&path).map_err(io::Error::other)?;
            if on_disk.text != first {
                return Err(io::Error::other("the file changed meanwhile"));
            }
            let text = workspace.text(file).map_err(io::Error::other)?;
            write_atomically(&path, &on_disk.encoding.encode(&text).map_err(io::Error::other)?)
        };
        self.changed
            .into_iter()
            .map(|(file, (first, fixes))| (file, save(file, &first).map(|()| fixes)))
            .collect()
    }
}

fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|at| &text.as_bytes()[at..]) {
        Some([b'\r', b'\n', ..]) => "\r\n",
        Some([b'\r', ..]) => "\r",
        _ => "\n",
    }
}
