//! Reading one string literal of a host language.

use std::ops::Range;

use super::{Language, Snippet};
use crate::scan::{is_word_byte, split_word};

/// Deeper nesting of template strings is read as plain text.
const MAX_NESTING: u32 = 32;

pub(super) struct Literal<'t> {
    /// The word that touches the opening quote: `R`, `f`, `glsl`.
    pub(super) prefix: &'t str,
    /// The `glsl` of `R"glsl(`.
    pub(super) delimiter: &'t str,
    pub(super) end: usize,
    pub(super) snippet: Snippet,
}

/// Reads the literal whose opening quote is at `quote`.
pub(super) fn read(language: Language, text: &str, quote: usize) -> Option<Literal<'_>> {
    read_nested(language, text, quote, 0)
}

fn read_nested(language: Language, text: &str, quote: usize, nesting: u32) -> Option<Literal<'_>> {
    let rest = &text[quote..];
    let before = if language == Language::Rust {
        text[..quote].trim_end_matches('#')
    } else {
        &text[..quote]
    };
    let prefix =
        &before[before.len() - before.bytes().rev().take_while(|&it| is_word_byte(it)).count()..];
    let (mut opener, mut delimiter) = (1, "");
    let (mut is_raw, mut is_multiline) = (false, false);
    let mut closer = rest[..1].to_owned();
    match (language, rest.as_bytes()[0]) {
        (Language::JavaScript, b'`') => is_multiline = true,
        (_, b'`') => return None,
        (Language::Python, _) => {
            is_raw = prefix.contains(['r', 'R']);
            is_multiline = rest.starts_with(&closer.repeat(3));
            if is_multiline {
                (opener, closer) = (3, closer.repeat(3));
            }
        }
        (Language::Cpp | Language::Rust, b'\'') => {
            // Lifetimes and digit separators are no literals.
            let mut characters = rest[1..].chars();
            if characters.next() != Some('\\') && characters.next() != Some('\'') {
                return None;
            }
        }
        (Language::Cpp, _) if matches!(prefix, "R" | "u8R" | "LR" | "uR" | "UR") => {
            delimiter = &rest[1..rest.bytes().take(18).position(|byte| byte == b'(')?];
            (opener, closer) = (delimiter.len() + 2, format!("){delimiter}\""));
            (is_raw, is_multiline) = (true, true);
        }
        (Language::Rust, _) => {
            (is_raw, is_multiline) = (matches!(prefix, "r" | "br" | "cr"), true);
            closer.push_str(if is_raw { &text[before.len()..quote] } else { "" });
        }
        _ => {}
    }

    let bytes = text.as_bytes();
    let mut snippet = Snippet::default();
    let mut at = quote + opener;
    while at < bytes.len() && !bytes[at..].starts_with(closer.as_bytes()) {
        at = match bytes[at] {
            b'\n' | b'\r' if !is_multiline => break,
            b'\\' if !is_raw => snippet.escape(text, at),
            b'\\' if language == Language::Python => (at + 2).min(bytes.len()),
            b'$' if closer == "`" && bytes.get(at + 1) == Some(&b'{') => {
                let end = hole_end(text, at + 2, nesting);
                snippet.holes.push(at..end);
                end
            }
            _ => at + 1,
        };
    }
    snippet.body = quote + opener..at;
    let end = if bytes[at..].starts_with(closer.as_bytes()) { at + closer.len() } else { at };
    Some(Literal { prefix, delimiter, end, snippet })
}

/// Just past the `}` that closes a template string's `${`.
fn hole_end(text: &str, mut at: usize, nesting: u32) -> usize {
    let mut depth = 1;
    while let Some(&byte) = text.as_bytes().get(at).filter(|_| depth > 0) {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        let is_string = b"`'\"".contains(&byte) && nesting < MAX_NESTING;
        let literal = is_string.then(|| read_nested(Language::JavaScript, text, at, nesting + 1));
        at = literal.flatten().map_or(at + 1, |literal| literal.end);
    }
    at
}

impl Snippet {
    /// Notes the escape at `at`, and returns its end.
    fn escape(&mut self, text: &str, at: usize) -> usize {
        let rest = &text[at + 1..];
        let (length, meaning) = match rest.as_bytes() {
            [b'\r', b'\n', ..] => (2, b' '),
            [b'n', ..] => (1, b'\n'),
            [byte @ (b'\\' | b'"' | b'\''), ..] => (1, *byte),
            _ => (rest.chars().next().map_or(0, char::len_utf8), b' '),
        };
        self.escapes.push((at..at + 1 + length, meaning));
        at + 1 + length
    }

    /// Reads the body as a format string, in which `{x}` is a hole and `{{` a brace.
    pub(super) fn read_brace_holes(&mut self, text: &str) {
        let bytes = &text.as_bytes()[..self.body.end];
        let mut at = self.body.start;
        while at < bytes.len() {
            let place: Range<usize> = match &bytes[at..] {
                [b'{', b'{', ..] | [b'}', b'}', ..] => {
                    self.escapes.push((at..at + 2, bytes[at]));
                    at..at + 2
                }
                [b'{', rest @ ..] => {
                    let end = memchr::memchr(b'}', rest).map_or(bytes.len(), |it| at + it + 2);
                    self.holes.push(at..end);
                    at..end
                }
                _ => at..at + 1,
            };
            at = place.end;
        }
    }

    /// Finds `%s`, `%(name)d`, `$name` and `${name}`, which GLSL itself has no use for.
    pub(super) fn read_placeholders(&mut self, text: &str, with_percent: bool) {
        let body = &text[self.body.clone()];
        let mut covered = 0;
        for (at, mark) in body.match_indices(['%', '$']) {
            if at < covered {
                continue;
            }
            let rest = &body[at + 1..];
            let closed_by =
                |close: u8| rest.bytes().take(80).position(|it| it == close).map_or(0, |it| it + 1);
            let length = match (mark, rest.as_bytes().first()) {
                ("$", Some(b'{')) => closed_by(b'}'),
                ("$", _) => split_word(rest).0.len(),
                (_, first) if with_percent => {
                    let name = if first == Some(&b'(') { closed_by(b')') } else { 0 };
                    let width =
                        rest[name..].bytes().take_while(|it| b"0123456789.".contains(it)).count();
                    let ends = rest[name + width..]
                        .starts_with(['s', 'd', 'i', 'f', 'g', 'e', 'r', 'u', '%']);
                    if ends { name + width + 1 } else { 0 }
                }
                _ => 0,
            };
            if length > 0 {
                covered = at + 1 + length;
                self.holes.push(self.body.start + at..self.body.start + covered);
            }
        }
    }
}
