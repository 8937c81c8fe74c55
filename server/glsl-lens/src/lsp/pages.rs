//! The user's man pages, indexed on a thread of their own.

use std::collections::BTreeSet;
use std::path::PathBuf;

use glsl_lens_base::STACK_SIZE;
use glsl_lens_manual::{PageIndex, manpath_pages};
use glsl_lens_project::CONFIG_NAME;

use super::session::Session;

#[derive(Default)]
pub(super) struct Pages {
    /// Empty until the first index is ready. No request waits for it.
    pub(super) index: PageIndex,
    pub(super) may_be_outdated: bool,
    /// The folders of the index that was last asked for.
    folders: Option<Vec<PathBuf>>,
    warned: BTreeSet<String>,
}

impl Session {
    /// Starts on a new index if the settings of the roots or the open documents name other folders.
    pub(super) fn update_pages(&mut self) {
        self.pages.may_be_outdated = false;
        let in_roots =
            self.roots.iter().map(|root| self.workspace.file_id(&root.join(CONFIG_NAME)));
        let mut folders: Vec<PathBuf> = Vec::new();
        for file in
            in_roots.chain(self.documents.keys().copied()).chain([self.workspace.virtual_id("")])
        {
            for folder in self.workspace.settings(file).man_pages {
                if !folders.contains(&folder) {
                    folders.push(folder);
                }
            }
        }
        if self.pages.folders.as_ref() == Some(&folders) {
            return;
        }
        self.pages.folders = Some(folders.clone());
        let worker = self.worker.clone();
        let index = move || {
            let index = PageIndex::build(&[folders.clone(), manpath_pages()].concat());
            worker.post(move |session| session.install_pages(&folders, index));
        };
        if let Err(error) = std::thread::Builder::new().stack_size(STACK_SIZE).spawn(index) {
            self.editor.log_warning(format!("cannot index the man pages: {error}"));
        }
    }

    fn install_pages(&mut self, folders: &[PathBuf], index: PageIndex) {
        if self.pages.folders.as_deref() != Some(folders) {
            return;
        }
        for warning in index.warnings().iter().map(ToString::to_string) {
            if self.pages.warned.insert(warning.clone()) {
                self.editor.log_warning(warning);
            }
        }
        self.pages.index = index;
    }
}
