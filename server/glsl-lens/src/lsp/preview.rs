//! The preview's share of the protocol: its command, and the inspected pixel's values.

use std::ops::Range;
use std::sync::Arc;

use glsl_lens_base::{FileId, Span};
use glsl_lens_preview::{Options, Preview, annotations};
use glsl_lens_project::Workspace;
use glsl_lens_scene::{Inspection, Place, Setup, entry_points};
use serde_json::{Value, json};
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{
    CodeLens, Command, InlayHint, InlayHintTooltip, ShowDocumentParams, Uri,
};

use super::requests::{File, Locator, refusal};
use super::session::Session;
use super::worker::Worker;

const PREVIEW: &str = "glsl-lens.preview";
pub(super) const COMMANDS: &[&str] = &[PREVIEW];

/// One more ends the one that was asked for longest ago.
const MAX_PREVIEWS: usize = 8;

/// The previews that are running, and their inspected pixels. The newest of each comes last.
#[derive(Default)]
pub(super) struct Previews {
    running: Vec<(FileId, Preview)>,
    inspections: Vec<(FileId, Arc<Inspection>)>,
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
    file: FileId,
}

impl glsl_lens_preview::Editor for Listener {
    fn inspected(&self, inspection: Option<Arc<Inspection>>) {
        let file = self.file;
        self.worker.post(move |session| {
            session.previews.inspections.retain(|it| it.0 != file);
            session.previews.inspections.extend(inspection.map(|it| (file, it)));
            session.editor.refresh_inlay_hints();
        });
    }

    fn reveal(&self, place: &Place) {
        let span = place.span;
        self.worker.post(move |session| session.reveal(span));
    }
}

impl Session {
    /// The arguments are a URI and optional options, or one object with both.
    pub(super) fn execute_preview_command(
        &mut self,
        command: &str,
        arguments: &[Value],
    ) -> Result<Value> {
        if command != PREVIEW {
            return Err(Error::invalid_params(format!("there is no command `{command}`")));
        }
        let uri = arguments
            .first()
            .and_then(|it| it.as_str().or(it["uri"].as_str())?.parse::<Uri>().ok());
        let uri = uri
            .ok_or_else(|| Error::invalid_params("the first argument must be a document's URI"))?;
        let url = self.start_preview(self.file_id(&uri))?;
        if !arguments.iter().any(|it| it["open"] == false) {
            self.open_in_browser(url.clone());
        }
        Ok(json!({ "url": url }))
    }

    fn start_preview(&mut self, file: FileId) -> Result<String> {
        self.workspace
            .text(file)
            .map_err(|error| refusal(format!("{}: {error}", self.workspace.name(file))))?;
        let running = &mut self.previews.running;
        let preview = match running.iter().position(|it| it.0 == file) {
            Some(index) => running.remove(index).1,
            None => {
                let options = Options {
                    files: vec![file],
                    setup: Setup { guess_partners: true, ..Setup::default() },
                    port: 0,
                    editor: Some(Box::new(Listener { worker: self.worker.clone(), file })),
                };
                Preview::start(self.workspace.clone(), options)
                    .map_err(|error| refusal(format!("the preview cannot start: {error}")))?
            }
        };
        let url = preview.url().to_owned();
        if running.len() == MAX_PREVIEWS {
            running.remove(0);
        }
        running.push((file, preview));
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

    fn preview_command(&self, file: &File, title: &str) -> Option<Command> {
        Some(Command::new(
            title.to_owned(),
            PREVIEW.to_owned(),
            Some(vec![json!(self.uri(file.id)?)]),
        ))
    }

    pub(super) fn preview_lenses(&self, file: &File) -> Vec<CodeLens> {
        let lens = |name| CodeLens {
            range: file.lines.range(name),
            command: self.preview_command(file, "▶ Preview"),
            data: None,
        };
        entry_points(&file.analysis).map(lens).collect()
    }

    /// On the entry point's first line alone, so that a light bulb elsewhere still means a fix.
    pub(super) fn preview_actions(&self, file: &File, range: Range<u32>) -> Vec<Command> {
        let line = |offset: u32| file.lines.position(offset).line;
        let lines = line(range.start)..=line(range.end);
        let is_on_entry =
            entry_points(&file.analysis).any(|name| lines.contains(&line(name.start)));
        self.preview_command(file, "Preview this shader")
            .filter(|_| is_on_entry)
            .into_iter()
            .collect()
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
