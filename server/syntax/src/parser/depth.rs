//! Refuses an item whose tree would be too large, or too deep for the passes that recurse over it.

use super::slot::{Slot, kind_at, kind_before};
use crate::TokenKind::*;
use crate::limits::{ITEM_TOKENS, NESTING, TREE_HEIGHT};

/// One pair of brackets. Each operator or keyword in it may add a level to the tree.
#[derive(Default)]
struct Level {
    /// Its commas part the items of a list, and are no operators.
    is_list: bool,
    /// The operators of the statement or list item at hand, and the tallest brackets in it.
    chain: usize,
    tallest_inside: usize,
    /// The tallest of the finished ones.
    tallest: usize,
}

impl Level {
    fn height(&self) -> usize {
        self.tallest.max(self.chain + self.tallest_inside)
    }

    fn end_chain(&mut self) {
        *self = Level { is_list: self.is_list, tallest: self.height(), ..Level::default() };
    }
}

/// The slot at which a limit is passed, with the message.
pub(super) fn excess(slots: &[Slot]) -> Option<(usize, String)> {
    if slots.len() > ITEM_TOKENS {
        return Some((0, format!("this declaration has more than {ITEM_TOKENS} tokens")));
    }
    let mut outer: Vec<Level> = Vec::new();
    let mut level = Level::default();
    for (index, slot) in slots.iter().enumerate() {
        let goes_on = || kind_at(slots, index + 1) == Some(Else);
        match slot.kind {
            kind if kind.is_opener() => {
                let is_called =
                    matches!(kind_before(slots, index), Some(Name | TypeName | RightBracket));
                level.chain += 1;
                outer.push(level);
                level = Level {
                    is_list: kind == LeftBrace || is_called && kind == LeftParen,
                    ..Level::default()
                };
                if outer.len() > NESTING {
                    return Some((index, format!("brackets are nested more than {NESTING} deep")));
                }
            }
            kind if kind.is_closer() => {
                let height = level.height();
                level = outer.pop().unwrap_or_default();
                level.tallest_inside = level.tallest_inside.max(height);
                if kind == RightBrace && !goes_on() {
                    level.end_chain();
                }
            }
            Semicolon if goes_on() => {}
            Semicolon => level.end_chain(),
            Comma if level.is_list => level.end_chain(),
            Name | TypeName | Qualifier | IntLiteral | FloatLiteral | BoolLiteral | Else => {}
            _ => level.chain += 1,
        }
        if level.height() > TREE_HEIGHT {
            let message = format!("this statement chains more than {TREE_HEIGHT} operations");
            return Some((index, message));
        }
    }
    None
}
