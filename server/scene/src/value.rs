//! Traced values as text and as JSON.

use std::fmt;

use glsl_lens_facts::Scalar;
use glsl_lens_sema::hir::Value;
use serde::{Serialize, Serializer};

/// In JSON, NaN and the infinities are the strings `"NaN"`, `"inf"` and `"-inf"`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Component {
    Bool(bool),
    Integer(i128),
    Float(f32),
    Double(f64),
}

impl Component {
    pub(crate) fn all(values: &[Value], scalar: Scalar) -> Vec<Component> {
        let component = |value: &Value| match *value {
            Value::Bool(value) => Component::Bool(value),
            Value::Int(value) => Component::Integer(value.into()),
            Value::Uint(value) => Component::Integer(value.into()),
            Value::Float(value) if scalar == Scalar::Double => Component::Double(value),
            Value::Float(value) => Component::Float(value as f32),
        };
        values.iter().map(component).collect()
    }

    pub(crate) fn floats(values: &[f32]) -> Vec<Component> {
        values.iter().copied().map(Component::Float).collect()
    }
}

impl Serialize for Component {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Component::Bool(value) => serializer.serialize_bool(value),
            Component::Integer(value) => serializer.serialize_i128(value),
            Component::Float(value) if value.is_finite() => serializer.serialize_f32(value),
            Component::Double(value) if value.is_finite() => serializer.serialize_f64(value),
            _ => serializer.collect_str(self),
        }
    }
}

/// A precision, as in `{:.4}`, counts significant digits.
impl fmt::Display for Component {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let value = match (*self, formatter.precision()) {
            (Component::Bool(value), _) => return write!(formatter, "{value}"),
            (Component::Integer(value), _) => return write!(formatter, "{value}"),
            (Component::Float(value), None) => return write!(formatter, "{value:?}"),
            (Component::Float(value), _) => value.into(),
            (Component::Double(value), _) => value,
        };
        let rounded = formatter.precision().and_then(|digits| {
            format!("{value:.decimals$e}", decimals = digits.saturating_sub(1)).parse().ok()
        });
        write!(formatter, "{:?}", rounded.unwrap_or(value))
    }
}

/// `0.5` or `(0.25, 0.75)`, in so many significant digits, or else exactly.
pub fn value_text(value: &[Component], digits: Option<usize>) -> String {
    let text = |it: &Component| match digits {
        Some(digits) => format!("{it:.digits$}"),
        None => it.to_string(),
    };
    match value {
        [one] => text(one),
        _ => format!("({})", value.iter().map(text).collect::<Vec<_>>().join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn odd_numbers_have_names() {
        let value = Component::floats(&[0.1, 1.0 / 3.0, f32::NAN, f32::NEG_INFINITY]);
        assert_eq!(serde_json::to_string(&value).unwrap(), r#"[0.1,0.33333334,"NaN","-inf"]"#);
        assert_eq!(value_text(&value, None), "(0.1, 0.33333334, NaN, -inf)");
        assert_eq!(value_text(&value, Some(3)), "(0.1, 0.333, NaN, -inf)");
        assert_eq!(value_text(&[Component::Integer(123_456)], Some(3)), "123456");
    }
}
