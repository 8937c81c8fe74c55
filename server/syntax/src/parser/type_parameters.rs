//! The grammar has no `coopmat<T, a, b>`, so it reads that as the array type `coopmat[T(a, b)]`.

use super::slot::{Role, Slot};
use crate::TokenKind::{self, *};
use crate::Unit;
use crate::ast::{ArrayDimension, Callee, ExprKind, TokenRef, TypeName as Written};

/// The most tokens between the angle brackets.
const LONGEST: usize = 200;

pub(super) fn disguise(slots: Vec<Slot>, unit: &Unit) -> Vec<Slot> {
    let Some(keyword) = unit.symbol("coopmat") else { return slots };
    let mut disguised: Vec<Slot> = Vec::with_capacity(slots.len());
    let mut rest = &slots[..];
    while let Some((&first, tail)) = rest.split_first() {
        let is_keyword =
            unit.tokens[first.token as usize].symbol == keyword && first.role == Role::Plain;
        let Some(close) = is_keyword.then(|| closing_angle(rest)).flatten() else {
            disguised.push(first);
            rest = tail;
            continue;
        };
        let with_kind = |index: usize, kind: TokenKind| Slot { kind, ..rest[index] };
        let name = Slot { kind: TypeName, role: Role::Parameterized, ..first };
        disguised.extend([name, with_kind(1, LeftBracket), rest[2], with_kind(3, LeftParen)]);
        disguised.extend(&rest[4..close]);
        disguised.extend([with_kind(close, RightParen), with_kind(close, RightBracket)]);
        rest = &rest[close + 1..];
    }
    disguised
}

/// The index of the `>` that ends the type that `slots` start with.
fn closing_angle(slots: &[Slot]) -> Option<usize> {
    let [name, open, component, comma, ..] = slots else { return None };
    // Without its extension the keyword is a name, which may be compared.
    let is_type = name.kind == TypeName || component.kind == TypeName;
    if !is_type || open.kind != Less || comma.kind != Comma {
        return None;
    }
    let mut depth = 0_usize;
    for (index, slot) in slots.iter().enumerate().skip(4).take(LONGEST) {
        match slot.kind {
            Greater if depth == 0 => return Some(index),
            LeftParen | LeftBracket => depth += 1,
            RightParen | RightBracket => depth = depth.checked_sub(1)?,
            Semicolon | LeftBrace | RightBrace => break,
            _ => {}
        }
    }
    None
}

/// Takes the parameters back out of the first dimension.
pub(super) fn reveal(name: TokenRef, dimensions: &mut Vec<ArrayDimension>) -> Written {
    let size = (!dimensions.is_empty()).then(|| dimensions.remove(0).size).flatten();
    match size.map(|it| it.kind) {
        Some(ExprKind::Call { callee: Callee::Named(component), arguments }) => {
            Written::Parameterized { name, component, arguments }
        }
        _ => Written::Unknown,
    }
}
