//! The answers to requests: positions to offsets, a call to the ide crate, and the way back.

mod actions;
pub(super) mod commands;
mod completion;
pub(super) mod decorations;
mod help;
mod navigation;
mod outline;

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use glsl_lens_base::{Edit, FileId, Span};
use glsl_lens_ide as ide;
use glsl_lens_project::{CONFIG_NAME, FileAnalysis, Settings};
use tower_lsp_server::jsonrpc::{Error, ErrorCode};
use tower_lsp_server::ls_types::*;

use super::position::Lines;
use super::session::Session;

const PLAIN_TEXT_WIDTH: usize = 80;
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

/// What one request leaves for later ones.
#[derive(Debug, Default)]
pub(super) struct Memory {
    /// Where the last completion list was made.
    completion: Option<(FileId, u32)>,
    /// The symbols of files as they are on disk.
    pub(super) symbols: BTreeMap<FileId, outline::Indexed>,
    pub(super) overrides: BTreeMap<FileId, Settings>,
}

/// The file that a request is about.
pub(super) struct File {
    pub(super) id: FileId,
    pub(super) analysis: Arc<FileAnalysis>,
    pub(super) lines: Lines,
}

impl File {
    /// In a file of another language, that language's own server formats, folds and colours.
    fn is_all_glsl(&self) -> bool {
        self.analysis.shaders.first().is_some_and(|shader| !shader.embedded)
    }
}

/// Turns spans in any file into the protocol's places.
pub(super) struct Locator<'a> {
    session: &'a Session,
    lines: BTreeMap<FileId, Option<Lines>>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(session: &'a Session) -> Locator<'a> {
        Locator { session, lines: BTreeMap::new() }
    }

    pub(super) fn range(&mut self, span: Span) -> Option<Range> {
        let lines = self.lines.entry(span.file).or_insert_with(|| self.session.lines(span.file));
        Some(lines.as_ref()?.range(span))
    }

    /// `None` in a host's text, which is no file.
    pub(super) fn location(&mut self, span: Span) -> Option<Location> {
        Some(Location::new(self.session.uri(span.file)?, self.range(span)?))
    }

    /// `None` unless every edit can be made.
    fn workspace_edit(&mut self, edits: &[Edit]) -> Option<WorkspaceEdit> {
        let mut by_file: BTreeMap<FileId, Vec<TextEdit>> = BTreeMap::new();
        for edit in edits {
            let range = self.range(edit.span)?;
            let line_end = self.lines.get(&edit.span.file)?.as_ref()?.line_end();
            let text = edit.text.replace("\r\n", "\n").replace('\n', line_end);
            by_file.entry(edit.span.file).or_default().push(TextEdit::new(range, text));
        }
        let session = self.session;
        if !session.editor.can.versioned_edits {
            let changes =
                by_file.into_iter().map(|(file, edits)| Some((session.uri(file)?, edits)));
            return Some(WorkspaceEdit::new(changes.collect::<Option<HashMap<_, _>>>()?));
        }
        let changes = by_file.into_iter().map(|(file, edits)| {
            let version = session.documents.get(&file).map(|document| document.version);
            let text_document =
                OptionalVersionedTextDocumentIdentifier { uri: session.uri(file)?, version };
            Some(TextDocumentEdit {
                text_document,
                edits: edits.into_iter().map(OneOf::Left).collect(),
            })
        });
        let document_changes = Some(DocumentChanges::Edits(changes.collect::<Option<_>>()?));
        Some(WorkspaceEdit { document_changes, ..Default::default() })
    }
}

impl Session {
    /// A file that is not open is read from the disk. `None` when that fails.
    pub(super) fn file(&self, uri: &Uri) -> Option<File> {
        self.file_by_id(self.file_id(uri))
    }

    fn file_by_id(&self, id: FileId) -> Option<File> {
        if self.is_config(id) {
            return None;
        }
        Some(File { id, analysis: self.analyze(id)?, lines: self.lines(id)? })
    }

    /// `None` where the file is not GLSL.
    fn ask_at<T>(
        &self,
        file: &File,
        position: Position,
        ask: impl FnOnce(&ide::Cursor<'_>) -> T,
    ) -> Option<T> {
        let cursor = ide::Cursor::at(&file.analysis, file.lines.offset(position))?;
        Some(ide::with_branch_taken(&cursor, &file.analysis, &self.workspace, ask))
    }

    fn at_cursor<T>(
        &self,
        at: &TextDocumentPositionParams,
        ask: impl FnOnce(&ide::Cursor<'_>) -> T,
    ) -> Option<T> {
        self.ask_at(&self.file(&at.text_document.uri)?, at.position, ask)
    }

    /// An editor may open `glsl-lens.toml` with us, so that it counts before it is saved.
    pub(super) fn is_config(&self, file: FileId) -> bool {
        self.workspace.path(file).is_some_and(|path| path.ends_with(CONFIG_NAME))
    }

    fn lines(&self, file: FileId) -> Option<Lines> {
        Some(Lines::new(self.workspace.text(file).ok()?, self.editor.can.encoding))
    }
}

fn markup(markdown: String, kind: MarkupKind) -> MarkupContent {
    let value = if kind == MarkupKind::Markdown { markdown } else { plain_text(&markdown) };
    MarkupContent { kind, value }
}

fn plain_text(markdown: &str) -> String {
    glsl_lens_manual::markdown_to_text(markdown, PLAIN_TEXT_WIDTH)
}

/// A request that was understood and cannot be granted. Editors show the reason.
pub(super) fn refusal(reason: impl ToString) -> Error {
    Error { code: REQUEST_FAILED, message: reason.to_string().into(), data: None }
}
