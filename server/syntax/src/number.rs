//! The type and value of a numeric literal.

use std::fmt;

use glsl_lens_facts::Scalar;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub scalar: Scalar,
    pub value: NumberValue,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NumberValue {
    /// The bit pattern, which fits the scalar's width: `0xFFFFFFFF` is the `int` -1.
    Integer(u64),
    /// Already rounded to 32 bits for a `float`.
    Float(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    NoDigits,
    OctalDigit,
    EmptyExponent,
    /// `1f`
    FloatSuffixOnInteger,
    Suffix,
    /// With the type that it does not fit.
    TooLarge(Scalar),
}

impl fmt::Display for NumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            NumberError::NoDigits => "has no digits",
            NumberError::OctalDigit => "is octal, as it starts with 0, and cannot hold an 8 or a 9",
            NumberError::EmptyExponent => "has no digits in its exponent",
            NumberError::FloatSuffixOnInteger => "needs a decimal point before its suffix",
            NumberError::Suffix => "has a suffix that GLSL does not know",
            NumberError::TooLarge(scalar) => {
                return write!(f, "does not fit in {} bits", scalar.bits());
            }
        })
    }
}

/// Reads the text of an `IntLiteral` or a `FloatLiteral`, in any version's syntax.
pub fn number(text: &str) -> Result<Number, NumberError> {
    if let Some(rest) = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        return integer(rest, 16);
    }
    match text.trim_start_matches(|c: char| c.is_ascii_digit()).bytes().next() {
        Some(b'.' | b'e' | b'E') => float(text),
        Some(b'f' | b'F') if text.find(['f', 'F']) == Some(text.len() - 1) => {
            Err(NumberError::FloatSuffixOnInteger)
        }
        _ => integer(text, if text.starts_with('0') { 8 } else { 10 }),
    }
}

fn integer(text: &str, radix: u32) -> Result<Number, NumberError> {
    let length = text.find(|c: char| !c.is_digit(radix.max(10))).unwrap_or(text.len());
    let (digits, suffix) = text.split_at(length);
    let scalar = match suffix {
        "" => Scalar::Int,
        "u" | "U" => Scalar::Uint,
        "l" | "L" => Scalar::Int64,
        "ul" | "UL" | "uL" | "Ul" => Scalar::Uint64,
        "s" | "S" => Scalar::Int16,
        "us" | "US" | "uS" | "Us" => Scalar::Uint16,
        _ => return Err(NumberError::Suffix),
    };
    if digits.is_empty() {
        return Err(NumberError::NoDigits);
    }
    if radix == 8 && digits.contains(['8', '9']) {
        return Err(NumberError::OctalDigit);
    }
    match u64::from_str_radix(digits, radix) {
        Ok(value) if value <= u64::MAX >> (64 - scalar.bits()) => {
            Ok(Number { scalar, value: NumberValue::Integer(value) })
        }
        _ => Err(NumberError::TooLarge(scalar)),
    }
}

fn float(text: &str) -> Result<Number, NumberError> {
    let is_suffix = |c: char| !matches!(c, '0'..='9' | '.' | 'e' | 'E' | '+' | '-');
    let (digits, suffix) = text.split_at(text.find(is_suffix).unwrap_or(text.len()));
    let scalar = match suffix {
        "" | "f" | "F" => Scalar::Float,
        "lf" | "LF" => Scalar::Double,
        "hf" | "HF" => Scalar::Float16,
        _ => return Err(NumberError::Suffix),
    };
    let value = match scalar {
        Scalar::Float => digits.parse::<f32>().map(f64::from),
        _ => digits.parse::<f64>(),
    };
    let value = value.map_err(|_| NumberError::EmptyExponent)?;
    Ok(Number { scalar, value: NumberValue::Float(value) })
}
