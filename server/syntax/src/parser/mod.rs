//! Tokens to trees, one top-level declaration at a time.
//!
//! Tokens become [`Slot`]s, which say no more than the grammar needs. Braces are balanced first,
//! then the slots are split into items. An item that glsl-lang's parser refuses is repaired.

mod adapter;
mod braces;
mod cache;
mod candidates;
mod depth;
mod habits;
mod lines;
mod lower;
mod lower_body;
mod message;
mod repair;
mod slot;
mod split;
mod type_parameters;

use std::sync::Arc;

use glsl_lens_base::{Code, Diagnostic, checkpoint};

pub use self::cache::ParseCache;
use self::message::Reporter;
use self::slot::{Role, Slot};
use crate::ast::{Item, ItemKind, TokenRef};
use crate::{Unit, UnitItem};

/// After this many more broken items the text is no shader, and the rest is not parsed.
const HOPELESS: usize = 1_000;

pub(crate) fn parse_items(unit: &mut Unit, cache: &mut ParseCache) {
    let mut parser = Parser {
        reporter: Reporter::new(unit),
        items: Vec::new(),
        repairs: Vec::new(),
        fuel: repair::FUEL,
        unreported: 0,
    };
    let mut slots = slot::slots_of(&mut parser.reporter);
    braces::balance(&mut slots, &mut parser.reporter);
    cache.start_run();
    let mut rest = &slots[..];
    while !rest.is_empty() {
        let (item, tail) = rest.split_at(split::item_length(rest));
        parser.item(item, cache);
        rest = tail;
    }
    let (items, diagnostics) = (parser.items, parser.reporter.finish());
    unit.items = items;
    unit.diagnostics.extend(diagnostics);
}

struct Parser<'a> {
    reporter: Reporter<'a>,
    items: Vec<UnitItem>,
    /// The unit's tokens at which the item at hand was repaired.
    repairs: Vec<u32>,
    /// How many more tokens repairs may hand to the parser.
    fuel: usize,
    /// The items that did not parse after the last message.
    unreported: usize,
}

impl Parser<'_> {
    fn item(&mut self, slots: &[Slot], cache: &mut ParseCache) {
        let tokens = slot::token_range(slots);
        if let Some(ast) = cache.get(slots) {
            return self.items.push(UnitItem { tokens, ast });
        }
        checkpoint();
        self.repairs = slots.iter().filter_map(Slot::repaired_token).collect();
        let is_read = |slot: &Slot| !matches!(slot.role, Role::Skipped | Role::Dropped);
        let mut read: Vec<Slot> = slots.iter().copied().filter(is_read).collect();
        if read.is_empty() {
            return;
        }
        if self.unreported > HOPELESS {
            return self.push(tokens, ItemKind::Broken);
        }
        if let Some((at, message)) = depth::excess(&read) {
            let span = self.reporter.span(read[at]);
            self.reporter.report(Diagnostic::error(Code::Limit, span, message));
            return self.push(tokens, ItemKind::Broken);
        }
        let error = match adapter::parse(&read) {
            Ok(tree) => {
                let reported = self.reporter.attempts();
                let kind = lower::item(tree, &read, tokens.start, &mut self.reporter);
                self.push(tokens, kind);
                if let Some(item) =
                    self.items.last().filter(|_| reported == self.reporter.attempts())
                {
                    cache.insert(item.ast.clone());
                }
                return;
            }
            Err(_) if self.reporter.is_full() => {
                self.unreported += 1;
                return self.push(tokens, ItemKind::Broken);
            }
            Err(error) => error,
        };
        self.repair(&mut read, error);
        self.repaired_items(&read, tokens);
    }

    /// A repair may have made several items of one.
    fn repaired_items(&mut self, mut slots: &[Slot], mut tokens: std::ops::Range<u32>) {
        while !slots.is_empty() {
            let (item, tail) = slots.split_at(split::item_length(slots));
            let end = tail.first().map_or(tokens.end, |next| next.token);
            let kind = match adapter::parse(item) {
                Ok(tree) => lower::item(tree, item, tokens.start, &mut self.reporter),
                Err(_) => ItemKind::Broken,
            };
            self.push(tokens.start..end, kind);
            (slots, tokens.start) = (tail, end);
        }
    }

    fn push(&mut self, tokens: std::ops::Range<u32>, kind: ItemKind) {
        if tokens.is_empty() {
            return;
        }
        let own = self.repairs.iter().filter(|token| tokens.contains(token));
        let mut repairs: Vec<TokenRef> = own.map(|token| TokenRef(token - tokens.start)).collect();
        repairs.sort_unstable();
        repairs.dedup();
        self.items.push(UnitItem { tokens, ast: Arc::new(Item { kind, repairs }) });
    }
}
