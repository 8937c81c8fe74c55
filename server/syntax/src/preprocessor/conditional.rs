//! `#if` and its kin, and the skipping of what they leave out.

use glsl_lens_base::{Code, Diagnostic, Fix, Span};

use super::Preprocessor;
use super::directive::{Line, directive_kind};
use crate::{DirectiveKind, TokenKind};

/// An `#if` whose `#endif` has not come yet.
pub(super) struct Conditional {
    opening: Span,
    /// Whether the current branch is read.
    active: bool,
    /// Whether this or an earlier branch is read.
    taken: bool,
    otherwise: Option<Span>,
}

impl Preprocessor<'_> {
    pub(super) fn is_skipping(&self) -> bool {
        self.reader.conditionals.last().is_some_and(|open| !open.active)
    }

    pub(super) fn conditional(&mut self, line: &Line) {
        if line.kind == DirectiveKind::If {
            let active = self.opening_condition(line);
            let open = Conditional { opening: line.span, active, taken: active, otherwise: None };
            return self.reader.conditionals.push(open);
        }
        let Some(mut open) = self.reader.conditionals.pop() else {
            if !self.reader.conditionals_in_doubt {
                self.error(line.span, format!("`#{}` has no `#if`", self.text(line.name)));
            }
            return;
        };
        if line.kind != DirectiveKind::Elif {
            self.forbid_excess(line, 0);
        }
        if line.kind == DirectiveKind::Endif {
            return;
        }
        if let Some(otherwise) = open.otherwise {
            let message = format!("`#{}` cannot follow `#else`", self.text(line.name));
            let error = Diagnostic::error(Code::Preprocessor, line.span, message);
            self.report(error.with_related(otherwise, "the `#else`"));
        }
        open.active = !open.taken && (line.kind == DirectiveKind::Else || self.condition(line));
        open.taken |= open.active;
        if line.kind == DirectiveKind::Else {
            open.otherwise = Some(line.span);
        }
        self.reader.conditionals.push(open);
    }

    pub(super) fn forbid_excess(&mut self, line: &Line, count: usize) {
        if let Some(error) = self.excess_arguments(line, count) {
            self.pedantic(error);
        }
    }

    fn opening_condition(&mut self, line: &Line) -> bool {
        let wants_defined = match self.text(line.name) {
            "ifdef" => true,
            "ifndef" => false,
            _ => return self.condition(line),
        };
        let Some(name) = self.macro_name(line) else { return false };
        self.forbid_excess(line, 1);
        self.is_defined(name) == wants_defined
    }

    /// Passes over branches until one is to be read.
    pub(super) fn skip_inactive(&mut self) {
        while self.is_skipping() {
            let start = self.reader.offset;
            let (end, hash) = self.find_branch_end();
            if self.reader.is_first_read && start < end {
                self.unit.inactive.push(self.reader.span(start, end));
            }
            let Some(line) = hash.and_then(|hash| self.read_directive(hash)) else { return };
            self.conditional(&line);
        }
    }

    /// Reads up to the `#` of the directive that ends this branch. Returns the start of its line.
    fn find_branch_end(&mut self) -> (u32, Option<Span>) {
        let mut depth = 0_usize;
        let mut line_start = self.reader.offset;
        let mut is_first_on_line = true;
        while let Some(raw) = self.next_raw() {
            if raw.kind == TokenKind::Newline {
                (line_start, is_first_on_line) = (raw.end, true);
                continue;
            }
            if std::mem::take(&mut is_first_on_line) && raw.kind == TokenKind::Hash {
                match directive_kind(&self.reader.next_word_in_line()) {
                    DirectiveKind::If => depth += 1,
                    DirectiveKind::Endif if depth > 0 => depth -= 1,
                    DirectiveKind::Elif | DirectiveKind::Else | DirectiveKind::Endif
                        if depth == 0 =>
                    {
                        return (line_start, Some(self.reader.span(raw.start, raw.end)));
                    }
                    _ => {}
                }
            }
        }
        (self.reader.source.text.len() as u32, None)
    }

    /// Reports the conditionals that are open at the end of a file.
    pub(super) fn close_conditionals(&mut self) {
        let open = std::mem::take(&mut self.reader.conditionals);
        let Some(last) = open.last() else { return };
        self.unit.incomplete |= !last.active;
        if self.reader.conditionals_in_doubt {
            return;
        }
        let text = &self.reader.source.text;
        let end = self.reader.span(text.len() as u32, text.len() as u32);
        let lead = if text.ends_with(['\n', '\r']) { "" } else { "\n" };
        let ending = format!("{lead}{}", "#endif\n".repeat(open.len()));
        let error = Diagnostic::error(Code::Preprocessor, last.opening, "this has no `#endif`");
        self.report(error.with_fix(Fix::replace("Add `#endif` at the end", end, ending)));
    }
}
