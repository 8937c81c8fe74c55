//! Arithmetic on one component of any scalar type, which builds instructions as it is written.

use std::cell::{RefCell, RefMut};
use std::ops;

use glsl_lens_facts::Scalar;
use glsl_lens_ir::math::Arithmetic;
use glsl_lens_ir::{Builder, Function, LaneFunction, Op, Routine, SIGN, Value};
use smallvec::SmallVec;

use super::division;
use crate::shape::{encode, scalar_words, value_of};

/// The words of a value, in the order of its components.
pub(super) type Words = SmallVec<[Value; 4]>;

/// A builder that many numbers can refer to.
#[derive(Default)]
pub(super) struct Code(RefCell<Builder>);

impl Code {
    pub(super) fn builder(&self) -> RefMut<'_, Builder> {
        self.0.borrow_mut()
    }

    pub(super) fn into_builder(self) -> Builder {
        self.0.into_inner()
    }

    pub(super) fn op(&self, op: Op, a: Value, b: Value) -> Value {
        self.builder().binary(op, a, b)
    }

    pub(super) fn word(&self, bits: u32) -> Value {
        self.builder().constant(bits)
    }

    pub(super) fn bits(&self, value: Value) -> Option<u32> {
        self.builder().bits(value)
    }

    pub(super) fn select(&self, mask: Value, then: Value, otherwise: Value) -> Value {
        self.builder().select(mask, then, otherwise)
    }

    /// The number in the first one or two words.
    pub(super) fn number(&self, scalar: Scalar, words: &[Value]) -> Number<'_> {
        let high = if scalar.bits() == 64 { words[1] } else { Value::ZERO };
        Number { code: self, scalar, low: words[0], high }
    }

    pub(super) fn constant(&self, scalar: Scalar, number: f64) -> Number<'_> {
        let words: Words =
            encode(scalar, value_of(scalar, number)).map(|it| self.word(it)).collect();
        self.number(scalar, &words)
    }

    /// The `bool` that is true in the lanes of a mask.
    pub(super) fn truth(&self, mask: Value) -> Number<'_> {
        self.number(Scalar::Bool, &[self.select(mask, self.word(1), Value::ZERO)])
    }
}

/// A `bool` is true when its word is not 0. Integers below 32 bits are kept extended to 32, and
/// 16-bit floats are computed as 32-bit ones.
#[derive(Clone, Copy)]
pub(super) struct Number<'a> {
    pub(super) code: &'a Code,
    pub(super) scalar: Scalar,
    pub(super) low: Value,
    pub(super) high: Value,
}

/// A number, or a literal that takes the type of the number beside it.
pub(super) trait Operand<'a>: Copy {
    fn beside(self, other: Number<'a>) -> Number<'a>;
}

impl<'a> Operand<'a> for Number<'a> {
    fn beside(self, _: Number<'a>) -> Number<'a> {
        self
    }
}

impl<'a> Operand<'a> for f64 {
    fn beside(self, other: Number<'a>) -> Number<'a> {
        other.constant(self)
    }
}

impl<'a> Number<'a> {
    pub(super) fn words(self) -> impl Iterator<Item = Value> + use<> {
        [self.low, self.high].into_iter().take(scalar_words(self.scalar) as usize)
    }

    pub(super) fn constant(self, number: f64) -> Number<'a> {
        self.code.constant(self.scalar, number)
    }

    /// Its value, if it is a constant `float`.
    pub(super) fn known_float(self) -> Option<f32> {
        self.code.bits(self.low).filter(|_| self.scalar == Scalar::Float).map(f32::from_bits)
    }

    pub(super) fn is_wide(self) -> bool {
        self.scalar.bits() == 64
    }

