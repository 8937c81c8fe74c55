//! What the author aligned by hand: tables, columns in neighbouring lines, and trailing comments.

use std::ops::Range;

use glsl_lens_syntax::TokenKind::{self, *};

use crate::document::{Document, advance};
use crate::spacing;
use crate::structure::Role;

/// A list in brackets whose rows keep their blanks and move as one.
#[derive(Clone, Copy)]
pub(crate) struct Table {
    pub(crate) opener: usize,
    /// The column of the row that starts furthest left.
    pub(crate) margin: usize,
}

/// What is kept of the gap before one piece.
#[derive(Clone, Copy, Default)]
pub(crate) struct Alignment {
    pub(crate) table: Option<Table>,
    /// It, or something after it, lines up with a neighbouring line.
    pub(crate) is_in_columns: bool,
}

pub(crate) fn find(document: &Document<'_>) -> Vec<Alignment> {
    let mut alignments = vec![Alignment::default(); document.pieces.len()];
    let mut index = 0;
    while index < document.pieces.len() {
        if let Some(inside) = table_at(document, index) {
            let margin = margin(document, inside.clone());
            let end = inside.end + usize::from(!document.starts_line(inside.end));
            for alignment in &mut alignments[inside.start..end] {
                alignment.table = Some(Table { opener: index, margin });
            }
            index = inside.end;
        }
        index += 1;
    }
    find_columns(document, &mut alignments);
    alignments
}

/// The leftmost column of the rows that may move. Comments count only where no such row has code.
fn margin(document: &Document<'_>, inside: Range<usize>) -> usize {
    let rows = inside.filter(|&it| document.starts_line(it)).map(|it| &document.pieces[it]);
    let free = rows.filter(|piece| !piece.is_pinned && piece.kind != Hash);
    free.min_by_key(|piece| (!piece.is_code(), piece.column)).map_or(0, |piece| piece.column)
}

/// The inside of the brackets that open at a piece, if it has several rows of mostly numbers, or of
/// anything that is padded into columns.
fn table_at(document: &Document<'_>, opener: usize) -> Option<Range<usize>> {
    let shape = document.shapes[opener];
    let inside = opener + 1..shape.partner.filter(|_| shape.role == Role::Plain)?;
    let pieces = &document.pieces;
    if inside.is_empty() || pieces[inside.start].line == pieces[inside.end - 1].line {
        return None;
    }
    let (mut numbers, mut others, mut commas, mut padded) = (0, 0, 0, 0);
    // The rows with a comma that something follows.
    let (mut rows, mut last_row) = (0, usize::MAX);
    for index in inside.clone() {
        match pieces[index].kind {
            IntLiteral | FloatLiteral => numbers += 1,
            Comma => commas += 1,
            Semicolon => return None,
            Name if matches!(document.kind(index + 1), Some(LeftParen | LeftBracket)) => {}
            Name => others += 1,
            _ => {}
        }
        if pieces[index - 1].kind == Comma
            && pieces[index].is_code()
            && !document.starts_line(index)
        {
            padded += usize::from(is_padded(document, index));
            rows += usize::from(
                std::mem::replace(&mut last_row, pieces[index].line) != pieces[index].line,
            );
        }
    }
    let is_plain = numbers + others <= commas + commas / 2 + 1 && numbers >= others.max(4);
    let is_one_column = rows == 0 && others == 0 && is_plain;
    (is_one_column || (rows >= 2 && (is_plain || padded > 0))).then_some(inside)
}

fn is_padded(document: &Document<'_>, index: usize) -> bool {
    let gap = document.gap(index);
    gap.len() > 1 || gap == "\t"
}

