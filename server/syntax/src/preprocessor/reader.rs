//! Tokens from the file that is being read.

use std::borrow::Cow;

use glsl_lens_base::{Code, Diagnostic, Fix, LineIndex, SourceFile, Span};
use glsl_lens_facts::Feature;

use super::Preprocessor;
use super::conditional::Conditional;
use super::glslify::ModuleScope;
use crate::lexer::Lexer;
use crate::{RawToken, Symbol, Token, TokenKind, limits, report};

/// The state of reading one file.
pub(super) struct Reader {
    pub(super) source: SourceFile,
    pub(super) offset: u32,
    /// Only blanks and comments stand between the last line break and `offset`.
    pub(super) at_line_start: bool,
    /// The places of a file are recorded once, however often it is included.
    pub(super) is_first_read: bool,
    /// Faults of single characters are not reported: the text is skipped, or is free text.
    pub(super) quiet: bool,
    pub(super) conditionals: Vec<Conditional>,
    /// One of them was misspelt, so it is no news that they do not pair up.
    pub(super) conditionals_in_doubt: bool,
    /// What `#line` adds to the real line number.
    pub(super) line_shift: i64,
    /// The value of `__FILE__`.
    pub(super) file_number: i64,
    /// The preprocessor's `macro_generation` when the file was entered.
    pub(super) entered_at: u32,
    pub(super) scope: ModuleScope,
    lines: Option<LineIndex>,
}

impl Reader {
    pub(super) fn new(source: SourceFile, is_first_read: bool) -> Reader {
        Reader {
            source,
            offset: 0,
            at_line_start: true,
            is_first_read,
            quiet: false,
            conditionals: Vec::new(),
            conditionals_in_doubt: false,
            line_shift: 0,
            file_number: 0,
            entered_at: 0,
            scope: ModuleScope::default(),
            lines: None,
        }
    }

    pub(super) fn span(&self, start: u32, end: u32) -> Span {
        Span::new(self.source.id, start, end)
    }

    pub(super) fn text(&self, span: Span) -> &str {
        &self.source.text[span.range()]
    }

    /// The real line of an offset, from 1.
    pub(super) fn line_of(&mut self, offset: u32) -> i64 {
        let lines = self.lines.get_or_insert_with(|| LineIndex::new(&self.source.text));
        i64::from(lines.line_of(offset)) + 1
    }

    /// The text of the next token or line break. Nothing is consumed.
    pub(super) fn next_word_in_line(&self) -> Cow<'_, str> {
        let text = &self.source.text;
        let counts = |raw: &RawToken| raw.kind == TokenKind::Newline || !raw.kind.is_trivia();
        Lexer::resume(text, self.offset).find(counts).map(|raw| raw.text(text)).unwrap_or_default()
    }

    /// The tokens that come next, without blanks and comments. Nothing is consumed.
    pub(super) fn lookahead(&self) -> impl Iterator<Item = RawToken> {
        Lexer::resume(&self.source.text, self.offset).filter(|raw| !raw.kind.is_trivia())
    }
}

