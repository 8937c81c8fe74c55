//! Watches the files that open documents read or looked for.
//!
//! Not every editor can watch, and none watches outside its folders.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use glsl_lens_base::FileId;
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::session::Session;
use super::worker::Worker;

pub(super) struct Watcher {
    worker: Worker<Session>,
    /// Started when first needed, and `None` if the system refuses. Every analysis looks at the
    /// disk again, so without it a change only shows later.
    system: Option<RecommendedWatcher>,
    wanted: BTreeMap<FileId, Vec<PathBuf>>,
    /// Folders are watched, and not files, because saving often replaces the file.
    folders: BTreeSet<PathBuf>,
    /// A folder on the way to a wanted file has come or gone.
    must_recheck: bool,
}

impl Watcher {
    pub(super) fn new(worker: Worker<Session>) -> Watcher {
        let (wanted, folders) = Default::default();
        Watcher { worker, system: None, wanted, folders, must_recheck: false }
    }

    /// Replaces the paths that a document depends on.
    pub(super) fn set(&mut self, document: FileId, paths: Vec<PathBuf>) {
        if self.wanted.get(&document) == Some(&paths) && !self.must_recheck {
            return;
        }
        self.must_recheck = false;
        self.wanted.insert(document, paths);
        self.wanted.retain(|_, paths| !paths.is_empty());
        let parents: BTreeSet<&Path> =
            self.wanted.values().flatten().filter_map(|it| it.parent()).collect();
        let existing =
            parents.into_iter().filter_map(|parent| parent.ancestors().find(|it| it.is_dir()));
        let folders: BTreeSet<PathBuf> = existing.map(Path::to_path_buf).collect();
        if self.system.is_none() && !folders.is_empty() {
            self.system = start(self.worker.clone());
        }
        let Some(system) = &mut self.system else { return };
        for folder in self.folders.difference(&folders) {
            system.unwatch(folder).ok();
        }
        for folder in folders.difference(&self.folders) {
            system.watch(folder, RecursiveMode::NonRecursive).ok();
        }
        self.folders = folders;
    }

    /// The documents that depend on a file, or on something in a folder.
    pub(super) fn readers_of(&mut self, path: &Path) -> Vec<FileId> {
        let mut readers: Vec<FileId> = Vec::new();
        for (&document, paths) in &self.wanted {
            if let Some(wanted) = paths.iter().find(|it| it.starts_with(path)) {
                readers.push(document);
                if wanted != path {
                    // The system forgets a folder that is deleted, even if another takes its name.
                    self.folders.retain(|folder| !folder.starts_with(path));
                    self.must_recheck = true;
                }
            }
        }
        readers
    }
}

fn start(worker: Worker<Session>) -> Option<RecommendedWatcher> {
    let handler = move |event: notify::Result<Event>| {
        // Our own reading is an access.
        if let Some(event) = event.ok().filter(|it| !it.kind.is_access()) {
            worker.post(|session| session.disk_changed(event.paths));
        }
    };
    notify::recommended_watcher(handler).ok()
}
