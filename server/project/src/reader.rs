//! One analysis's view of the workspace: each file is read once, and every read is remembered.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glsl_lens_base::{Diagnostic, FileId, SourceFile, Sources};
use rustc_hash::FxHashMap;

use crate::files::{Document, ReadResult};
use crate::settings::Config;
use crate::{CONFIG_NAME, ReadError, Settings, Workspace};

pub(crate) struct Reader<'a> {
    pub(crate) workspace: &'a Workspace,
    pub(crate) readings: Readings,
    /// The faults of the settings that were read.
    pub(crate) config_errors: Vec<Diagnostic>,
}

#[derive(Default)]
pub(crate) struct Readings {
    files: FxHashMap<FileId, ReadResult>,
    /// The state of the index, if it was asked.
    index_generation: Option<u64>,
}

impl Readings {
    pub(crate) fn still_hold(&self, workspace: &Workspace) -> bool {
        let is_same = |(&file, old): (&FileId, &ReadResult)| match (old, workspace.read(file)) {
            (Ok(old), Ok(new)) => Arc::ptr_eq(old, &new) || old.text == new.text,
            (Err(old), Err(new)) => *old == new,
            _ => false,
        };
        // Most often a buffer has changed, and then the disk need not be asked.
        let files =
            |open: bool| self.files.iter().filter(move |it| workspace.is_open(*it.0) == open);
        self.index_generation.is_none_or(|it| it == workspace.shared.index.generation())
            && files(true).chain(files(false)).all(is_same)
    }

    pub(crate) fn probed(&self) -> Vec<FileId> {
        let mut probed: Vec<FileId> = self.files.keys().copied().collect();
        probed.sort();
        probed
    }
}

impl<'a> Reader<'a> {
    pub(crate) fn new(workspace: &'a Workspace) -> Reader<'a> {
        Reader { workspace, readings: Readings::default(), config_errors: Vec::new() }
    }

    pub(crate) fn read(&mut self, file: FileId) -> ReadResult {
        self.readings.files.entry(file).or_insert_with(|| self.workspace.read(file)).clone()
    }

    pub(crate) fn read_path(&mut self, path: &Path) -> Result<(FileId, Arc<Document>), ReadError> {
        let file = self.workspace.shared.files.id(path);
        Ok((file, self.read(file)?))
    }

    pub(crate) fn source(&self, file: FileId, document: &Document) -> SourceFile {
        SourceFile::new(file, self.workspace.name(file), document.text.clone())
    }

    /// Puts the real text of every file that was read into `sources`.
    pub(crate) fn add_sources(&self, sources: &mut Sources) {
        for file in self.readings.probed() {
            if let Some(Ok(document)) = self.readings.files.get(&file) {
                sources.insert(self.source(file, document));
            }
        }
    }

    /// Makes the index cover a file's project, and returns the project's folder.
    pub(crate) fn consult_index(&mut self, file: FileId) -> PathBuf {
        let root = self.workspace.index_project_of(file);
        self.readings.index_generation = Some(self.workspace.shared.index.generation());
        root
    }

    pub(crate) fn settings(&mut self, file: FileId) -> Settings {
        let workspace = self.workspace;
        let path = workspace.path(file).unwrap_or_default();
        let config = self.config(file);
        let mut settings = config.map(|config| config.settings_for(&path)).unwrap_or_default();
        settings.overlay(&workspace.setup.editor);
        if let Some(own) = workspace.setup.documents.get(&file) {
            settings.overlay(own);
        }
        settings.overlay(&workspace.setup.flags);
        settings
    }

    /// The `glsl-lens.toml` that governs a file, unless it is faulty.
    pub(crate) fn config(&mut self, file: FileId) -> Option<Arc<Config>> {
        let workspace = self.workspace;
        let id_of = |path: &Path| workspace.shared.files.id(path);
        let id = match &workspace.setup.config {
            Some(path) => id_of(path),
            None => (workspace.folder(file).ancestors().map(|it| id_of(&it.join(CONFIG_NAME))))
                .find(|&id| {
                    !matches!(self.read(id), Err(ReadError::NotFound | ReadError::Folder))
                })?,
        };
        self.load_config(id)
    }

    pub(crate) fn load_config(&mut self, id: FileId) -> Option<Arc<Config>> {
        let (workspace, read) = (self.workspace, self.read(id));
        let config = workspace.shared.configs.parse(id, &workspace.folder(id), read);
        config.map_err(|error| self.config_errors.push(*error)).ok()
    }
}
