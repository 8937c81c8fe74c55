//! Which shaders a project has, and which of them may include which.
//!
//! It goes by file stems alone and never forgets, so its answers are candidates to be verified.
//! A project is walked once, and only when a header or a missing include calls for it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use glsl_lens_base::FileId;
use memchr::memmem;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::{Files, lock};
use crate::reader::Reader;
use crate::survey::Survey;
use crate::{CONFIG_NAME, Workspace, read_text, walk};

/// Keeps a shader in a home folder from costing a walk of all of it.
const MAX_ENTRIES: usize = 20_000;

#[derive(Debug, Default)]
pub(crate) struct Index {
    /// Held during a walk, so that each project is walked once.
    walked: Mutex<Vec<PathBuf>>,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    on_disk: FxHashMap<String, BTreeSet<FileId>>,
    includers: FxHashMap<String, BTreeSet<FileId>>,
    /// The files that mention `main` or `#version`.
    starters: FxHashSet<FileId>,
    generation: u64,
}

/// `a/Noise.frag.glsl` and `ns:noise` both give `noise`.
fn stem(path: &str) -> String {
    let name = path.rsplit(['/', '\\', ':']).next().unwrap_or(path);
    name.split('.').next().unwrap_or(name).to_lowercase()
}

impl Index {
    pub(crate) fn generation(&self) -> u64 {
        lock(&self.state).generation
    }

    pub(crate) fn note(&self, file: FileId, text: &str) {
        let mut state = lock(&self.state);
        let mut changed = false;
        for word in ["include", "moj_import", "require"] {
            for at in memmem::find_iter(text.as_bytes(), word) {
                let rest = text[at + word.len()..].trim_start_matches([' ', '\t', '(']);
                let path = rest.trim_start_matches(['"', '\'', '<']);
                let end = path.bytes().take(500).position(|byte| b"\"'>),\r\n".contains(&byte));
                if let Some(end) = end.filter(|_| {
                    word == "require" || path.len() < rest.len() || text[..at].ends_with('#')
                }) {
                    changed |= state.includers.entry(stem(&path[..end])).or_default().insert(file);
                }
            }
        }
        if text.contains("#version") || text.contains("main") {
            changed |= state.starters.insert(file);
        }
        state.generation += u64::from(changed);
    }

    fn add(&self, files: &Files, path: &Path) {
        let file = files.id(path);
        if let Ok(decoded) = read_text(path) {
            self.note(file, &decoded.text);
        }
        let mut state = lock(&self.state);
        let is_new = state.on_disk.entry(stem(&path.to_string_lossy())).or_default().insert(file);
        state.generation += u64::from(is_new);
    }

    pub(crate) fn refresh(&self, files: &Files, path: &Path) {
        if path.is_dir() {
            walk::walk(path, walk::is_shader, MAX_ENTRIES)
                .0
                .iter()
                .for_each(|path| self.add(files, path));
        } else if walk::is_shader(path) {
            self.add(files, path);
        }
    }

    fn cover(&self, files: &Files, root: &Path) {
        let mut walked = lock(&self.walked);
        if !walked.iter().any(|known| known == root) {
            self.refresh(files, root);
            walked.push(root.to_owned());
        }
    }

    /// The files on disk that have the stem of `path`.
    pub(crate) fn namesakes(&self, path: &str) -> Vec<FileId> {
        lock(&self.state).on_disk.get(&stem(path)).into_iter().flatten().copied().collect()
    }

    /// The files that may include this one, directly or not, each with its distance.
    fn includers(&self, files: &Files, file: FileId) -> Vec<(usize, FileId)> {
        let state = lock(&self.state);
        let mut seen = FxHashSet::from_iter([file]);
        let mut found = vec![(0, file)];
        let mut next = 0;
        while let Some(&(distance, included)) = found.get(next) {
            let includers = state.includers.get(&stem(&files.name(included))).into_iter().flatten();
            found.extend(includers.filter(|&&it| seen.insert(it)).map(|&it| (distance + 1, it)));
            next += 1;
        }
        found.split_off(1)
    }
}

impl Workspace {
    /// The GLSL files under the roots, and the open ones.
    pub fn shader_files(&self) -> Vec<FileId> {
        let (index, files) = (&self.shared.index, &self.shared.files);
        self.setup.roots.iter().for_each(|root| index.cover(files, root));
        let mut found: BTreeSet<FileId> =
            lock(&index.state).on_disk.values().flatten().copied().collect();
        found.retain(|&file| files.path(file).is_some_and(|path| path.is_file()));
        found.extend(self.open_files());
        found.into_iter().collect()
    }

    /// Every file of the project that includes this one, directly or not.
    pub fn users(&self, file: FileId) -> Vec<FileId> {
        self.index_project_of(file);
        let candidates = self.shared.index.includers(&self.shared.files, file);
        let mut users: Vec<FileId> = candidates.into_iter().map(|(_, user)| user).collect();
        users.retain(|&user| {
            Survey::of_file(&mut Reader::new(self), user).is_some_and(|it| it.reaches(self, file))
        });
        users
    }

    /// The files of the project at `root` that may be whole shaders which include `header`. Open
    /// ones come first, then the nearest.
    pub(crate) fn possible_contexts(&self, header: FileId, root: &Path) -> Vec<FileId> {
        let (index, files) = (&self.shared.index, &self.shared.files);
        let mut found = index.includers(files, header);
        let state = lock(&index.state);
        found.retain(|(_, file)| state.starters.contains(file));
        drop(state);
        found.retain(|&(_, it)| self.is_open(it) || self.folder(it).starts_with(root));
        found.sort_by_cached_key(|&(distance, it)| (!self.is_open(it), distance, files.path(it)));
        found.into_iter().map(|(_, file)| file).collect()
    }

    pub(crate) fn index_project_of(&self, file: FileId) -> PathBuf {
        let root = self.project_root(file);
        self.shared.index.cover(&self.shared.files, &root);
        root
    }

    /// The nearest folder above a file that is a package, a repository, a workspace or the place
    /// of a `glsl-lens.toml`. Failing that, the working folder, a pack's `shaders` or its own.
    pub(crate) fn project_root(&self, file: FileId) -> PathBuf {
        let folder = self.folder(file);
        let is_named = |path: &Path, name: &str| path.file_name().is_some_and(|it| it == name);
        let is_root = |path: &&Path| {
            self.setup.roots.iter().any(|root| root == path)
                || path.parent().is_some_and(|parent| is_named(parent, "node_modules"))
                || [CONFIG_NAME, ".git"].iter().any(|mark| path.join(mark).exists())
        };
        let above = || folder.ancestors().filter(|path| path.parent().is_some());
        let root = (above().find(is_root))
            .or_else(|| above().find(|path| *path == self.shared.files.working_folder))
            .or_else(|| above().find(|path| is_named(path, "shaders")));
        root.unwrap_or(&folder).to_owned()
    }
}
