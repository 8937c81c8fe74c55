//! A text as pieces that are kept, and gaps of white space that may change.

use std::ops::Range;

use glsl_lens_syntax::{RawToken, TokenKind, lex, limits};

use crate::FormatError;
use crate::structure::{self, Shape};

/// The columns between tab stops, for seeing what the author aligned.
pub(crate) const TAB_WIDTH: usize = 4;

/// A token, a comment, a whole directive, or a template's `${…}`.
pub(crate) struct Piece {
    /// `Hash` for a directive. Of the keywords, only those with a kind of their own have it.
    pub(crate) kind: TokenKind,
    pub(crate) range: Range<usize>,
    /// Where it is written, from 0.
    pub(crate) column: usize,
    pub(crate) end_column: usize,
    /// The first piece of its line.
    pub(crate) line: usize,
    /// The gap before it must stay: formatting is off, or a backslash is involved.
    pub(crate) is_pinned: bool,
}

impl Piece {
    pub(crate) fn is_code(&self) -> bool {
        !self.kind.is_comment() && self.kind != TokenKind::Hash
    }
}

pub(crate) struct Document<'a> {
    pub(crate) text: &'a str,
    pub(crate) pieces: Vec<Piece>,
    /// Beside `pieces`.
    pub(crate) shapes: Vec<Shape>,
    /// Whether the gap at the end must stay.
    pub(crate) is_end_pinned: bool,
}

/// The column after `text`, when it starts in `column`.
pub(crate) fn advance(column: usize, text: &str) -> usize {
    text.chars().fold(column, |column, character| match character {
        '\n' | '\r' => 0,
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        '\u{feff}' => column,
        _ => column + 1,
    })
}

impl<'a> Document<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Document<'a>, FormatError> {
        if text.len() > limits::SOURCE_BYTES || lex(text).nth(4 * limits::TOKENS).is_some() {
            return Err(FormatError::TooLarge);
        }
        let mut document =
            Document { text, pieces: Vec::new(), shapes: Vec::new(), is_end_pinned: false };
        let mut is_off = false;
        for (kind, range) in Cutter::new(text) {
            if document.pieces.len() == limits::TOKENS {
                return Err(FormatError::TooLarge);
            }
            let switch = kind.is_comment().then(|| switch_of(&text[range.clone()])).flatten();
            document.push(kind, range, is_off);
            is_off = switch.map_or(is_off, |is_on| !is_on);
        }
        document.is_end_pinned = is_off || document.is_delicate(document.pieces.len());
        document.shapes = structure::shapes(&document)?;
        Ok(document)
    }

    fn push(&mut self, kind: TokenKind, range: Range<usize>, is_off: bool) {
        let index = self.pieces.len();
        let (line, column, end) =
            self.pieces.last().map_or((0, 0, 0), |it| (it.line, it.end_column, it.range.end));
        let gap = &self.text[end..range.start];
        let column = advance(column, gap);
        let end_column = advance(column, &self.text[range.clone()]);
        let line = if gap.contains(['\n', '\r']) { index } else { line };
        self.pieces.push(Piece { kind, range, column, end_column, line, is_pinned: is_off });
        self.pieces[index].is_pinned |= self.is_delicate(index);
    }

    /// Whether another gap could change the tokens. A backslash may continue a line, a CR may join
    /// an LF, a NUL takes in the white space after it, and U+FEFF is a byte order mark at the very start.
    fn is_delicate(&self, index: usize) -> bool {
        let gap = self.gap_range(index);
        let before = index.checked_sub(1).map_or("", |previous| self.text_of(previous));
        before.ends_with(['\\', '\r'])
            || before.contains('\0')
            || (gap.start == 0 && self.text[gap.end..].starts_with('\u{feff}'))
            || self.text[gap].contains(['\\', '\0'])
    }

    /// The gap before a piece, or for `pieces.len()` the one at the end. Never a byte order mark.
    pub(crate) fn gap_range(&self, index: usize) -> Range<usize> {
        let start = index.checked_sub(1).map_or(self.mark().len(), |it| self.pieces[it].range.end);
        start..self.pieces.get(index).map_or(self.text.len(), |piece| piece.range.start)
    }

    /// The byte order mark, or nothing.
    pub(crate) fn mark(&self) -> &'static str {
        if self.text.starts_with('\u{feff}') { "\u{feff}" } else { "" }
    }

    pub(crate) fn gap(&self, index: usize) -> &'a str {
        &self.text[self.gap_range(index)]
    }

    pub(crate) fn text_of(&self, index: usize) -> &'a str {
        &self.text[self.pieces[index].range.clone()]
    }

    pub(crate) fn kind(&self, index: usize) -> Option<TokenKind> {
        self.pieces.get(index).map(|piece| piece.kind)
    }

    pub(crate) fn starts_line(&self, index: usize) -> bool {
        self.pieces.get(index).is_some_and(|piece| piece.line == index)
    }

    /// The column at which a piece's line starts.
    pub(crate) fn line_column(&self, index: usize) -> usize {
        self.pieces[self.pieces[index].line].column
    }

    /// The pieces of the line that starts with `first`.
    pub(crate) fn line(&self, first: usize) -> Range<usize> {
        first..first + self.pieces[first..].partition_point(|piece| piece.line == first)
    }

    /// The kind of line break that the text uses first.
    pub(crate) fn line_break(&self) -> &'static str {
        match self.text.find(['\n', '\r']).map(|at| &self.text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        }
    }

    /// Gaps and pieces in turn.
    pub(crate) fn parts(&self) -> impl Iterator<Item = Range<usize>> {
        let pairs = self.pieces.iter().enumerate();
        let pairs = pairs.flat_map(|(index, piece)| [self.gap_range(index), piece.range.clone()]);
        pairs.chain([self.gap_range(self.pieces.len())])
    }
}

