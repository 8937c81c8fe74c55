//! Division. Integers have no vector instruction for it, so a constant divisor is multiplied by.

use glsl_lens_facts::Scalar;
use glsl_lens_ir::{Function, Op, SIGN};

use super::number::Number;

pub(super) fn divide<'a>(x: Number<'a>, divisor: Number<'a>) -> Number<'a> {
    if x.scalar.is_float() && !x.is_wide() {
        return x.word_op(Op::FDiv, divisor.low);
    }
    by_constant(x, divisor).unwrap_or_else(|| x.call(Function::Divide, &[divisor]))
}

pub(super) fn remainder<'a>(x: Number<'a>, divisor: Number<'a>) -> Number<'a> {
    match by_constant(x, divisor) {
        Some(quotient) => x - quotient * divisor,
        None => x.call(Function::Remainder, &[divisor]),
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