/// Marks the lines whose padding puts something under its like, up to the last such thing.
fn find_columns(document: &Document<'_>, alignments: &mut [Alignment]) {
    // The piece of the line above that each piece lines up with.
    let mut above: Vec<Option<usize>> = vec![None; alignments.len()];
    let mut is_aligned = vec![false; alignments.len()];
    for index in 0..alignments.len() {
        let piece = &document.pieces[index];
        if piece.line == index
            || piece.line == 0
            || !piece.is_code()
            || alignments[index].table.is_some()
        {
            continue;
        }
        let is_free = |&other: &usize| alignments[other].table.is_none();
        let Some(other) = counterpart(document, index).filter(is_free) else { continue };
        above[index] = Some(other);
        is_aligned[index] = is_aligned[other]
            || is_deliberate(document, index, other)
            || is_deliberate(document, other, index);
    }
    for index in (0..alignments.len()).rev() {
        if let Some(other) = above[index].filter(|_| is_aligned[index]) {
            is_aligned[other] = true;
        }
    }
    keep_padding_between_columns(document, &mut is_aligned);
    for index in (0..alignments.len()).rev() {
        let is_followed = index + 1 < alignments.len() && !document.starts_line(index + 1);
        alignments[index].is_in_columns =
            is_aligned[index] || (is_followed && alignments[index + 1].is_in_columns);
    }
}

/// In and next to lines with columns, all padding is meant, even where it lines up with nothing.
fn keep_padding_between_columns(document: &Document<'_>, is_aligned: &mut [bool]) {
    let lines: Vec<Range<usize>> = (0..is_aligned.len())
        .filter(|&it| document.starts_line(it))
        .map(|it| document.line(it))
        .collect();
    let has_columns: Vec<bool> =
        lines.iter().map(|line| is_aligned[line.clone()].contains(&true)).collect();
    for (number, line) in lines.iter().enumerate() {
        let is_near =
            has_columns[number.saturating_sub(1)..lines.len().min(number + 2)].contains(&true);
        for index in line.clone().skip(1).filter(|&it| is_near && document.pieces[it].is_code()) {
            is_aligned[index] |= is_padded(document, index);
        }
    }
}

/// Whether a piece has more blanks before it than usual, in order to line up with `other`.
fn is_deliberate(document: &Document<'_>, index: usize, other: usize) -> bool {
    let stands_for_sign = document.shapes[other - 1].role == Role::Prefix
        && document.gap(index).len() > spacing::gap(document, index).len();
    is_padded(document, index) || stands_for_sign
}

fn is_alike(first: TokenKind, second: TokenKind) -> bool {
    let is_value = |kind: TokenKind| kind.is_number() || matches!(kind, Name | Minus | Plus);
    first == second
        || (is_value(first) && is_value(second))
        || (first.is_assignment() && second.is_assignment())
}

/// The piece in the line above that starts in the same column, or a number or `=` that ends in it.
fn counterpart(document: &Document<'_>, index: usize) -> Option<usize> {
    let piece = &document.pieces[index];
    let first = document.pieces[piece.line - 1].line + 1;
    let line = &document.pieces[first..piece.line];
    let at = line.partition_point(|other| other.end_column <= piece.column);
    let offset = (at..line.len().min(at + 3)).find(|&offset| {
        let other = &line[offset];
        let aligns_right = (piece.kind.is_number() && other.kind.is_number())
            || (piece.kind.is_assignment() && other.kind.is_assignment());
        (other.column == piece.column && is_alike(piece.kind, other.kind))
            || (aligns_right && other.end_column == piece.end_column)
    })?;
    Some(first + offset)
}

/// Lines up again the `//` comments that stood under one another. `ends` has the new column after
/// each piece.
pub(crate) fn align_comments(document: &Document<'_>, gaps: &mut [String], ends: &[usize]) {
    let pieces = &document.pieces;
    let is_free = |index: usize| pieces[index].kind == LineComment && !pieces[index].is_pinned;
    let code_end = |index: usize| if document.starts_line(index) { 0 } else { ends[index - 1] };
    let mut index = 0;
    while index < pieces.len() {
        if !is_free(index) || document.starts_line(index) {
            index += 1;
            continue;
        }
        let column = pieces[index].column;
        let mut group = vec![index];
        while index + 1 < pieces.len() {
            let next = document.line(index + 1).end - 1;
            if !is_free(next) || pieces[next].column != column {
                break;
            }
            group.push(next);
            index = next;
        }
        index += 1;
        let now = |index: usize| advance(code_end(index), &gaps[index]);
        if group.iter().all(|&it| now(it) == now(group[0])) {
            continue;
        }
        let target = group.iter().map(|&it| code_end(it) + 1).fold(column, usize::max);
        for member in group {
            let gap = &mut gaps[member];
            gap.truncate(gap.rfind(['\n', '\r']).map_or(0, |at| at + 1));
            gap.extend(std::iter::repeat_n(' ', target - code_end(member)));
        }
    }
}
