//! The values of constant expressions.

mod builtins;
mod operators;

use glsl_lens_facts::{Numeric, Scalar};
use half::{bf16, f16};
use smallvec::SmallVec;

pub(crate) use builtins::call_builtin;
pub(crate) use operators::{binary, compare, construct, unary};

use crate::hir::Value;

pub(crate) type Values = SmallVec<[Value; 4]>;

/// A constant scalar, vector or matrix.
#[derive(Clone, Copy)]
pub(crate) struct Operand<'a> {
    pub(crate) ty: Numeric,
    pub(crate) values: &'a [Value],
}

impl Operand<'_> {
    /// A component. A scalar stands for all of them.
    fn at(self, index: usize) -> Value {
        self.values[index % self.values.len()]
    }

    fn floats(self) -> impl Iterator<Item = f64> {
        self.values.iter().map(|value| value.to_f64())
    }
}

impl Value {
    pub fn to_f64(self) -> f64 {
        match self {
            Value::Float(value) => value,
            _ => self.to_i128() as f64,
        }
    }

    /// Wide enough for both signed and unsigned values.
    pub fn to_i128(self) -> i128 {
        match self {
            Value::Bool(value) => value.into(),
            Value::Int(value) => value.into(),
            Value::Uint(value) => value.into(),
            Value::Float(value) => value as i128,
        }
    }

    pub fn to_bool(self) -> bool {
        self.to_f64() != 0.0
    }

    /// What a constructor of that scalar type makes of it.
    pub(crate) fn convert(self, scalar: Scalar) -> Value {
        match self {
            Value::Float(value) => Value::from_f64(value, scalar),
            _ => Value::from_i128(self.to_i128(), scalar),
        }
    }

    pub(crate) fn from_f64(value: f64, scalar: Scalar) -> Value {
        match scalar {
            Scalar::Bool => Value::Bool(value != 0.0),
            Scalar::FloatE4M3 => Value::Float(to_float8(value, 3, -6, 448.0).unwrap_or(f64::NAN)),
            Scalar::FloatE5M2 => {
                Value::Float(to_float8(value, 2, -14, 57344.0).unwrap_or(value * f64::INFINITY))
            }
            Scalar::BFloat16 => Value::Float(bf16::from_f64(value).to_f64()),
            Scalar::Float16 => Value::Float(f16::from_f64(value).to_f64()),
            Scalar::Float => Value::Float(f64::from(value as f32)),
            Scalar::Double => Value::Float(value),
            _ => Value::from_i128(value as i128, scalar),
        }
    }

    /// Keeps the low bits, as integer overflow does.
    pub(crate) fn from_i128(value: i128, scalar: Scalar) -> Value {
        let spare = 64 - scalar.bits();
        if scalar.is_signed() {
            Value::Int((value as i64) << spare >> spare)
        } else if scalar.is_unsigned() {
            Value::Uint((value as u64) << spare >> spare)
        } else {
            Value::from_f64(value as f64, scalar)
        }
    }
}

/// The nearest 8-bit float, unless that is out of range.
fn to_float8(value: f64, mantissa_bits: i32, least_exponent: i32, largest: f64) -> Option<f64> {
    let exponent = (value.abs().log2().floor() as i32).max(least_exponent);
    let step = 2.0_f64.powi(exponent - mantissa_bits);
    Some((value / step).round_ties_even() * step).filter(|it| it.abs() <= largest)
}
