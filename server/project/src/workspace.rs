//! The files and settings that analyses see.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glsl_lens_base::{Diagnostic, FileId};
use glsl_lens_syntax::Includes;
use rustc_hash::FxHashMap;

use crate::analyzer::History;
use crate::embedded::Language;
use crate::files::{Document, Files, ReadResult};
use crate::includes::Resolver;
use crate::index::Index;
use crate::memo::Memos;
use crate::reader::Reader;
use crate::settings::Configs;
use crate::{FileAnalysis, ReadError, Settings, analyzer, normalize_path};

/// A clone is a snapshot: it keeps the buffers and settings of that moment, and shares ids and
/// caches. Files on disk, `glsl-lens.toml` among them, are looked at again by every analysis.
#[derive(Clone, Debug)]
pub struct Workspace {
    pub(crate) shared: Arc<Shared>,
    pub(crate) setup: Arc<Setup>,
    buffers: Arc<FxHashMap<FileId, Arc<Document>>>,
}

#[derive(Debug)]
pub(crate) struct Shared {
    pub(crate) files: Files,
    pub(crate) configs: Configs,
    pub(crate) index: Index,
    pub(crate) memos: Memos,
}

/// All that analyses depend on besides the texts of files.
#[derive(Clone, Debug, Default)]
pub(crate) struct Setup {
    pub(crate) interactive: bool,
    pub(crate) flags: Settings,
    pub(crate) editor: Settings,
    pub(crate) documents: FxHashMap<FileId, Settings>,
    pub(crate) config: Option<PathBuf>,
    pub(crate) roots: Vec<PathBuf>,
    /// `None` where the editor says GLSL.
    languages: FxHashMap<FileId, Option<Language>>,
}

impl Workspace {
    /// `config` stands in for the nearest `glsl-lens.toml` of every file.
    pub fn new(flags: Settings, config: Option<PathBuf>) -> Workspace {
        let (configs, index, memos) = Default::default();
        let config = config.as_deref().map(normalize_path);
        Workspace {
            shared: Arc::new(Shared { files: Files::new(), configs, index, memos }),
            setup: Arc::new(Setup { flags, config, ..Setup::default() }),
            buffers: Arc::default(),
        }
    }

    /// Keeps recent analyses and parsed declarations, for files that are analysed again and again.
    pub fn interactive(mut self) -> Workspace {
        Arc::make_mut(&mut self.setup).interactive = true;
        self
    }

    pub fn set_roots(&mut self, roots: Vec<PathBuf>) {
        Arc::make_mut(&mut self.setup).roots = roots.iter().map(|it| normalize_path(it)).collect();
    }

    pub fn set_editor_settings(&mut self, settings: Settings) {
        Arc::make_mut(&mut self.setup).editor = settings;
    }

    /// Settings for one open document, above the editor's.
    pub fn set_document_settings(&mut self, file: FileId, settings: Settings) {
        Arc::make_mut(&mut self.setup).documents.insert(file, settings);
    }

    pub fn file_id(&self, path: &Path) -> FileId {
        self.shared.files.id_as_spelled(path)
    }

    /// The id of a text that is no file. Its name's suffix counts as a file's does.
    pub fn virtual_id(&self, name: &str) -> FileId {
        self.shared.files.virtual_id(name)
    }

    /// Absolute. `None` for virtual files and for hosts' text.
    pub fn path(&self, file: FileId) -> Option<PathBuf> {
        self.shared.files.path(file).map(|path| path.to_path_buf())
    }

    pub fn name(&self, file: FileId) -> Arc<str> {
        self.shared.files.name(file)
    }

    /// Unsaved text, which wins over the disk.
    pub fn set_buffer(&mut self, file: FileId, text: impl Into<Arc<str>>) {
        let document = Document::new(text);
        if self.language(file).is_none() {
            self.shared.index.note(file, &document.text);
        }
        Arc::make_mut(&mut self.buffers).insert(file, document);
    }

    /// The editor's name for a buffer's language, for when its suffix does not tell.
    pub fn set_language(&mut self, file: FileId, language_id: &str) {
        let language = Language::from_id(language_id);
        let contradicts_suffix =
            language_id == "glsl" && self.language(file) == Some(Language::Cpp);
        // Editors take `.inc` for C; there the suffix is the better witness.
        let has_no_suffix = self.path(file).is_none_or(|path| path.extension().is_none());
        if contradicts_suffix || language.is_some() && has_no_suffix {
            Arc::make_mut(&mut self.setup).languages.insert(file, language);
        }
    }

    pub fn close_buffer(&mut self, file: FileId) {
        Arc::make_mut(&mut self.buffers).remove(&file);
        if self.setup.documents.contains_key(&file) || self.setup.languages.contains_key(&file) {
            let setup = Arc::make_mut(&mut self.setup);
            setup.documents.remove(&file);
            setup.languages.remove(&file);
        }
        self.shared.memos.forget(file);
    }

