//! The words of one line. Brackets and commas only separate them, and `#` starts a comment.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{BasicType, KeywordKind, Numeric, Scalar};

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) fn error(span: Span, message: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(Code::Script, span, message))
}

#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    span: Span,
    text: &'a str,
    rest: &'a str,
    /// The word that was read last.
    last: Span,
}

fn is_separator(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '(' | ')' | ',' | ';')
}

impl<'a> Words<'a> {
    pub(super) fn new(span: Span, line: &'a str) -> Words<'a> {
        let code = line.split('#').next().unwrap_or_default().trim_end();
        let text = code.trim_start();
        let end = span.start + code.len() as u32;
        let span = Span::new(span.file, end - text.len() as u32, end);
        Words { span, text, rest: text, last: span }
    }

    pub(super) fn span(&self) -> Span {
        self.span
    }

    pub(super) fn last_span(&self) -> Span {
        self.last
    }

    pub(super) fn text(&self) -> &'a str {
        self.text
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rest.chars().all(is_separator)
    }

    /// About the whole line.
    pub(super) fn error(&self, message: impl Into<String>) -> Box<Diagnostic> {
        error(self.span, message)
    }

    /// About the word that was read last.
    pub(super) fn expected(&self, what: &str) -> Box<Diagnostic> {
        error(self.last, format!("expected {what}"))
    }

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.rest.trim_start_matches(is_separator);
        let (word, after) = rest.split_at(rest.find(is_separator).unwrap_or(rest.len()));
        let start = self.span.end - rest.len() as u32;
        (self.rest, self.last) =
            (after, Span::new(self.span.file, start, start + word.len() as u32));
        (!word.is_empty()).then_some(word)
    }

    /// Takes all words of a phrase, or none.
    pub(super) fn eat(&mut self, phrase: &str) -> bool {
        let mut ahead = *self;
        let found = phrase.split(' ').all(|word| ahead.next() == Some(word));
        if found {
            *self = ahead;
        }
        found
    }

    /// What the first phrase that fits stands for.
    pub(super) fn pick<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|choice| self.eat(choice.0)).map(|choice| choice.1)
    }

    pub(super) fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Parsed<T> {
        self.pick(choices).ok_or_else(|| {
            self.next();
            let names: Vec<String> = choices.iter().map(|it| format!("`{}`", it.0)).collect();
            self.expected(&format!("one of {}", names.join(", ")))
        })
    }

    /// The next word, as `read` takes it.
    pub(super) fn read<T>(
        &mut self,
        what: &str,
        read: impl FnOnce(&'a str) -> Option<T>,
    ) -> Parsed<T> {
        self.next().and_then(read).ok_or_else(|| self.expected(what))
    }

    pub(super) fn name(&mut self) -> Parsed<&'a str> {
        self.read("a name", Some)
    }

    pub(super) fn number(&mut self) -> Parsed<f64> {
        self.read("a number", real)
    }

    pub(super) fn float(&mut self) -> Parsed<f32> {
        self.read("a number", |word| Some(f32::from_bits(bits(word, Scalar::Float)? as u32)))
    }

    pub(super) fn floats<const N: usize>(&mut self) -> Parsed<[f32; N]> {
        self.several(Words::float)
    }

    pub(super) fn count(&mut self) -> Parsed<u32> {
        self.read("a whole number that is not negative", |word| integer(word)?.try_into().ok())
    }

    pub(super) fn counts<const N: usize>(&mut self) -> Parsed<[u32; N]> {
        self.several(Words::count)
    }

    pub(super) fn index(&mut self, limit: usize) -> Parsed<usize> {
        let index = |word: &str| integer(word)?.try_into().ok().filter(|&index| index < limit);
        self.read(&format!("a number from 0 to {}", limit - 1), index)
    }

    pub(super) fn several<T: Copy + Default, const N: usize>(
        &mut self,
        read: impl Fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<[T; N]> {
        let mut values = [T::default(); N];
        for value in &mut values {
            *value = read(self)?;
        }
        Ok(values)
    }

    pub(super) fn numeric_type(&mut self) -> Parsed<Numeric> {
        self.read("a scalar, vector or matrix type", numeric_type)
    }

    /// The words of a value, column by column.
    pub(super) fn value(&mut self, ty: Numeric) -> Parsed<Vec<u32>> {
        let mut words = Vec::new();
        for _ in 0..ty.components() {
            push_bits(&mut words, self.read("a number", |word| bits(word, ty.scalar))?, ty.scalar);
        }
        Ok(words)
    }
}

pub(super) fn numeric_type(name: &str) -> Option<Numeric> {
    match glsl_lens_facts::keyword(name)?.kind {
        KeywordKind::Type(BasicType::Numeric(numeric)) => Some(numeric),
        _ => None,
    }
}

pub(super) fn push_bits(words: &mut Vec<u32>, bits: u64, scalar: Scalar) {
    words.push(bits as u32);
    words.extend((scalar.bits() == 64).then_some((bits >> 32) as u32));
}

/// A number as a scalar of this type. A hexadecimal one is the bits themselves.
pub(super) fn bits(word: &str, scalar: Scalar) -> Option<u64> {
    match scalar {
        _ if hexadecimal(word).is_some() => hexadecimal(word),
        Scalar::Bool if matches!(word, "true" | "false") => Some((word == "true").into()),
        Scalar::Double => Some(real(word)?.to_bits()),
        _ if scalar.is_float() => Some((real(word)? as f32).to_bits().into()),
        _ => Some(integer(word)? as u64),
    }
}

pub(super) fn hexadecimal(word: &str) -> Option<u64> {
    let digits = word.strip_prefix("0x").or_else(|| word.strip_prefix("0X"))?;
    u64::from_str_radix(digits.trim_end_matches(['u', 'U', 'l', 'L']), 16).ok()
}

/// With or without a literal's suffix.
fn real(word: &str) -> Option<f64> {
    word.parse().or_else(|_| word.trim_end_matches(['f', 'F', 'l', 'L', 'u', 'U']).parse()).ok()
}

/// A fraction is cut off.
fn integer(word: &str) -> Option<i128> {
    let digits = word.trim_end_matches(['u', 'U', 'l', 'L']);
    let negative = word.strip_prefix('-').and_then(hexadecimal).map(|it| -i128::from(it));
    let exact = hexadecimal(word).map(i128::from).or(negative).or_else(|| digits.parse().ok());
    exact.or_else(|| real(word).filter(|it| it.is_finite()).map(|it| it as i128))
}
