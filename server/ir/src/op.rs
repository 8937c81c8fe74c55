//! The pure operations, and what each gives for one lane.

use crate::math::{self, Scalars};

/// The sign bit of a float. Negation and `abs` are bit operations with it.
pub const SIGN: u32 = 1 << 31;

/// What an operation takes and gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Words to a word, in about one machine instruction.
    Word,
    /// Words to a word, defined by [`math::expand`] in terms of the other operations.
    Compound,
    /// A word from another lane of the quad.
    Shuffle,
    /// Two words to a mask.
    Compare,
    /// Two masks to a mask.
    Logic,
    /// A mask, the word for the lanes in it, and the word for the others.
    Select,
}

macro_rules! ops {
    ($($class:ident $arity:literal: $($(#[$doc:meta])* $name:ident)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Op { $($($(#[$doc])* $name,)*)* }

        impl Op {
            /// In the order of their numbers.
            pub const ALL: &[Op] = &[$($(Op::$name,)*)*];

            #[inline]
            pub const fn class(self) -> Class {
                match self { $($(Op::$name)|* => Class::$class,)* }
            }

            #[inline]
            pub const fn arity(self) -> usize {
                match self { $($(Op::$name)|* => $arity,)* }
            }
        }
    };
}

ops! {
    Word 1: Sqrt Floor Ceil Trunc RoundEven IntToFloat
        /// Toward zero. NaN and numbers out of range give `i32::MIN`.
        FloatToInt;
    Word 2: FAdd FSub FMul FDiv
        /// `if a < b { a } else { b }`, so any NaN gives `b`.
        FMin
        /// `if a > b { a } else { b }`, so any NaN gives `b`.
        FMax
        IAdd ISub IMul IMin IMax UMin UMax And Or Xor
        /// All shifts need a count below 32.
        Shl ShrU ShrS;
    Word 3:
        /// `a * b + c`, rounded once.
        Fma;
    Compound 1: Fract Sin Cos Exp2 Log2;
    Compound 2:
        /// As [`Op::FMin`], but a number wins over NaN.
        MinNumber
        MaxNumber
        /// The angle of the point (`b`, `a`).
        Atan2;
    Shuffle 1:
        /// Lanes 0, 0, 2, 2.
        QuadLeft
        /// Lanes 1, 1, 3, 3.
        QuadRight
        /// Lanes 0, 1, 0, 1.
        QuadBottom
        /// Lanes 2, 3, 2, 3.
        QuadTop;
    Compare 2: FEq
        /// The only comparison that holds for NaN.
        FNe
        FLt FLe IEq INe ILt;
    Logic 2: MaskAnd MaskOr MaskXor
        /// `a & !b`.
        MaskAndNot;
    Select 3: Select;
}

impl Op {
    pub fn gives_mask(self) -> bool {
        matches!(self.class(), Class::Compare | Class::Logic)
    }

    pub fn is_commutative(self) -> bool {
        use Op::*;
        matches!(self, FAdd | FMul | IAdd | IMul | IMin | IMax | UMin | UMax | And | Or | Xor)
            || matches!(self, FEq | FNe | IEq | INe | MaskAnd | MaskOr | MaskXor)
    }

    /// Roughly, in additions.
    pub fn cost(self) -> u32 {
        match self {
            Op::Sin | Op::Cos | Op::Exp2 | Op::Log2 => 6,
            Op::Atan2 => 10,
            Op::FDiv | Op::Sqrt => 3,
            _ => 1,
        }
    }

    /// The result when all lanes have these operands. A mask is 0 or 1.
    pub fn evaluate(self, operands: [u32; 3]) -> u32 {
        match self.class() {
            Class::Compound => math::expand(&mut Scalars, self, operands[0], operands[1]),
            _ => self.evaluate_primitive(operands),
        }
    }

    /// [`Op::evaluate`] for all but compound operations, small enough to inline.
    #[inline(always)]
    pub fn evaluate_primitive(self, [a, b, c]: [u32; 3]) -> u32 {
        let (x, y) = (f32::from_bits(a), f32::from_bits(b));
        let (i, j) = (a as i32, b as i32);
        match self {
            Op::Sqrt => x.sqrt().to_bits(),
            Op::Floor => x.floor().to_bits(),
            Op::Ceil => x.ceil().to_bits(),
            Op::Trunc => x.trunc().to_bits(),
            Op::RoundEven => x.round_ties_even().to_bits(),
            Op::IntToFloat => (i as f32).to_bits(),
            Op::FloatToInt if x.abs() < 2_147_483_648.0 => x as i32 as u32,
            Op::FloatToInt => SIGN,
            Op::FAdd => (x + y).to_bits(),
            Op::FSub => (x - y).to_bits(),
            Op::FMul => (x * y).to_bits(),
            Op::FDiv => (x / y).to_bits(),
            Op::FMin if x < y => a,
            Op::FMax if x > y => a,
            Op::FMin | Op::FMax => b,
            Op::IAdd => a.wrapping_add(b),
            Op::ISub => a.wrapping_sub(b),
            Op::IMul => a.wrapping_mul(b),
            Op::IMin => i.min(j) as u32,
            Op::IMax => i.max(j) as u32,
            Op::UMin => a.min(b),
            Op::UMax => a.max(b),
            Op::And | Op::MaskAnd => a & b,
            Op::Or | Op::MaskOr => a | b,
            Op::Xor | Op::MaskXor => a ^ b,
            Op::MaskAndNot => a & !b,
            Op::Shl => a.wrapping_shl(b),
            Op::ShrU => a.wrapping_shr(b),
            Op::ShrS => i.wrapping_shr(b) as u32,
            Op::Fma => x.mul_add(y, f32::from_bits(c)).to_bits(),
            Op::FEq => (x == y).into(),
            Op::FNe => (x != y).into(),
            Op::FLt => (x < y).into(),
            Op::FLe => (x <= y).into(),
            Op::IEq => (a == b).into(),
            Op::INe => (a != b).into(),
            Op::ILt => (i < j).into(),
            Op::Select if a != 0 => b,
            Op::Select => c,
            // A shuffle of equal lanes.
            _ => a,
        }
    }
}
