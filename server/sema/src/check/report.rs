//! Raising findings: one for each slip.

use glsl_lens_base::{Code, Diagnostic, Severity, Span};
use glsl_lens_syntax::ast::{TokenRange, TokenRef};
use glsl_lens_syntax::{TokenKind, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::hir::Type;
use crate::limits::MAX_DIAGNOSTICS;

#[derive(Default)]
pub(super) struct Reporter {
    diagnostics: Vec<Diagnostic>,
    /// The statements of the current declaration that the parser had to repair.
    distrusted: Vec<Span>,
    /// All the declarations so far that it had to repair.
    repaired: Vec<Span>,
    reported: FxHashSet<(Code, Span)>,
    /// How many findings were raised, with those that were held back.
    pub(super) raised: usize,
    /// How often something was wrong or not understood.
    pub(super) doubts: usize,
    /// The stage does not exist in this version, which explains every other such error.
    pub(super) stage_is_missing: bool,
}

impl Reporter {
    pub(super) fn count(&self) -> usize {
        self.diagnostics.len()
    }

    pub(super) fn is_clean(&self) -> bool {
        self.doubts == 0
    }

    /// Notes that something was not understood, though it may be right.
    pub(super) fn note_doubt(&mut self) {
        self.doubts += 1;
    }

    pub(super) fn has_repairs(&self) -> bool {
        !self.distrusted.is_empty()
    }

    /// Whether the declaration around a place was repaired.
    pub(super) fn was_repaired(&self, place: Span) -> bool {
        self.repaired.iter().any(|declaration| declaration.contains(place))
    }

    pub(super) fn trust_everything(&mut self) {
        self.distrusted.clear();
    }

    pub(super) fn finish(mut self, unit: &Unit) -> Vec<Diagnostic> {
        if self.diagnostics.is_empty() {
            return Vec::new();
        }
        let in_code = unit.macro_uses.iter().filter(|it| it.expansion.is_some());
        let macro_at: FxHashMap<Span, u32> = in_code.map(|it| (it.span, it.definition)).collect();
        for diagnostic in &mut self.diagnostics {
            let Some(&index) = macro_at.get(&diagnostic.span) else { continue };
            let used = &unit.macros[index as usize];
            let body = unit.macro_body(used);
            if let (Some(_), [first, ..], [.., last]) = (used.definition, body, body) {
                let message = format!("in the macro `{}`", unit.text(used.name));
                *diagnostic = diagnostic.clone().with_related(first.span.cover(last.span), message);
            }
            // An edit there would replace the macro's name, not the text at fault.
            let span = diagnostic.span;
            diagnostic.fixes.retain(|fix| !fix.edits.iter().any(|edit| edit.span == span));
        }
        self.diagnostics
    }
}

/// The kinds of rule that vendors' extensions relax.
fn extensions_may_lift(code: Code) -> bool {
    use Code::*;
    matches!(
        code,
        Version
            | StageVersion
            | BuiltinVersion
            | BuiltinRedeclaration
            | Qualifier
            | Layout
            | ArraySize
    )
}

impl Checker<'_> {
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        let has_stopped = !self.has_steps_left();
        let may_be_allowed =
            self.unit.has_unmodelled_extension && extensions_may_lift(diagnostic.code);
        let reporter = &mut self.reporter;
        reporter.raised += 1;
        reporter.doubts += usize::from(diagnostic.is_error());
        let Span { file, start, end } = diagnostic.span;
        let overlaps = |it: &Span| it.file == file && it.start <= end && start <= it.end;
        let is_explained = reporter.stage_is_missing && diagnostic.code == Code::BuiltinStage;
        if is_explained
            || may_be_allowed
            || has_stopped
            || reporter.count() > MAX_DIAGNOSTICS
            || reporter.distrusted.iter().any(overlaps)
        {
            return;
        }
        if reporter.count() == MAX_DIAGNOSTICS {
            let message = format!("more than {MAX_DIAGNOSTICS} findings: the rest are not shown");
            reporter.diagnostics.push(Diagnostic::error(Code::Limit, diagnostic.span, message));
        } else if reporter.reported.insert((diagnostic.code, diagnostic.span)) {
            reporter.diagnostics.push(diagnostic);
        }
    }

    pub(super) fn error(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(code, span, message));
    }

    /// A breach that common drivers and tools let pass: an error only when strict.
    pub(super) fn pedantic(&mut self, diagnostic: Diagnostic) {
        let severity = if self.options.strict { Severity::Error } else { Severity::Warning };
        self.report(Diagnostic { severity, ..diagnostic });
    }

    pub(super) fn name_of(&self, ty: Type) -> String {
        self.module.type_name(ty)
    }

    /// Holds back findings in the statements around repairs: the repair may be the wrong one.
    pub(super) fn distrust_repairs(&mut self, repairs: &[TokenRef], length: u32) {
        let ends_statement = |token: &u32| {
            let kind = self.token(TokenRef(*token)).kind;
            matches!(kind, TokenKind::Semicolon | TokenKind::LeftBrace | TokenKind::RightBrace)
        };
        let around = |repair: &TokenRef| {
            let start = (0..repair.0).rev().find(ends_statement).map_or(0, |token| token + 1);
            let is_last = |token: &u32| {
                ends_statement(token) || (*token == repair.0 && self.ends_line(*repair))
            };
            let end = (repair.0..length).find(is_last).map_or(length, |token| token + 1);
            self.span(TokenRange { start, end })
        };
        self.reporter.distrusted = repairs.iter().map(around).collect();
        if self.reporter.has_repairs() {
            self.reporter.note_doubt();
            self.reporter.repaired.push(self.span(TokenRange { start: 0, end: length }));
        }
    }

    fn ends_line(&self, token: TokenRef) -> bool {
        let gap = self.span(token).after().cover(self.span(TokenRef(token.0 + 1)).before());
        self.unit.sources.text(gap).contains(['\n', '\r'])
    }
}
