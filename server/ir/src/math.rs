//! The compound operations, written once for constants, vectors and instructions alike, so that
//! every back end gives the same bits. The polynomials are minimax fits.

use std::f32::consts::{FRAC_1_PI, FRAC_1_SQRT_2, FRAC_PI_2, PI};

use crate::{Op, SIGN};

/// Something that can do the primitive operations.
pub trait Arithmetic {
    type Word: Copy;

    fn constant(&mut self, bits: u32) -> Self::Word;

    /// An operation of [`Class::Word`](crate::Class::Word). It ignores operands past its arity.
    fn apply(&mut self, op: Op, operands: [Self::Word; 3]) -> Self::Word;

    /// The first choice where the comparison holds, and the second elsewhere.
    fn choose(
        &mut self,
        test: Op,
        compared: [Self::Word; 2],
        choices: [Self::Word; 2],
    ) -> Self::Word;

    #[inline(always)]
    fn float(&mut self, number: f32) -> Self::Word {
        self.constant(number.to_bits())
    }

    #[inline(always)]
    fn unary(&mut self, op: Op, a: Self::Word) -> Self::Word {
        self.apply(op, [a, a, a])
    }

    #[inline(always)]
    fn binary(&mut self, op: Op, a: Self::Word, b: Self::Word) -> Self::Word {
        self.apply(op, [a, b, b])
    }

    /// A binary operation whose second operand is a constant.
    #[inline(always)]
    fn with(&mut self, op: Op, a: Self::Word, bits: u32) -> Self::Word {
        let b = self.constant(bits);
        self.binary(op, a, b)
    }
}

/// Arithmetic on one lane.
pub(crate) struct Scalars;

impl Arithmetic for Scalars {
    type Word = u32;

    fn constant(&mut self, bits: u32) -> u32 {
        bits
    }

    fn apply(&mut self, op: Op, operands: [u32; 3]) -> u32 {
        op.evaluate_primitive(operands)
    }

    fn choose(&mut self, test: Op, [a, b]: [u32; 2], choices: [u32; 2]) -> u32 {
        choices[usize::from(test.evaluate_primitive([a, b, b]) == 0)]
    }
}

/// An operation of [`Class::Compound`](crate::Class::Compound) or `Word`, on one or two operands.
#[inline(always)]
pub fn expand<A: Arithmetic>(m: &mut A, op: Op, a: A::Word, b: A::Word) -> A::Word {
    match op {
        Op::Fract => fract(m, a),
        Op::Sin => sin(m, a),
        Op::Cos => cos(m, a),
        Op::Exp2 => exp2(m, a),
        Op::Log2 => log2(m, a),
        Op::MinNumber | Op::MaxNumber => extreme_number(m, op, a, b),
        Op::Atan2 => atan2(m, a, b),
        _ => m.binary(op, a, b),
    }
}

#[inline(always)]
pub fn fract<A: Arithmetic>(m: &mut A, x: A::Word) -> A::Word {
    let whole = m.unary(Op::Floor, x);
    m.binary(Op::FSub, x, whole)
}

/// [`Op::MinNumber`] or [`Op::MaxNumber`].
#[inline(always)]
pub fn extreme_number<A: Arithmetic>(m: &mut A, op: Op, a: A::Word, b: A::Word) -> A::Word {
    let plain = m.binary(if op == Op::MinNumber { Op::FMin } else { Op::FMax }, a, b);
    m.choose(Op::FEq, [b, b], [plain, a])
}

/// The coefficients rise from the constant term.
#[inline(always)]
fn polynomial<A: Arithmetic, const N: usize>(m: &mut A, x: A::Word, terms: [f32; N]) -> A::Word {
    let mut sum = m.float(terms[N - 1]);
    for power in (0..N - 1).rev() {
        let term = m.float(terms[power]);
        sum = m.apply(Op::Fma, [sum, x, term]);
    }
    sum
}

/// It keeps NaN.
#[inline(always)]
fn clamp<A: Arithmetic>(m: &mut A, x: A::Word, low: f32, high: f32) -> A::Word {
    let (low, high) = (m.float(low), m.float(high));
    let raised = m.binary(Op::FMax, low, x);
    m.binary(Op::FMin, high, raised)
}