    /// The same bits as another type.
    pub(super) fn reinterpret(self, scalar: Scalar) -> Number<'a> {
        Number { scalar, ..self }
    }

    /// An operation on the low word alone.
    pub(super) fn word_op(self, op: Op, other: Value) -> Number<'a> {
        Number { low: self.code.op(op, self.low, other), ..self }
    }

    pub(super) fn with(self, op: Op, bits: u32) -> Number<'a> {
        self.word_op(op, self.code.word(bits))
    }

    pub(super) fn unary(self, op: Op) -> Number<'a> {
        self.word_op(op, self.low)
    }

    /// A function of this number and others of its type, computed lane by lane.
    pub(super) fn call(self, function: Function, others: &[Number]) -> Number<'a> {
        let function = LaneFunction { function, scalar: self.scalar };
        let arguments: Words =
            self.words().chain(others.iter().flat_map(|it| it.words())).collect();
        let words = self.code.builder().call(Routine::Lane(function), Value::ALL, &arguments);
        self.code.number(function.result(), &words).wrapped()
    }

    /// Drops the bits that a narrow integer does not have.
    pub(super) fn wrapped(self) -> Number<'a> {
        let spare = 32u32.saturating_sub(self.scalar.bits());
        match self.scalar {
            Scalar::Int8 | Scalar::Int16 => self.with(Op::Shl, spare).with(Op::ShrS, spare),
            Scalar::Uint8 | Scalar::Uint16 => self.with(Op::And, u32::MAX >> spare),
            _ => self,
        }
    }

    /// The operations are for floats, signed and unsigned integers.
    fn arithmetic(
        self,
        other: impl Operand<'a>,
        wide: Function,
        [float, signed, unsigned]: [Op; 3],
    ) -> Number<'a> {
        let other = other.beside(self);
        match self.scalar {
            _ if self.is_wide() => self.call(wide, &[other]),
            scalar if scalar.is_float() => self.word_op(float, other.low),
            scalar => self
                .word_op(if scalar.is_signed() { signed } else { unsigned }, other.low)
                .wrapped(),
        }
    }

    fn bitwise(self, op: Op, other: impl Operand<'a>) -> Number<'a> {
        let other = other.beside(self);
        Number { high: self.code.op(op, self.high, other.high), ..self.word_op(op, other.low) }
    }

    fn shift(self, count: impl Operand<'a>, is_left: bool) -> Number<'a> {
        let count = count.beside(self);
        if self.is_wide() {
            let function = if is_left { Function::ShiftLeft } else { Function::ShiftRight };
            return self.call(function, &[count.reinterpret(self.scalar)]);
        }
        let right = if self.scalar.is_signed() { Op::ShrS } else { Op::ShrU };
        self.word_op(if is_left { Op::Shl } else { right }, count.with(Op::And, 31).low).wrapped()
    }

    pub(super) fn min(self, other: impl Operand<'a>) -> Number<'a> {
        self.arithmetic(other, Function::Min, [Op::MinNumber, Op::IMin, Op::UMin])
    }

    pub(super) fn max(self, other: impl Operand<'a>) -> Number<'a> {
        self.arithmetic(other, Function::Max, [Op::MaxNumber, Op::IMax, Op::UMax])
    }

    pub(super) fn clamp(self, low: impl Operand<'a>, high: impl Operand<'a>) -> Number<'a> {
        self.max(low).min(high)
    }

    /// An operation on floats, with its twin for doubles.
    pub(super) fn rounding(self, op: Op, wide: Function) -> Number<'a> {
        if self.is_wide() { self.call(wide, &[]) } else { self.unary(op) }
    }

    pub(super) fn floor(self) -> Number<'a> {
        self.rounding(Op::Floor, Function::Floor)
    }

    pub(super) fn round_even(self) -> Number<'a> {
        self.rounding(Op::RoundEven, Function::RoundEven)
    }

    pub(super) fn sqrt(self) -> Number<'a> {
        self.rounding(Op::Sqrt, Function::Sqrt)
    }

    pub(super) fn reciprocal(self) -> Number<'a> {
        self.constant(1.0) / self
    }

    /// An operation on the word of a float that holds its sign.
    fn on_sign_word(self, op: Op, bits: u32) -> Number<'a> {
        match self.is_wide() {
            true => Number { high: self.code.op(op, self.high, self.code.word(bits)), ..self },
            false => self.with(op, bits),
        }
    }

    pub(super) fn abs(self) -> Number<'a> {
        if self.scalar.is_float() { self.on_sign_word(Op::And, !SIGN) } else { self.max(-self) }
    }

    /// The lanes where a `bool` is true.
    pub(super) fn mask(self) -> Value {
        self.code.op(Op::INe, self.low, Value::ZERO)
    }

    /// `then` where this `bool` is true, and `otherwise` elsewhere.
    pub(super) fn choose(self, then: Number<'a>, otherwise: impl Operand<'a>) -> Number<'a> {
        let (mask, otherwise, code) = (self.mask(), otherwise.beside(then), self.code);
        let (low, high) = (
            code.select(mask, then.low, otherwise.low),
            code.select(mask, then.high, otherwise.high),
        );
        Number { low, high, ..then }
    }

    pub(super) fn logic(self, op: Op, other: Number<'a>) -> Number<'a> {
        self.code.truth(self.code.op(op, self.mask(), other.mask()))
    }

    pub(super) fn equals(self, other: impl Operand<'a>) -> Number<'a> {
        let other = other.beside(self);
        match self.scalar {
            Scalar::Bool => !self.logic(Op::MaskXor, other),
            _ if self.is_wide() => self.call(Function::Equal, &[other]),
            scalar => self.test(if scalar.is_float() { Op::FEq } else { Op::IEq }, other),
        }
    }

    pub(super) fn less(self, other: impl Operand<'a>) -> Number<'a> {
        let other = other.beside(self);
        match self.scalar {
            _ if self.is_wide() => self.call(Function::Less, &[other]),
            Scalar::Uint => self.with(Op::Xor, SIGN).test(Op::ILt, other.with(Op::Xor, SIGN)),
            scalar => self.test(if scalar.is_float() { Op::FLt } else { Op::ILt }, other),
        }
    }

    pub(super) fn less_or_equal(self, other: impl Operand<'a>) -> Number<'a> {
        let other = other.beside(self);
        match self.scalar {
            _ if self.is_wide() => self.call(Function::LessOrEqual, &[other]),
            scalar if scalar.is_float() => self.test(Op::FLe, other),
            _ => !other.less(self),
        }
    }

    pub(super) fn is_nan(self) -> Number<'a> {
        !self.equals(self)
    }

    fn test(self, op: Op, other: Number<'a>) -> Number<'a> {
        self.code.truth(self.code.op(op, self.low, other.low))
    }

    pub(super) fn convert(self, to: Scalar) -> Number<'a> {
        const HALF_RANGE: f64 = SIGN as f64;
        let converted = match (self.scalar, to) {
            (from, _) if from == to => return self,
            (_, Scalar::Bool) => !self.equals(0.0),
            (Scalar::Bool, _) => self.choose(self.code.constant(to, 1.0), 0.0),
            _ if self.is_wide() || to.bits() == 64 => self.call(Function::Convert(to), &[]),
            (from, _) if from.is_float() == to.is_float() => self,
            (Scalar::Uint, _) => {
                let [high, low] = [self.with(Op::ShrU, 16), self.with(Op::And, 0xffff)]
                    .map(|half| half.unary(Op::IntToFloat).reinterpret(Scalar::Float));
                high * 65536.0 + low
            }
            (_, Scalar::Uint) => {
                let large = (self - HALF_RANGE).unary(Op::FloatToInt).with(Op::Xor, SIGN);
                self.less(HALF_RANGE).choose(self.unary(Op::FloatToInt), large)
            }
            _ => self.unary(if to.is_float() { Op::IntToFloat } else { Op::FloatToInt }),
        };
        converted.reinterpret(to).wrapped()
    }
}

macro_rules! operators {
    ($($name:ident::$method:ident($a:ident, $b:ident) => $body:expr;)*) => {$(
        impl<'a, T: Operand<'a>> ops::$name<T> for Number<'a> {
            type Output = Number<'a>;

            fn $method(self, $b: T) -> Number<'a> {
                let $a = self;
                $body
            }
        }
    )*};
}

