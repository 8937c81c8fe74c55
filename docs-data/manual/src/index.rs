//! The outside man pages that a user has, by name.

use std::fmt;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::page::{Page, one_line};
use crate::read::{ReadError, read_page};

const MAX_FOLDER_DEPTH: usize = 8;
/// Khronos's two sets of pages are 1,500 files and 3 MB of text.
const MAX_FILES: usize = 20_000;
const MAX_TEXT_BYTES: usize = 32 << 20;
/// In a folder, other files are passed over in silence. Each may be followed by `.gz`.
const PAGE_SUFFIXES: [&str; 9] = ["xml", "xhtml", "html", "htm", "txt", "man", "roff", "3", "3g"];

/// A page or a folder that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    pub path: PathBuf,
    pub cause: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&one_line(&format!("{}: {}", self.path.display(), self.cause)))
    }
}

#[derive(Debug, Default)]
pub struct PageIndex {
    pages: Vec<Page>,
    by_name: FxHashMap<String, Vec<usize>>,
    by_member: FxHashMap<String, Vec<usize>>,
    warnings: Vec<Warning>,
}

impl PageIndex {
    /// Reads pages and folders of pages. It blocks, so a server calls it off the request path.
    pub fn build(paths: &[PathBuf]) -> PageIndex {
        let mut builder = Builder::default();
        for path in paths {
            builder.visit(path, 0);
        }
        builder.index
    }

    /// In the order of the paths. A page that shows the name only as a member of a block, as
    /// `gl_Position`'s shows `gl_PointSize`, counts when the name has no page of its own.
    pub fn pages(&self, name: &str) -> impl Iterator<Item = &Page> + use<'_> {
        let found = self.by_name.get(name).or_else(|| self.by_member.get(name));
        found.into_iter().flatten().map(|&index| &self.pages[index])
    }

    pub fn all_pages(&self) -> &[Page] {
        &self.pages
    }

    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    fn insert(&mut self, page: Page) {
        for (names, map) in [(&page.names, &mut self.by_name), (&page.members, &mut self.by_member)]
        {
            for name in names {
                map.entry(name.clone()).or_default().push(self.pages.len());
            }
        }
        self.pages.push(page);
    }
}

#[derive(Default)]
struct Builder {
    index: PageIndex,
    /// With links resolved, so that a page counts once and a loop of folders ends.
    visited: FxHashSet<PathBuf>,
    text_bytes: usize,
    is_full: bool,
}

impl Builder {
    fn visit(&mut self, path: &Path, depth: usize) {
        if self.is_full || !self.is_new(path) {
            return;
        }
        self.is_full = self.visited.len() > MAX_FILES || self.text_bytes > MAX_TEXT_BYTES;
        if self.is_full {
            self.warn(path, "there are too many pages, so this and the rest are left out");
        } else if path.is_dir() {
            self.visit_folder(path, depth);
        } else {
            match read_page(path) {
                Ok((page, size)) if page.source == path || self.is_new(&page.source) => {
                    self.text_bytes += size;
                    self.index.insert(page);
                }
                Ok(_) => {}
                // The table heads and rows that the folder's pages include.
                Err(ReadError::Fragment) if depth > 0 => {}
                Err(error) => self.warn(path, error),
            }
        }
    }

    fn visit_folder(&mut self, folder: &Path, depth: usize) {
        if depth > MAX_FOLDER_DEPTH {
            return self.warn(folder, "this folder lies too deep to be searched");
        }
        match sorted_entries(folder) {
            Ok(paths) => {
                for path in paths.iter().filter(|it| may_hold_pages(it)) {
                    self.visit(path, depth + 1);
                }
            }
            Err(error) => self.warn(folder, error),
        }
    }

    fn is_new(&mut self, path: &Path) -> bool {
        self.visited.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    }

    fn warn(&mut self, path: &Path, cause: impl fmt::Display) {
        self.index.warnings.push(Warning { path: path.to_owned(), cause: cause.to_string() });
    }
}

pub(crate) fn sorted_entries(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut paths: Vec<PathBuf> = folder.read_dir()?.flatten().map(|it| it.path()).collect();
    paths.sort();
    Ok(paths)
}

/// `3g` for `sin.3G.gz`.
pub(crate) fn page_suffix(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    Some(name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?.1.to_owned())
}

fn may_hold_pages(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b"."));
    !is_hidden
        && (page_suffix(path).is_some_and(|it| PAGE_SUFFIXES.contains(&&*it)) || path.is_dir())
}
