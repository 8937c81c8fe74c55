//! The names that can go inside `layout(…)` on this declaration.

use glsl_lens_facts as facts;
use glsl_lens_facts::{Interface, LayoutName};
use glsl_lens_syntax::TokenKind;

use super::candidate::{Candidate, Rank, Source};
use crate::cursor::Cursor;
use crate::lexeme::unclosed_bracket;

/// `open` is the index of the list's parenthesis among what is before the cursor.
pub(super) fn candidates(cursor: &Cursor<'_>, open: usize) -> Vec<Candidate<'static>> {
    let (dialect, interface) = (cursor.dialect(), interface(cursor, open));
    let written: Vec<&LayoutName> =
        cursor.before[open..].iter().filter_map(|it| facts::layout_name(it.text)).collect();
    let is_settled = |name: &LayoutName| {
        written
            .iter()
            .any(|it| it.name == name.name || it.group.is_some() && it.group == name.group)
    };
    let applies = |name: &LayoutName| {
        let mut uses = name.uses.iter();
        uses.any(|it| {
            interface.is_none_or(|known| known == it.interface) && it.availability.allows(&dialect)
        })
    };
    let names = facts::all_layout_names().iter().filter(|it| applies(it) && !is_settled(it));
    let rank = |name: &LayoutName| match name.name {
        "location" | "binding" | "set" => Rank::Common,
        _ if name.image_format.is_some() => Rank::Rare,
        _ => Rank::Builtin,
    };
    names.map(|it| Candidate::new(it.name, rank(it), Source::Layout(it))).collect()
}

/// The storage that is written after the list, or on the block around it.
fn interface(cursor: &Cursor<'_>, open: usize) -> Option<Interface> {
    let before = &cursor.before[..open];
    let block_head = &before[..unclosed_bracket(before).unwrap_or(0)];
    let block_head =
        block_head.iter().rev().copied().take_while(|it| !matches!(it.text, ";" | "}"));
    let rest_of_line = (cursor.after())
        .take_while(|it| {
            !matches!(it.kind, TokenKind::Newline | TokenKind::Semicolon | TokenKind::LeftBrace)
        })
        .skip_while(|it| it.kind != TokenKind::RightParen);
    rest_of_line.chain(block_head).find_map(|lexeme| match lexeme.text {
        "in" => Some(Interface::In),
        "out" => Some(Interface::Out),
        "uniform" => Some(Interface::Uniform),
        "buffer" => Some(Interface::Buffer),
        "const" => Some(Interface::Constant),
        "subroutine" => Some(Interface::Subroutine),
        _ => None,
    })
}
