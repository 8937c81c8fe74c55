//! The raw lexer. Its tokens cover the text without gaps, and every word is a `Name`.

use std::borrow::Cow;
use std::ops::Range;

use crate::TokenKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawToken {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
    /// It holds a line continuation: a backslash and a line break.
    pub continued: bool,
}

impl RawToken {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Its text in `source`, without line continuations.
    pub fn text(self, source: &str) -> Cow<'_, str> {
        let text = &source[self.range()];
        if !self.continued {
            return Cow::Borrowed(text);
        }
        Cow::Owned(text.replace("\\\r\n", "").replace("\\\n", "").replace("\\\r", ""))
    }
}

/// All tokens of a text, with white space and comments. Nothing is preprocessed.
pub fn lex(text: &str) -> impl Iterator<Item = RawToken> {
    Lexer::resume(text, 0)
}

#[derive(Clone, Debug)]
pub(crate) struct Lexer<'a> {
    bytes: &'a [u8],
    at: usize,
    continued: bool,
}

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c)
}

impl<'a> Lexer<'a> {
    pub(crate) fn resume(text: &'a str, offset: u32) -> Lexer<'a> {
        let bytes = text.as_bytes();
        Lexer { bytes, at: offset as usize, continued: false }
    }

    /// The next token, with no token for the plain blanks before it.
    #[inline]
    pub(crate) fn next_past_blanks(&mut self) -> Option<RawToken> {
        self.skip_blanks();
        self.next()
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while self.bytes.get(self.at).is_some_and(|&byte| is_blank(byte)) {
            self.at += 1;
        }
    }

    fn line_break_length(&self, at: usize) -> usize {
        match self.bytes.get(at) {
            Some(b'\r') if self.bytes.get(at + 1) == Some(&b'\n') => 2,
            Some(b'\r' | b'\n') => 1,
            _ => 0,
        }
    }

    /// The place after any line continuations that start at `at`.
    #[cold]
    fn past_continuations(&self, mut at: usize) -> usize {
        while self.bytes.get(at) == Some(&b'\\') && self.line_break_length(at + 1) > 0 {
            at += 1 + self.line_break_length(at + 1);
        }
        at
    }

    /// Takes the next byte if it passes the test, looking through line continuations.
    #[inline]
    fn eat_if(&mut self, test: impl Fn(u8) -> bool) -> bool {
        match self.bytes.get(self.at) {
            Some(b'\\') => {
                let at = self.past_continuations(self.at);
                let passes = self.bytes.get(at).is_some_and(|&byte| test(byte));
                if passes {
                    self.continued |= at > self.at;
                    self.at = at + 1;
                }
                passes
            }
            Some(&byte) if test(byte) => {
                self.at += 1;
                true
            }
            _ => false,
        }
    }

    #[inline]
    fn eat(&mut self, wanted: u8) -> bool {
        self.eat_if(|byte| byte == wanted)
    }

    #[inline]
    fn eat_while(&mut self, test: impl Fn(u8) -> bool + Copy) {
        while self.eat_if(test) {}
    }

    /// `with` when the next byte is `second`, else `without`.
    #[inline]
    fn either(&mut self, second: u8, with: TokenKind, without: TokenKind) -> TokenKind {
        if self.eat(second) { with } else { without }
    }

    /// Letters that follow a number belong to it, so that `1.0ff` is one malformed token.
    fn number(&mut self, first: u8) -> TokenKind {
        if first == b'0' && self.eat_if(|byte| matches!(byte, b'x' | b'X')) {
            self.eat_while(is_word_byte);
            return TokenKind::IntLiteral;
        }
        self.eat_while(|byte| byte.is_ascii_digit());
        let mut is_float = first == b'.' || self.eat(b'.');
        self.eat_while(|byte| byte.is_ascii_digit());
        if self.eat_if(|byte| matches!(byte, b'e' | b'E')) {
            is_float = true;
            self.eat_if(|byte| matches!(byte, b'+' | b'-'));
        }
        self.eat_while(is_word_byte);
        if is_float { TokenKind::FloatLiteral } else { TokenKind::IntLiteral }
    }

    fn line_comment(&mut self) -> TokenKind {
        loop {
            let rest = &self.bytes[self.at..];
            self.at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            let length = self.line_break_length(self.at);
            if length == 0 || self.bytes[self.at - 1] != b'\\' {
                return TokenKind::LineComment;
            }
            self.continued = true;
            self.at += length;
        }
    }

    fn block_comment(&mut self) -> TokenKind {
        while let Some(star) = memchr::memchr(b'*', &self.bytes[self.at..]) {
            self.at += star + 1;
            if self.eat(b'/') {
                return TokenKind::BlockComment;
            }
        }
        self.at = self.bytes.len();
        TokenKind::BlockComment
    }

    /// A quote with no partner on its line is a character alone.
    fn string(&mut self) -> TokenKind {
        let mut at = self.at;
        let escaped = at >= 2 && self.bytes[at - 2] == b'\\';
        while let Some(&byte) = self.bytes.get(at).filter(|_| !escaped) {
            match byte {
                b'"' => {
                    self.at = at + 1;
                    return TokenKind::StringLiteral;
                }
                b'\n' | b'\r' => break,
                b'\\' if matches!(self.bytes.get(at + 1), Some(b'"' | b'\\')) => at += 2,
                _ => at += 1,
            }
        }
        TokenKind::Unknown
    }

    #[cold]
    fn unusual(&mut self, start: usize) -> TokenKind {
        if self.past_continuations(start) > start {
            self.at = self.past_continuations(start);
            self.continued = true;
            return TokenKind::Whitespace;
        }
        if start == 0 && self.bytes.starts_with(BYTE_ORDER_MARK) {
            self.at = BYTE_ORDER_MARK.len();
            return TokenKind::Whitespace;
        }
        if self.bytes[start] == 0 {
            // A C string's terminator, saved with the file.
            self.eat_while(|byte| byte == 0);
            let rest = &self.bytes[self.at..];
            if rest.len() < 100 && rest.iter().all(|byte| *byte == 0 || byte.is_ascii_whitespace())
            {
                return TokenKind::Whitespace;
            }
        }
        while self.bytes.get(self.at).is_some_and(|byte| byte & 0xc0 == 0x80) {
            self.at += 1;
        }
        TokenKind::Unknown
    }

    #[inline]
    fn kind(&mut self, first: u8, start: usize) -> TokenKind {
        use TokenKind::*;
        match first {
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                self.eat_while(is_word_byte);
                Name
            }
            b' ' | b'\t' | 0x0b | 0x0c => {
                self.skip_blanks();
                Whitespace
            }
            b'\n' | b'\r' => {
                self.at = start + self.line_break_length(start);
                Newline
            }
            b'0'..=b'9' => self.number(first),
            b'.' if self.eat_if(|byte| byte.is_ascii_digit()) => self.number(first),
            b'.' => Dot,
            b'(' => LeftParen,
            b')' => RightParen,
            b'[' => LeftBracket,
            b']' => RightBracket,
            b'{' => LeftBrace,
            b'}' => RightBrace,
            b',' => Comma,
            b':' => Colon,
            b';' => Semicolon,
            b'?' => Question,
            b'~' => Tilde,
            b'+' if self.eat(b'+') => PlusPlus,
            b'+' => self.either(b'=', PlusEqual, Plus),
            b'-' if self.eat(b'-') => MinusMinus,
            b'-' => self.either(b'=', MinusEqual, Minus),
            b'*' => self.either(b'=', StarEqual, Star),
            b'/' if self.eat(b'/') => self.line_comment(),
            b'/' if self.eat(b'*') => self.block_comment(),
            b'/' => self.either(b'=', SlashEqual, Slash),
            b'%' => self.either(b'=', PercentEqual, Percent),
            b'!' => self.either(b'=', BangEqual, Bang),
            b'=' => self.either(b'=', EqualEqual, Equal),
            b'<' if self.eat(b'<') => self.either(b'=', ShiftLeftEqual, ShiftLeft),
            b'<' => self.either(b'=', LessEqual, Less),
            b'>' if self.eat(b'>') => self.either(b'=', ShiftRightEqual, ShiftRight),
            b'>' => self.either(b'=', GreaterEqual, Greater),
            b'&' if self.eat(b'&') => AndAnd,
            b'&' => self.either(b'=', AmpersandEqual, Ampersand),
            b'^' if self.eat(b'^') => XorXor,
            b'^' => self.either(b'=', CaretEqual, Caret),
            b'|' if self.eat(b'|') => OrOr,
            b'|' => self.either(b'=', PipeEqual, Pipe),
            b'#' => self.either(b'#', HashHash, Hash),
            b'"' => self.string(),
            _ => self.unusual(start),
        }
    }
}

impl Iterator for Lexer<'_> {
    type Item = RawToken;

    #[inline]
    fn next(&mut self) -> Option<RawToken> {
        let start = self.at;
        let first = *self.bytes.get(start)?;
        self.at += 1;
        self.continued = false;
        let kind = self.kind(first, start);
        Some(RawToken { kind, start: start as u32, end: self.at as u32, continued: self.continued })
    }
}
