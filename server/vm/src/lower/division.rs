//! Division. Integers have no vector instruction for it, so a constant divisor is multiplied by,
//! and any other is estimated in floats.

use glsl_lens_facts::Scalar;
use glsl_lens_ir::{Function, Op, SIGN};

use super::number::Number;

pub(super) fn divide<'a>(x: Number<'a>, divisor: Number<'a>) -> Number<'a> {
    if x.is_wide() {
        return x.call(Function::Divide, &[divisor]);
    }
    if x.scalar.is_float() {
        return x.word_op(Op::FDiv, divisor.low);
    }
    by_constant(x, divisor).unwrap_or_else(|| by_estimate(x, divisor).quotient)
}

pub(super) fn remainder<'a>(x: Number<'a>, divisor: Number<'a>) -> Number<'a> {
    match by_constant(x, divisor) {
        Some(quotient) => x - quotient * divisor,
        None if x.is_wide() => x.call(Function::Remainder, &[divisor]),
        None => by_estimate(x, divisor).remainder,
    }
}

/// The quotient, if the divisor is a positive 32-bit constant.
fn by_constant<'a>(x: Number<'a>, divisor: Number<'a>) -> Option<Number<'a>> {
    let divisor = x.code.bits(divisor.low).filter(|it| (1..SIGN).contains(it))?;
    match x.scalar {
        Scalar::Uint => Some(unsigned_quotient(x, divisor)),
        Scalar::Int => {
            // All ones where `x` is negative, so that `(x ^ sign) - sign` negates just there.
            let sign = x.with(Op::ShrS, 31);
            let magnitude = ((x ^ sign) - sign).reinterpret(Scalar::Uint);
            Some((unsigned_quotient(magnitude, divisor).reinterpret(Scalar::Int) ^ sign) - sign)
        }
        _ => None,
    }
}

/// By a reciprocal of 33 bits, rounded up, whose top bit is left out and added back.
fn unsigned_quotient(x: Number, divisor: u32) -> Number {
    let shift = divisor.next_power_of_two().ilog2();
    if divisor.is_power_of_two() {
        return x.with(Op::ShrU, shift);
    }
    let reciprocal = (1u64 << (32 + shift)).div_ceil(divisor.into()) as u32;
    let high = upper_product(x, reciprocal);
    (high + (x - high).with(Op::ShrU, 1)).with(Op::ShrU, shift - 1)
}

/// The upper word of a product, from the products of halves.
fn upper_product<'a>(x: Number<'a>, factor: u32) -> Number<'a> {
    let upper = |number: Number<'a>| number.with(Op::ShrU, 16);
    let lower = |number: Number<'a>| number.with(Op::And, 0xffff);
    let factor = x.constant(factor.into());
    let middle = upper(x) * lower(factor) + upper(lower(x) * lower(factor));
    upper(x) * upper(factor) + upper(middle) + upper(lower(x) * upper(factor) + lower(middle))
}

/// Takes more off an estimate than its four roundings can add, so that it is never too high.
const SHORTFALL: f64 = 1.0 - 1.0 / (1 << 21) as f64;

struct Division<'a> {
    quotient: Number<'a>,
    remainder: Number<'a>,
}

/// Rounds toward zero. A divisor of zero gives all ones for both.
///
/// An estimate in floats gets the first 20 bits of the quotient right. A second one, of what that
/// leaves, is at most 1 too low, which the remainder then shows.
fn by_estimate<'a>(dividend: Number<'a>, divisor: Number<'a>) -> Division<'a> {
    let (scalar, is_signed) = (dividend.scalar, dividend.scalar.is_signed());
    let [dividend, divisor] = [dividend, divisor].map(|it| it.reinterpret(Scalar::Uint));
    let sign = |x: Number<'a>| if is_signed { x.with(Op::ShrS, 31) } else { x.constant(0.0) };
    let flip = |x: Number<'a>, sign: Number<'a>| x.word_op(Op::Xor, sign.low) - sign;
    // No magnitude of a signed number is above 2³¹, which is only converted with the wrong sign.
    let float = |x: Number<'a>| match is_signed {
        true => x.unary(Op::IntToFloat).with(Op::And, !SIGN).reinterpret(Scalar::Float),
        false => x.convert(Scalar::Float),
    };
    let whole = |x: Number<'a>| x.unary(Op::FloatToInt).reinterpret(Scalar::Uint);

    let (a, b) = (flip(dividend, sign(dividend)), flip(divisor, sign(divisor)));
    let reciprocal = a.code.constant(Scalar::Float, SHORTFALL) / float(b);
    // It is halved on the way to fit a signed integer.
    let first = whole(float(a) * (reciprocal * 0.5)).with(Op::Shl, 1);
    let quotient = first + whole(float(a - first * b) * reciprocal);
    let rest = a - quotient * b;
    let remainder = rest.min(rest - b);
    let quotient = quotient + (rest - remainder).min(1.0);

    let finish = |x: Number<'a>, sign: Number<'a>| {
        let result = b.equals(0.0).choose(x.constant(u32::MAX.into()), flip(x, sign));
        result.reinterpret(scalar).wrapped()
    };
    Division {
        quotient: finish(quotient, sign(dividend).word_op(Op::Xor, sign(divisor).low)),
        remainder: finish(remainder, sign(dividend)),
    }
}
