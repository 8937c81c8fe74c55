//! Reading the arguments of a macro use.

use glsl_lens_base::{Code, Diagnostic, Fix, Span};

use super::Preprocessor;
use super::expand::Pending;
use crate::{Token, TokenKind};

pub(super) struct Arguments {
    values: Vec<Vec<Token>>,
    /// The `)`, or the last token when there is none.
    pub(super) end: Span,
    is_closed: bool,
}

impl Preprocessor<'_> {
    pub(super) fn is_before_parenthesis(&mut self) -> bool {
        let next = match self.peek_pending() {
            Some(token) => Some(token.kind),
            None if self.pending.is_empty() => self.reader.lookahead().next().map(|raw| raw.kind),
            None => None,
        };
        next == Some(TokenKind::LeftParen)
    }

    fn next_unexpanded(&mut self) -> Option<Token> {
        match self.next_pending() {
            None if self.pending.is_empty() => self.next_from_file(),
            token => token,
        }
    }

    /// Reads from the `(` to its `)`.
    pub(super) fn read_arguments(&mut self, name: Token) -> Arguments {
        let open = self.next_unexpanded().unwrap_or(name).span;
        let (mut values, mut value) = (Vec::new(), Vec::new());
        let mut end = open;
        let mut depth = 1_usize;
        let mut is_known_to_close = false;
        while let Some(mut token) = self.next_unexpanded() {
            match token.kind {
                TokenKind::LeftParen => depth += 1,
                TokenKind::RightParen => depth -= 1,
                TokenKind::Semicolon | TokenKind::LeftBrace | TokenKind::RightBrace
                    if self.pending.is_empty() && !is_known_to_close =>
                {
                    // A missing `)` would make the rest of the file an argument.
                    is_known_to_close = self.file_closes(depth, token.span);
                    if !is_known_to_close {
                        self.pending.push(Pending::Token(token));
                        break;
                    }
                }
                _ => {}
            }
            end = token.span;
            self.spend_expansion(1, end);
            if depth == 0 {
                break;
            } else if depth == 1 && token.kind == TokenKind::Comma {
                values.push(std::mem::take(&mut value));
            } else {
                self.expandable(&mut token);
                value.push(token);
            }
        }
        if depth > 0 {
            let message = format!("missing `)` after the arguments of {}", self.quoted(name));
            let fix = Fix::replace("Insert `)`", end.after(), ")".repeat(depth));
            let error = Diagnostic::error(Code::Syntax, end, message);
            self.report(error.with_related(open, "the `(` that is not closed").with_fix(fix));
        }
        values.push(value);
        Arguments { values, end, is_closed: depth == 0 }
    }

    /// Whether the file closes `depth` open parentheses soon.
    fn file_closes(&mut self, mut depth: usize, span: Span) -> bool {
        const LONGEST_ARGUMENT: usize = 50_000;
        let mut read = 0;
        let closes = self.reader.lookahead().take(LONGEST_ARGUMENT).any(|raw| {
            read += 1;
            depth += usize::from(raw.kind == TokenKind::LeftParen);
            depth -= usize::from(raw.kind == TokenKind::RightParen);
            depth == 0
        });
        self.spend_expansion(read, span);
        closes
    }

    /// The values for the macro's parameters, or `None` after an error.
    pub(super) fn fit_arguments(
        &mut self,
        definition: u32,
        arguments: Arguments,
        span: Span,
    ) -> Option<Vec<Vec<Token>>> {
        let definition = &self.unit.macros[definition as usize];
        let wanted = definition.parameters.as_ref().map_or(0, Vec::len);
        let Arguments { values, is_closed, .. } = arguments;
        let given = if values.len() == 1 && values[0].is_empty() { 0 } else { values.len() };
        if !is_closed {
            return None;
        }
        if wanted == given || wanted == values.len() {
            return Some(values);
        }
        let name = crate::report::quoted(self.unit.text(definition.name));
        let noun = if wanted == 1 { "argument" } else { "arguments" };
        let message = format!("the macro {name} takes {wanted} {noun}, not {given}");
        let mut error = Diagnostic::error(Code::Preprocessor, span, message);
        if let Some(place) = definition.definition {
            error = error.with_related(place.name, "its definition");
        }
        self.report(error);
        None
    }
}
