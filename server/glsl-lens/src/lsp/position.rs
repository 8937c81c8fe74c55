//! Byte offsets to the protocol's lines and columns, and back.

use std::sync::Arc;

use glsl_lens_base::{LineIndex, Span};
use tower_lsp_server::ls_types::{Position, Range};

/// What a column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    /// The characters of a line that stand before `column`. A column past the end means the end,
    /// and one inside a character means its start.
    pub(super) fn before_column(
        self,
        line: impl Iterator<Item = char>,
        column: u32,
    ) -> impl Iterator<Item = char> {
        let mut passed: usize = 0;
        line.take_while(move |&character| {
            passed += self.width(character);
            passed <= column as usize && !matches!(character, '\n' | '\r')
        })
    }

    fn width(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
        }
    }
}

/// One text, indexed for conversion.
#[derive(Debug)]
pub(super) struct Lines {
    text: Arc<str>,
    index: LineIndex,
    encoding: Encoding,
    /// The end of each character with more bytes than columns, and the surplus up to there.
    /// It keeps conversion quick on a very long line.
    surplus: Vec<(u32, u32)>,
}

impl Lines {
    pub(super) fn new(text: Arc<str>, encoding: Encoding) -> Lines {
        let mut surplus = Vec::new();
        if encoding != Encoding::Utf8 && !text.is_ascii() {
            let mut total = 0;
            for (at, character) in text.char_indices().filter(|(_, it)| !it.is_ascii()) {
                total += character.len_utf8() - encoding.width(character);
                surplus.push(((at + character.len_utf8()) as u32, total as u32));
            }
        }
        Lines { index: LineIndex::new(&text), text, encoding, surplus }
    }

    pub(super) fn text(&self) -> &Arc<str> {
        &self.text
    }

    /// How the first line ends, which is how new ones should.
    pub(super) fn line_end(&self) -> &'static str {
        let first = &self.text[self.index.line_range(0)];
        ["\r\n", "\r"].into_iter().find(|end| first.ends_with(end)).unwrap_or("\n")
    }

    /// A position past the last line means the end of the text.
    pub(super) fn offset(&self, position: Position) -> u32 {
        let line = self.index.line_range(position.line);
        let before =
            self.encoding.before_column(self.text[line.clone()].chars(), position.character);
        (line.start + before.map(char::len_utf8).sum::<usize>()) as u32
    }

    pub(super) fn offsets(&self, range: Range) -> std::ops::Range<u32> {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        start.min(end)..start.max(end)
    }

    pub(super) fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize) as u32;
        let line = self.index.line_of(offset);
        let start = self.index.line_range(line).start as u32;
        Position::new(line, self.units_before(offset) - self.units_before(start))
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    fn units_before(&self, offset: u32) -> u32 {
        let passed = self.surplus.partition_point(|&(end, _)| end <= offset);
        offset - passed.checked_sub(1).map_or(0, |last| self.surplus[last].1)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn columns_count_the_agreed_units() {
        let text = "\n/* é😀 */ float x;";
        let x = text.find('x').unwrap() as u32;
        for (encoding, column) in [(Encoding::Utf8, 19), (Encoding::Utf16, 16)] {
            let lines = Lines::new(text.into(), encoding);
            assert_eq!(lines.position(x), Position::new(1, column));
            assert_eq!(lines.offset(Position::new(1, column)), x);
        }
    }

    #[test]
    fn positions_out_of_range_are_clamped() {
        let lines = Lines::new("a😀\r\nb".into(), Encoding::Utf16);
        assert_eq!(lines.offset(Position::new(0, 2)), 1);
        assert_eq!(lines.offset(Position::new(0, u32::MAX)), 5);
        assert_eq!(lines.offset(Position::new(u32::MAX, 3)), 8);
        assert_eq!(lines.position(u32::MAX), Position::new(1, 1));
    }

    proptest! {
        #[test]
        fn offsets_survive_the_round_trip(text in "[aé海😀\u{c}\u{2028}\n]{0,40}", utf8: bool) {
            let encoding = if utf8 { Encoding::Utf8 } else { Encoding::Utf16 };
            let lines = Lines::new(text.as_str().into(), encoding);
            for (offset, _) in text.char_indices() {
                prop_assert_eq!(lines.offset(lines.position(offset as u32)), offset as u32);
            }
        }
    }
}
