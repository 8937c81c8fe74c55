//! Notices when a scene's files change on disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::hub::{Event, Hub};

/// It watches folders, because editors save by replacing a file, and a missing file may appear.
pub(crate) struct Watcher {
    watcher: RecommendedWatcher,
    files: Arc<Mutex<BTreeSet<PathBuf>>>,
    folders: BTreeSet<PathBuf>,
}

impl Watcher {
    pub(crate) fn new(hub: Arc<Hub>) -> notify::Result<Watcher> {
        let files: Arc<Mutex<BTreeSet<PathBuf>>> = Arc::default();
        let wanted = files.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let Some(event) = event.ok().filter(|event| !event.kind.is_access()) else { return };
            let wanted = wanted.lock().unwrap_or_else(PoisonError::into_inner);
            if event.need_rescan() || event.paths.iter().any(|path| wanted.contains(path)) {
                hub.post(Event::Saved(event.paths));
            }
        })?;
        Ok(Watcher { watcher, files, folders: BTreeSet::new() })
    }

    pub(crate) fn watch(&mut self, paths: impl Iterator<Item = PathBuf>) {
        // Events name real folders. A symbolic link can change, and so can what it points to.
        let in_real_folder =
            |path: &Path| Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
        let files: BTreeSet<PathBuf> = paths
            .flat_map(|path| [in_real_folder(&path), path.canonicalize().ok()])
            .flatten()
            .collect();
        let mut folders: BTreeSet<PathBuf> =
            files.iter().filter_map(|file| Some(file.parent()?.to_owned())).collect();
        *self.files.lock().unwrap_or_else(PoisonError::into_inner) = files;
        for folder in self.folders.difference(&folders) {
            // It fails when the folder is gone, which has ended the watch already.
            let _ = self.watcher.unwatch(folder);
        }
        folders.retain(|folder| {
            self.folders.contains(folder)
                || self.watcher.watch(folder, RecursiveMode::NonRecursive).is_ok()
        });
        self.folders = folders;
    }
}
