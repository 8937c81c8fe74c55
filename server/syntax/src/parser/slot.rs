//! Tokens as the grammar sees them, without the syntax of extensions that it lacks.

use std::ops::Range;

use glsl_lens_facts::Feature;

use super::message::Reporter;
use crate::TokenKind::{self, *};
use crate::{Unit, report};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot {
    pub(super) kind: TokenKind,
    pub(super) role: Role,
    /// Its index in the unit. For a made-up one, that of the token that it stands before.
    pub(super) token: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Plain,
    Void,
    Layout,
    Subroutine,
    /// `lowp`, `mediump` or `highp`.
    Precision,
    /// A type whose first array dimension stands for its `<…>`.
    Parameterized,
    /// A type that is not modelled.
    Unmodelled,
    /// Valid, and of no meaning to us.
    Skipped,
    /// Taken out by a repair.
    Dropped,
    /// Put in by a repair.
    MadeUp,
    /// The first token of a statement that no repair could save.
    Broken,
}

impl Slot {
    pub(super) fn made_up(kind: TokenKind, before: u32) -> Slot {
        Slot { kind, role: Role::MadeUp, token: before }
    }

    pub(super) fn is_written(self) -> bool {
        self.role != Role::MadeUp
    }

    /// The index of the first token after it.
    pub(super) fn end(self) -> u32 {
        self.token + u32::from(self.is_written())
    }

    /// The token near which other errors are not to be trusted, if there is one.
    pub(super) fn repaired_token(&self) -> Option<u32> {
        match self.role {
            Role::MadeUp => self.token.checked_sub(1),
            Role::Dropped => Some(self.token),
            _ => (self.kind == Unknown).then_some(self.token),
        }
    }
}

pub(super) fn token_range(slots: &[Slot]) -> Range<u32> {
    match (slots.first(), slots.last()) {
        (Some(first), Some(last)) => first.token..last.end().max(first.token),
        _ => 0..0,
    }
}

pub(super) fn kind_at(slots: &[Slot], index: usize) -> Option<TokenKind> {
    slots.get(index).map(|slot| slot.kind)
}

pub(super) fn kind_before(slots: &[Slot], index: usize) -> Option<TokenKind> {
    kind_at(slots, index.checked_sub(1)?)
}

/// The index of the `close` that matches the opener at `open`, within one statement.
pub(super) fn matching(slots: &[Slot], open: usize, close: TokenKind) -> Option<usize> {
    const LONGEST: usize = 2_000;
    let (mut depth, mut parentheses) = (0_usize, 0_isize);
    for (index, slot) in slots.iter().enumerate().skip(open).take(LONGEST) {
        match slot.kind {
            // In `<4, (a > b ? 1 : 2)>` the first `>` compares.
            LeftParen | RightParen if close == Greater => {
                parentheses += if slot.kind == LeftParen { 1 } else { -1 }
            }
            Less | Greater if parentheses > 0 => {}
            kind if kind == slots[open].kind => depth += 1,
            kind if kind == close && depth == 1 => return Some(index),
            kind if kind == close => depth -= 1,
            Semicolon | LeftBrace | RightBrace => break,
            _ => {}
        }
    }
    None
}

pub(super) fn slots_of(reporter: &mut Reporter<'_>) -> Vec<Slot> {
    let unit = reporter.unit;
    let [void, layout, subroutine, low, medium, high] =
        ["void", "layout", "subroutine", "lowp", "mediump", "highp"].map(|word| unit.symbol(word));
    let slots = unit.tokens.iter().zip(0..).map(|(token, index)| {
        let symbol = Some(token.symbol);
        let role = match token.kind {
            TypeName if symbol == void => Role::Void,
            Qualifier if symbol == layout => Role::Layout,
            Qualifier if symbol == subroutine => Role::Subroutine,
            Qualifier if [low, medium, high].contains(&symbol) => Role::Precision,
            _ => Role::Plain,
        };
        Slot { kind: token.kind, role, token: index }
    });
    let mut slots: Vec<Slot> = slots.collect();
    join_unsigned_int(&mut slots, unit);
    skip_attributes(&mut slots, reporter);
    if unit.incomplete {
        skip_unmodelled(&mut slots, reporter);
    }
    super::type_parameters::disguise(slots, unit)
}

