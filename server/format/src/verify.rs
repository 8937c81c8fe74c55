//! The check that formatting changed nothing but white space. It shares no code with the formatter.

use glsl_lens_syntax::{TokenKind, lex};

#[derive(PartialEq, Eq)]
enum Part<'a> {
    Token(&'a str),
    /// Its lines may be indented anew.
    Comment(Vec<&'a str>),
    /// In a directive, where `F(` and `F (` differ.
    Blank,
    DirectiveStart,
    DirectiveEnd,
}

pub(crate) fn same_code(old: &str, new: &str) -> bool {
    parts(old).eq(parts(new))
}

fn parts(text: &str) -> impl Iterator<Item = Part<'_>> {
    let (mut at_line_start, mut in_directive, mut after_blank) = (true, false, false);
    let tokens = lex(text).map(|raw| (raw.kind, &text[raw.range()]));
    let parts = tokens.chain([(TokenKind::Newline, "")]).flat_map(move |(kind, text)| {
        let was_blank = std::mem::replace(&mut after_blank, kind == TokenKind::Whitespace);
        match kind {
            TokenKind::Whitespace => [None, None],
            TokenKind::Newline => {
                at_line_start = true;
                [std::mem::take(&mut in_directive).then_some(Part::DirectiveEnd), None]
            }
            _ if kind.is_comment() => {
                [Some(Part::Comment(text.split_whitespace().collect())), None]
            }
            _ => {
                let starts = std::mem::take(&mut at_line_start) && kind == TokenKind::Hash;
                let blank = (in_directive && was_blank).then_some(Part::Blank);
                in_directive |= starts;
                [starts.then_some(Part::DirectiveStart).or(blank), Some(Part::Token(text))]
            }
        }
    });
    parts.flatten()
}