operators! {
    Add::add(a, b) => a.arithmetic(b, Function::Add, [Op::FAdd, Op::IAdd, Op::IAdd]);
    Sub::sub(a, b) => a.arithmetic(b, Function::Subtract, [Op::FSub, Op::ISub, Op::ISub]);
    Mul::mul(a, b) => a.arithmetic(b, Function::Multiply, [Op::FMul, Op::IMul, Op::IMul]);
    Div::div(a, b) => division::divide(a, b.beside(a));
    Rem::rem(a, b) => division::remainder(a, b.beside(a));
    BitAnd::bitand(a, b) => a.bitwise(Op::And, b);
    BitOr::bitor(a, b) => a.bitwise(Op::Or, b);
    BitXor::bitxor(a, b) => a.bitwise(Op::Xor, b);
    Shl::shl(a, b) => a.shift(b, true);
    Shr::shr(a, b) => a.shift(b, false);
}

impl<'a> ops::Neg for Number<'a> {
    type Output = Number<'a>;

    fn neg(self) -> Number<'a> {
        if self.scalar.is_float() {
            self.on_sign_word(Op::Xor, SIGN)
        } else {
            self.constant(0.0) - self
        }
    }
}

/// Logical for a `bool`, and bitwise for an integer.
impl<'a> ops::Not for Number<'a> {
    type Output = Number<'a>;

    fn not(self) -> Number<'a> {
        match self.scalar {
            Scalar::Bool => self.code.truth(self.code.op(Op::MaskXor, self.mask(), Value::ALL)),
            _ => (self ^ -1.0).wrapped(),
        }
    }
}
