//! Macro expansion, as in C++.
//!
//! A replacement goes onto the stack of pending tokens and is read again from there, so a chain of
//! macros takes no recursion. Only arguments, which are expanded by themselves first, do.

use glsl_lens_base::Span;

use super::Preprocessor;
use super::define::MacroOrigin;
use crate::{Symbol, Token, TokenKind, lex, limits};

#[derive(Clone, Copy)]
pub(super) enum Pending {
    Token(Token),
    /// The end of this macro's replacement.
    End(u32),
    /// The end of an argument or a directive. Nothing reads past it.
    Barrier,
}

impl Preprocessor<'_> {
    /// Emits all that a name from the file becomes.
    pub(super) fn expand_in_code(&mut self, mut name: Token) {
        let start = self.position();
        let first_record = self.unit.macro_uses.len();
        if !self.try_expand(&mut name) {
            return self.emit(name);
        }
        while let Some(mut token) = self.next_pending() {
            if !self.try_expand(&mut token) {
                self.emit(token);
            }
        }
        let end = self.position();
        self.unit.tokens[start as usize..].iter_mut().for_each(|token| token.expanded = true);
        let mut records = self.unit.macro_uses[first_record..].iter_mut();
        if let Some(record) = records.find(|record| record.name == name.span) {
            record.expansion = Some(start..end);
        }
    }

    /// Expands the tokens of a directive, and turns each `defined X` into 0 or 1.
    pub(super) fn expand_condition(&mut self, tokens: &[Token]) -> Vec<Token> {
        let defined = self.unit.symbols.intern("defined");
        self.expand_alone(tokens, Some(defined))
    }

    fn expand_alone(&mut self, tokens: &[Token], defined: Option<Symbol>) -> Vec<Token> {
        let floor = self.pending.len();
        self.pending.push(Pending::Barrier);
        self.pending.extend(tokens.iter().rev().copied().map(Pending::Token));
        let mut result = Vec::with_capacity(tokens.len());
        while let Some(mut token) = self.next_pending() {
            if Some(token.symbol) == defined {
                result.push(self.defined_operator(token));
            } else if !self.try_expand(&mut token) {
                result.push(token);
            }
        }
        self.pending.truncate(floor);
        result
    }

    fn defined_operator(&mut self, operator: Token) -> Token {
        let mut operand = self.next_pending();
        let has_parentheses = operand.is_some_and(|token| token.kind == TokenKind::LeftParen);
        if has_parentheses {
            operand = self.next_pending();
        }
        let is_closed = !has_parentheses
            || self.next_pending().is_some_and(|token| token.kind == TokenKind::RightParen);
        match operand {
            Some(name) if name.kind == TokenKind::Name && is_closed => {
                let value = i64::from(self.is_defined(name));
                self.integer_token(value, operator)
            }
            _ => {
                self.error(operator.span, "write `defined NAME` or `defined(NAME)`");
                self.poison(operator.span)
            }
        }
    }

    fn integer_token(&mut self, value: i64, place: Token) -> Token {
        let symbol = self.unit.symbols.intern(&value.max(0).to_string());
        Token { kind: TokenKind::IntLiteral, symbol, ..place }
    }

    /// A token that stands for text whose error has been reported.
    fn poison(&mut self, span: Span) -> Token {
        let symbol = self.unit.symbols.intern("…");
        self.word(symbol).checked = true;
        Token::new(TokenKind::Unknown, symbol, span)
    }

    /// The next pending token before a barrier. It is not expanded.
    pub(super) fn next_pending(&mut self) -> Option<Token> {
        let token = self.peek_pending()?;
        self.pending.pop();
        Some(token)
    }

    pub(super) fn peek_pending(&mut self) -> Option<Token> {
        while !self.halted {
            match *self.pending.last()? {
                Pending::Token(token) => return Some(token),
                Pending::Barrier => return None,
                Pending::End(definition) => self.macros[definition as usize].busy = false,
            }
            self.pending.pop();
        }
        None
    }

    /// Replaces a macro use that starts with this token by pending tokens, if it is one.
    fn try_expand(&mut self, name: &mut Token) -> bool {
        let Some(definition) = self.expandable(name) else { return false };
        let index = definition as usize;
        let mut span = name.span;
        let mut arguments = None;
        if self.unit.macros[index].parameters.is_some() {
            if !self.is_before_parenthesis() {
                return false;
            }
            let read = self.read_arguments(*name);
            span = span.cover(read.end);
            arguments = Some(read);
        }
        self.record_use(definition, *name, span);
        let origin = self.macros[index].origin;
        self.unit.trail.reads_its_place |= matches!(origin, MacroOrigin::Line | MacroOrigin::File);
        let replacement = match (origin, arguments) {
            (MacroOrigin::Line, _) => {
                let line = self.reader.line_of(span.start).saturating_add(self.reader.line_shift);
                vec![self.integer_token(line, *name)]
            }
            (MacroOrigin::File, _) => vec![self.integer_token(self.reader.file_number, *name)],
            (_, None) => self.substitute(definition, &[], span),
            (_, Some(arguments)) => match self.fit_arguments(definition, arguments, span) {
                Some(values) => self.substitute(definition, &values, span),
                None => vec![self.poison(span)],
            },
        };
        self.spend_expansion(1, span);
        self.macros[index].busy = true;
        self.pending.push(Pending::End(definition));
        self.pending.extend(replacement.into_iter().rev().map(Pending::Token));
        true
    }

    /// The macro that a token names, unless it is inside that macro's own expansion.
    pub(super) fn expandable(&self, token: &mut Token) -> Option<u32> {
        let definition = self.definition_of(token.symbol)?;
        token.inert |= self.macros[definition as usize].busy;
        (!token.inert).then_some(definition)
    }

    pub(super) fn spend_expansion(&mut self, tokens: usize, span: Span) {
        self.spent.expansion += tokens;
        if self.spent.expansion > limits::MACRO_EXPANSION {
            let limit = limits::MACRO_EXPANSION;
            self.halt(span, format!("the shader's macros expand to more than {limit} tokens"));
        }
    }

    /// A macro's body with its arguments put in and its `##`s done.
    fn substitute(&mut self, definition: u32, values: &[Vec<Token>], span: Span) -> Vec<Token> {
        let body = self.unit.macros[definition as usize].body.clone();
        let mut expanded: Vec<Option<Vec<Token>>> = vec![None; values.len()];
        let mut result: Vec<Token> = Vec::with_capacity(body.len());
        // Where the left operand of a coming `##` starts in `result`.
        let mut operand_start = 0;
        let mut follows_paste = false;
        for at in body.clone() {
            let token = Token { span, origin: at + 1, ..self.unit.macro_tokens[at as usize] };
            if token.kind == TokenKind::HashHash {
                follows_paste = true;
                continue;
            }
            let joint = result.len();
            let parameter_at = &self.macros[definition as usize].parameter_at;
            match parameter_at.get((at - body.start) as usize).copied().flatten() {
                None => result.push(token),
                Some(parameter) => {
                    let value = &values[parameter as usize];
                    let precedes_paste = at + 1 < body.end
                        && self.unit.macro_tokens[at as usize + 1].kind == TokenKind::HashHash;
                    if follows_paste || precedes_paste {
                        result.extend_from_slice(value);
                    } else {
                        let expanded = &mut expanded[parameter as usize];
                        result
                            .extend(&*expanded.get_or_insert_with(|| self.expand_argument(value)));
                    }
                }
            }
            self.spend_expansion((result.len() - joint).max(1), span);
            if self.halted {
                break;
            } else if !std::mem::take(&mut follows_paste) {
                operand_start = joint;
            } else if operand_start < joint && joint < result.len() {
                let right = result.remove(joint);
                result[joint - 1] = self.paste(result[joint - 1], right, token);
            }
        }
        result
    }

    fn expand_argument(&mut self, value: &[Token]) -> Vec<Token> {
        let Some(first) = value.iter().find(|it| self.definition_of(it.symbol).is_some()) else {
            return value.to_vec();
        };
        if self.argument_depth == limits::MACRO_NESTING {
            let limit = limits::MACRO_NESTING;
            self.halt(first.span, format!("macro uses are nested more than {limit} deep"));
        }
        self.argument_depth += 1;
        let expanded = self.expand_alone(value, None);
        self.argument_depth -= 1;
        expanded
    }

    /// Joins two tokens into one that has the place of `place`.
    fn paste(&mut self, left: Token, right: Token, place: Token) -> Token {
        let text = [self.text(left), self.text(right)].concat();
        self.spend_expansion(text.len() / 4, place.span);
        if text.len() > limits::NAME_LENGTH {
            let limit = limits::NAME_LENGTH;
            self.halt(place.span, format!("`##` makes a token of more than {limit} characters"));
        }
        match lex(&text).next() {
            Some(raw) if raw.end as usize == text.len() && !raw.kind.is_trivia() => {
                Token { kind: raw.kind, symbol: self.unit.symbols.intern(&text), ..place }
            }
            _ => {
                let (left, right) = (self.quoted(left), self.quoted(right));
                self.error(place.span, format!("`##` cannot make one token of {left} and {right}"));
                self.poison(place.span)
            }
        }
    }
}
