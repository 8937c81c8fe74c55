//! Turns repairs into diagnostics.

use std::cell::OnceCell;

use glsl_lens_base::{self as base, Code, Diagnostic, Fix, Span};
use rustc_hash::FxHashSet;

use super::candidates::{Edit, Slip};
use super::slot::{Slot, kind_at, kind_before};
use crate::TokenKind::{self, *};
use crate::report::quoted;
use crate::{Symbol, Unit, limits};

pub(super) struct Reporter<'a> {
    pub(super) unit: &'a Unit,
    diagnostics: Vec<Diagnostic>,
    attempts: usize,
    /// The keywords that have been reported as names.
    misused: FxHashSet<Symbol>,
    pub(super) tab_width: OnceCell<u32>,
}

impl<'a> Reporter<'a> {
    pub(super) fn new(unit: &'a Unit) -> Reporter<'a> {
        Reporter {
            unit,
            diagnostics: Vec::new(),
            attempts: 0,
            misused: FxHashSet::default(),
            tab_width: OnceCell::new(),
        }
    }

    pub(super) fn finish(self) -> Vec<Diagnostic> {
        self.diagnostics
    }

    /// How often `report` was called.
    pub(super) fn attempts(&self) -> usize {
        self.attempts
    }

    pub(super) fn is_full(&self) -> bool {
        // Those that are left out count too, or one long line would take without end.
        self.diagnostics.len() == limits::DIAGNOSTICS || self.attempts > 10 * limits::DIAGNOSTICS
    }

    /// A second syntax error on a line most likely follows from the first, and is left out.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.attempts += 1;
        let shares_line = |known: &Diagnostic| {
            let between = known.span.before().cover(diagnostic.span.before());
            known.code == diagnostic.code
                && known.span.file == diagnostic.span.file
                && memchr::memchr2(b'\n', b'\r', self.unit.sources.text(between).as_bytes())
                    .is_none()
        };
        if !self.is_full() && !self.diagnostics.iter().any(shares_line) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// For a made-up slot, that of the token before it.
    pub(super) fn span(&self, slot: Slot) -> Span {
        self.unit.tokens[slot.end().saturating_sub(1) as usize].span
    }

    pub(super) fn text(&self, slot: Slot) -> &'a str {
        match slot.is_written() {
            true => self.unit.text(self.unit.tokens[slot.token as usize].symbol),
            false => slot.kind.text().unwrap_or_default(),
        }
    }

    /// Reports the slip that an edit mends. Returns the token that it is placed on.
    pub(super) fn slip(
        &mut self,
        slots: &[Slot],
        start: usize,
        error: usize,
        edit: &Edit,
    ) -> Option<u32> {
        let at = match edit.slip {
            Slip::Missing if edit.replaced.start > start && edit.slots[0].kind != TypeName => {
                edit.replaced.start - 1
            }
            Slip::Unrepaired => error,
            _ => edit.replaced.start,
        };
        let slot = *slots.get(at).or(slots.last())?;
        let token = slot.end().checked_sub(1)?;
        // A stray character has its error already.
        let near = &slots[start.max(error.saturating_sub(3)).min(at)..slots.len().min(error + 2)];
        let is_reported = near.iter().any(|it| it.kind == Unknown && it.is_written());
        let is_repeat = edit.slip == Slip::KeywordAsName
            && !self.misused.insert(self.unit.tokens[token as usize].symbol);
        if !is_reported && !is_repeat {
            let mut diagnostic = match edit.slip {
                Slip::Missing => self.missing(slots, start, edit, slot),
                _ => self.wrong_token(slots, edit, at, slot),
            };
            if self.unit.tokens[token as usize].is_from_macro() && edit.slip != Slip::Missing {
                diagnostic.fixes.clear();
            }
            if let Some(origin) = self.unit.macro_origin(token) {
                diagnostic = diagnostic.with_related(origin, "in this macro");
            }
            self.report(self.faulty_definition(slots, error).unwrap_or(diagnostic));
        }
        Some(token)
    }

