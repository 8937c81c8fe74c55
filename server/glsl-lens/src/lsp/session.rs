//! All that the server knows, and how the editor's notifications change it.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glsl_lens_base::FileId;
use glsl_lens_project::{Workspace, is_shader};
use tower_lsp_server::ls_types::*;

use super::capabilities::Capabilities;
use super::diagnostics::Findings;
use super::document::Document;
use super::editor::Editor;
use super::pages::Pages;
use super::preview::Previews;
use super::requests::Memory;
use super::schedule::Schedule;
use super::settings::EditorSettings;
use super::uri;
use super::watch::Watcher;
use super::worker::{State, Worker};

pub(super) struct Session {
    pub(super) editor: Editor,
    pub(super) worker: Worker<Session>,
    pub(super) workspace: Workspace,
    pub(super) roots: Vec<PathBuf>,
    pub(super) documents: BTreeMap<FileId, Document>,
    pub(super) settings: EditorSettings,
    pub(super) findings: Findings,
    pub(super) pages: Pages,
    pub(super) watcher: Watcher,
    pub(super) previews: Previews,
    pub(super) memory: Memory,
    pub(super) schedule: Schedule,
    /// A document has changed in meaning but not in text, so the editor will not ask by itself.
    needs_refresh: bool,
}

impl Session {
    pub(super) fn new(editor: Editor, worker: Worker<Session>, workspace: Workspace) -> Session {
        Session {
            workspace: workspace.interactive(),
            roots: Vec::new(),
            documents: BTreeMap::new(),
            settings: EditorSettings::default(),
            findings: Findings::default(),
            pages: Pages::default(),
            watcher: Watcher::new(worker.clone()),
            previews: Previews::default(),
            memory: Memory::default(),
            schedule: Schedule::new(),
            needs_refresh: false,
            editor,
            worker,
        }
    }

    pub(super) fn initialize(&mut self, params: InitializeParams) -> InitializeResult {
        // The transport puts all of the capabilities there.
        let declared = params.capabilities.experimental.unwrap_or_default();
        self.editor.can = Arc::new(Capabilities::new(&declared));
        #[expect(deprecated, reason = "clients without workspace folders still send these")]
        let root =
            params.root_uri.as_ref().and_then(uri::to_path).or(params.root_path.map(PathBuf::from));
        self.roots = folder_paths(&params.workspace_folders.unwrap_or_default());
        if self.roots.is_empty() {
            self.roots.extend(root.filter(|it| it.is_absolute()));
        }
        self.workspace.set_roots(self.roots.clone());
        self.set_initial_settings(params.initialization_options.unwrap_or_default());
        let version = Some(env!("CARGO_PKG_VERSION").to_owned());
        InitializeResult {
            capabilities: self.editor.can.offer(),
            server_info: Some(ServerInfo { name: "glsl-lens".to_owned(), version }),
            ..Default::default()
        }
    }

    pub(super) fn initialized(&mut self) {
        let can = &self.editor.can;
        // These keep the list of files and includes fresh. Our own watcher sees to open documents.
        let all_files = serde_json::json!({ "watchers": [{ "globPattern": "**/*" }] });
        let wanted = [
            (can.registers_watchers, "workspace/didChangeWatchedFiles", Some(all_files)),
            (can.registers_configuration, "workspace/didChangeConfiguration", None),
        ];
        for (_, method, register_options) in wanted.into_iter().filter(|it| it.0) {
            let registration =
                Registration { id: method.to_owned(), method: method.to_owned(), register_options };
            self.editor.spawn(|client| async move {
                client.register_capability(vec![registration]).await
            });
        }
        self.pull_settings();
        self.update_pages();
    }

    pub(super) fn file_id(&self, uri: &Uri) -> FileId {
        match uri::to_path(uri) {
            Some(path) => self.workspace.file_id(&path),
            None => self.workspace.virtual_id(&uri::virtual_name(uri)),
        }
    }

    /// For an open document, in the client's own spelling. A host's text has none.
    pub(super) fn uri(&self, file: FileId) -> Option<Uri> {
        match self.documents.get(&file) {
            Some(document) => Some(document.uri.clone()),
            None => uri::from_path(&self.workspace.path(file)?),
        }
    }

