//! Finds the edit that lets an item parse. That edit is also the message and the quick fix.

use super::candidates::{Edit, Site, Slip};
use super::slot::{Role, Slot, kind_at};
use super::split::{self, Statement};
use super::{Parser, adapter};
use crate::TokenKind::{self, *};

/// The tokens that all repairs of one shader may hand to the parser.
pub(super) const FUEL: usize = 3_000_000;

/// What a failed try costs beside its tokens: the parser lists all that it would have taken.
const FAILURE_COST: usize = 500;

/// An edit is judged by how far the parser gets in this many slots after the error.
const WINDOW: std::ops::Range<usize> = 12..80;

fn is_terminator(kind: TokenKind) -> bool {
    matches!(kind, Semicolon | LeftBrace | RightBrace)
}

impl Parser<'_> {
    /// Edits `slots`, whose first error is at `error`, until they parse or no edit helps.
    pub(super) fn repair(&mut self, slots: &mut Vec<Slot>, mut error: usize) {
        loop {
            let statement = split::statement_at(slots, error);
            self.fuel = self.fuel.saturating_sub(slots.len() / 16);
            let has_fuel = self.fuel > 0 && !self.reporter.is_full();
            let mut trial = Trial { slots, statement: &statement, error, fuel: &mut self.fuel };
            let site = Site { slots, start: statement.start, error, reporter: &self.reporter };
            let best = if has_fuel { trial.best_edit(&site) } else { None };
            let edit = best.unwrap_or_else(|| give_up(slots, &statement, error));
            let remaining = slots.len() - error;
            self.repairs.extend(self.reporter.slip(slots, statement.start, error, &edit));
            slots.splice(edit.replaced, edit.slots);
            if !has_fuel {
                return;
            }
            let text = [&statement.context, &slots[statement.start..]].concat();
            let Some(next) = adapter::first_error(&text, usize::MAX) else { return };
            let Some(offset) = next.checked_sub(statement.context.len()) else { return };
            error = statement.start + offset;
            if slots.len() - error >= remaining {
                return;
            }
        }
    }
}

struct Trial<'a> {
    slots: &'a [Slot],
    statement: &'a Statement,
    error: usize,
    fuel: &'a mut usize,
}

impl Trial<'_> {
    /// The likeliest of the edits that get furthest.
    fn best_edit(&mut self, site: &Site<'_>) -> Option<Edit> {
        let rest = &self.slots[self.error..];
        let mut terminators =
            (0..rest.len().min(WINDOW.end)).filter(|&it| is_terminator(rest[it].kind));
        let first = terminators.next().unwrap_or(WINDOW.end);
        let goal =
            self.error + terminators.next().map_or(WINDOW.end, |it| it + 1).max(WINDOW.start);
        // It must get past the statement, or well into it when that has a second slip.
        let mut furthest = self.error + first.min(5);
        let mut best = None;
        for group in site.groups() {
            for edit in site.edits(group, &mut |at, added| self.accepts(at, added)) {
                let reach = self.reach(&edit, goal);
                if reach >= goal {
                    return Some(edit);
                }
                // The name may well be used again in the same statement.
                let is_plain_to_see = edit.slip == Slip::KeywordAsName && reach > self.error + 1;
                if reach > furthest || (best.is_none() && is_plain_to_see) {
                    (furthest, best) = (reach, Some(edit));
                }
                if *self.fuel == 0 {
                    return best;
                }
            }
        }
        best
    }

    fn first_error(&mut self, text: &[Slot], stop: usize) -> Option<usize> {
        let error = adapter::first_error(text, stop);
        *self.fuel = self.fuel.saturating_sub(text.len() + error.map_or(0, |_| FAILURE_COST));
        error
    }

    /// Whether the grammar takes `added` after the slots before `at`.
    fn accepts(&mut self, at: usize, added: &[Slot]) -> bool {
        let text = [&self.statement.context, &self.slots[self.statement.start..at], added].concat();
        *self.fuel > 0 && self.first_error(&text, text.len()).is_none()
    }

    /// The slot before `goal` at which the parser fails after an edit, else `goal`.
    fn reach(&mut self, edit: &Edit, goal: usize) -> usize {
        // The adapter looks a little ahead.
        let end = self.slots.len().min(goal + WINDOW.start);
        let before = &self.slots[self.statement.start..edit.replaced.start];
        let after = &self.slots[edit.replaced.end..end.max(edit.replaced.end)];
        let text = [&self.statement.context, before, &edit.slots, after].concat();
        let resumes = text.len() - after.len();
        match self.first_error(&text, resumes + goal.saturating_sub(edit.replaced.end)) {
            None => goal,
            Some(error) => error.checked_sub(resumes).map_or(0, |it| edit.replaced.end + it),
        }
    }
}

/// Replaces the statement with the error by one that says so.
fn give_up(slots: &[Slot], statement: &Statement, error: usize) -> Edit {
    let mut start = statement.start;
    let mut end = split::statement_end(slots, start, error).max(start + 1).min(slots.len());
    let edit = |replaced, slots| Edit { replaced, slots, slip: Slip::Unrepaired };
    if start >= end {
        return edit(end..end, Vec::new());
    }
    if kind_at(slots, start) == Some(Else) && start < error && start + 1 < end {
        start += 1;
    }
    if kind_at(slots, end) == Some(LeftBrace) && slots[end - 1].kind != Semicolon {
        if !statement.is_nested {
            end = split::past_braces(slots, end);
        } else if matches!(slots[start].kind, If | Switch) && start < error {
            // The `else` or the labels that follow still need their statement.
            let header =
                [LeftParen, Unknown, RightParen].map(|it| Slot::made_up(it, slots[end].token));
            return edit(start + 1..end, header.to_vec());
        }
    }
    let first = Slot { kind: TypeName, role: Role::Broken, token: slots[start].token };
    edit(start..end, vec![first, Slot::made_up(Semicolon, slots[end - 1].end())])
}
