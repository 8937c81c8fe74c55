//! The preview's share of the protocol: its command, and the inspected pixel's values.

use std::ops::Range;
use std::sync::Arc;

use glsl_lens_base::{FileId, Span};
use glsl_lens_preview::{Options, Preview, annotations};
use glsl_lens_project::Workspace;
use glsl_lens_scene::{Inspection, Place, Setup, entry_points};
use serde::Deserialize;
use serde_json::json;
use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::ls_types::{
    CodeLens, Command, InlayHint, InlayHintTooltip, Position, ShowDocumentParams, Uri,
};

use super::requests::commands::PREVIEW;
use super::requests::{File, Locator, refusal};
use super::session::Session;
use super::worker::Worker;

/// One more ends the one that was asked for longest ago.
const MAX_PREVIEWS: usize = 8;

#[derive(Deserialize)]
pub(super) struct PreviewArgument {
    uri: Uri,
    /// Tells which of the shaders in another language's strings is meant.
    position: Option<Position>,
    open: Option<bool>,
}

/// What one preview draws.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Subject {
    file: FileId,
    embedded: Option<usize>,
}

/// The previews that are running, and their inspected pixels. The newest of each comes last.
#[derive(Default)]
pub(super) struct Previews {
    running: Vec<(Subject, Preview)>,
    inspections: Vec<(Subject, Arc<Inspection>)>,
}

impl Previews {
    /// A buffer, a file on disk or a setting has changed. This must not block.
    pub(super) fn changed(&mut self, workspace: &Workspace) {
        self.running.iter().for_each(|(_, preview)| preview.update(workspace.clone()));
    }

    fn inspection_of(&self, file: FileId) -> Option<&Inspection> {
        self.inspections.iter().rev().map(|(_, it)| &**it).find(|it| it.sources.get(file).is_some())
    }
}

/// The way from one preview's thread back to the session.
struct Listener {
    worker: Worker<Session>,
    subject: Subject,
}

impl glsl_lens_preview::Editor for Listener {
    fn inspected(&self, inspection: Option<Arc<Inspection>>) {
        let subject = self.subject;
        self.worker.post(move |session| {
            session.previews.inspections.retain(|it| it.0 != subject);
            session.previews.inspections.extend(inspection.map(|it| (subject, it)));
            session.editor.refresh_inlay_hints();
        });
    }

    fn reveal(&self, place: &Place) {
        let span = place.span;
        self.worker.post(move |session| session.reveal(span));
    }
}

impl Session {
    /// Returns the URL of the page.
    pub(super) fn preview(&mut self, argument: &PreviewArgument) -> Result<String> {
        let embedded = argument.position.and_then(|position| {
            let file = self.file(&argument.uri)?;
            let shader = file.analysis.shader_at(file.lines.offset(position))?;
            file.analysis.shaders.iter().position(|it| it.embedded && std::ptr::eq(it, shader))
        });
        let url = self.start_preview(Subject { file: self.file_id(&argument.uri), embedded })?;
        if argument.open != Some(false) {
            self.open_in_browser(url.clone());
        }
        Ok(url)
    }

    fn start_preview(&mut self, subject: Subject) -> Result<String> {
        let Subject { file, embedded } = subject;
        self.workspace
            .text(file)
            .map_err(|error| refusal(format!("{}: {error}", self.workspace.name(file))))?;
        let running = &mut self.previews.running;
        let preview = match running.iter().position(|it| it.0 == subject) {
            Some(index) => running.remove(index).1,
            None => {
                let options = Options {
                    files: vec![file],
                    setup: Setup { guess_partners: true, embedded, ..Setup::default() },
                    port: 0,
                    editor: Some(Box::new(Listener { worker: self.worker.clone(), subject })),
                };
                Preview::start(self.workspace.clone(), options)
                    .map_err(|error| refusal(format!("the preview cannot start: {error}")))?
            }
        };
        let url = preview.url().to_owned();
        if running.len() == MAX_PREVIEWS {
            let (oldest, _) = running.remove(0);
            self.previews.inspections.retain(|it| it.0 != oldest);
            self.editor.refresh_inlay_hints();
        }
        running.push((subject, preview));
        Ok(url)
    }

    /// The editor knows best, since it may run on another machine.
    fn open_in_browser(&self, url: String) {
        let editor = self.editor.clone();
        self.editor.spawn(|client| async move {
            let is_open = match url.parse().ok().filter(|_| editor.can.shows_documents) {
                Some(uri) => {
                    let params = ShowDocumentParams {
                        uri,
                        external: Some(true),
                        take_focus: None,
                        selection: None,
                    };
                    client.show_document(params).await == Ok(true)
                }
                None => open::that_detached(&url).is_ok(),
            };
            if !is_open {
                editor.show_warning(format!("no browser opened; the preview is at {url}"));
            }
        });
    }

    fn reveal(&self, span: Span) {
        if let Some(place) =
            Locator::new(self).location(span).filter(|_| self.editor.can.shows_documents)
        {
            let (uri, selection) = (place.uri, Some(place.range));
            let params =
                ShowDocumentParams { uri, external: None, take_focus: Some(true), selection };
            self.editor.spawn(|client| async move { client.show_document(params).await });
        }
    }

    fn preview_command(&self, file: &File, entry_point: Span, title: &str) -> Option<Command> {
        let position = file.lines.position(entry_point.start);
        let argument = json!({ "uri": self.uri(file.id)?, "position": position });
        Some(Command::new(title.to_owned(), PREVIEW.to_owned(), Some(vec![argument])))
    }

    pub(super) fn preview_lenses(&self, file: &File) -> Vec<CodeLens> {
        let lens = |name| CodeLens {
            range: file.lines.range(name),
            command: self.preview_command(file, name, "▶ Preview"),
            data: None,
        };
        entry_points(&file.analysis).map(lens).collect()
    }

    /// On the entry point's first line alone, so that a light bulb elsewhere still means a fix.
    pub(super) fn preview_action(&self, file: &File, range: Range<u32>) -> Option<Command> {
        let line = |offset: u32| file.lines.position(offset).line;
        let lines = line(range.start)..=line(range.end);
        let name = entry_points(&file.analysis).find(|name| lines.contains(&line(name.start)))?;
        self.preview_command(file, name, "Preview this shader")
    }

    pub(super) fn preview_hints(&self, file: &File, range: Range<u32>) -> Vec<InlayHint> {
        let Some(inspection) = self.previews.inspection_of(file.id) else { return Vec::new() };
        let [x, y] = inspection.pixel;
        let hints = annotations::hints(inspection, file.id, file.lines.text()).into_iter();
        let visible = hints.filter(|hint| (range.start..=range.end).contains(&hint.offset));
        visible
            .map(|hint| InlayHint {
                position: file.lines.position(hint.offset),
                label: hint.label.into(),
                kind: None,
                text_edits: None,
                tooltip: Some(InlayHintTooltip::String(format!(
                    "At pixel {x}, {y} of the preview"
                ))),
                padding_left: Some(true),
                padding_right: None,
                data: None,
            })
            .collect()
    }

    /// Markdown that goes before the usual hover.
    pub(super) fn preview_hover(&self, file: &File, offset: u32) -> Option<String> {
        annotations::hover(
            self.previews.inspection_of(file.id)?,
            file.id,
            file.lines.text(),
            offset,
        )
    }
}
