//! The text of an open document, as the editor's changes shape it.

use ropey::Rope;
use tower_lsp_server::ls_types::{Position, TextDocumentContentChangeEvent, Uri};

use super::position::Encoding;

#[derive(Debug)]
pub(super) struct Document {
    /// In the client's own spelling.
    pub(super) uri: Uri,
    pub(super) version: i32,
    rope: Rope,
}

impl Document {
    pub(super) fn new(uri: Uri, version: i32, text: &str) -> Document {
        Document { uri, version, rope: Rope::from_str(text) }
    }

    pub(super) fn text(&self) -> String {
        String::from(&self.rope)
    }

    pub(super) fn apply(&mut self, change: &TextDocumentContentChangeEvent, encoding: Encoding) {
        let Some(range) = change.range else {
            self.rope = Rope::from_str(&change.text);
            return;
        };
        let ends = [range.start, range.end].map(|end| self.char_index(end, encoding));
        let (start, end) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        self.rope.remove(start..end);
        self.rope.insert(start, &change.text);
    }

    /// Always within the rope, whose edits panic otherwise.
    fn char_index(&self, position: Position, encoding: Encoding) -> usize {
        let number = position.line as usize;
        let Some(line) = self.rope.get_line(number) else { return self.rope.len_chars() };
        self.rope.line_to_char(number)
            + encoding.before_column(line.chars(), position.character).count()
    }
}

#[cfg(test)]
mod tests {
    use tower_lsp_server::ls_types::Range;

    use super::*;

    fn edited(text: &str, start: (u32, u32), end: (u32, u32), encoding: Encoding) -> String {
        let mut document = Document::new("file:///a".parse().unwrap(), 1, text);
        let range = Range::new(Position::new(start.0, start.1), Position::new(end.0, end.1));
        let change = TextDocumentContentChangeEvent {
            range: Some(range),
            range_length: None,
            text: "#".to_owned(),
        };
        document.apply(&change, encoding);
        document.text()
    }

    #[test]
    fn only_cr_and_lf_start_a_line() {
        let text = "a\u{c}\u{b}\u{85}\u{2028}\u{2029}b\rc\r\nd";
        assert_eq!(edited(text, (1, 0), (2, 0), Encoding::Utf16), text.replace("c\r\n", "#"));
    }

    #[test]
    fn columns_are_not_characters() {
        assert_eq!(edited("é😀xy", (0, 3), (0, 4), Encoding::Utf16), "é😀#y");
        assert_eq!(edited("é😀xy", (0, 6), (0, 7), Encoding::Utf8), "é😀#y");
    }

    #[test]
    fn wild_ranges_are_clamped() {
        assert_eq!(edited("ab\r\ncd", (0, 1), (0, 99), Encoding::Utf16), "a#\r\ncd");
        assert_eq!(edited("ab\ncd", (1, 1), (99, 0), Encoding::Utf16), "ab\nc#");
        assert_eq!(edited("ab\ncd", (1, 1), (0, 1), Encoding::Utf16), "a#d");
    }
}
