//! The identities that the builder applies.
//!
//! None changes how a finite number rounds. As in GPU compilers, `x * 0` and `x + 0` disregard
//! NaN and the sign of zero.

use crate::math::Arithmetic;
use crate::{Builder, Class, Inst, Op, SIGN, Value};

const ONE: u32 = 1f32.to_bits();
const MINUS_ONE: u32 = (-1f32).to_bits();

impl Builder {
    /// A simpler value that equals the operation.
    pub(crate) fn fold(&mut self, op: Op, operands: [Value; 3]) -> Option<Value> {
        let [a, b, c] = operands;
        if op == Op::Select {
            return self.fold_select(a, b, c);
        }
        if let [Some(a), Some(b), Some(c)] = operands.map(|it| self.bits(it)) {
            let bits = op.evaluate([a, b, c]);
            return Some(if op.gives_mask() { Value(bits) } else { self.constant(bits) });
        }
        match op.class() {
            Class::Logic => self.fold_logic(op, a, b),
            Class::Compare => self.fold_comparison(op, a, b),
            Class::Shuffle => self.is_uniform(a).then_some(a),
            _ if op.arity() != 2 => None,
            _ => match self.bits(b) {
                Some(bits) => self.fold_with_constant(op, a, bits),
                None => self.fold_binary(op, a, b),
            },
        }
    }

    /// The operands of `value`, if it is this operation.
    fn operands_of(&self, op: Op, value: Value) -> Option<[Value; 3]> {
        match self.program()[value] {
            Inst::Op(found, operands) if found == op => Some(operands),
            _ => None,
        }
    }

    /// The `x` of `x op constant`.
    fn left_of(&self, op: Op, value: Value, constant: u32) -> Option<Value> {
        let [left, right, _] = self.operands_of(op, value)?;
        (self.bits(right) == Some(constant)).then_some(left)
    }

    fn fold_with_constant(&mut self, op: Op, a: Value, bits: u32) -> Option<Value> {
        use Op::*;
        let number = f32::from_bits(bits);
        Some(match (op, bits) {
            (FAdd | FSub | IAdd | ISub | Or | Xor | Shl | ShrU | ShrS, 0) => a,
            (FMul | FDiv, ONE) | (IMul, 1) | (And, u32::MAX) => a,
            (FMul | IMul | And, 0) => Value::ZERO,
            (FMul | FDiv, MINUS_ONE) => self.with(Xor, a, SIGN),
            (FDiv, _) if bits << 9 == 0 && number.recip().is_normal() => {
                self.with(FMul, a, number.recip().to_bits())
            }
            (FMul, _) => self.with(FMul, self.left_of(Xor, a, SIGN)?, bits ^ SIGN),
            (IMul, _) if bits.is_power_of_two() => self.with(Shl, a, bits.ilog2()),
            (MinNumber, _) if !number.is_nan() => self.with(FMin, a, bits),
            (MaxNumber, _) if !number.is_nan() => self.with(FMax, a, bits),
            (IAdd | And | Or | Xor, _) => {
                let [inner, constant, _] = self.operands_of(op, a)?;
                self.with(op, inner, op.evaluate([self.bits(constant)?, bits, 0]))
            }
            _ => return None,
        })
    }

    fn fold_binary(&mut self, op: Op, a: Value, b: Value) -> Option<Value> {
        use Op::*;
        let negated = |value: Value| self.left_of(Xor, value, SIGN);
        Some(match (op, negated(a), negated(b)) {
            (ISub | Xor, ..) if a == b => Value::ZERO,
            (And | Or | MinNumber | MaxNumber, ..) if a == b => a,
            (MinNumber | MaxNumber, ..) => self.fold_with_constant(op, b, self.bits(a)?)?,
            (FAdd, _, Some(b)) => self.binary(FSub, a, b),
            (FAdd, Some(a), _) => self.binary(FSub, b, a),
            (FSub, _, Some(b)) => self.binary(FAdd, a, b),
            (FMul | FDiv, Some(a), Some(b)) => self.binary(op, a, b),
            (FMul, ..) if a == b => {
                let signed = self.left_of(And, a, !SIGN)?;
                self.binary(FMul, signed, signed)
            }
            _ => return None,
        })
    }

