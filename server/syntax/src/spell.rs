//! Tokens back to one line of text.

use crate::TokenKind;

pub(crate) fn spell<'a>(tokens: impl Iterator<Item = (TokenKind, &'a str)>) -> String {
    use TokenKind::*;
    let mut line = String::new();
    let mut previous = LeftParen;
    let mut after_operand = false;
    let mut after_prefix = false;
    for (kind, text) in tokens {
        let is_sign = matches!(kind, Plus | Minus | PlusPlus | MinusMinus);
        let tight = match kind {
            RightParen | RightBracket | Comma | Semicolon | Dot => true,
            LeftParen | LeftBracket | PlusPlus | MinusMinus if after_operand => true,
            _ => matches!(previous, LeftParen | LeftBracket | Dot) || (after_prefix && !is_sign),
        };
        if !tight {
            line.push(' ');
        }
        line.push_str(text);
        after_prefix = matches!(kind, Bang | Tilde) || (is_sign && !after_operand);
        after_operand = kind.is_literal()
            || matches!(kind, Name | TypeName | Qualifier | RightParen | RightBracket)
            || (matches!(kind, PlusPlus | MinusMinus) && after_operand);
        previous = kind;
    }
    line
}
