//! The code of each step.
//!
//! Every kernel takes a frame as its memory, in which the step's offsets must be valid. An operand
//! is a row, or, where the kernel's `FIXED` has its bit, one word for all lanes. The result may be
//! the same row as an operand.

use std::marker::PhantomData;

use glsl_lens_ir::{Class, Op, math};

use super::Offset;
use crate::simd::{Entry, Kernel, Twin, Vector, Vectors};
use crate::{Isa, LANES, Mask};

#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) kernel: Entry<Step>,
    pub(super) result: Offset,
    pub(super) operands: [Offset; 3],
}

impl Step {
    /// # Safety
    /// `memory` must be a frame in which the offsets are valid.
    #[inline(always)]
    pub(super) unsafe fn run(&self, memory: *mut u8) {
        // SAFETY: the caller's promise.
        unsafe { (self.kernel)(self, memory) }
    }
}

/// How the result of one operation goes straight into a second, without a store in between.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fusion {
    pub(super) inner: Op,
    pub(super) outer: Op,
    /// Whether it is the outer operation's second operand, and the order matters.
    pub(super) is_second: bool,
}

/// A step's places in its frame.
struct Places<const FIXED: u8> {
    result: *mut u8,
    operands: [*const u8; 3],
    words: [u32; 3],
}

impl<const FIXED: u8> Places<FIXED> {
    #[inline(always)]
    unsafe fn of(step: &Step, memory: *mut u8) -> Self {
        let [a, b, c] = step.operands;
        // SAFETY: the caller's promise.
        unsafe {
            let operands: [*const u8; 3] =
                [memory.add(a as usize), memory.add(b as usize), memory.add(c as usize)];
            let words = [*operands[0].cast(), *operands[1].cast(), *operands[2].cast()];
            Places { result: memory.add(step.result as usize), operands, words }
        }
    }

    #[inline(always)]
    unsafe fn load<V: Vector>(&self, operand: usize, chunk: usize) -> V {
        if FIXED >> operand & 1 != 0 {
            return V::splat(self.words[operand]);
        }
        // SAFETY: the caller's promise.
        unsafe { V::load(self.operands[operand].cast::<u32>().add(chunk * V::WIDTH)) }
    }

    #[inline(always)]
    unsafe fn store<V: Vector>(&self, chunk: usize, vector: V) {
        // SAFETY: the caller's promise.
        unsafe { vector.store(self.result.cast::<u32>().add(chunk * V::WIDTH)) }
    }
}

macro_rules! kernel {
    ($name:ident<$($parameter:ident: $ty:ty),*>, |$places:ident| $body:block) => {
        struct $name<$(const $parameter: $ty,)* const FIXED: u8>;

        impl<$(const $parameter: $ty,)* const FIXED: u8> Kernel for $name<$($parameter,)* FIXED> {
            type Input = Step;

            /// Two vectors are loaded before either is stored, which ARM does with half the
            /// instructions.
            #[inline(always)]
            unsafe fn run<V: Vector>(step: &Step, memory: *mut u8) {
                // SAFETY: the caller's promise.
                unsafe { Self::run_with::<Twin<V>>(step, memory) }
            }
        }

        impl<$(const $parameter: $ty,)* const FIXED: u8> $name<$($parameter,)* FIXED> {
            #[inline(always)]
            #[allow(clippy::extra_unused_type_parameters, reason = "masks need no vectors")]
            unsafe fn run_with<V: Vector>(step: &Step, memory: *mut u8) {
                // SAFETY: the caller's promise that the step's offsets are valid.
                unsafe {
                    let $places = Places::<FIXED>::of(step, memory);
                    $body
                }
            }
        }
    };
}

kernel! { Move<>, |places| {
    for chunk in 0..LANES / V::WIDTH {
        places.store(chunk, places.load::<V>(0, chunk));
    }
}}

kernel! { Primitive<OP: u8>, |places| {
    let op = const { Op::ALL[OP as usize] };
    for chunk in 0..LANES / V::WIDTH {
        let a = places.load::<V>(0, chunk);
        let b = if op.arity() > 1 { places.load(1, chunk) } else { a };
        let c = if op.arity() > 2 { places.load(2, chunk) } else { a };
        places.store(chunk, V::apply(op, [a, b, c]));
    }
}}

kernel! { Compound<OP: u8>, |places| {
    let op = const { Op::ALL[OP as usize] };
    for chunk in 0..LANES / V::WIDTH {
        let a = places.load::<V>(0, chunk);
        let b = if op.arity() > 1 { places.load(1, chunk) } else { a };
        places.store(chunk, math::expand(&mut Vectors(PhantomData), op, a, b));
    }
}}

kernel! { Fused<INNER: u8, OUTER: u8, IS_SECOND: bool>, |places| {
    let (inner, outer) = const { (Op::ALL[INNER as usize], Op::ALL[OUTER as usize]) };
    for chunk in 0..LANES / V::WIDTH {
        let a = places.load::<V>(0, chunk);
        let b = if inner.arity() > 1 { places.load(1, chunk) } else { a };
        let other = if outer.arity() > 1 { places.load(2, chunk) } else { a };
        let result = binary::<V, INNER>(a, b);
        let [a, b] = if IS_SECOND { [other, result] } else { [result, other] };
        places.store(chunk, binary::<V, OUTER>(a, b));
    }
}}

