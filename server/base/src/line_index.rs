//! Byte offsets to lines. A line ends at `\n`, `\r\n` or `\r`, as in LSP.

use std::ops::Range;

/// A place as people count it: from 1, with columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Debug)]
pub struct LineIndex {
    starts: Vec<u32>,
    length: u32,
}

impl LineIndex {
    pub fn new(text: &str) -> LineIndex {
        let bytes = text.as_bytes();
        let breaks = memchr::memchr2_iter(b'\n', b'\r', bytes)
            .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'));
        let starts = std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect();
        LineIndex { starts, length: text.len() as u32 }
    }

    /// The line that holds `offset`, from 0.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }

    /// The bytes of a line (from 0), with its line break. Empty past the last line.
    pub fn line_range(&self, line: u32) -> Range<usize> {
        let start = |line: usize| self.starts.get(line).copied().unwrap_or(self.length) as usize;
        start(line as usize)..start(line as usize + 1)
    }

    /// `text` is the text that this index was made from.
    pub fn line_column(&self, text: &str, offset: u32) -> LineColumn {
        let line = self.line_of(offset);
        let end = text.floor_char_boundary(offset as usize);
        let before = text.get(self.line_range(line).start..end).unwrap_or_default();
        LineColumn { line: line + 1, column: before.chars().count() as u32 + 1 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_cr_and_lf_break_lines() {
        let text = "a\r\nb\rc\n\u{c}é😀x";
        let index = LineIndex::new(text);

        let last = index.line_column(text, text.len() as u32 - 1);
        assert_eq!(last, LineColumn { line: 4, column: 4 });
        assert_eq!(index.line_range(0), 0..3);
        assert_eq!(index.line_range(9), text.len()..text.len());
    }
}
