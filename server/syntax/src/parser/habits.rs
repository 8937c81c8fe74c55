//! Slips that can be told by their look: the habits of other languages, and a `)` that the
//! alignment of lines gives away.

use super::candidates::{Edit, Site, Slip};
use super::slot::{Slot, kind_at, kind_before, matching};
use crate::TokenKind::*;

/// How far before an error its cause is looked for, in slots.
const REACH: usize = 400;

impl Site<'_> {
    pub(super) fn cast(&self) -> Option<Edit> {
        let open = self.error.checked_sub(2).filter(|&open| open >= self.start)?;
        let kinds = [0, 1, 2].map(|offset| kind_at(self.slots, open + offset));
        let is_call = matches!(kind_before(self.slots, open), Some(Name | TypeName));
        (kinds == [Some(LeftParen), Some(TypeName), Some(RightParen)] && !is_call)
            .then(|| self.replace(open..open + 3, &[Unknown, Star], Slip::Cast))
    }

    pub(super) fn word_as_operator(&self) -> Option<Edit> {
        let operator = match self.reporter.text(*self.slots.get(self.error)?) {
            "and" => AndAnd,
            "or" => OrOr,
            _ => return None,
        };
        Some(self.replace(self.error..self.error + 1, &[operator], Slip::Mistaken))
    }

    pub(super) fn commas_in_for(&self) -> Option<Edit> {
        let mut earlier = (self.start..self.error).rev().take(REACH);
        let open = earlier.find(|&at| self.slots[at].kind == For)? + 1;
        kind_at(self.slots, open).filter(|&it| it == LeftParen)?;
        let close = matching(self.slots, open, RightParen).filter(|&it| it >= self.error)?;
        let mut depth = 0_usize;
        let commas = (open + 1..close).filter(|&at| {
            let kind = self.slots[at].kind;
            depth = (depth + usize::from(kind.is_opener()))
                .saturating_sub(usize::from(kind.is_closer()));
            kind == Comma && depth == 0
        });
        let [first, second] = commas.collect::<Vec<usize>>()[..] else { return None };
        let mut slots = self.slots[first..=second].to_vec();
        for at in [0, second - first] {
            slots[at] = Slot::made_up(Semicolon, slots[at].token);
        }
        Some(Edit { replaced: first..second + 1, slots, slip: Slip::CommasInFor })
    }

    /// A line that is aligned with the arguments of an outer call is not meant for the inner one.
    pub(super) fn unclosed_by_alignment(&self) -> Option<Edit> {
        if self.error > self.start + REACH {
            return None;
        }
        // For each open `(`, the column of what follows it.
        let mut columns: Vec<Option<u32>> = Vec::new();
        let mut end = None;
        for at in self.start..self.error {
            if let ([.., Some(outer), Some(inner)], None) = (&columns[..], end)
                && outer < inner
                && self.reporter.indent(self.slots[at]) == Some(*outer)
            {
                let before = self.slots[at - 1].kind;
                end = Some(at - usize::from(before.is_punctuation() && !before.is_closer()));
            }
            match self.slots[at].kind {
                LeftParen => {
                    columns.push(self.slots.get(at + 1).and_then(|&it| self.reporter.column(it)));
                }
                RightParen => drop(columns.pop()),
                _ => {}
            }
        }
        // In a condition, the error is at the start of the body.
        let is_unclosed = !columns.is_empty()
            && (matches!(kind_at(self.slots, self.error), Some(Semicolon | LeftBrace))
                || kind_before(self.slots, self.error) == Some(RightParen));
        Some(self.insert(end.filter(|_| is_unclosed)?, &[RightParen]))
    }
}
