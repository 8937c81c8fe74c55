//! The ids of files, and their texts as last read from disk.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, SystemTime};

use glsl_lens_base::FileId;
use rustc_hash::FxHashMap;

use crate::scan::Scan;
use crate::{ReadError, normalize_path, read_text};

/// One state of a file's text.
#[derive(Debug)]
pub(crate) struct Document {
    pub(crate) text: Arc<str>,
    scan: OnceLock<Scan>,
}

pub(crate) type ReadResult = Result<Arc<Document>, ReadError>;

#[derive(Debug, Default)]
pub(crate) struct Files {
    /// Files under it are named by relative paths.
    pub(crate) working_folder: PathBuf,
    table: Mutex<Table>,
}

#[derive(Debug, Default)]
struct Table {
    entries: Vec<Entry>,
    by_path: FxHashMap<Arc<Path>, FileId>,
    by_virtual_name: FxHashMap<Arc<str>, FileId>,
}

#[derive(Debug)]
struct Entry {
    name: Arc<str>,
    path: Option<Arc<Path>>,
    real_path: Option<Arc<Path>>,
    /// With no stamp when the file was so fresh that another write could leave the same one.
    last_read: Option<(Option<Stamp>, Arc<Document>)>,
}

/// The time of the last write, and the size.
type Stamp = (SystemTime, u64);

/// The coarsest step of file times among common file systems.
const CLOCK_STEP: Duration = Duration::from_secs(2);

/// A panic elsewhere leaves these caches consistent, so poison is ignored.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Document {
    pub(crate) fn new(text: impl Into<Arc<str>>) -> Arc<Document> {
        Arc::new(Document { text: text.into(), scan: OnceLock::new() })
    }

    pub(crate) fn scan(&self) -> &Scan {
        self.scan.get_or_init(|| Scan::new(&self.text))
    }
}

impl Files {
    pub(crate) fn new() -> Files {
        Files { working_folder: std::env::current_dir().unwrap_or_default(), ..Files::default() }
    }

    /// The id of a file that the user named: it keeps the user's spelling in messages.
    pub(crate) fn id_as_spelled(&self, path: &Path) -> FileId {
        self.intern(&normalize_path(path), path.strip_prefix(".").unwrap_or(path))
    }

    pub(crate) fn id(&self, path: &Path) -> FileId {
        let path = normalize_path(path);
        self.intern(&path, self.shorten(&path))
    }

    pub(crate) fn shorten<'a>(&self, path: &'a Path) -> &'a Path {
        match path.strip_prefix(&self.working_folder) {
            Ok(_) if self.working_folder.parent().is_none() => path,
            Ok(short) if short.as_os_str().is_empty() => Path::new("."),
            Ok(short) => short,
            Err(_) => path,
        }
    }

    fn intern(&self, path: &Path, name: &Path) -> FileId {
        let mut table = lock(&self.table);
        if let Some(&id) = table.by_path.get(path) {
            return id;
        }
        let path: Arc<Path> = path.into();
        let id = table.push(name.to_string_lossy().into(), Some(path.clone()));
        table.by_path.insert(path, id);
        id
    }

    pub(crate) fn virtual_id(&self, name: &str) -> FileId {
        let mut table = lock(&self.table);
        if let Some(&id) = table.by_virtual_name.get(name) {
            return id;
        }
        let id = table.push(name.into(), None);
        table.by_virtual_name.insert(name.into(), id);
        id
    }

    fn with_entry<T>(&self, id: FileId, work: impl FnOnce(&mut Entry) -> T) -> Option<T> {
        lock(&self.table).entries.get_mut(id.0 as usize).map(work)
    }

    pub(crate) fn name(&self, id: FileId) -> Arc<str> {
        self.with_entry(id, |entry| entry.name.clone()).unwrap_or_default()
    }

    pub(crate) fn path(&self, id: FileId) -> Option<Arc<Path>> {
        self.with_entry(id, |entry| entry.path.clone())?
    }

    /// The path with its symbolic links followed, and on Windows without a needless `\\?\`.
    pub(crate) fn real_path(&self, id: FileId) -> Option<Arc<Path>> {
        if let Some(known) = self.with_entry(id, |entry| entry.real_path.clone())? {
            return Some(known);
        }
        let real: Arc<Path> = dunce::canonicalize(self.path(id)?).ok()?.into();
        self.with_entry(id, |entry| entry.real_path = Some(real.clone()));
        Some(real)
    }

    /// While the text stays the same, so does the `Arc`.
    pub(crate) fn read(&self, id: FileId) -> ReadResult {
        let path = self.path(id).ok_or(ReadError::NotFound)?;
        let metadata = std::fs::metadata(&path)?;
        let stamp = metadata.modified().ok().map(|time| (time, metadata.len()));
        let last_read = self.with_entry(id, |entry| entry.last_read.clone()).flatten();
        let known = match last_read {
            Some((known, document)) if known.is_some() && known == stamp => return Ok(document),
            other => other.map(|(_, document)| document),
        };
        let settled = stamp.filter(|(time, _)| time.elapsed().is_ok_and(|age| age > CLOCK_STEP));
        let text = read_text(&path)?.text;
        let document = known.filter(|known| *known.text == text).unwrap_or_else(|| {
            self.forget(id);
            Document::new(text)
        });
        self.with_entry(id, |entry| entry.last_read = Some((settled, document.clone())));
        Ok(document)
    }

    pub(crate) fn forget(&self, id: FileId) {
        self.with_entry(id, |entry| (entry.last_read, entry.real_path) = (None, None));
    }
}

impl Table {
    fn push(&mut self, name: Arc<str>, path: Option<Arc<Path>>) -> FileId {
        self.entries.push(Entry { name, path, real_path: None, last_read: None });
        FileId(self.entries.len() as u32 - 1)
    }
}
