//! Decides every gap of a document, and writes the result.

use std::borrow::Cow;

use glsl_lens_syntax::TokenKind;

use crate::document::{Document, advance};
use crate::indent::Indenter;
use crate::{FormatError, GROWTH, Options, alignment, spacing};

/// Further right a comment's other lines stay, as each would grow by that much.
const WIDEST_COMMENT_INDENT: usize = 64;

pub(crate) fn lay_out(document: &Document<'_>, options: &Options) -> Result<String, FormatError> {
    let alignments = alignment::find(document);
    let mut indenter = Indenter::new(document, options.indent);
    let count = document.pieces.len();
    let mut gaps: Vec<String> = Vec::with_capacity(count);
    // The new columns at which each piece starts and ends.
    let (mut columns, mut ends) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let mut room = document.text.len() + document.text.len().max(GROWTH);
    for (index, (piece, alignment)) in document.pieces.iter().zip(&alignments).enumerate() {
        let written = document.gap(index);
        let blanks =
            document.starts_line(index).then(|| indenter.blanks(index, alignment.table, &columns));
        let gap = match blanks {
            _ if piece.is_pinned => written.to_owned(),
            Some(blanks) => line_breaks(written) + &blanks,
            None if alignment.table.is_some() || alignment.is_in_columns => written.to_owned(),
            None => spacing::gap(document, index).to_owned(),
        };
        let column = advance(ends.last().copied().unwrap_or(0), &gap);
        columns.push(column);
        ends.push(advance(column, document.text_of(index)));
        room = room.checked_sub(gap.len()).ok_or(FormatError::TooLarge)?;
        gaps.push(gap);
    }
    alignment::align_comments(document, &mut gaps, &ends);

    let mut text = document.mark().to_owned();
    for (index, gap) in gaps.iter().enumerate() {
        let piece = piece_text(document, index, gap);
        room = room.checked_sub(piece.len()).ok_or(FormatError::TooLarge)?;
        text.extend([gap, &*piece]);
    }
    text.push_str(ending(document, options));
    Ok(text)
}

/// A gap without its blanks. Each line keeps its own kind of line break.
fn line_breaks(gap: &str) -> String {
    // Without the blanks between them, a CR and an LF would become one line break.
    let gap = gap.replace("\r\n", "\0");
    let breaks = gap.chars().filter(|it| matches!(it, '\0' | '\n' | '\r'));
    breaks.collect::<String>().replace("\r\n", "\r\r\n").replace('\0', "\r\n")
}

/// A block comment of several lines moves as one, if all its lines can.
fn piece_text<'a>(document: &Document<'a>, index: usize, new_gap: &str) -> Cow<'a, str> {
    let text = document.text_of(index);
    if document.pieces[index].kind != TokenKind::BlockComment || !document.starts_line(index) {
        return Cow::Borrowed(text);
    }
    let [old, new] =
        [document.gap(index), new_gap].map(|gap| gap.rsplit(['\n', '\r']).next().unwrap_or(gap));
    let is_blank = |line: &str| line.trim_matches([' ', '\t', '\r', '\n']).is_empty();
    let mut lines = text.split_inclusive('\n');
    let first = lines.next().unwrap_or_default();
    let can_move =
        new.len() <= WIDEST_COMMENT_INDENT && !text.contains("\\\n") && !text.contains("\\\r");
    if old == new || !can_move || !lines.clone().all(|line| line.starts_with(old) || is_blank(line))
    {
        return Cow::Borrowed(text);
    }
    let moved =
        lines.flat_map(|line| if is_blank(line) { ["", line] } else { [new, &line[old.len()..]] });
    Cow::Owned([first].into_iter().chain(moved).collect())
}

fn ending<'a>(document: &Document<'a>, options: &Options) -> &'a str {
    let count = document.pieces.len();
    let written = document.gap(count);
    // A line break would become a part of a comment or a directive that is left open.
    let last = count.checked_sub(1).map_or("", |last| document.text_of(last));
    let is_open = glsl_lens_syntax::lex(&[last, "\n"].concat())
        .last()
        .is_some_and(|it| it.kind != TokenKind::Newline);
    if document.is_end_pinned || is_open {
        written
    } else if count > 0 && (options.final_newline || written.contains(['\n', '\r'])) {
        document.line_break()
    } else {
        ""
    }
}
