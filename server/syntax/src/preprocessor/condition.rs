//! The integer expressions of `#if`, `#elif` and `#line`.

use glsl_lens_base::{Code, Diagnostic, Span};

use super::Preprocessor;
use super::directive::Line;
use crate::report::quoted;
use crate::{NumberError, NumberValue, Token, TokenKind, Unit, limits, number};

impl Preprocessor<'_> {
    /// Whether the expression of an `#if` or `#elif` holds. A wrong one does not.
    pub(super) fn condition(&mut self, line: &Line) -> bool {
        let tokens = self.expand_condition(&line.arguments);
        let Some((value, rest)) = self.evaluate_prefix(&tokens, line, false) else { return false };
        if let Some(&extra) = rest.first() {
            self.error(extra.span, format!("expected an operator, found {}", self.quoted(extra)));
        }
        value != 0
    }

    /// Evaluates the expression that `tokens` start with, and returns the tokens after it.
    pub(super) fn evaluate_prefix<'t>(
        &mut self,
        tokens: &'t [Token],
        line: &Line,
        forbid_names: bool,
    ) -> Option<(i64, &'t [Token])> {
        if tokens.iter().any(|it| it.kind == TokenKind::Unknown && self.word(it.symbol).checked) {
            return None;
        }
        let mut evaluator =
            Evaluator { unit: &self.unit, tokens, whole: line.span, depth: 0, undefined: None };
        let result = evaluator.binary(0, true);
        let Evaluator { tokens: rest, undefined, .. } = evaluator;
        match (result, undefined) {
            (Err(error), _) => {
                self.report(*error);
                None
            }
            (Ok(_), Some(name)) if forbid_names => {
                self.error(name.span, format!("{} is not a macro", self.quoted(name)));
                None
            }
            (Ok(value), undefined) => {
                if let Some(name) = undefined.filter(|_| self.dialect.is_es()) {
                    self.undefined_in_es(name);
                }
                Some((value, rest))
            }
        }
    }

    fn undefined_in_es(&mut self, name: Token) {
        if self.options.strict || !self.unit.incomplete {
            let shown = self.quoted(name);
            let message = format!("{shown} is not a macro, and GLSL ES does not take it as 0");
            let help = "define it, or test it with `defined` first";
            self.pedantic(
                Diagnostic::error(Code::Preprocessor, name.span, message).with_help(help),
            );
        }
    }
}

type Evaluated = Result<i64, Box<Diagnostic>>;

struct Evaluator<'u, 't> {
    unit: &'u Unit,
    tokens: &'t [Token],
    whole: Span,
    depth: usize,
    /// The first name that was evaluated, as 0.
    undefined: Option<Token>,
}

fn fault(span: Span, message: impl Into<String>) -> Evaluated {
    Err(Box::new(Diagnostic::error(Code::Preprocessor, span, message)))
}

fn precedence(operator: TokenKind) -> Option<u8> {
    use TokenKind::*;
    Some(match operator {
        OrOr => 1,
        AndAnd => 2,
        Pipe => 3,
        Caret => 4,
        Ampersand => 5,
        EqualEqual | BangEqual => 6,
        Less | Greater | LessEqual | GreaterEqual => 7,
        ShiftLeft | ShiftRight => 8,
        Plus | Minus => 9,
        Star | Slash | Percent => 10,
        _ => return None,
    })
}

/// `None` for a division by zero.
fn apply(operator: TokenKind, left: i64, right: i64) -> Option<i64> {
    use TokenKind::*;
    Some(match operator {
        OrOr => i64::from(left != 0 || right != 0),
        AndAnd => i64::from(left != 0 && right != 0),
        Pipe => left | right,
        Caret => left ^ right,
        Ampersand => left & right,
        EqualEqual => i64::from(left == right),
        BangEqual => i64::from(left != right),
        Less => i64::from(left < right),
        Greater => i64::from(left > right),
        LessEqual => i64::from(left <= right),
        GreaterEqual => i64::from(left >= right),
        ShiftLeft => left.wrapping_shl(right as u32),
        ShiftRight => left.wrapping_shr(right as u32),
        Plus => left.wrapping_add(right),
        Minus => left.wrapping_sub(right),
        Star => left.wrapping_mul(right),
        _ if right == 0 => return None,
        Slash => left.wrapping_div(right),
        _ => left.wrapping_rem(right),
    })
}

impl Evaluator<'_, '_> {
    fn take(&mut self) -> Option<Token> {
        self.tokens.split_off_first().copied()
    }

    /// Reads operators that bind tighter than `floor`. An operand that is not `live` is only parsed.
    fn binary(&mut self, floor: u8, live: bool) -> Evaluated {
        let mut left = self.operand(live)?;
        while let Some(&operator) = self.tokens.first()
            && let Some(level) = precedence(operator.kind).filter(|&level| level > floor)
        {
            self.take();
            let is_decided = match operator.kind {
                TokenKind::AndAnd => left == 0,
                TokenKind::OrOr => left != 0,
                _ => false,
            };
            let right = self.binary(level, live && !is_decided)?;
            left = match apply(operator.kind, left, right) {
                None if live => return fault(operator.span, "division by zero"),
                value => value.unwrap_or(0),
            };
        }
        Ok(left)
    }

    fn operand(&mut self, live: bool) -> Evaluated {
        let Some(token) = self.take() else {
            return fault(self.whole, "the directive ends where an integer is expected");
        };
        if self.depth == limits::NESTING {
            let message = format!("the expression is nested more than {} deep", limits::NESTING);
            return Err(Box::new(Diagnostic::error(Code::Limit, token.span, message)));
        }
        self.depth += 1;
        let text = self.unit.text(token.symbol);
        let value = match token.kind {
            TokenKind::Plus => self.operand(live)?,
            TokenKind::Minus => self.operand(live)?.wrapping_neg(),
            TokenKind::Tilde => !self.operand(live)?,
            TokenKind::Bang => i64::from(self.operand(live)? == 0),
            TokenKind::LeftParen => {
                let value = self.binary(0, live)?;
                if self.take().is_none_or(|next| next.kind != TokenKind::RightParen) {
                    return fault(token.span, "this `(` has no `)`");
                }
                value
            }
            TokenKind::Name => {
                if live {
                    self.undefined.get_or_insert(token);
                }
                0
            }
            TokenKind::IntLiteral => integer(text, token.span)?,
            _ => return fault(token.span, format!("expected an integer, found {}", quoted(text))),
        };
        self.depth -= 1;
        Ok(value)
    }
}

/// The preprocessor's integers have 64 bits, whatever their suffix.
fn integer(text: &str, span: Span) -> Evaluated {
    let read = match number(text) {
        Err(NumberError::TooLarge(_)) => {
            number(&format!("{}ul", text.trim_end_matches(['u', 'U', 'l', 'L'])))
        }
        read => read,
    };
    match read.map(|number| number.value) {
        Ok(NumberValue::Integer(value)) => Ok(value as i64),
        Ok(NumberValue::Float(_)) => fault(span, "expected an integer"),
        Err(error) => fault(span, format!("the number {} {error}", quoted(text))),
    }
}