/// The sine of `angle - turns * pi`, which must be within a right angle or so, negated where the
/// lowest bit of `parity` is set. It is exact to the last bits near its zeros too, which hashes need.
#[inline(always)]
fn reduced_sine<A: Arithmetic>(
    m: &mut A,
    angle: A::Word,
    turns: A::Word,
    parity: A::Word,
) -> A::Word {
    const PI_EXCESS: f32 = (PI as f64 - std::f64::consts::PI) as f32;
    let (high, low) = (m.float(-PI), m.float(PI_EXCESS));
    let rough = m.apply(Op::Fma, [turns, high, angle]);
    let x = m.apply(Op::Fma, [turns, low, rough]);
    let square = m.binary(Op::FMul, x, x);
    let terms = [-0.16666667, 0.00833335, -0.00019842882, 2.7612834e-6, -2.5207509e-8];
    let (series, cube) = (polynomial(m, square, terms), m.binary(Op::FMul, square, x));
    let sine = m.apply(Op::Fma, [series, cube, x]);
    let sign = m.with(Op::Shl, parity, 31);
    let signed = m.binary(Op::Xor, sine, sign);
    clamp(m, signed, -1.0, 1.0)
}

#[inline(always)]
fn sin<A: Arithmetic>(m: &mut A, angle: A::Word) -> A::Word {
    // Adding this leaves a small number's nearest integer in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let (scale, rounder) = (m.float(FRAC_1_PI), m.float(ROUNDER));
    let rounded = m.apply(Op::Fma, [angle, scale, rounder]);
    let turns = m.binary(Op::FSub, rounded, rounder);
    reduced_sine(m, angle, turns, rounded)
}

#[inline(always)]
fn cos<A: Arithmetic>(m: &mut A, angle: A::Word) -> A::Word {
    let scaled = m.with(Op::FMul, angle, FRAC_1_PI.to_bits());
    let whole = m.unary(Op::Ceil, scaled);
    let turns = m.with(Op::FSub, whole, 0.5f32.to_bits());
    let parity = m.unary(Op::FloatToInt, whole);
    reduced_sine(m, angle, turns, parity)
}

#[inline(always)]
fn exp2<A: Arithmetic>(m: &mut A, x: A::Word) -> A::Word {
    // The ends give the exponent bits of zero and of infinity.
    let x = clamp(m, x, -127.0, 128.0);
    let whole = m.unary(Op::Floor, x);
    let fraction = m.binary(Op::FSub, x, whole);
    let exponent = m.unary(Op::FloatToInt, whole);
    let biased = m.with(Op::IAdd, exponent, 127);
    let scale = m.with(Op::Shl, biased, 23);
    let terms = [1.0, 0.6931513, 0.24016458, 0.055799585, 0.009017374, 0.0018670034];
    let power = polynomial(m, fraction, terms);
    m.binary(Op::FMul, power, scale)
}

#[inline(always)]
pub fn log2<A: Arithmetic>(m: &mut A, x: A::Word) -> A::Word {
    // The mantissa is brought between the roots of 1/2 and 2.
    let shifted = m.with(Op::ISub, x, FRAC_1_SQRT_2.to_bits());
    let exponent = m.with(Op::ShrS, shifted, 23);
    let exponent_bits = m.with(Op::And, shifted, 0xff80_0000);
    let mantissa = m.binary(Op::ISub, x, exponent_bits);
    let one = m.float(1.0);
    let (below, above) = (m.binary(Op::FSub, mantissa, one), m.binary(Op::FAdd, mantissa, one));
    let ratio = m.binary(Op::FDiv, below, above);
    let square = m.binary(Op::FMul, ratio, ratio);
    let series = polynomial(m, square, [2.88539, 0.9618218, 0.5746047, 0.47994283]);
    let whole = m.unary(Op::IntToFloat, exponent);
    let result = m.apply(Op::Fma, [series, ratio, whole]);

    let (zero, infinity) = (m.float(0.0), m.float(f32::INFINITY));
    let (nan, negative_infinity) = (m.float(f32::NAN), m.float(f32::NEG_INFINITY));
    let finite = m.choose(Op::FLt, [x, infinity], [result, x]);
    let edge = m.choose(Op::FEq, [x, zero], [negative_infinity, nan]);
    m.choose(Op::FLe, [x, zero], [edge, finite])
}