impl Preprocessor<'_> {
    /// The next token of code, after running the directives before it.
    #[inline]
    pub(super) fn next_from_file(&mut self) -> Option<Token> {
        loop {
            let raw = self.next_raw()?;
            if raw.kind == TokenKind::Newline {
                self.reader.at_line_start = true;
            } else if raw.kind == TokenKind::Hash && self.reader.at_line_start {
                self.directive(self.reader.span(raw.start, raw.end));
            } else if let Some(token) = self.cook(raw) {
                self.reader.at_line_start = false;
                return Some(token);
            }
        }
    }

    /// The next token of a directive. After `None` the reader is at the start of the next line.
    pub(super) fn next_in_line(&mut self) -> Option<Token> {
        while !self.reader.at_line_start {
            match self.next_raw() {
                Some(raw) if raw.kind != TokenKind::Newline => {
                    if let Some(token) = self.cook(raw) {
                        return Some(token);
                    }
                }
                _ => self.reader.at_line_start = true,
            }
        }
        None
    }

    pub(super) fn rest_of_line(&mut self) -> Vec<Token> {
        let tokens: Vec<Token> =
            std::iter::from_fn(|| self.next_in_line()).take(limits::TOKENS + 1).collect();
        if let Some(last) = tokens.get(limits::TOKENS) {
            self.halt(last.span, format!("the directive has more than {} tokens", limits::TOKENS));
        }
        tokens
    }

    /// Takes the `#` of the next directive, if it has this name and no code comes before it.
    pub(super) fn take_leading_directive(&mut self, name: &str) -> Option<Span> {
        let mut ahead = self.reader.lookahead();
        let (hash, word) = (ahead.next()?, ahead.next()?);
        drop(ahead);
        if hash.kind != TokenKind::Hash || word.text(&self.reader.source.text) != name {
            return None;
        }
        while self.next_raw()?.kind == TokenKind::Newline {}
        Some(self.reader.span(hash.start, hash.end))
    }

    /// The next token or line break.
    #[inline]
    pub(super) fn next_raw(&mut self) -> Option<RawToken> {
        while !self.halted {
            let mut lexer = Lexer::resume(&self.reader.source.text, self.reader.offset);
            let raw = lexer.next_past_blanks()?;
            self.reader.offset = raw.end;
            if raw.continued {
                self.continuation(raw);
            }
            match raw.kind {
                TokenKind::Whitespace => {}
                TokenKind::LineComment | TokenKind::BlockComment => self.comment(raw),
                _ => return Some(raw),
            }
        }
        None
    }

    /// Gives a raw token its symbol. `None` for a character that stands for a blank.
    #[inline]
    fn cook(&mut self, raw: RawToken) -> Option<Token> {
        let span = self.reader.span(raw.start, raw.end);
        if raw.kind.is_punctuation() {
            return Some(Token::new(raw.kind, Symbol::of_punctuation(raw.kind), span));
        }
        let text = &self.reader.source.text;
        let next_is_foreign = text.as_bytes().get(raw.end as usize).is_some_and(|b| !b.is_ascii());
        if raw.kind == TokenKind::Unknown || (raw.kind == TokenKind::Name && next_is_foreign) {
            return self.foreign_text(raw);
        }
        Some(Token::new(raw.kind, self.unit.symbols.intern(&raw.text(text)), span))
    }

    fn comment(&mut self, raw: RawToken) {
        let span = self.reader.span(raw.start, self.reader.offset);
        if self.reader.is_first_read && !self.is_skipping() {
            self.unit.comments.push(span);
            self.unit.trail.comment_positions.push(self.position());
        }
        if raw.kind == TokenKind::BlockComment && span.end as usize == self.reader.source.text.len()
        {
            let text = raw.text(&self.reader.source.text);
            if text.len() < 4 || !text.ends_with("*/") {
                let opening = Span { end: span.start + 2, ..span };
                let error = Diagnostic::error(Code::Syntax, opening, "this comment has no `*/`");
                self.report(error.with_fix(Fix::replace("Close the comment", span.after(), "*/")));
                self.unit.incomplete = true;
            }
        }
    }

    #[cold]
    fn continuation(&mut self, raw: RawToken) {
        if !self.options.strict || self.is_skipping() || self.allows(Feature::LineContinuation) {
            return;
        }
        let span = self.reader.span(raw.start, raw.end);
        let text = self.reader.text(span);
        let line_break = span.start + text.find(['\n', '\r']).unwrap_or(1) as u32;
        match raw.kind {
            // Where lines cannot be continued, a comment may end in a backslash.
            TokenKind::LineComment => self.reader.offset = line_break,
            TokenKind::BlockComment => {}
            _ => {
                let backslash = self.reader.span(line_break - 1, line_break);
                self.report(report::needs(Feature::LineContinuation, backslash));
            }
        }
    }
}
