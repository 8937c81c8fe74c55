//! Balances braces before anything is parsed, so that a missing or extra one stays in its function.
//!
//! Function headers part the text into segments whose braces must pair up. In a segment where they
//! do not, the indentation shows which brace is at fault.

use glsl_lens_base::{Code, Diagnostic, Fix};

use super::message::Reporter;
use super::slot::{Role, Slot, kind_at, kind_before};
use crate::TokenKind::*;

/// Repairs per segment that follow the indentation. Further ones are made at the segment's end.
const GUIDED_REPAIRS: usize = 8;

pub(super) fn balance(slots: &mut Vec<Slot>, reporter: &mut Reporter<'_>) {
    if imbalance(slots).is_none() {
        return;
    }
    let mut balanced = Vec::with_capacity(slots.len() + 4);
    let mut start = 0;
    for end in function_starts(slots, reporter).into_iter().chain([slots.len()]) {
        let mut segment = Segment { slots: slots[start..end].to_vec(), reporter };
        segment.balance();
        balanced.append(&mut segment.slots);
        start = end;
    }
    *slots = balanced;
}

enum Imbalance {
    Unclosed,
    /// This `}` has no `{`.
    Stray(usize),
}

fn is_brace(slot: &Slot) -> bool {
    matches!(slot.kind, LeftBrace | RightBrace) && slot.role != Role::Dropped
}

fn braces(slots: &[Slot]) -> impl Iterator<Item = (usize, &Slot)> {
    slots.iter().enumerate().filter(|(_, slot)| is_brace(slot))
}

fn imbalance(slots: &[Slot]) -> Option<Imbalance> {
    let mut depth = 0_usize;
    for (index, slot) in braces(slots) {
        match slot.kind {
            LeftBrace => depth += 1,
            _ if depth == 0 => return Some(Imbalance::Stray(index)),
            _ => depth -= 1,
        }
    }
    (depth > 0).then_some(Imbalance::Unclosed)
}

/// The first slot of each function definition, also of one that lacks its `{`.
fn function_starts(slots: &[Slot], reporter: &Reporter<'_>) -> Vec<usize> {
    let mut starts = Vec::new();
    // The start of the header that may be being read, and its open parentheses.
    let mut header: Option<(usize, usize)> = None;
    for (index, slot) in slots.iter().enumerate() {
        match (slot.kind, &mut header) {
            (Semicolon | LeftBrace | RightBrace, _) => header = None,
            (LeftParen, _) if index >= 2 && is_typed_name(&slots[index - 2..index], reporter) => {
                let is_qualifier = |slot: &&Slot| slot.kind == Qualifier;
                let qualifiers = slots[..index - 2].iter().rev().take_while(is_qualifier).count();
                header = Some((index - 2 - qualifiers, 1));
            }
            (LeftParen, Some((_, depth))) => *depth += 1,
            (RightParen, Some((start, 1))) => {
                if kind_at(slots, index + 1) != Some(Semicolon) {
                    starts.push(*start);
                }
                header = None;
            }
            (RightParen, Some((_, depth))) => *depth -= 1,
            _ => {}
        }
    }
    starts
}

fn is_typed_name(pair: &[Slot], reporter: &Reporter<'_>) -> bool {
    let is_type = match pair[0].kind {
        TypeName => true,
        Name => reporter.indent(pair[1]).is_none(),
        _ => false,
    };
    is_type && pair[1].kind == Name
}

struct Segment<'r, 'u> {
    slots: Vec<Slot>,
    reporter: &'r mut Reporter<'u>,
}

/// A `{`, with the indentation of the statement that it is part of.
#[derive(Clone, Copy)]
struct Opener {
    index: usize,
    indent: u32,
}

impl Segment<'_, '_> {
    fn balance(&mut self) {
        for _ in 0..GUIDED_REPAIRS {
            match imbalance(&self.slots) {
                None => return,
                Some(Imbalance::Unclosed) => self.close(),
                Some(Imbalance::Stray(index)) => self.open_or_drop(index),
            }
        }
        let mut depth = 0_usize;
        for slot in self.slots.iter_mut().filter(|slot| is_brace(slot)) {
            match slot.kind {
                LeftBrace => depth += 1,
                _ if depth == 0 => slot.role = Role::Dropped,
                _ => depth -= 1,
            }
        }
        let end = self.slots.last().map_or(0, |last| last.end());
        self.slots.extend(std::iter::repeat_n(Slot::made_up(RightBrace, end), depth));
    }