/// An operation on one or two words. The constants spare the compiler the code of all the others.
#[inline(always)]
fn binary<V: Vector, const OP: u8>(a: V, b: V) -> V {
    let op = const { Op::ALL[OP as usize] };
    if const { OP == Op::Fract as u8 } {
        math::fract(&mut Vectors(PhantomData), a)
    } else if const { OP == Op::MinNumber as u8 || OP == Op::MaxNumber as u8 } {
        math::extreme_number(&mut Vectors(PhantomData), op, a, b)
    } else {
        V::apply(op, [a, b, b])
    }
}

kernel! { Compare<OP: u8>, |places| {
    let op = const { Op::ALL[OP as usize] };
    let mut mask = 0;
    for chunk in 0..LANES / V::WIDTH {
        mask |= V::compare(op, places.load(0, chunk), places.load(1, chunk)) << (chunk * V::WIDTH);
    }
    *places.result.cast::<Mask>() = mask;
}}

kernel! { Select<>, |places| {
    let mask: Mask = *places.operands[0].cast();
    for chunk in 0..LANES / V::WIDTH {
        let (then, otherwise) = (places.load(1, chunk), places.load(2, chunk));
        places.store(chunk, V::select(mask >> (chunk * V::WIDTH), then, otherwise));
    }
}}

kernel! { Logic<OP: u8>, |places| {
    let (a, b): (Mask, Mask) = (*places.operands[0].cast(), *places.operands[1].cast());
    *places.result.cast() = match const { Op::ALL[OP as usize] } {
        Op::MaskAnd => a & b,
        Op::MaskOr => a | b,
        Op::MaskXor => a ^ b,
        _ => a & !b,
    };
}}

pub(super) fn move_kernel(isa: Isa, is_fixed: bool) -> Entry<Step> {
    if is_fixed { isa.entry::<Move<1>>() } else { isa.entry::<Move<0>>() }
}

/// The kernel for operands of which those in `fixed` are single words, if there is one.
pub(super) fn kernel(isa: Isa, op: Op, fixed: u8) -> Option<Entry<Step>> {
    macro_rules! table {
        ($($kernel:ident $shapes:tt: $($op:ident)*;)*) => {
            match op {
                $($(Op::$op => table!($kernel $op $shapes),)*)*
                Op::Select => None,
            }
        };
        ($kernel:ident $op:ident [$($shape:literal)*]) => {
            match fixed {
                $($shape => Some(isa.entry::<$kernel<{ Op::$op as u8 }, $shape>>()),)*
                _ => None,
            }
        };
    }
    if op.class() == Class::Select {
        return Some(match fixed {
            0b000 => isa.entry::<Select<0b000>>(),
            0b010 => isa.entry::<Select<0b010>>(),
            0b100 => isa.entry::<Select<0b100>>(),
            _ => isa.entry::<Select<0b110>>(),
        });
    }
    table! {
        Primitive [0]: Sqrt Floor Ceil Trunc RoundEven IntToFloat FloatToInt Fma
            QuadLeft QuadRight QuadBottom QuadTop;
        Primitive [0 2]: FAdd FMul FMin FMax IAdd ISub IMul IMin IMax UMin UMax And Or Xor Shl ShrU ShrS;
        Primitive [0 1 2]: FSub FDiv;
        Compound [0]: Fract Sin Cos Exp2 Log2 Atan2;
        Compound [0 1 2]: MinNumber MaxNumber;
        Compare [0 2]: FEq FNe IEq INe;
        Compare [0 1 2]: FLt FLe ILt;
        Logic [0]: MaskAnd MaskOr MaskXor MaskAndNot;
    }
}

/// As [`kernel`], for the two operands of the inner operation and the other of the outer.
pub(super) fn fused_kernel(isa: Isa, fusion: Fusion, fixed: u8) -> Option<Entry<Step>> {
    // Each operation on the left goes into each on the right. The numbers are bits of `fixed`.
    macro_rules! table {
        ($([$($inner:ident $shapes:tt)*] into $outers:tt)*) => {
            $($(table!(@inner $inner $shapes $outers);)*)*
        };
        (@inner $inner:ident [$($shape:literal)*] $outers:tt) => {
            $(if fusion.inner == Op::$inner && fixed & 3 == $shape {
                table!(@outer $inner $shape $outers);
            })*
        };
        (@outer $inner:ident $shape:literal [$($outer:ident $is_second:ident [$($more:literal)*])*]) => {
            match (fusion.outer, fusion.is_second, fixed & 4) {
                $($((Op::$outer, $is_second, $more) => return Some(isa.entry::<
                    Fused<{ Op::$inner as u8 }, { Op::$outer as u8 }, $is_second, { $shape | $more }>
                >()),)*)*
                _ => {}
            }
        };
    }
    const FIRST: bool = false;
    const SECOND: bool = true;
    table! {
        [FMul [0 2] FAdd [0 2] FSub [0 1 2] And [2] FMin [2] IntToFloat [0] Floor [0] Fract [0] Sqrt [0]]
            into [FAdd FIRST [0 4] FMul FIRST [0 4] FSub FIRST [0 4] FSub SECOND [0 4]]
        [FMul [0 2] FAdd [0 2] FSub [0 2]]
            into [And FIRST [4] FMax FIRST [4] Fract FIRST [0] MinNumber SECOND [0]]
        [FMax [2]] into [FMin FIRST [4]]
        [Floor [0]] into [FloatToInt FIRST [0]]
        [IAdd [0 2] IMul [2] Xor [0] And [2] ShrU [2] Shl [2]]
            into [IAdd FIRST [0 4] IMul FIRST [4] Xor FIRST [0] And FIRST [4] IntToFloat FIRST [0]]
    }
    None
}