fn skip(slots: &mut [Slot]) {
    slots.iter_mut().for_each(|slot| slot.role = Role::Skipped);
}

/// GL_EXT_gpu_shader4 spells `uint` in two words. The first stands for both.
fn join_unsigned_int(slots: &mut [Slot], unit: &Unit) {
    let Some(unsigned) = unit.symbol("unsigned") else { return };
    for (index, pair) in unit.tokens.windows(2).enumerate() {
        if pair[0].symbol == unsigned
            && pair[0].kind == TypeName
            && unit.text(pair[1].symbol) == "int"
        {
            slots[index + 1].role = Role::Skipped;
        }
    }
}

/// `[[unroll]]` and the like are hints to the optimiser.
fn skip_attributes(slots: &mut [Slot], reporter: &mut Reporter<'_>) {
    for index in 2..slots.len() {
        let open = index - 2;
        if slots[open].kind == LeftBracket
            && slots[open + 1].kind == LeftBracket
            && slots[index].kind.is_word()
            && let Some(close) = matching(slots, open, RightBracket)
            && slots[close - 1].kind == RightBracket
        {
            let unit = reporter.unit;
            let dialect = unit.dialect_at(open as u32);
            if !unit.incomplete && !Feature::Attributes.availability().allows(&dialect) {
                let span = unit.tokens[open].span.cover(unit.tokens[close].span);
                reporter.report(report::needs(Feature::Attributes, span));
            }
            skip(&mut slots[open..=close]);
        }
    }
}

/// Passes over what an extension that we do not model, or a macro that we could not read, may
/// have brought: qualifiers, types with parameters, and SPIR-V intrinsics.
fn skip_unmodelled(slots: &mut [Slot], reporter: &Reporter<'_>) {
    for index in 0..slots.len() {
        if slots[index].kind != Name || slots[index].role == Role::Skipped {
            continue;
        }
        let word = text(reporter.unit, slots[index]);
        let starts_declaration = matches!(
            kind_before(slots, index),
            None | Some(
                Semicolon | LeftBrace | RightBrace | LeftParen | RightParen | Comma | Qualifier
            )
        ) || slots[index - 1].role == Role::Skipped;
        let after_next = kind_at(slots, index + 2);
        let close = match kind_at(slots, index + 1) {
            Some(Less) if is_template(word, &slots[index + 2..]) => {
                matching(slots, index + 1, Greater)
            }
            Some(LeftParen) if word.starts_with("spirv_") => matching(slots, index + 1, RightParen),
            Some(next @ (Qualifier | TypeName | Struct | Name))
                if starts_declaration
                    && (next != Name
                        || word.starts_with("spirv_")
                        || matches!(after_next, Some(Name | LeftBrace)))
                    && reporter.indent(slots[index + 1]).is_none() =>
            {
                slots[index].role = Role::Skipped;
                None
            }
            _ => None,
        };
        if let Some(close) = close {
            skip(&mut slots[index..=close]);
            if word == "spirv_type" || !word.starts_with("spirv_") {
                slots[index] = Slot { kind: TypeName, role: Role::Unmodelled, ..slots[index] };
            }
        }
    }
}

fn text(unit: &Unit, slot: Slot) -> &str {
    unit.text(unit.tokens[slot.token as usize].symbol)
}

/// Whether `word <` followed by `rest` is a type with parameters and no comparison.
fn is_template(word: &str, rest: &[Slot]) -> bool {
    let starts_with_type = kind_at(rest, 0) == Some(TypeName) && kind_at(rest, 1) == Some(Comma);
    starts_with_type
        || word.ends_with("coopmatNV")
        || word.starts_with("tensor") && word.ends_with("NV")
}