    /// `#define PI 3.14;` and `#define PI = 3.14` only fail where the macro is used.
    fn faulty_definition(&self, slots: &[Slot], error: usize) -> Option<Diagnostic> {
        let tokens = &self.unit.tokens;
        let goes_on = slots.get(error).is_some_and(|&it| self.indent(it).is_none());
        let blame = |slot: &Slot| {
            let (neighbour, message) = match slot.kind {
                _ if !slot.is_written() => return None,
                Semicolon if goes_on => (slot.token + 1, "ends in `;`, which does not fit here"),
                Equal => (slot.token.checked_sub(1)?, "starts with `=`, and `#define` takes none"),
                _ => return None,
            };
            let (span, origin) = (self.span(*slot), self.unit.macro_origin(slot.token)?);
            let shown = self.unit.sources.text(span);
            let is_at_edge = tokens.get(neighbour as usize).is_none_or(|it| it.span != span);
            (is_at_edge && !shown.contains('(')).then(|| {
                let title = format!("Remove `{}` from the definition", self.text(*slot));
                Diagnostic::error(
                    Code::Syntax,
                    span,
                    format!("the macro {} {message}", quoted(shown)),
                )
                .with_related(origin, "in this macro")
                .with_fix(Fix::replace(title, origin, ""))
            })
        };
        let before = error.checked_sub(1).map(|at| &slots[at]).filter(|it| it.kind == Semicolon);
        slots.get(error).into_iter().chain(before).find_map(blame)
    }

    fn missing(&self, slots: &[Slot], start: usize, edit: &Edit, neighbour: Slot) -> Diagnostic {
        let (at, first) = (edit.replaced.start, edit.slots[0].kind);
        let span = self.span(neighbour);
        if first == Semicolon
            && kind_at(slots, at) == Some(LeftBrace)
            && ends_function_header(&slots[..at])
        {
            return Diagnostic::error(
                Code::Syntax,
                span,
                "a function cannot be defined inside another",
            );
        }
        let is_after = at > start && first != TypeName;
        let side = if is_after { "after" } else { "before" };
        let shown = quoted(self.text(neighbour));
        let message = match first {
            Unknown => format!("expected an expression {side} {shown}"),
            Name if neighbour.kind == Dot => "expected a member or a swizzle after `.`".to_owned(),
            Name => format!("expected a name {side} {shown}"),
            TypeName => format!("expected a type before {shown}"),
            Star => format!("expected an operator {side} {shown}"),
            _ => format!("missing `{}` {side} {shown}", first.text().unwrap_or_default()),
        };
        let mut error = Diagnostic::error(Code::Syntax, span, message);
        if first.is_closer()
            && let Some(open) = innermost_open(&slots[start..at])
        {
            let message = format!("the `{}` that is not closed", self.text(open));
            error = error.with_related(self.span(open), message);
        }
        let texts = edit.slots.iter().map(|slot| slot.kind.text().filter(|_| slot.kind != Star));
        // Inside a macro's expansion there is no place to put the text.
        let next = slots.get(at).filter(|next| is_after && next.is_written());
        let is_inside_macro = next.is_some_and(|&next| {
            self.span(next).start < span.end && self.span(next).file == span.file
        });
        if let Some(text) = texts.collect::<Option<String>>().filter(|_| !is_inside_macro) {
            let place = if is_after { span.after() } else { span.before() };
            let spaced = if first == Equal { " =" } else { &text };
            let ends_line =
                next.is_none_or(|&next| self.indent(next).is_some() || next.kind == RightBrace);
            let is_whole = !matches!(neighbour.kind, TypeName | Qualifier) && at > start + 1;
            let safe = text == ";" && ends_line && is_whole && !self.follows_macro_argument(span);
            error = error
                .with_fix(Fix { safe, ..Fix::replace(format!("Insert `{text}`"), place, spaced) });
        } else if first == Unknown && is_binary_operator(neighbour.kind) && edit.slots.len() == 1 {
            error = error.with_fix(Fix::replace(format!("Remove {shown}"), span, ""));
        }
        error
    }

