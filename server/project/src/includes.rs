//! Where included files are found.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glsl_lens_base::{FileId, SourceFile};
use glsl_lens_syntax::{IncludeError, IncludeRequest, IncludeStyle, Includes};
use rustc_hash::FxHashMap;

use crate::files::Document;
use crate::reader::Reader;
use crate::{Host, ReadError, Settings, Workspace, normalize_path};

/// No common file system takes a longer one.
const MAX_PATH: usize = 4096;

type Found = Result<(FileId, Arc<Document>), IncludeError>;

/// Finds the includes of one shader.
pub(crate) struct Resolver<'a, 'w> {
    pub(crate) reader: &'a mut Reader<'w>,
    pub(crate) settings: &'a Settings,
    pub(crate) root: FileId,
    pub(crate) host: Option<&'static Host>,
    answers: FxHashMap<(FileId, IncludeStyle, String), Found>,
    /// A file keeps one id however many links lead to it, so that `#pragma once` holds and its
    /// unsaved buffer wins.
    by_real_path: Option<FxHashMap<Arc<Path>, FileId>>,
}

/// The folders that a quoted include in `from` searches, in order. `root` is the shader's own file.
pub(crate) fn folders(
    workspace: &Workspace,
    settings: &Settings,
    root: FileId,
    from: FileId,
) -> Vec<PathBuf> {
    let own = workspace.folder(from);
    let mut folders = vec![own.clone()];
    let real_path = workspace.shared.files.real_path(from);
    folders.extend(real_path.and_then(|path| path.parent().map(Path::to_path_buf)));
    folders.extend(settings.include_dirs.iter().cloned());
    if !settings.is_strict() {
        let (start, top) = (workspace.folder(root), workspace.project_root(root));
        folders
            .extend(start.ancestors().take_while(|it| it.starts_with(&top)).map(Path::to_path_buf));
        folders.extend(workspace.setup.roots.iter().cloned());
        folders.extend(own.ancestors().map(|it| it.join("node_modules")).filter(|it| it.is_dir()));
    }
    without_repeats(folders)
}

fn without_repeats(folders: Vec<PathBuf>) -> Vec<PathBuf> {
    let mut result: Vec<PathBuf> = Vec::new();
    for folder in folders {
        if !result.contains(&folder) {
            result.push(folder);
        }
    }
    result
}

/// Godot's `res://a.glsl` and Arcade's `:system:a.glsl` start in a folder that only the engine knows.
fn without_alias(path: &str) -> &str {
    let handle = || Some(path.strip_prefix(':')?.split_once(':')?.1);
    path.strip_prefix("res://").or_else(handle).map_or(path, |it| it.trim_start_matches('/'))
}

/// `#include <common>` names a piece of the host rather than a file.
pub(crate) fn is_chunk(style: IncludeStyle, path: &str) -> bool {
    style == IncludeStyle::Angle && !path.contains(['.', '/', '\\'])
}

impl<'a, 'w> Resolver<'a, 'w> {
    pub(crate) fn new(reader: &'a mut Reader<'w>, settings: &'a Settings, root: FileId) -> Self {
        Resolver {
            reader,
            settings,
            root,
            host: None,
            answers: FxHashMap::default(),
            by_real_path: None,
        }
    }

    pub(crate) fn find(&mut self, request: IncludeRequest<'_>) -> Found {
        let key = (request.from, request.style, request.path.to_owned());
        if let Some(answer) = self.answers.get(&key) {
            return answer.clone();
        }
        let answer = self.search(request.from, request.style, &request.path.replace('\\', "/"));
        self.answers.insert(key, answer.clone());
        answer
    }

