//! Source files and places in them.

use std::ops::Range;
use std::sync::Arc;

/// Names a file. Whoever loads files hands these out, and keeps them the same across analyses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(pub u32);

/// A range of bytes in one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(file: FileId, start: u32, end: u32) -> Span {
        Span { file, start, end }
    }

    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether a cursor at `offset` touches the span. Both ends count.
    pub fn touches(self, file: FileId, offset: u32) -> bool {
        self.file == file && self.start <= offset && offset <= self.end
    }

    #[inline]
    pub fn contains(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }

    /// The smallest span that holds both, or `self` when they are in different files.
    #[inline]
    pub fn cover(self, other: Span) -> Span {
        if self.file != other.file {
            return self;
        }
        Span::new(self.file, self.start.min(other.start), self.end.max(other.end))
    }

    /// The empty span just before this one.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// The empty span just after this one.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SourceKind {
    /// The user's shader, or a file that it includes.
    User,
    /// Text that a host puts around the shader. The shader's own declarations hide a host's.
    Host,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceFile {
    pub id: FileId,
    /// What to call the file in a message.
    pub name: Arc<str>,
    pub text: Arc<str>,
    pub kind: SourceKind,
}

impl SourceFile {
    pub fn new(id: FileId, name: impl Into<Arc<str>>, text: impl Into<Arc<str>>) -> SourceFile {
        SourceFile { id, name: name.into(), text: text.into(), kind: SourceKind::User }
    }
}

/// The files that went into one analysis.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    /// Sorted by id.
    files: Vec<SourceFile>,
}

impl Sources {
    /// Adds a file, or replaces the one with its id.
    pub fn insert(&mut self, file: SourceFile) {
        match self.files.binary_search_by_key(&file.id, |known| known.id) {
            Ok(index) => self.files[index] = file,
            Err(index) => self.files.insert(index, file),
        }
    }

    pub fn get(&self, id: FileId) -> Option<&SourceFile> {
        let index = self.files.binary_search_by_key(&id, |known| known.id).ok()?;
        Some(&self.files[index])
    }

    pub fn iter(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter()
    }

    /// The text under a span; empty when the span is not in these files.
    pub fn text(&self, span: Span) -> &str {
        self.get(span.file).and_then(|file| file.text.get(span.range())).unwrap_or_default()
    }
}