    /// Sees through a word that was made from a mask, as a `bool` is.
    fn fold_comparison(&mut self, op: Op, a: Value, b: Value) -> Option<Value> {
        let [mask, then, otherwise] = self.operands_of(Op::Select, a)?;
        let bits = self.bits(b)?;
        let holds = |side: Value| Some(Value(op.evaluate([self.bits(side)?, bits, 0])));
        let (then, otherwise) = (holds(then)?, holds(otherwise)?);
        Some(self.select(mask, then, otherwise))
    }

    fn fold_logic(&mut self, op: Op, a: Value, b: Value) -> Option<Value> {
        use Op::*;
        let inverted = |value: Value| self.left_of(MaskXor, value, 1);
        Some(match (op, a, b) {
            (MaskAnd, _, Value::ALL) | (MaskOr | MaskXor | MaskAndNot, _, Value::NONE) => a,
            (MaskAnd, _, Value::NONE) | (MaskOr, _, Value::ALL) => b,
            (MaskAndNot, Value::NONE, _) | (MaskAndNot, _, Value::ALL) => Value::NONE,
            (MaskAndNot, Value::ALL, _) => self.binary(MaskXor, b, Value::ALL),
            (MaskAnd | MaskOr, ..) if a == b => a,
            (MaskXor | MaskAndNot, ..) if a == b => Value::NONE,
            (MaskXor, _, Value::ALL) => inverted(a)?,
            _ => match (op, inverted(a), inverted(b)) {
                (MaskAnd, _, Some(b)) => self.binary(MaskAndNot, a, b),
                (MaskAnd, Some(a), _) => self.binary(MaskAndNot, b, a),
                (MaskAndNot, _, Some(b)) => self.binary(MaskAnd, a, b),
                _ => return None,
            },
        })
    }

    fn fold_select(&mut self, mask: Value, then: Value, otherwise: Value) -> Option<Value> {
        if mask == Value::ALL || then == otherwise {
            return Some(then);
        }
        if mask == Value::NONE {
            return Some(otherwise);
        }
        if let Some(inverse) = self.left_of(Op::MaskXor, mask, 1) {
            return Some(self.select(inverse, otherwise, then));
        }
        if self.program().is_mask(then) {
            let inside = self.binary(Op::MaskAnd, mask, then);
            let outside = match otherwise {
                _ if then == Value::ALL => otherwise,
                _ => self.binary(Op::MaskAndNot, otherwise, mask),
            };
            return Some(self.binary(Op::MaskOr, inside, outside));
        }
        if let Some([other, same, rest]) = self.operands_of(Op::Select, otherwise)
            && same == then
        {
            let either = self.binary(Op::MaskOr, mask, other);
            return Some(self.select(either, then, rest));
        }
        // A choice between two `bool`s stays a mask.
        if self.bits(then).is_some() && self.bits(otherwise).is_some() {
            return None;
        }
        let (then, otherwise) = (self.mask_behind(then)?, self.mask_behind(otherwise)?);
        let (chosen, one) = (self.select(mask, then, otherwise), self.constant(1));
        Some(self.select(chosen, one, Value::ZERO))
    }

    /// The mask of the lanes where a word is 1, if it is known to be 0 in all others.
    fn mask_behind(&self, word: Value) -> Option<Value> {
        if let Some(bits @ (0 | 1)) = self.bits(word) {
            return Some(Value(bits));
        }
        let [mask, then, otherwise] = self.operands_of(Op::Select, word)?;
        (self.bits(then) == Some(1) && otherwise == Value::ZERO).then_some(mask)
    }
}