/// Whether a comment turns formatting on or off.
fn switch_of(comment: &str) -> Option<bool> {
    match comment.trim_matches(['/', '*', ' ', '\t']) {
        "fmt: off" | "clang-format off" => Some(false),
        "fmt: on" | "clang-format on" => Some(true),
        _ => None,
    }
}

/// Cuts a text into pieces.
struct Cutter<'a> {
    text: &'a str,
    tokens: Vec<RawToken>,
    next: usize,
    /// No code stands on this line yet.
    at_line_start: bool,
}

impl<'a> Cutter<'a> {
    fn new(text: &'a str) -> Cutter<'a> {
        let counts = |raw: &RawToken| raw.kind != TokenKind::Whitespace || raw.continued;
        let tokens = lex(text).filter(counts).collect();
        Cutter { text, tokens, next: 0, at_line_start: true }
    }

    /// How many tokens after a `$` are a hole that a host fills in.
    fn hole_length(&self, dollar: RawToken) -> usize {
        const LONGEST: usize = 200;
        let rest = self.tokens[self.next..].iter().take(LONGEST);
        let mut line = rest.take_while(|raw| raw.kind != TokenKind::Newline);
        let opens = self.text[dollar.start as usize..].starts_with("${");
        let close = opens.then(|| line.position(|raw| raw.kind == TokenKind::RightBrace));
        close.flatten().map_or(0, |at| at + 1)
    }
}

impl Iterator for Cutter<'_> {
    type Item = (TokenKind, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let first = loop {
            let raw = *self.tokens.get(self.next)?;
            self.next += 1;
            match raw.kind {
                TokenKind::Newline => self.at_line_start = true,
                TokenKind::Whitespace => {}
                _ => break raw,
            }
        };
        let kind = match first.kind {
            TokenKind::Hash if self.at_line_start => {
                let rest = self.tokens[self.next..].iter();
                self.next += rest.take_while(|raw| raw.kind != TokenKind::Newline).count();
                TokenKind::Hash
            }
            TokenKind::Hash | TokenKind::HashHash | TokenKind::Unknown => {
                self.next += self.hole_length(first);
                TokenKind::Unknown
            }
            TokenKind::Name => {
                TokenKind::of_keyword(&self.text[first.range()]).unwrap_or(first.kind)
            }
            kind => kind,
        };
        self.at_line_start &= kind.is_comment();
        let text = &self.text[first.start as usize..self.tokens[self.next - 1].end as usize];
        let trimmed = text.trim_end_matches([' ', '\t']);
        let is_comment = self.tokens[self.next - 1].kind == TokenKind::LineComment;
        let length =
            if is_comment && !trimmed.ends_with(['\n', '\r']) { trimmed.len() } else { text.len() };
        Some((kind, first.start as usize..first.start as usize + length))
    }
}
