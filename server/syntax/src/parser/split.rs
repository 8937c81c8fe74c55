//! Where items and statements start and end, judged by brackets alone.

use super::slot::{Role, Slot, kind_at, kind_before};
use crate::TokenKind::{self, *};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Brace {
    Code,
    /// Of a struct or an interface block.
    Members,
    Initializer,
}

impl Brace {
    /// What a `{` opens, given the token before it and the braces around it.
    pub(super) fn after(previous: Option<TokenKind>, outer: Option<Brace>) -> Brace {
        match previous {
            _ if outer == Some(Brace::Initializer) => Brace::Initializer,
            Some(Equal) => Brace::Initializer,
            Some(Name | Struct) => Brace::Members,
            _ => Brace::Code,
        }
    }
}

/// The number of slots in the first top-level declaration. It is not 0 unless `slots` is empty.
pub(super) fn item_length(slots: &[Slot]) -> usize {
    let (mut braces, mut parentheses) = (0_usize, 0_usize);
    let mut is_function = false;
    let mut previous = None;
    for (index, slot) in slots.iter().enumerate() {
        match slot.kind {
            _ if matches!(slot.role, Role::Skipped | Role::Dropped) => continue,
            LeftBrace => {
                is_function |= braces == 0 && Brace::after(previous, None) == Brace::Code;
                braces += 1;
            }
            RightBrace if braces <= 1 && is_function => return index + 1,
            RightBrace => braces = braces.saturating_sub(1),
            _ if braces > 0 => {}
            LeftParen => parentheses += 1,
            RightParen => parentheses = parentheses.saturating_sub(1),
            // `f(int a; int b)` is one slip, while `x = f(a;` ends here.
            Semicolon if parentheses == 0 || !closes_parenthesis(&slots[index..]) => {
                return index + 1;
            }
            _ => {}
        }
        previous = Some(slot.kind);
    }
    slots.len()
}

/// Whether the next parenthesis or brace, if it comes soon, is a `)`.
fn closes_parenthesis(slots: &[Slot]) -> bool {
    let mut kinds = slots.iter().take(64).map(|slot| slot.kind);
    kinds.find(|kind| matches!(kind, LeftParen | RightParen | LeftBrace)) == Some(RightParen)
}

/// The statement that holds a slot, and what the parser needs to know of the slots before it.
pub(super) struct Statement {
    pub(super) start: usize,
    /// Whether braces are open around it.
    pub(super) is_nested: bool,
    /// The slots before `start`, without the finished statements. It leaves the parser in the same
    /// state, so trying a repair costs little even in a long function.
    pub(super) context: Vec<Slot>,
}

/// `slots[..index]` must be free of errors.
pub(super) fn statement_at(slots: &[Slot], index: usize) -> Statement {
    let (start, is_nested) = statement_start(&slots[..index]);
    let mut context: Vec<Slot> = Vec::new();
    // For each open brace, the length of `context` after it.
    let mut floors: Vec<usize> = Vec::new();
    let mut parentheses = 0_usize;
    for (index, &slot) in slots[..start].iter().enumerate() {
        context.push(slot);
        match slot.kind {
            LeftParen => parentheses += 1,
            RightParen => parentheses = parentheses.saturating_sub(1),
            LeftBrace => floors.push(context.len()),
            RightBrace => drop(floors.pop()),
            Semicolon
                if parentheses == 0 && !matches!(kind_at(slots, index + 1), Some(Else | While)) =>
            {
                context.truncate(floors.last().copied().unwrap_or(0));
            }
            _ => {}
        }
    }
    Statement { start, is_nested, context }
}

/// Where the statement that `slots` end in starts, and whether braces are open around it.
fn statement_start(slots: &[Slot]) -> (usize, bool) {
    // The open braces, each with the start of the statement that it is part of.
    let mut open: Vec<(Brace, usize)> = Vec::new();
    let (mut start, mut parentheses) = (0, 0_usize);
    for (index, slot) in slots.iter().enumerate() {
        match slot.kind {
            LeftParen => parentheses += 1,
            RightParen => parentheses = parentheses.saturating_sub(1),
            Semicolon if parentheses == 0 => start = index + 1,
            LeftBrace => {
                let brace = Brace::after(kind_before(slots, index), open.last().map(|it| it.0));
                open.push((brace, start));
                if brace != Brace::Initializer {
                    start = index + 1;
                }
            }
            RightBrace => match open.pop() {
                Some((Brace::Members | Brace::Initializer, outer)) => start = outer,
                _ => start = index + 1,
            },
            _ => {}
        }
    }
    (start, open.iter().any(|it| it.0 != Brace::Initializer))
}

/// The end of the statement that starts at `start` and has an error at `error`: after its `;`, or
/// before a brace that is not its own.
pub(super) fn statement_end(slots: &[Slot], start: usize, error: usize) -> usize {
    let mut braces = 0_usize;
    let is_loop = slots[start..error].iter().any(|slot| slot.kind == For);
    for index in start..slots.len() {
        match slots[index].kind {
            LeftBrace
                if braces == 0 && index >= error && kind_before(slots, index) != Some(Equal) =>
            {
                return index;
            }
            LeftBrace => braces += 1,
            RightBrace if braces == 0 => return index,
            RightBrace => braces -= 1,
            Semicolon if is_loop && closes_parenthesis(&slots[index..]) => {}
            Semicolon if braces == 0 && index >= error => return index + 1,
            _ => {}
        }
    }
    slots.len()
}
