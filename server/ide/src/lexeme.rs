//! A file's text as it is written, before preprocessing.
//!
//! Half-typed code, directives and skipped branches have no tree, but they do have these.

use glsl_lens_base::{FileId, Span};
use glsl_lens_syntax::{TokenKind, lex};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Lexeme<'a> {
    pub(crate) kind: TokenKind,
    pub(crate) text: &'a str,
    pub(crate) start: u32,
    /// The offset of the `#` of the directive that holds it.
    pub(crate) directive: Option<u32>,
}

impl Lexeme<'_> {
    pub(crate) fn end(&self) -> u32 {
        self.start + self.text.len() as u32
    }

    pub(crate) fn span(&self, file: FileId) -> Span {
        Span::new(file, self.start, self.end())
    }

    pub(crate) fn starts_directive(&self) -> bool {
        self.directive == Some(self.start)
    }
}

/// All but the blanks, from `start` on. Comments and line breaks are among them.
pub(crate) fn lexemes(text: &str, start: u32) -> impl Iterator<Item = Lexeme<'_>> {
    let rest = text.get(start as usize..).unwrap_or_default();
    let mut directive = None;
    let mut line_is_blank = true;
    lex(rest).filter(|token| token.kind != TokenKind::Whitespace).map(move |token| {
        match token.kind {
            TokenKind::Newline => (directive, line_is_blank) = (None, true),
            TokenKind::Hash if line_is_blank => {
                (directive, line_is_blank) = (Some(start + token.start), false);
            }
            kind => line_is_blank &= kind.is_comment(),
        }
        let text = &rest[token.range()];
        Lexeme { kind: token.kind, text, start: start + token.start, directive }
    })
}

/// The index of the last bracket that nothing after it closes.
pub(crate) fn unclosed_bracket(lexemes: &[Lexeme<'_>]) -> Option<usize> {
    let mut depth: usize = 0;
    lexemes.iter().rposition(|lexeme| {
        if lexeme.kind.is_opener() && depth == 0 {
            return true;
        }
        depth = depth + usize::from(lexeme.kind.is_closer()) - usize::from(lexeme.kind.is_opener());
        false
    })
}

/// Splits at the commas that stand in no brackets.
pub(crate) fn split_arguments<T>(
    tokens: &[T],
    kind: impl Fn(&T) -> TokenKind,
) -> impl Iterator<Item = &[T]> {
    let mut depth: i32 = 0;
    tokens.split(move |token| {
        let kind = kind(token);
        depth += i32::from(kind.is_opener()) - i32::from(kind.is_closer());
        kind == TokenKind::Comma && depth == 0
    })
}