    fn indent(&self, index: usize) -> Option<u32> {
        self.reporter.indent(*self.slots.get(index)?)
    }

    /// The pairs of braces in `..end` as they close, and then the openers that are left.
    fn pairs(&self, end: usize) -> (Vec<(Opener, usize)>, Vec<Opener>) {
        let (mut pairs, mut open) = (Vec::new(), Vec::<Opener>::new());
        let (mut indent, mut parentheses) = (0, 0_usize);
        for (index, slot) in self.slots[..end].iter().enumerate() {
            if parentheses == 0 {
                indent = self.indent(index).unwrap_or(indent);
            }
            // What is left of `} else` stands one blank further right.
            if slot.kind == Else && open.last().is_some_and(|opener| opener.indent + 1 == indent) {
                indent -= 1;
            }
            match slot.kind {
                LeftParen => parentheses += 1,
                RightParen => parentheses = parentheses.saturating_sub(1),
                _ if !is_brace(slot) => {}
                LeftBrace => {
                    parentheses = 0;
                    open.push(Opener { index, indent });
                }
                _ => pairs.extend(open.pop().map(|opener| (opener, index))),
            }
        }
        (pairs, open)
    }

    /// Puts in one `}`.
    fn close(&mut self) {
        let is_doubled = |&at: &usize| {
            let is_open = |at: usize| is_brace(&self.slots[at]) && self.slots[at].kind == LeftBrace;
            let is_list = matches!(self.slots[at - 2].kind, Equal | Comma | LeftBrace);
            is_open(at - 1)
                && is_open(at)
                && !is_list
                && self.indent(at).is_none()
                && self.indent(at + 1).is_some()
        };
        if let Some(extra) = (2..self.slots.len()).find(is_doubled) {
            return self.drop_brace(extra, "this `{` has no `}`");
        }
        let (pairs, open) = self.pairs(self.slots.len());
        let Some(&last) = open.last() else { return };
        // A `}` that stands left of its `{` belongs to an outer one.
        let is_misfit = |&&(opener, close): &&(Opener, usize)| {
            opener.index > last.index && self.indent(close).is_some_and(|it| it < opener.indent)
        };
        let (opener, latest) =
            pairs.iter().find(is_misfit).copied().unwrap_or((last, self.slots.len()));
        let at = self.end_by_indentation(opener, latest);
        self.report_unclosed(opener, at);
        let before = self.slots[at - 1].end();
        self.slots.insert(at, Slot::made_up(RightBrace, before));
    }

    /// The line of a block, before `latest`, after which no line is indented as the block's are.
    fn end_by_indentation(&self, opener: Opener, latest: usize) -> usize {
        let mut end = None;
        let mut depth = 0_usize;
        let mut is_indented = false;
        let is_loop = kind_before(&self.slots, opener.index) == Some(Do);
        let goes_on = |slot: Slot| slot.kind == if is_loop { While } else { Else };
        for index in opener.index + 1..latest {
            let slot = self.slots[index];
            let follows_statement =
                matches!(self.slots[index - 1].kind, Semicolon | LeftBrace | RightBrace);
            match self.indent(index).filter(|_| depth == 0 && follows_statement) {
                // What is left of `} else` or `} while`.
                Some(indent)
                    if indent <= opener.indent + 1
                        && is_indented
                        && end.is_none()
                        && goes_on(slot) =>
                {
                    return index;
                }
                Some(indent) if indent > opener.indent => (is_indented, end) = (true, None),
                Some(_) if !matches!(slot.kind, Case | Default) => end = end.or(Some(index)),
                _ => {}
            }

            if is_brace(&slot) {
                depth = if slot.kind == LeftBrace { depth + 1 } else { depth.saturating_sub(1) };
            }
        }
        let is_one_line = self.indent(opener.index + 1).is_none();
        end.filter(|_| is_indented || is_one_line || opener.indent > 0).unwrap_or(latest)
    }