    pub(super) fn open(&mut self, item: TextDocumentItem) {
        let file = self.file_id(&item.uri);
        self.withdraw_published(file);
        self.documents.insert(file, Document::new(item.uri, item.version, &item.text));
        self.workspace.set_language(file, &item.language_id);
        self.workspace.set_buffer(file, item.text);
        self.text_changed(file);
        self.pages.may_be_outdated = true;
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let file = self.file_id(&params.text_document.uri);
        let Some(document) = self.documents.get_mut(&file) else { return };
        for change in &params.content_changes {
            document.apply(change, self.editor.can.encoding);
        }
        document.version = params.text_document.version;
        self.workspace.set_buffer(file, document.text());
        self.text_changed(file);
    }

    pub(super) fn close(&mut self, uri: &Uri) {
        let file = self.file_id(uri);
        if self.documents.contains_key(&file) {
            self.withdraw_published(file);
            self.documents.remove(&file);
            self.workspace.close_buffer(file);
            self.watcher.set(file, Vec::new());
            self.memory.overrides.remove(&file);
            self.text_changed(file);
        }
    }

    /// Files or folders were created, changed or deleted.
    pub(super) fn disk_changed(&mut self, paths: Vec<PathBuf>) {
        for path in paths {
            let readers = self.watcher.readers_of(&path);
            if readers.is_empty() && !is_shader(&path) {
                continue;
            }
            self.workspace.file_changed(&path);
            let file = self.workspace.file_id(&path);
            // The buffer wins over the disk, so saving changes nothing.
            if !self.documents.contains_key(&file) {
                self.memory.symbols.remove(&file);
                // A new includer gives a header its context.
                let headers =
                    self.documents.keys().copied().filter(|&it| self.findings.is_header(it));
                let headers: Vec<FileId> = headers.collect();
                self.invalidate(readers.into_iter().chain(headers));
                self.pages.may_be_outdated = true;
                self.previews.changed(&self.workspace);
            }
        }
    }

    /// Editors report a folder that was moved here, and not the files in it.
    pub(super) fn created(&self, path: &Path) {
        let inner = self.roots.iter().find_map(|root| path.strip_prefix(root).ok());
        let is_left_out =
            |name: &OsStr| name == "node_modules" || name.as_encoded_bytes().starts_with(b".");
        if inner.is_some_and(|it| !it.iter().any(is_left_out)) && path.is_dir() {
            self.workspace.file_changed(path);
        }
    }

    pub(super) fn folders_changed(&mut self, event: &WorkspaceFoldersChangeEvent) {
        let (added, removed) = (folder_paths(&event.added), folder_paths(&event.removed));
        self.roots.retain(|root| !removed.contains(root));
        self.roots.extend(added);
        self.workspace.set_roots(self.roots.clone());
        self.apply_settings();
        self.setup_changed();
    }

    /// Settings have changed, so any document may mean something else now.
    pub(super) fn setup_changed(&mut self) {
        let open: Vec<FileId> = self.documents.keys().copied().collect();
        self.invalidate(open);
        self.pages.may_be_outdated = true;
        self.previews.changed(&self.workspace);
    }

    fn text_changed(&mut self, file: FileId) {
        self.memory.symbols.remove(&file);
        self.findings.text_changed(file, self.documents.contains_key(&file));
        self.schedule.edited(file, self.documents.contains_key(&file));
        self.invalidate(self.workspace.dependents(file));
        self.previews.changed(&self.workspace);
    }

    fn invalidate(&mut self, files: impl IntoIterator<Item = FileId>) {
        for file in files {
            self.needs_refresh = true;
            self.schedule.invalidate(file);
        }
    }
}

fn folder_paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|it| uri::to_path(&it.uri)).collect()
}

impl State for Session {
    fn on_idle(&mut self) {
        self.start_next_diagnosis();
        self.publish_findings();
        if !self.schedule.is_done() {
            return;
        }
        if std::mem::take(&mut self.needs_refresh) {
            self.editor.refresh_decorations();
        }
        if self.pages.may_be_outdated {
            self.update_pages();
        }
    }
}
