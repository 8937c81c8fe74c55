//! Places in the source, as people see them.

use glsl_lens_base::{FileId, LineIndex, SourceKind, Sources, Span};
use rustc_hash::FxHashMap;
use serde::{Serialize, Serializer};

/// The most characters in each part of an excerpt. Minified shaders have very long lines.
const EXCERPT_PART: usize = 100;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Place {
    #[serde(serialize_with = "as_numbers")]
    pub span: Span,
    pub file: String,
    /// From 1, as is the column.
    pub line: u32,
    pub column: u32,
    /// The line's text before, in and after the span, without its indentation.
    pub excerpt: [String; 3],
}

fn as_numbers<S: Serializer>(span: &Span, serializer: S) -> Result<S::Ok, S::Error> {
    [span.file.0, span.start, span.end].serialize(serializer)
}

pub(crate) struct Places<'a> {
    sources: &'a Sources,
    lines: FxHashMap<FileId, LineIndex>,
}

impl<'a> Places<'a> {
    pub(crate) fn new(sources: &'a Sources) -> Places<'a> {
        Places { sources, lines: FxHashMap::default() }
    }

    /// `None` outside the user's own files.
    pub(crate) fn find(&mut self, span: Span) -> Option<Place> {
        let file = self.sources.get(span.file).filter(|file| file.kind == SourceKind::User)?;
        file.text.get(span.range())?;
        let lines = self.lines.entry(file.id).or_insert_with(|| LineIndex::new(&file.text));
        let start = lines.line_column(&file.text, span.start);
        let line = lines.line_range(start.line - 1);
        let end = line.end.min(span.end as usize);
        let before = file.text[line.start..span.start as usize].trim_start();
        let shown = before.char_indices().rev().nth(EXCERPT_PART).map_or(0, |(at, _)| at);
        let clipped = |text: &str| text.trim_end().chars().take(EXCERPT_PART).collect();
        let marked = clipped(&file.text[span.start as usize..end]);
        Some(Place {
            span,
            file: file.name.to_string(),
            line: start.line,
            column: start.column,
            excerpt: [before[shown..].to_owned(), marked, clipped(&file.text[end..line.end])],
        })
    }
}
