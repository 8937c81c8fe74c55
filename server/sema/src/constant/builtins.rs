//! Built-in functions on constants.

use glsl_lens_facts::{Numeric, Scalar};
use half::f16;

use super::{Operand, Values, compare};
use crate::hir::{BinaryOp, Value};

/// `None` for a function that makes no constant expression, such as a texture lookup.
pub(crate) fn call_builtin(
    name: &str,
    arguments: &[Operand<'_>],
    result: Numeric,
) -> Option<Values> {
    let first = *arguments.first()?;
    let each = |index: usize| -> Option<Value> {
        let mut values = [Value::Int(0); 4];
        for (value, argument) in values.iter_mut().zip(arguments) {
            *value = argument.at(index);
        }
        per_component(name, values, arguments, result.scalar)
    };
    let round =
        |floats: Vec<f64>| floats.iter().map(|&it| Value::from_f64(it, result.scalar)).collect();
    match name {
        "any" => Some(Values::from_elem(Value::Bool(first.floats().any(|it| it != 0.0)), 1)),
        "all" => Some(Values::from_elem(Value::Bool(first.floats().all(|it| it != 0.0)), 1)),
        _ if name.starts_with("pack") => pack(name, first, result.scalar),
        _ if name.starts_with("unpack") => unpack(name, first, result),
        _ => ((0..result.components()).map(each).collect::<Option<Values>>())
            .or_else(|| linear_algebra(name, arguments).map(round)),
    }
}

fn per_component(
    name: &str,
    values: [Value; 4],
    arguments: &[Operand<'_>],
    result: Scalar,
) -> Option<Value> {
    let [x, y, z, _] = values;
    let min = |a: Value, b: Value| if compare(BinaryOp::Less, b, a) { b } else { a };
    let max = |a: Value, b: Value| if compare(BinaryOp::Less, a, b) { b } else { a };
    Some(match (name, x) {
        ("min", _) => min(x, y),
        ("max", _) => max(x, y),
        ("clamp", _) => min(max(x, y), z),
        ("mix", _) if z == Value::Bool(true) => y,
        ("mix", _) if z == Value::Bool(false) => x,
        ("lessThan", _) => Value::Bool(compare(BinaryOp::Less, x, y)),
        ("lessThanEqual", _) => Value::Bool(compare(BinaryOp::LessOrEqual, x, y)),
        ("greaterThan", _) => Value::Bool(compare(BinaryOp::Greater, x, y)),
        ("greaterThanEqual", _) => Value::Bool(compare(BinaryOp::GreaterOrEqual, x, y)),
        ("equal", _) => Value::Bool(compare(BinaryOp::Equal, x, y)),
        ("notEqual", _) => Value::Bool(compare(BinaryOp::NotEqual, x, y)),
        ("not", _) => Value::Bool(!x.to_bool()),
        ("bitfieldExtract", _) => extract_bits(x, y.to_i128(), z.to_i128(), result),
        _ if name.contains("BitsTo") => from_bits(to_bits(x, arguments[0].ty.scalar), result),
        (_, Value::Float(_)) => {
            let floats = values.map(Value::to_f64);
            Value::from_f64(float_function(name, floats, arguments.len())?, result)
        }
        _ => {
            let bits = arguments[0].ty.scalar.bits();
            Value::from_i128(integer_function(name, values.map(Value::to_i128), bits)?, result)
        }
    })
}

fn float_function(name: &str, [x, y, z, _]: [f64; 4], count: usize) -> Option<f64> {
    Some(match name {
        "radians" => x.to_radians(),
        "degrees" => x.to_degrees(),
        "sin" => x.sin(),
        "cos" => x.cos(),
        "tan" => x.tan(),
        "asin" => x.asin(),
        "acos" => x.acos(),
        "atan" if count == 2 => x.atan2(y),
        "atan" => x.atan(),
        "sinh" => x.sinh(),
        "cosh" => x.cosh(),
        "tanh" => x.tanh(),
        "asinh" => x.asinh(),
        "acosh" => x.acosh(),
        "atanh" => x.atanh(),
        "pow" => x.powf(y),
        "exp" => x.exp(),
        "log" => x.ln(),
        "exp2" => x.exp2(),
        "log2" => x.log2(),
        "sqrt" => x.sqrt(),
        "inversesqrt" => x.sqrt().recip(),
        "abs" => x.abs(),
        "sign" => f64::from(i8::from(x > 0.0) - i8::from(x < 0.0)),
        "floor" => x.floor(),
        "ceil" => x.ceil(),
        "trunc" | "truncate" => x.trunc(),
        "round" | "roundEven" => x.round_ties_even(),
        "fract" => x - x.floor(),
        "mod" => x - y * (x / y).floor(),
        "mix" => x * (1.0 - z) + y * z,
        "step" => f64::from(y >= x),
        "smoothstep" => {
            let t = ((z - x) / (y - x)).clamp(0.0, 1.0);
            t * t * (3.0 - 2.0 * t)
        }
        "isnan" => f64::from(x.is_nan()),
        "isinf" => f64::from(x.is_infinite()),
        "fma" => x.mul_add(y, z),
        "ldexp" => x * (y / 2.0).floor().exp2() * (y / 2.0).ceil().exp2(),
        "matrixCompMult" => x * y,
        // A constant does not change across the picture.
        _ if name.starts_with("dFd") || name.starts_with("fwidth") => 0.0,
        _ => return None,
    })
}

fn integer_function(name: &str, [x, y, z, w]: [i128; 4], bits: u32) -> Option<i128> {
    let unsigned = (x & ((1 << bits) - 1)) as u64;
    let shift = |amount: i128| amount.clamp(0, bits.into()) as u32;
    Some(match name {
        "abs" => x.abs(),
        "sign" => x.signum(),
        "bitCount" => unsigned.count_ones().into(),
        "bitfieldReverse" => (unsigned.reverse_bits() >> (64 - bits)).into(),
        "findLSB" if unsigned == 0 => -1,
        "findLSB" => unsigned.trailing_zeros().into(),
        "findMSB" => (if x < 0 { !x } else { x }).checked_ilog2().map_or(-1, i128::from),
        "bitfieldInsert" => {
            let mask = ((1 << shift(w)) - 1) << shift(z);
            (x & !mask) | ((y << shift(z)) & mask)
        }
        _ => return None,
    })
}

fn extract_bits(value: Value, offset: i128, count: i128, scalar: Scalar) -> Value {
    if count <= 0 {
        return Value::from_i128(0, scalar);
    }
    let spare = 128 - count.min(64) as u32;
    let field = value.to_i128() >> offset.clamp(0, 64) << spare;
    let extended =
        if scalar.is_signed() { field >> spare } else { (field as u128 >> spare) as i128 };
    Value::from_i128(extended, scalar)
}

fn linear_algebra(name: &str, arguments: &[Operand<'_>]) -> Option<Vec<f64>> {
    let floats = |index: usize| -> Vec<f64> {
        arguments.get(index).map(|argument| argument.floats().collect()).unwrap_or_default()
    };
    let (a, b, c) = (floats(0), floats(1), floats(2));
    let dot = |a: &[f64], b: &[f64]| -> f64 { a.iter().zip(b).map(|(a, b)| a * b).sum() };
    let blend =
        |s: f64, t: f64| -> Vec<f64> { a.iter().zip(&b).map(|(a, b)| s * a + t * b).collect() };
    let scaled = |factor: f64| -> Vec<f64> { a.iter().map(|a| a * factor).collect() };
    let Numeric { columns, rows, .. } = arguments[0].ty;
    let (columns, rows) = (usize::from(columns), usize::from(rows));
    Some(match name {
        "dot" => vec![dot(&a, &b)],
        "length" => vec![dot(&a, &a).sqrt()],
        "distance" => vec![blend(1.0, -1.0).iter().map(|it| it * it).sum::<f64>().sqrt()],
        "normalize" => scaled(dot(&a, &a).sqrt().recip()),
        "cross" => (0..3)
            .map(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
            .collect(),
        "faceforward" => scaled(if dot(&c, &b) < 0.0 { 1.0 } else { -1.0 }),
        "reflect" => blend(1.0, -2.0 * dot(&a, &b)),
        "refract" => {
            let (eta, cosine) = (c[0], dot(&a, &b));
            let k = 1.0 - eta * eta * (1.0 - cosine * cosine);
            if k < 0.0 { vec![0.0; rows] } else { blend(eta, -(eta * cosine + k.sqrt())) }
        }
        "outerProduct" => b.iter().flat_map(|&factor| scaled(factor)).collect(),
        "transpose" => (0..a.len()).map(|i| a[i % columns * rows + i / columns]).collect(),
        "determinant" => vec![determinant(&a, rows)],
        "inverse" => {
            let whole = determinant(&a, rows);
            (0..a.len()).map(|i| cofactor(&a, rows, i % rows, i / rows) / whole).collect()
        }
        _ => return None,
    })
}

fn determinant(matrix: &[f64], size: usize) -> f64 {
    match size {
        1 => matrix[0],
        _ => (0..size).map(|row| matrix[row] * cofactor(matrix, size, 0, row)).sum(),
    }
}

fn cofactor(matrix: &[f64], size: usize, column: usize, row: usize) -> f64 {
    let kept = (0..matrix.len()).filter(|i| i / size != column && i % size != row);
    let minor: Vec<f64> = kept.map(|i| matrix[i]).collect();
    let sign = if (column + row).is_multiple_of(2) { 1.0 } else { -1.0 };
    sign * determinant(&minor, size - 1)
}

fn pack(name: &str, vector: Operand<'_>, result: Scalar) -> Option<Values> {
    if !result.is_integer() && result != Scalar::Double || vector.ty.is_scalar() {
        return None;
    }
    let width = result.bits() / u32::from(vector.ty.rows);
    let mask = (1 << width) - 1;
    let encode = |value: Value| -> u64 {
        let normalized = |low: f64, steps: u64| {
            (value.to_f64().clamp(low, 1.0) as f32 * steps as f32).round_ties_even() as i64 as u64
        };
        match name {
            _ if name.contains("Unorm") => normalized(0.0, mask),
            _ if name.contains("Snorm") => normalized(-1.0, mask >> 1),
            "packHalf2x16" => to_bits(value, Scalar::Float16),
            _ => to_bits(value, vector.ty.scalar),
        }
    };
    let bits =
        vector.values.iter().rev().fold(0, |bits, &value| bits << width | encode(value) & mask);
    Some(Values::from_elem(from_bits(bits, result), 1))
}

fn unpack(name: &str, packed: Operand<'_>, result: Numeric) -> Option<Values> {
    if !packed.ty.is_scalar() || result.is_scalar() {
        return None;
    }
    let width = packed.ty.scalar.bits() / u32::from(result.rows);
    let mask: u64 = (1 << width) - 1;
    let decode = |index: u8| {
        let bits = to_bits(packed.at(0), packed.ty.scalar) >> (u32::from(index) * width) & mask;
        let signed = (bits << (64 - width)) as i64 >> (64 - width);
        let value = match name {
            _ if name.contains("Unorm") => Value::Float(bits as f64 / mask as f64),
            _ if name.contains("Snorm") => {
                Value::Float((signed as f64 / (mask >> 1) as f64).max(-1.0))
            }
            "unpackHalf2x16" => from_bits(bits, Scalar::Float16),
            _ => from_bits(bits, result.scalar),
        };
        value.convert(result.scalar)
    };
    Some((0..result.rows).map(decode).collect())
}

fn to_bits(value: Value, scalar: Scalar) -> u64 {
    match scalar {
        Scalar::Float16 => f16::from_f64(value.to_f64()).to_bits().into(),
        Scalar::Float => (value.to_f64() as f32).to_bits().into(),
        Scalar::Double => value.to_f64().to_bits(),
        _ => value.to_i128() as u64,
    }
}

fn from_bits(bits: u64, scalar: Scalar) -> Value {
    match scalar {
        Scalar::Float16 => Value::Float(f16::from_bits(bits as u16).to_f64()),
        Scalar::Float => Value::Float(f32::from_bits(bits as u32).into()),
        Scalar::Double => Value::Float(f64::from_bits(bits)),
        _ => Value::from_i128(bits.into(), scalar),
    }
}