    fn report_unclosed(&mut self, opener: Opener, at: usize) {
        if self.reporter.is_full() {
            return;
        }
        let open = self.reporter.span(self.slots[opener.index]);
        let last = self.reporter.span(self.slots[at - 1]);
        let text = self.reporter.unit.sources.get(open.file).map_or("", |file| &file.text);
        let line = text[..open.start as usize].rsplit(['\n', '\r']).next().unwrap_or_default();
        let blanks = &line[..line.len() - line.trim_start().len()];
        let line_break = if text.contains("\r\n") { "\r\n" } else { "\n" };
        let fix = Fix::replace(
            "Insert `}`",
            self.reporter.line_end(last),
            format!("{line_break}{blanks}}}"),
        );
        let error = Diagnostic::error(Code::Syntax, last, "missing `}` after this");
        self.reporter.report(error.with_related(open, "the `{` that is not closed").with_fix(fix));
    }

    /// Puts in the `{` that a stray `}` lacks, or takes out one `}`.
    fn open_or_drop(&mut self, stray: usize) {
        let (pairs, _) = self.pairs(stray);
        // A `}` that stands right of its `{` is not that one's.
        let is_misfit = |&&(opener, close): &&(Opener, usize)| {
            let is_doubled = self.slots[close - 1].kind == RightBrace;
            let indent =
                self.indent(close).or_else(|| self.indent(close - 1).filter(|_| is_doubled));
            indent.is_some_and(|indent| indent > opener.indent)
        };
        let is_top_level = |index: usize| self.indent(index).is_none_or(|indent| indent == 0);
        let early_end = pairs.last().filter(|last| !(last.1 + 1..stray).all(is_top_level));
        let (from, close) = match pairs.iter().find(is_misfit) {
            Some(&(opener, close)) => (opener.index + 1, close),
            None => (0, stray),
        };
        if let Some(at) = self.header_without_brace(from, close) {
            let header = self.reporter.span(self.slots[at - 1]);
            let error = Diagnostic::error(Code::Syntax, header, "missing `{` after this")
                .with_related(self.reporter.span(self.slots[close]), "the `}` that it would open")
                .with_fix(Fix::replace("Insert `{`", header.after(), " {"));
            self.reporter.report(error);
            let before = self.slots[at - 1].end();
            return self.slots.insert(at, Slot::made_up(LeftBrace, before));
        }
        let extra = if close == stray { early_end.map_or(stray, |last| last.1) } else { close };
        self.drop_brace(extra, "this `}` has no `{`");
    }

    fn drop_brace(&mut self, extra: usize, message: &str) {
        let span = self.reporter.span(self.slots[extra]);
        let fix = Fix::replace("Remove it", span, "");
        self.reporter.report(Diagnostic::error(Code::Syntax, span, message).with_fix(fix));
        self.slots[extra].role = Role::Dropped;
    }

    /// The slot after the line that `close` lines up with, if that line could end in a `{`.
    fn header_without_brace(&self, from: usize, close: usize) -> Option<usize> {
        let indent = self.indent(close)?;
        let mut next_line = close;
        let mut depth = 0_usize;
        for index in (from..close).rev() {
            let slot = self.slots[index];
            if depth == 0
                && self.indent(index).is_some_and(|it| it <= indent)
                && !matches!(slot.kind, Case | Default)
            {
                // A header may take several lines.
                let ends_header = |&at: &usize| {
                    (at == close || self.indent(at).is_some())
                        && matches!(
                            kind_before(&self.slots, at),
                            Some(RightParen | Else | Do | Name | Equal)
                        )
                };
                let is_header = |at: &usize| self.slots[*at - 1].kind != Semicolon;
                return (next_line..=close).take_while(is_header).find(ends_header);
            }
            if is_brace(&slot) {
                depth = if slot.kind == RightBrace { depth + 1 } else { depth.saturating_sub(1) };
            }
            if self.indent(index).is_some() {
                next_line = index;
            }
        }
        None
    }
}
