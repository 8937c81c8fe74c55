//! The only line breaks that are added or removed: those at the braces of a block of several lines.

use glsl_lens_syntax::TokenKind::*;

use crate::document::Document;
use crate::structure::Role;
use crate::{Braces, Options};

/// The text with its braces in place, if that changes it. New lines are not indented yet.
pub(crate) fn place_braces(document: &Document<'_>, options: &Options) -> Option<String> {
    // Line numbers are values in the one case, and in the other a `#` could come to start a line.
    let is_stray_hash = |index: usize| {
        document.kind(index) == Some(Unknown) && document.text_of(index).starts_with('#')
    };
    if document.text.contains("__LINE__") || (0..document.pieces.len()).any(is_stray_hash) {
        return None;
    }
    let line_break = format!("{} ", document.line_break());
    let mut text = String::with_capacity(document.text.len());
    let mut copied = 0;
    for index in (1..document.pieces.len()).filter(|&it| !document.pieces[it].is_pinned) {
        let wanted = wants_break(document, index, options.braces);
        if let Some(wanted) = wanted.filter(|&wanted| wanted != document.starts_line(index)) {
            let gap = document.gap_range(index);
            text.extend([
                &document.text[copied..gap.start],
                if wanted { &line_break } else { " " },
            ]);
            copied = gap.end;
        }
    }
    (copied > 0).then(|| text + &document.text[copied..])
}

/// Whether a piece is a brace of a block that takes several lines.
fn is_tall_brace(document: &Document<'_>, index: usize) -> bool {
    let shape = document.shapes[index];
    let line = |index: usize| document.pieces[index].line;
    shape.role == Role::Block && shape.partner.is_some_and(|partner| line(partner) != line(index))
}

/// Whether a piece must start a line, must not, or may do as the author likes.
fn wants_break(document: &Document<'_>, index: usize, braces: Braces) -> Option<bool> {
    let (previous, piece) = (&document.pieces[index - 1], &document.pieces[index]);
    let styled = match braces {
        Braces::Keep => None,
        Braces::SameLine => Some(false),
        Braces::NextLine => Some(true),
    };
    match (previous.kind, piece.kind) {
        (LeftBrace, _) if piece.is_code() && is_tall_brace(document, index - 1) => Some(true),
        (_, RightBrace) if is_tall_brace(document, index) => Some(true),
        (RightParen | Name | Else | Do | Struct, LeftBrace) if is_tall_brace(document, index) => {
            styled
        }
        (RightBrace, Else) if is_tall_brace(document, index - 1) => styled,
        _ => None,
    }
}
