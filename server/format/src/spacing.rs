//! The blanks between two pieces of one line.

use glsl_lens_syntax::TokenKind::*;
use glsl_lens_syntax::lex;

use crate::document::Document;
use crate::structure::Role;

/// The gap before a piece that does not start a line.
pub(crate) fn gap<'a>(document: &Document<'a>, index: usize) -> &'a str {
    let written = document.gap(index);
    match wants_space(document, index) {
        None => written,
        Some(false) if written.is_empty() || !would_join(document, index) => "",
        Some(_) => " ",
    }
}

/// `None` keeps what the author wrote.
fn wants_space(document: &Document<'_>, index: usize) -> Option<bool> {
    let (left, right) = (document.pieces[index - 1].kind, document.pieces[index].kind);
    let (left_role, right_role) = (document.shapes[index - 1].role, document.shapes[index].role);
    let is_odd = |kind| matches!(kind, Unknown | Hash | StringLiteral | BlockComment | LineComment);
    let is_touching = document.gap(index).is_empty();
    Some(match (left, right) {
        (_, LineComment) if is_touching && left != Unknown => true,
        _ if is_odd(left) || is_odd(right) => return None,
        _ if left_role == Role::Dangling || right_role == Role::Dangling => return None,
        // `%(name)s` in a template, or a slip: there is no right way to write it.
        (RightParen, Name)
            if is_touching
                && left_role == Role::Plain
                && follows_template_mark(document, index - 1) =>
        {
            false
        }
        (LeftBrace, RightBrace) => !is_touching,
        // The angle brackets of a type.
        (_, Less) if right_role == Role::Prefix => false,
        (Greater, LeftParen | LeftBracket) if left_role == Role::Postfix => false,
        (_, Comma | Semicolon | RightParen | RightBracket | Dot) => false,
        (LeftParen | LeftBracket | Dot, _) => false,
        _ if left_role == Role::Prefix || matches!(right_role, Role::Postfix | Role::Label) => {
            false
        }
        (_, LeftBracket) if document.kind(index + 1) == Some(LeftBracket) => true,
        (Name | RightBracket, LeftParen | LeftBracket) => false,
        (RightParen, LeftParen | LeftBracket) => left_role == Role::Header,
        _ => true,
    })
}

fn follows_template_mark(document: &Document<'_>, close: usize) -> bool {
    let mark = document.shapes[close].partner.and_then(|open| open.checked_sub(1));
    mark.is_some_and(|mark| matches!(document.pieces[mark].kind, Percent | Unknown))
}

/// Whether two pieces would be read differently with nothing between them: `- -x`, `1 .x`.
fn would_join(document: &Document<'_>, index: usize) -> bool {
    let left = document.text_of(index - 1);
    let joined = [left, document.text_of(index)].concat();
    document.pieces[index - 1].kind.is_number() && document.pieces[index].kind == Dot
        || lex(&joined).next().is_none_or(|first| first.end as usize != left.len())
}
