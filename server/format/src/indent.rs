//! How far each line is indented.

use std::cmp::Ordering;

use glsl_lens_syntax::TokenKind::*;

use crate::Indent;
use crate::alignment::Table;
use crate::document::{Document, TAB_WIDTH};
use crate::spacing;
use crate::structure::{Branching, Place, branching};

/// Levels are written as the options say. Spaces align, and are always spaces.
#[derive(Clone, Copy, Default)]
pub(crate) struct Indentation {
    levels: usize,
    spaces: usize,
}

impl Indentation {
    fn deeper(self, levels: usize) -> Indentation {
        Indentation { levels: self.levels + levels, ..self }
    }
}

struct Conditional {
    directive: usize,
    indentation: Indentation,
    /// The author indented its branches.
    indents: bool,
}

pub(crate) struct Indenter<'a> {
    document: &'a Document<'a>,
    style: Indent,
    /// By the first piece of each line so far: its indentation, and how many levels of that
    /// conditionals gave.
    lines: Vec<(Indentation, usize)>,
    conditionals: Vec<Conditional>,
    conditional_levels: usize,
    /// The first piece of code at or after the last comment that was placed.
    next_code: usize,
}

impl<'a> Indenter<'a> {
    pub(crate) fn new(document: &'a Document<'a>, style: Indent) -> Indenter<'a> {
        let lines = vec![(Indentation::default(), 0); document.pieces.len()];
        Indenter {
            document,
            style,
            lines,
            conditionals: Vec::new(),
            conditional_levels: 0,
            next_code: 0,
        }
    }

    fn width(&self, indentation: Indentation) -> usize {
        let level = match self.style {
            Indent::Tabs => TAB_WIDTH,
            Indent::Spaces(count) => usize::from(count.max(1)),
        };
        indentation.levels * level + indentation.spaces
    }

    /// The blanks for the line that starts with a piece. `columns` has the new columns so far.
    pub(crate) fn blanks(
        &mut self,
        index: usize,
        table: Option<Table>,
        columns: &[usize],
    ) -> String {
        let indentation = match (self.document.pieces[index].kind, table) {
            (Hash, _) => self.directive(index),
            (_, Some(table)) => self.row(index, table, columns),
            (LineComment | BlockComment, _) => self.comment(index, columns),
            _ => self.placed(index, self.document.shapes[index].place, columns),
        };
        self.lines[index] = (indentation, self.conditional_levels);
        match self.style {
            Indent::Tabs => "\t".repeat(indentation.levels) + &" ".repeat(indentation.spaces),
            Indent::Spaces(_) => " ".repeat(self.width(indentation)),
        }
    }

    /// That of an earlier piece's line, with the conditionals that have opened or closed since.
    fn of_line(&self, index: usize) -> Indentation {
        let (indentation, given) = self.lines[self.document.pieces[index].line];
        let levels = (indentation.levels + self.conditional_levels).saturating_sub(given);
        Indentation { levels, ..indentation }
    }

    fn placed(&self, index: usize, place: Place, columns: &[usize]) -> Indentation {
        let column = self.document.pieces[index].column;
        match place {
            Place::Margin => Indentation::default().deeper(self.conditional_levels),
            Place::Beside(other) => self.of_line(other),
            Place::BesideOrUnder(other)
                if column > 0 && column == self.document.line_column(other) =>
            {
                self.of_line(other)
            }
            Place::Under(other) | Place::BesideOrUnder(other) => self.of_line(other).deeper(1),
            Place::Continues(start) => self.continued(index, start, columns),
        }
    }

    /// For a line that goes on with what `start` starts.
    fn continued(&self, index: usize, start: usize, columns: &[usize]) -> Indentation {
        let document = self.document;
        let piece = &document.pieces[index];
        if let Some(anchor) = self.anchor(index, start) {
            return self.aligned(start, columns[anchor]);
        }
        // An operator may hang out to the left of an operand that is aligned.
        if piece.kind.is_punctuation()
            && !piece.kind.is_opener()
            && document.line(index).len() > 1
            && document.gap(index + 1).len() <= 1
            && let Some(anchor) = self.anchor(index + 1, start).filter(|&anchor| anchor < index)
        {
            let overhang = piece.range.len() + spacing::gap(document, index + 1).len();
            return self.aligned(start, columns[anchor].saturating_sub(overhang));
        }
        // Nearly under the first argument is meant to be under it.
        let item = &document.pieces[start + 1];
        if document.pieces[start].kind.is_opener()
            && !document.starts_line(start + 1)
            && item.is_code()
            && piece.column > document.line_column(start) + 2 * TAB_WIDTH
            && piece.column.abs_diff(item.column) < TAB_WIDTH
        {
            return self.aligned(start, columns[start + 1]);
        }
        // The steps of a chain such as `? … : …` stay steps.
        let above = document.pieces[index - 1].line;
        let is_sibling = document.pieces[above].is_code()
            && document.shapes[above].place == Place::Continues(start);
        match piece.column.cmp(&document.pieces[above].column) {
            Ordering::Equal if is_sibling => self.of_line(above),
            Ordering::Greater if is_sibling && piece.kind == Question => {
                self.of_line(above).deeper(1)
            }
            _ => self.of_line(start).deeper(1),
        }
    }

    /// The indentation that reaches a column, for a line that goes on from `start`.
    fn aligned(&self, start: usize, column: usize) -> Indentation {
        let (base, _) = self.lines[self.document.pieces[start].line];
        match column.checked_sub(self.width(base)) {
            _ if column == self.width(base.deeper(1)) => base.deeper(1),
            Some(spaces) => Indentation { spaces: base.spaces + spaces, ..base },
            None => base,
        }
    }

    /// The piece in the line of `start` that the author aligned a continued line with.
    fn anchor(&self, index: usize, start: usize) -> Option<usize> {
        let document = self.document;
        let column = document.pieces[index].column;
        let line = document.line(document.pieces[start].line);
        let at =
            line.start + document.pieces[line.clone()].partition_point(|it| it.column < column);
        if at == line.start || at >= line.end.min(index) || document.pieces[at].column != column {
            return None;
        }
        // Near the margin it is more likely a plain indent that happens to fit.
        let is_far = column > document.line_column(start) + TAB_WIDTH;
        let is_first_item = at == start + 1 && document.pieces[start].kind.is_opener();
        (document.pieces[at].is_code() && (is_far || is_first_item)).then_some(at)
    }

    fn row(&self, index: usize, table: Table, columns: &[usize]) -> Indentation {
        let document = self.document;
        let (opener, column) = (table.opener, document.pieces[index].column);
        let has_row_beside =
            !document.starts_line(opener + 1) && document.pieces[opener + 1].is_code();
        if has_row_beside && table.margin + 1 >= document.pieces[opener].column {
            let moved = (column + columns[opener]).saturating_sub(document.pieces[opener].column);
            return self.aligned(opener, moved);
        }
        let base = self.of_line(opener).deeper(1);
        Indentation { spaces: base.spaces + column.saturating_sub(table.margin), ..base }
    }

    fn comment(&mut self, index: usize, columns: &[usize]) -> Indentation {
        let document = self.document;
        let pieces = &document.pieces;
        if self.next_code < index {
            self.next_code = (index..pieces.len())
                .find(|&it| !pieces[it].kind.is_comment())
                .unwrap_or(pieces.len());
        }
        let next = self.next_code;
        let column = pieces[index].column;
        // Code that is commented out at the margin stays there.
        let is_indented = |other: usize| other < pieces.len() && document.line_column(other) > 0;
        let follows_its_like = index > 0
            && pieces[index - 1].kind.is_comment()
            && pieces[index - 1].column == 0
            && self.width(self.lines[pieces[index - 1].line].0) == 0;
        let stands_out =
            is_indented(next) || is_indented(index.wrapping_sub(1)) || follows_its_like;
        if column == 0 && stands_out && document.line(index).end <= next {
            return Indentation::default();
        }
        match pieces.get(next) {
            Some(piece)
                if piece.is_code()
                    && !piece.kind.is_closer()
                    && document.line_column(next) == column =>
            {
                self.placed(index, document.shapes[next].place, columns)
            }
            _ => self.placed(index, document.shapes[index].place, columns),
        }
    }

    /// A directive at the margin stays there. One that is indented moves with the code.
    fn directive(&mut self, index: usize) -> Indentation {
        let document = self.document;
        let branching = branching(document.text_of(index));
        if matches!(branching, Some(Branching::Switches | Branching::Closes))
            && let Some(&Conditional { indentation, indents, .. }) = self.conditionals.last()
        {
            if branching == Some(Branching::Closes) {
                self.conditionals.pop();
                self.conditional_levels -= usize::from(indents);
            }
            return indentation;
        }
        let place = document.shapes[index].place;
        let column = document.pieces[index].column;
        // Some authors indent directives under directives, and not the code.
        let outer = self.conditionals.last().filter(|outer| {
            let outer_column = document.pieces[outer.directive].column;
            !outer.indents
                && (1..column).contains(&outer_column)
                && document.shapes[outer.directive].place == place
        });
        let indentation = match (place, outer) {
            _ if column == 0 => Indentation::default(),
            (_, Some(outer)) => outer.indentation.deeper(1),
            (Place::Continues(start), _) => self.of_line(start).deeper(1),
            _ => self.placed(index, place, &[]),
        };
        if matches!(branching, Some(Branching::Opens | Branching::OpensUnused)) {
            let moves = column > 0 || (place == Place::Margin && self.conditional_levels == 0);
            let indents =
                moves && !matches!(place, Place::Continues(_)) && self.is_indented_under(index);
            self.conditionals.push(Conditional { directive: index, indentation, indents });
            self.conditional_levels += usize::from(indents);
        }
        indentation
    }

    /// Whether the line after a directive is further right, for no reason but the directive.
    fn is_indented_under(&self, index: usize) -> bool {
        let document = self.document;
        document.pieces.get(index + 1).is_some_and(|next| {
            next.column > document.pieces[index].column
                && document.shapes[index + 1].place == document.shapes[index].place
        })
    }
}