    fn search(&mut self, from: FileId, style: IncludeStyle, written: &str) -> Found {
        if written.len() > MAX_PATH {
            return Err(IncludeError::Unreadable("the path is too long".to_owned()));
        }
        if written.starts_with("http://") || written.starts_with("https://") {
            return Err(IncludeError::HostSupplied);
        }
        let written = without_alias(written);
        let workspace = self.reader.workspace;
        let own = workspace.folder(from);
        let is_relative = style == IncludeStyle::Quoted && !written.starts_with('/');
        if is_relative && let Some(found) = self.try_path(&own.join(written)) {
            return found;
        }

        let mut path = written.trim_start_matches('/');
        let mut first: Vec<PathBuf> = Vec::new();
        let mut namespace = "";
        if style == IncludeStyle::MojImport {
            (namespace, path) = path.split_once(':').unwrap_or(("minecraft", path));
            let packs = own.ancestors().filter(|it| it.ends_with("assets"));
            first.extend(packs.map(|assets| assets.join(namespace).join("shaders/include")));
            first.push(own.join("../include"));
        } else if written.starts_with('/') || style == IncludeStyle::Angle {
            first.extend(self.settings.include_dirs.iter().cloned());
        }
        if written.starts_with('/') {
            first.extend(
                own.ancestors().filter(|it| it.ends_with("shaders")).map(Path::to_path_buf),
            );
        }
        first.extend(folders(workspace, self.settings, self.root, from));
        first.extend(written.starts_with('/').then(|| PathBuf::from("/")));
        let folders = without_repeats(first);

        let is_bare = !path.ends_with(".glsl");
        let endings: &[&str] = if is_bare { &["", ".glsl", "/index.glsl"] } else { &[""] };
        let mut candidates = (endings.iter())
            .flat_map(|ending| folders.iter().map(move |it| it.join(format!("{path}{ending}"))));
        if let Some(found) = candidates.find_map(|candidate| self.try_path(&candidate)) {
            return found;
        }
        if namespace == "minecraft" {
            // The game's own includes are inside its archive.
            return Err(IncludeError::HostSupplied);
        }
        let may_guess = !self.settings.is_strict() && self.settings.include_dirs.is_empty();
        if may_guess
            && !is_chunk(style, path)
            && let Some(found) = self.anywhere(path)
        {
            return found;
        }
        if own.join(path).is_dir() {
            return Err(IncludeError::Unreadable(ReadError::Folder.to_string()));
        }
        let shown = |it: &PathBuf| {
            workspace.shared.files.shorten(&normalize_path(it)).display().to_string()
        };
        Err(IncludeError::NotFound { searched: folders.iter().map(shown).collect() })
    }

    /// With no include folders given, the build may pass any folder of the project. Takes the file
    /// with this ending that is nearest to the shader.
    fn anywhere(&mut self, path: &str) -> Option<Found> {
        if path.starts_with('.') {
            return None;
        }
        let workspace = self.reader.workspace;
        let (top, start) = (self.reader.consult_index(self.root), workspace.folder(self.root));
        let namesakes = workspace.shared.index.namesakes(path).into_iter();
        let mut paths: Vec<PathBuf> = namesakes.filter_map(|file| workspace.path(file)).collect();
        paths.retain(|it| it.starts_with(&top) && it.ends_with(path));
        let distance = |it: &Path| start.ancestors().position(|above| it.starts_with(above));
        paths.sort_by_cached_key(|it| (distance(it), it.clone()));
        paths.iter().find_map(|it| self.try_path(it))
    }

    /// `None` when there is no such file.
    fn try_path(&mut self, path: &Path) -> Option<Found> {
        let file = match self.reader.read_path(path) {
            Ok((file, _)) => self.first_id_of(file),
            Err(ReadError::NotFound | ReadError::Folder) => return None,
            Err(error) => return Some(Err(IncludeError::Unreadable(error.to_string()))),
        };
        self.reader.read(file).ok().map(|document| Ok((file, document)))
    }

    fn first_id_of(&mut self, file: FileId) -> FileId {
        let (workspace, root) = (self.reader.workspace, self.root);
        let with_real_path = |id: FileId| Some((workspace.shared.files.real_path(id)?, id));
        let known = self.by_real_path.get_or_insert_with(|| {
            workspace.open_files().chain([root]).filter_map(with_real_path).collect()
        });
        with_real_path(file).map_or(file, |(path, _)| *known.entry(path).or_insert(file))
    }
}

impl Includes for Resolver<'_, '_> {
    fn load(&mut self, request: IncludeRequest<'_>) -> Result<SourceFile, IncludeError> {
        match (self.find(request), self.host) {
            (Ok((file, document)), _) => Ok(self.reader.source(file, &document)),
            (Err(_), Some(host)) if host.has_chunks() && is_chunk(request.style, request.path) => {
                host.chunk(self.reader.workspace, request.path).ok_or(IncludeError::HostSupplied)
            }
            (Err(error), _) => Err(error),
        }
    }
}
