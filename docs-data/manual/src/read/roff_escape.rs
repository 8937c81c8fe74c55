//! roff's backslash escapes.

use std::str::Chars;

const GLYPHS: [(&str, &str); 28] = [
    ("aq", "'"),
    ("Aq", "'"),
    ("cq", "'"),
    ("oq", "'"),
    ("dq", "\""),
    ("lq", "\""),
    ("rq", "\""),
    ("bu", "•"),
    ("co", "©"),
    ("rg", "®"),
    ("de", "°"),
    ("em", "—"),
    ("en", "–"),
    ("hy", "-"),
    ("mi", "-"),
    ("pl", "+"),
    ("mu", "×"),
    ("md", "·"),
    ("ha", "^"),
    ("rs", "\\"),
    ("<=", "≤"),
    (">=", "≥"),
    ("!=", "≠"),
    ("+-", "±"),
    ("OK", "✓"),
    ("*d", "δ"),
    ("*l", "λ"),
    ("*p", "π"),
];

/// The text that a line prints.
pub(super) fn unescape(line: &str) -> String {
    let mut text = String::with_capacity(line.len());
    let mut rest = line.chars();
    while let Some(character) = rest.next() {
        if character != '\\' {
            text.push(character);
            continue;
        }
        let before_escape = rest.clone();
        match rest.next() {
            None | Some('"' | '#') => break,
            Some('(' | '[') => {
                rest = before_escape;
                text.push_str(&glyph(name(&mut rest)));
            }
            Some('*') => text.push_str(&glyph(name(&mut rest))),
            Some('f' | 'F' | 'm' | 'M' | 'n' | 'k') => _ = name(&mut rest),
            Some('s') => {
                rest = rest.as_str().trim_start_matches(['+', '-']).chars();
                name(&mut rest);
            }
            Some('h' | 'v' | 'w' | 'l' | 'D' | 'X') => {
                let quote = rest.next();
                rest.find(|&it| Some(it) == quote);
            }
            Some('&' | '|' | '^' | '%' | ':' | '/' | ',' | 'c' | 'd' | 'u' | '{' | '}') => {}
            Some('~' | '0') => text.push(' '),
            Some('e') => text.push('\\'),
            Some(other) => text.push(other),
        }
    }
    text
}

/// Reads `x`, `(xx` or `[name]`.
fn name<'a>(rest: &mut Chars<'a>) -> &'a str {
    let text = rest.as_str();
    let take = |text: &'a str, count: usize| {
        text.split_at(text.char_indices().nth(count).map_or(text.len(), |it| it.0))
    };
    let (name, after) = match text.as_bytes().first() {
        Some(b'(') => take(&text[1..], 2),
        Some(b'[') => text[1..].split_once(']').unwrap_or(("", "")),
        _ => take(text, 1),
    };
    *rest = after.chars();
    name
}

fn glyph(name: &str) -> String {
    let code_point = || char::from_u32(u32::from_str_radix(name.strip_prefix('u')?, 16).ok()?);
    match GLYPHS.iter().find(|it| it.0 == name) {
        Some((_, glyph)) => (*glyph).to_owned(),
        None => code_point().map(String::from).unwrap_or_default(),
    }
}
