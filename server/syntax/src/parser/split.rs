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
    let (mut is_code, mut has_header) = (false, false);
    let mut previous = None;
    for (index, slot) in slots.iter().enumerate() {
        match slot.kind {
            _ if matches!(slot.role, Role::Skipped | Role::Dropped) => continue,
            LeftBrace => {
                is_code |= braces == 0 && Brace::after(previous, None) == Brace::Code;
                braces += 1;
            }
            RightBrace
                if braces <= 1
                    && is_code
                    && (has_header || instance_length(&slots[index + 1..]) == 0) =>
            {
                return index + 1;
            }
            RightBrace => braces = braces.saturating_sub(1),
            _ if braces > 0 => {}
            LeftParen => {
                has_header |= previous == Some(Name);
                parentheses += 1;
            }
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

/// The length of the `;` or `name;` that `slots` start with, as after a struct's `}`. Else 0.
fn instance_length(slots: &[Slot]) -> usize {
    match slots {
        [end, ..] if end.kind == Semicolon => 1,
        [name, end, ..] if name.kind == Name && end.kind == Semicolon => 2,
        _ => 0,
    }
}

/// The end of the top-level declaration whose `{` is at `open`.
pub(super) fn past_braces(slots: &[Slot], open: usize) -> usize {
    let mut depth = 0_usize;
    let close = slots[open..].iter().position(|slot| {
        depth = (depth + usize::from(slot.kind == LeftBrace))
            .saturating_sub(usize::from(slot.kind == RightBrace));
        depth == 0
    });
    let end = close.map_or(slots.len(), |close| open + close + 1);
    end + instance_length(&slots[end..])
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
    // The length of `context` after the innermost `{`, and the `do`s there that wait for `while`.
    let (mut floor, mut loops) = (0, 0_usize);
    let mut outer: Vec<(usize, usize)> = Vec::new();
    let mut parentheses = 0_usize;
    for (index, &slot) in slots[..start].iter().enumerate() {
        context.push(slot);
        match slot.kind {
            LeftParen => parentheses += 1,
            RightParen => parentheses = parentheses.saturating_sub(1),
            LeftBrace => outer
                .push((std::mem::replace(&mut floor, context.len()), std::mem::take(&mut loops))),
            RightBrace => (floor, loops) = outer.pop().unwrap_or_default(),
            Do => loops += 1,
            While if matches!(kind_before(slots, index), Some(Semicolon | RightBrace)) => {
                loops = loops.saturating_sub(1)
            }
            Semicolon if parentheses + loops == 0 && kind_at(slots, index + 1) != Some(Else) => {
                context.truncate(floor)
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