    /// Whether the span is an argument of a macro, so that text put after it would be one too.
    fn follows_macro_argument(&self, span: Span) -> bool {
        self.unit.macro_uses.iter().any(|it| it.span.contains(span) && span.end < it.span.end)
    }

    fn wrong_token(&self, slots: &[Slot], edit: &Edit, at: usize, slot: Slot) -> Diagnostic {
        let (span, shown) = (self.span(slot), quoted(self.text(slot)));
        let error = |message: String| Diagnostic::error(Code::Syntax, span, message);
        let write = |text: &str| Fix::replace(format!("Write `{text}`"), span, text);
        match edit.slip {
            Slip::Extra if slot.kind == Star && kind_before(slots, at) == Some(Star) => {
                error("GLSL has no `**`".to_owned()).with_help("for a power, use `pow(x, y)`")
            }
            Slip::Extra => {
                let message = match slot.kind {
                    Else => "this `else` has no `if`".to_owned(),
                    RightParen => "this `)` has no `(`".to_owned(),
                    RightBracket => "this `]` has no `[`".to_owned(),
                    _ => format!("unexpected {shown}"),
                };
                error(message).with_fix(Fix::replace(format!("Remove {shown}"), span, ""))
            }
            Slip::Mistaken => {
                let meant = self.text(edit.slots[0]);
                error(format!("expected `{meant}`, found {shown}")).with_fix(write(meant))
            }
            Slip::Misspelt(keyword) => error(format!("unexpected {shown}"))
                .with_help(format!("did you mean `{keyword}`?"))
                .with_fix(write(keyword)),
            Slip::KeywordAsName => {
                let message = format!("{shown} is a keyword, and cannot be a name");
                Diagnostic::error(Code::ReservedName, span, message)
            }
            Slip::CommasInFor => {
                let commas = [span, self.span(slots[edit.replaced.end - 1])];
                let edits = commas.map(|span| base::Edit { span, text: ";".to_owned() }).to_vec();
                error("the three parts of a `for` stand apart by `;`, not `,`".to_owned())
                    .with_fix(Fix { title: "Write `;`".to_owned(), edits, safe: false })
            }
            Slip::Cast => {
                let span = span.cover(self.span(slots[at + 2]));
                let help = format!("convert with a constructor: `{}(…)`", self.text(slots[at + 1]));
                Diagnostic::error(Code::Syntax, span, "GLSL has no casts").with_help(help)
            }
            _ => match kind_at(slots, at).filter(|_| slot.is_written()) {
                None => error("the code ends in the middle of a declaration".to_owned()),

                Some(_) => error(format!("unexpected {shown}")),
            },
        }
    }
}

fn is_binary_operator(kind: TokenKind) -> bool {
    matches!(kind, Plus | Minus | Star | Slash | Percent | AndAnd | OrOr | Comma)
}

fn innermost_open(slots: &[Slot]) -> Option<Slot> {
    let mut depth = 0_usize;
    slots.iter().rev().copied().find(|slot| {
        let is_open = slot.kind.is_opener() && depth == 0;
        depth = (depth + usize::from(slot.kind.is_closer()))
            .saturating_sub(usize::from(slot.kind.is_opener()));
        is_open
    })
}

fn ends_function_header(slots: &[Slot]) -> bool {
    let Some((_, inside)) = slots.split_last().filter(|it| it.0.kind == RightParen) else {
        return false;
    };
    let open = innermost_open(inside).and_then(|open| inside.iter().rposition(|&it| it == open));
    matches!(&inside[..open.unwrap_or(0)], [.., ty, name] if ty.kind == TypeName && name.kind == Name)
}