    /// A file was created, changed or deleted.
    pub fn file_changed(&self, path: &Path) {
        self.shared.files.forget(self.shared.files.id(path));
        self.shared.index.refresh(&self.shared.files, path);
    }

    pub fn text(&self, file: FileId) -> Result<Arc<str>, ReadError> {
        Ok(self.read(file)?.text.clone())
    }

    /// Flags over the editor's settings over `glsl-lens.toml`.
    pub fn settings(&self, file: FileId) -> Settings {
        Reader::new(self).settings(file)
    }

    /// Why the `glsl-lens.toml` that governs a file is not in force.
    pub fn config_error(&self, file: FileId) -> Option<Diagnostic> {
        let mut reader = Reader::new(self);
        reader.config(file);
        reader.config_errors.pop()
    }

    /// In an interactive workspace the same `Arc` comes back until something it read has changed.
    pub fn analyze(&self, file: FileId) -> Result<Arc<FileAnalysis>, ReadError> {
        if self.setup.interactive {
            return self.shared.memos.analyze(self, file);
        }
        let analysis =
            analyzer::analyze(&mut Reader::new(self), file, None, &mut History::default());
        if self.language(file).is_some() {
            // Nothing includes it, and bundles are large.
            self.shared.files.forget(file);
        }
        analysis.map(Arc::new)
    }

    /// Analyses a file as a whole shader, never as a header, with `overrides` above all settings.
    pub fn analyze_with(
        &self,
        file: FileId,
        overrides: &Settings,
    ) -> Result<Arc<FileAnalysis>, ReadError> {
        analyzer::analyze(&mut Reader::new(self), file, Some(overrides), &mut History::default())
            .map(Arc::new)
    }

    /// The other open buffers whose last diagnosis read this file or looked for it.
    pub fn dependents(&self, file: FileId) -> Vec<FileId> {
        let depends = |&open: &FileId| {
            let probed = self.probed(open);
            // With no analysis on record it may depend on anything.
            open != file && probed.is_none_or(|probed| probed.contains(&file))
        };
        let mut dependents: Vec<FileId> = self.buffers.keys().copied().filter(depends).collect();
        dependents.sort();
        dependents
    }

    /// The paths whose change could change this file's last diagnosis. Some may not exist.
    pub fn watched(&self, file: FileId) -> Vec<PathBuf> {
        self.probed(file).into_iter().flatten().filter_map(|id| self.path(id)).collect()
    }

    fn probed(&self, file: FileId) -> Option<Vec<FileId>> {
        let mut probed = self.shared.memos.probed(file)?;
        for partner in self.possible_partners(file) {
            probed.push(partner);
            probed.extend(self.shared.memos.probed(partner).into_iter().flatten());
        }
        Some(probed)
    }

    /// The folders that an `#include` in this file searches, in order.
    pub fn include_folders(&self, file: FileId) -> Vec<PathBuf> {
        let mut folders = crate::includes::folders(self, &self.settings(file), file, file);
        folders.retain(|folder| folder.is_dir());
        folders
    }

    /// Lends the include search of a file, for text that is cut out of it by other means.
    pub fn with_includes<T>(&self, file: FileId, work: impl FnOnce(&mut dyn Includes) -> T) -> T {
        let mut reader = Reader::new(self);
        let settings = reader.settings(file);
        work(&mut Resolver::new(&mut reader, &settings, file))
    }

    pub(crate) fn read(&self, file: FileId) -> ReadResult {
        self.buffers.get(&file).cloned().map_or_else(|| self.shared.files.read(file), Ok)
    }

    pub(crate) fn is_open(&self, file: FileId) -> bool {
        self.buffers.contains_key(&file)
    }

    pub(crate) fn open_files(&self) -> impl Iterator<Item = FileId> {
        self.buffers.keys().copied()
    }

    /// Whether the file is in another language, and may hold GLSL in its strings.
    pub fn embeds_shaders(&self, file: FileId) -> bool {
        self.language(file).is_some()
    }

    /// `None` for GLSL itself.
    pub(crate) fn language(&self, file: FileId) -> Option<Language> {
        let by_suffix = || Language::from_path(Path::new(&*self.name(file)));
        self.setup.languages.get(&file).copied().unwrap_or_else(by_suffix)
    }

    /// The folder that relative paths in a file start from.
    pub(crate) fn folder(&self, file: FileId) -> PathBuf {
        let files = &self.shared.files;
        let parent = files.path(file).and_then(|path| path.parent().map(Path::to_path_buf));
        parent.unwrap_or_else(|| self.setup.roots.first().unwrap_or(&files.working_folder).clone())
    }
}