#[inline(always)]
fn atan2<A: Arithmetic>(m: &mut A, y: A::Word, x: A::Word) -> A::Word {
    let (across, up) = (m.with(Op::And, x, !SIGN), m.with(Op::And, y, !SIGN));
    let (small, large) = (m.binary(Op::FMin, up, across), m.binary(Op::FMax, across, up));
    let (zero, one) = (m.float(0.0), m.float(1.0));
    let quotient = m.binary(Op::FDiv, small, large);
    // Two zeros give 0, and two infinities 1.
    let diagonal = m.choose(Op::FEq, [large, zero], [zero, one]);
    let slope = m.choose(Op::FEq, [small, large], [diagonal, quotient]);
    let square = m.binary(Op::FMul, slope, slope);
    #[rustfmt::skip]
    let terms = [
        -0.33333153, 0.19993769, -0.14211023, 0.1066588,
        -0.075519525, 0.04320879, -0.016366042, 0.00292022,
    ];
    let (series, cube) = (polynomial(m, square, terms), m.binary(Op::FMul, square, slope));
    let octant = m.apply(Op::Fma, [series, cube, slope]);
    let (right_angle, straight) = (m.float(FRAC_PI_2), m.float(PI));
    let steep = m.binary(Op::FSub, right_angle, octant);
    let quadrant = m.choose(Op::FLt, [across, up], [steep, octant]);
    let mirrored = m.binary(Op::FSub, straight, quadrant);
    let half = m.choose(Op::FLt, [x, zero], [mirrored, quadrant]);
    let sign = m.with(Op::And, y, SIGN);
    m.binary(Op::Xor, half, sign)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn evaluate(op: Op, a: f32, b: f32) -> f32 {
        f32::from_bits(op.evaluate([a.to_bits(), b.to_bits(), 0]))
    }

    /// The largest error over a range, relative where the result is above `floor`.
    fn worst(op: Op, low: f32, high: f32, floor: f64, exact: fn(f64) -> f64) -> f64 {
        let error = |step: u16| {
            let x = low + (high - low) * f32::from(step) / 20_000.0;
            let wanted = exact(x.into());
            (f64::from(evaluate(op, x, -0.7)) - wanted).abs() / wanted.abs().max(floor)
        };
        (0..=20_000).map(error).fold(0.0, f64::max)
    }

    #[test]
    fn functions_are_good_to_the_last_bits() {
        assert!(worst(Op::Sin, -4.0, 4.0, 1e-9, f64::sin) < 1.5e-7);
        assert!(worst(Op::Sin, -1e5, 1e5, 1.0, f64::sin) < 1.5e-7);
        assert!(worst(Op::Cos, -4.0, 4.0, 1e-9, f64::cos) < 1.5e-7);
        assert!(worst(Op::Cos, -1e5, 1e5, 1.0, f64::cos) < 1.5e-7);
        assert!(worst(Op::Exp2, -120.0, 127.0, 0.0, f64::exp2) < 2e-7);
        assert!(worst(Op::Log2, 1e-3, 4.0, 1e-9, f64::log2) < 3e-7);
        assert!(worst(Op::Atan2, -9.0, 9.0, 1e-9, |y| y.atan2(-0.7)) < 2e-7);
    }

    #[test]
    fn edges_are_exact() {
        assert_eq!(evaluate(Op::Cos, 0.0, 0.0), 1.0);
        assert_eq!(evaluate(Op::Exp2, 3.0, 0.0), 8.0);
        assert_eq!(evaluate(Op::Exp2, f32::NEG_INFINITY, 0.0), 0.0);
        assert_eq!(evaluate(Op::Exp2, 200.0, 0.0), f32::INFINITY);
        assert_eq!(evaluate(Op::Log2, 0.25, 0.0), -2.0);
        assert_eq!(evaluate(Op::Log2, -0.0, 0.0), f32::NEG_INFINITY);
        assert_eq!(evaluate(Op::Atan2, 0.0, 0.0), 0.0);
        assert_eq!(evaluate(Op::MinNumber, 2.0, f32::NAN), 2.0);
        assert!(evaluate(Op::Log2, -1.0, 0.0).is_nan());
        for op in [Op::Sin, Op::Cos] {
            assert!(evaluate(op, 1e9, 0.0).abs() <= 1.0);
        }
        for op in [Op::Sin, Op::Cos, Op::Exp2, Op::Log2, Op::Atan2] {
            assert!(evaluate(op, f32::NAN, 1.0).is_nan(), "{op:?}");
        }
    }
}
