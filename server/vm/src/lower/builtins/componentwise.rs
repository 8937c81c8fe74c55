//! Functions that treat each component alone.

use std::f64::consts::{LN_2, LOG2_E, PI};

use glsl_lens_facts::Scalar;
use glsl_lens_ir::math::Arithmetic;
use glsl_lens_ir::{Function, Op, SIGN};

use super::bits;
use crate::lower::number::Number;

pub(super) fn lower<'a>(name: &str, parts: &[Number<'a>], result: Scalar) -> Option<Number<'a>> {
    Some(match (name, parts) {
        ("radians", &[x]) => x * (PI / 180.0),
        ("degrees", &[x]) => x * (180.0 / PI),
        ("sin", &[x]) => x.unary(Op::Sin),
        ("cos", &[x]) => x.unary(Op::Cos),
        ("tan", &[x]) => x.unary(Op::Sin) / x.unary(Op::Cos),
        ("asin", &[x]) => atan2(x, cosine_from_sine(x)),
        ("acos", &[x]) => atan2(cosine_from_sine(x), x),
        ("atan", &[x]) => atan2(x, x.constant(1.0)),
        ("atan", &[y, x]) => atan2(y, x),
        ("sinh", &[x]) => near_zero(x, 1.0 / 6.0, (exp(x) - exp(-x)) * 0.5),
        ("cosh", &[x]) => (exp(x) + exp(-x)) * 0.5,
        ("tanh", &[x]) => {
            // Past 10 the result is 1, and the powers would overflow.
            let power = exp(x.clamp(-10.0, 10.0) * 2.0);
            near_zero(x, -1.0 / 3.0, (power - 1.0) / (power + 1.0))
        }
        ("asinh", &[x]) => {
            let magnitude = log(x.abs() + (x * x + 1.0).sqrt());
            near_zero(x, -1.0 / 6.0, magnitude.word_op(Op::Xor, x.with(Op::And, SIGN).low))
        }
        ("acosh", &[x]) => log(x + ((x - 1.0) * (x + 1.0)).sqrt()),
        ("atanh", &[x]) => near_zero(x, 1.0 / 3.0, log((x + 1.0) / (x.constant(1.0) - x)) * 0.5),

        ("pow", &[x, y]) => pow(x, y),
        ("exp", &[x]) => exp(x),
        ("log", &[x]) => log(x),
        ("exp2", &[x]) => x.unary(Op::Exp2),
        ("log2", &[x]) => x.unary(Op::Log2),
        ("sqrt", &[x]) => x.sqrt(),
        ("inversesqrt", &[x]) => x.sqrt().reciprocal(),

        ("abs", &[x]) => x.abs(),
        ("sign", &[x]) => x
            .constant(0.0)
            .less(x)
            .choose(x.constant(1.0), x.less(0.0).choose(x.constant(-1.0), 0.0)),
        ("floor", &[x]) => x.floor(),
        ("ceil", &[x]) => x.rounding(Op::Ceil, Function::Ceil),
        ("trunc" | "truncate", &[x]) => x.rounding(Op::Trunc, Function::Trunc),
        ("round" | "roundEven", &[x]) => x.round_even(),
        ("fract", &[x]) if x.is_wide() => x - x.floor(),
        ("fract", &[x]) => x.unary(Op::Fract),
        ("mod", &[x, y]) => x - y * (x / y).floor(),
        ("min", &[x, y]) => x.min(y),
        ("max", &[x, y]) => x.max(y),
        ("clamp", &[x, low, high]) => x.clamp(low, high),
        ("mix", &[x, y, pick]) if pick.scalar == Scalar::Bool => pick.choose(y, x),
        ("mix", &[x, y, weight]) => x * (weight.constant(1.0) - weight) + y * weight,
        ("step", &[edge, x]) => x.less(edge).choose(x.constant(0.0), 1.0),
        ("smoothstep", &[low, high, x]) => {
            // The curve is flat at its ends, so the last bit of `t` does not matter there.
            let t = ((x - low) * (high - low).reciprocal()).clamp(0.0, 1.0);
            t * t * (t.constant(3.0) - t * 2.0)
        }
        ("isnan", &[x]) => x.is_nan(),
        ("isinf", &[x]) => x.abs().equals(f64::INFINITY),
        ("fma", &[a, b, c]) if a.is_wide() => a.call(Function::Fma, &[b, c]),
        ("fma", &[a, b, c]) => {
            let low = a.code.builder().apply(Op::Fma, [a.low, b.low, c.low]);
            Number { low, ..a }
        }
        ("ldexp", &[x, exponent]) => x.call(Function::Ldexp, &[exponent.convert(x.scalar)]),
        ("matrixCompMult", &[x, y]) => x * y,
        ("expect", &[x, _]) => x,

        ("lessThan", &[x, y]) => x.less(y),
        ("lessThanEqual", &[x, y]) => x.less_or_equal(y),
        ("greaterThan", &[x, y]) => y.less(x),
        ("greaterThanEqual", &[x, y]) => y.less_or_equal(x),
        ("equal", &[x, y]) => x.equals(y),
        ("notEqual", &[x, y]) => !x.equals(y),
        ("not", &[x]) => !x,
        _ => return bits::lower(name, parts, result),
    })
}

/// Functions with two results, in the order of the signature.
pub(super) fn split<'a>(name: &str, parts: &[Number<'a>]) -> Option<[Number<'a>; 2]> {
    Some(match (name, parts) {
        ("modf", &[x]) => {
            let whole = x.rounding(Op::Trunc, Function::Trunc);
            [x.equals(whole).choose(x.constant(0.0), x - whole), whole]
        }
        ("frexp", &[x]) => [x.call(Function::Significand, &[]), x.call(Function::Exponent, &[])],
        ("uaddCarry", &[x, y]) => [x + y, (x + y).less(x)],
        ("usubBorrow", &[x, y]) => [x - y, x.less(y)],
        ("umulExtended" | "imulExtended", &[x, y]) => [x.call(Function::MultiplyHigh, &[y]), x * y],
        _ => return None,
    })
}

fn exp(x: Number) -> Number {
    (x * LOG2_E).unary(Op::Exp2)
}

fn log(x: Number) -> Number {
    x.unary(Op::Log2) * LN_2
}

fn atan2<'a>(y: Number<'a>, x: Number<'a>) -> Number<'a> {
    y.word_op(Op::Atan2, x.low)
}

fn cosine_from_sine(x: Number) -> Number {
    ((x.constant(1.0) - x) * (x + 1.0)).sqrt()
}

/// An odd function whose formula cancels near zero, where its series `x + cubic * x³` does not.
fn near_zero<'a>(x: Number<'a>, cubic: f64, formula: Number<'a>) -> Number<'a> {
    x.abs().less(0.04).choose(x + x * x * x * cubic, formula)
}

fn pow<'a>(x: Number<'a>, y: Number<'a>) -> Number<'a> {
    let general = || (x.unary(Op::Log2) * y).unary(Op::Exp2);
    // Drivers multiply out small powers, and shaders rely on it for a negative `x`.
    match y.known_float() {
        Some(0.0) => x.constant(1.0),
        Some(0.5) => x.sqrt(),
        Some(1.0) => x,
        Some(2.0) => x * x,
        Some(3.0) => x * x * x,
        Some(4.0) => (x * x) * (x * x),
        Some(_) => general(),
        None => x.equals(0.0).logic(Op::MaskAnd, y.equals(0.0)).choose(x.constant(0.0), general()),
    }
}
