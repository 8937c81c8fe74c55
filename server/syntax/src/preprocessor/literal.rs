//! The checks of numbers and strings.

use glsl_lens_base::{Code, Diagnostic, Fix, Severity};
use glsl_lens_facts::{Feature, Scalar};

use super::Preprocessor;
use crate::{Number, NumberError, Token, number, report};

impl Preprocessor<'_> {
    #[inline]
    pub(super) fn check_number(&mut self, token: Token) {
        if self.word(token.symbol).checked {
            return;
        }
        match number(self.text(token)) {
            Err(error) => self.malformed_number(token, error),
            Ok(number) => match self.suffix_feature(token, number) {
                None => self.word(token.symbol).checked = true,
                Some(feature) if self.allows(feature) => {}
                Some(feature) => self.unavailable_suffix(token, feature),
            },
        }
    }

    /// Strings, which only extensions take, have the escapes of C.
    pub(super) fn check_string(&mut self, token: Token) {
        let mut rest = self.text(token);
        while let Some((_, escape)) = rest.split_once('\\') {
            rest = match escape.as_bytes() {
                [b'x', digit, ..] if digit.is_ascii_hexdigit() => &escape[2..],
                [first, ..] if b"'\"?\\abfnrtv01234567".contains(first) => &escape[1..],
                _ => {
                    let message = format!(
                        "`\\{}` is no escape sequence",
                        report::excerpt(&escape[..escape.ceil_char_boundary(1)], 1)
                    );
                    return self.report(Diagnostic::error(Code::Literal, token.span, message));
                }
            };
        }
    }

    fn suffix_feature(&self, token: Token, number: Number) -> Option<Feature> {
        match number.scalar {
            Scalar::Float if self.text(token).ends_with(['f', 'F']) => Some(Feature::FloatSuffix),
            Scalar::Uint => Some(Feature::UnsignedLiteral),
            Scalar::Double => Some(Feature::DoubleLiteral),
            Scalar::Float16 => Some(Feature::HalfLiteral),
            Scalar::Int64 | Scalar::Uint64 => Some(Feature::LongLiteral),
            Scalar::Int16 | Scalar::Uint16 => Some(Feature::ShortLiteral),
            _ => None,
        }
    }

    fn unavailable_suffix(&mut self, token: Token, feature: Feature) {
        let mut error = report::needs(feature, token.span);
        if feature == Feature::FloatSuffix {
            let text = self.text(token);
            if let Some(fix) = respell(token, &text[..text.len() - 1]) {
                error = error.with_fix(fix.safe());
            }
            if !self.dialect.is_es() {
                return self.pedantic(error);
            }
        } else if self.unit.incomplete {
            // An extension that is not modelled may have brought the type.
            return;
        }
        self.report(error);
    }

    fn malformed_number(&mut self, token: Token, fault: NumberError) {
        let message = format!("the number {} {fault}", self.quoted(token));
        let mut error = Diagnostic::error(Code::Literal, token.span, message);
        let text = self.text(token);
        let fix = match fault {
            NumberError::FloatSuffixOnInteger => {
                respell(token, &format!("{}.0", &text[..text.len() - 1])).map(Fix::safe)
            }
            NumberError::OctalDigit => respell(token, text.trim_start_matches('0')),
            _ => None,
        };
        error.fixes.extend(fix);
        // Before integers had 32 bits, the value of a large one was undefined and no error.
        if fault == NumberError::TooLarge(Scalar::Int) && !self.allows(Feature::IntegerRangeCheck) {
            error.severity = Severity::Warning;
        }
        self.report(error);
    }
}

fn respell(token: Token, text: &str) -> Option<Fix> {
    let title = format!("Write {}", report::quoted(text));
    (!token.is_from_macro()).then(|| Fix::replace(title, token.span, text))
}
