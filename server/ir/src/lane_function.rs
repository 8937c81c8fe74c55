//! Arithmetic that has no vector instruction: 64-bit numbers and bit tricks.

use glsl_lens_facts::Scalar;
use half::f16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Add,
    Subtract,
    Multiply,
    /// Integer division by zero gives all ones, as on most hardware.
    Divide,
    Remainder,
    Min,
    Max,
    Fma,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    RoundEven,
    ShiftLeft,
    ShiftRight,
    Equal,
    Less,
    LessOrEqual,
    Convert(Scalar),
    /// The upper word of a product of two words.
    MultiplyHigh,
    BitCount,
    BitReverse,
    FindLsb,
    FindMsb,
    /// `frexp`'s two results. The exponent is a float here, as it is for `Ldexp`.
    Significand,
    Exponent,
    Ldexp,
    PackHalf,
    UnpackHalf,
}

/// A function of up to three numbers of one type. A 64-bit number is two words, low half first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LaneFunction {
    pub function: Function,
    pub scalar: Scalar,
}

impl LaneFunction {
    pub fn result(self) -> Scalar {
        match self.function {
            Function::Equal | Function::Less | Function::LessOrEqual => Scalar::Bool,
            Function::Convert(to) => to,
            Function::PackHalf => Scalar::Uint,
            Function::UnpackHalf => Scalar::Float,
            Function::BitCount | Function::FindLsb | Function::FindMsb => Scalar::Int,
            _ => self.scalar,
        }
    }

    #[inline]
    pub fn operand_words(self) -> usize {
        if self.scalar.bits() == 64 { 2 } else { 1 }
    }

    pub fn result_words(self) -> usize {
        if self.result().bits() == 64 { 2 } else { 1 }
    }

    /// From the bits of the operands to those of the result.
    #[inline(always)]
    pub fn evaluate(self, [a, b, c]: [u64; 3]) -> u64 {
        let single = |bits: u64| f64::from(f32::from_bits(bits as u32));
        let signed = |bits: u64| i128::from(bits as i32);
        match self.scalar {
            Scalar::Double => self.of_floats([a, b, c].map(f64::from_bits)),
            Scalar::Float | Scalar::Float16 => self.of_floats([a, b, c].map(single)),
            Scalar::Int64 => self.of_integers((a as i64).into(), (b as i64).into()),
            scalar if scalar.is_signed() => self.of_integers(signed(a), signed(b)),
            _ => self.of_integers(a.into(), b.into()),
        }
    }

    #[inline(always)]
    fn of_floats(self, [x, y, z]: [f64; 3]) -> u64 {
        let result = match self.function {
            Function::Equal => return (x == y).into(),
            Function::Less => return (x < y).into(),
            Function::LessOrEqual => return (x <= y).into(),
            Function::PackHalf => return f16::from_f32(x as f32).to_bits().into(),
            Function::Convert(to) if to.is_integer() => return x as i128 as u64,
            Function::Add => x + y,
            Function::Subtract => x - y,
            Function::Multiply => x * y,
            Function::Divide => x / y,
            Function::Min => x.min(y),
            Function::Max => x.max(y),
            Function::Fma => x.mul_add(y, z),
            Function::Sqrt => x.sqrt(),
            Function::Floor => x.floor(),
            Function::Ceil => x.ceil(),
            Function::Trunc => x.trunc(),
            Function::RoundEven => x.round_ties_even(),
            Function::Significand => scale(x, -exponent(x)),
            Function::Exponent => exponent(x).into(),
            Function::Ldexp => scale(x, y as i32),
            _ => x,
        };
        if self.result() == Scalar::Double {
            result.to_bits()
        } else {
            (result as f32).to_bits().into()
        }
    }

    #[inline(always)]
    fn of_integers(self, x: i128, y: i128) -> u64 {
        let result = match self.function {
            Function::Convert(Scalar::Double) => return (x as f64).to_bits(),
            Function::Convert(to) if to.is_float() => return (x as f32).to_bits().into(),
            Function::UnpackHalf => return f16::from_bits(x as u16).to_f32().to_bits().into(),
            Function::Add => x + y,
            Function::Subtract => x - y,
            Function::Multiply => x.wrapping_mul(y),
            Function::Divide => x.checked_div(y).unwrap_or(-1),
            Function::Remainder => x.checked_rem(y).unwrap_or(-1),
            Function::Min => x.min(y),
            Function::Max => x.max(y),
            Function::ShiftLeft => x << (y & 63),
            Function::ShiftRight => x >> (y & 63),
            Function::Equal => (x == y).into(),
            Function::Less => (x < y).into(),
            Function::LessOrEqual => (x <= y).into(),
            Function::MultiplyHigh => x.wrapping_mul(y) >> 32,
            Function::BitCount => (x & ((1 << self.scalar.bits()) - 1)).count_ones().into(),
            Function::BitReverse => (x as u32).reverse_bits().into(),
            Function::FindLsb if x == 0 => -1,
            Function::FindLsb => x.trailing_zeros().into(),
            Function::FindMsb => x.max(!x).checked_ilog2().map_or(-1, i128::from),
            _ => x,
        };
        result as u64
    }
}

/// The power of two that leaves a significand from 0.5 up to 1.
fn exponent(x: f64) -> i32 {
    if x.is_subnormal() {
        return exponent(scale(x, 64)) - 64;
    }
    if x.is_normal() { (x.to_bits() >> 52 & 0x7ff) as i32 - 1022 } else { 0 }
}

/// `x` times two to the `power`, in steps that stay in range.
fn scale(x: f64, power: i32) -> f64 {
    let power = power.clamp(-2400, 2400);
    let two_to = |power: i32| f64::from_bits(((power + 1023) as u64) << 52);
    x * two_to(power / 3) * two_to(power / 3) * two_to(power - power / 3 * 2)
}
