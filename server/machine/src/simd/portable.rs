//! Vectors of 4 words in plain Rust, for architectures that have no vectors of their own here.

use glsl_lens_ir::Op;

use super::{Kernel, Register, Vector};
use crate::Mask;

#[derive(Clone, Copy)]
pub(super) struct Portable([u32; 4]);

/// The vector of an expression's value in each lane.
macro_rules! each_lane {
    ($lane:ident => $word:expr) => {
        each_lane!($lane => $word; 0 1 2 3)
    };
    ($lane:ident => $word:expr; $($index:literal)*) => {
        Portable([$({ let $lane: usize = $index; $word }),*])
    };
}

impl Register for Portable {
    unsafe fn enter<K: Kernel>(input: *const K::Input, memory: *mut u8) {
        // SAFETY: the caller's promise.
        unsafe { K::run::<Self>(&*input, memory) }
    }
}

impl Vector for Portable {
    const WIDTH: usize = 4;

    #[inline(always)]
    unsafe fn load(words: *const u32) -> Self {
        // SAFETY: the caller's promise.
        Portable(unsafe { words.cast::<[u32; 4]>().read() })
    }

    #[inline(always)]
    unsafe fn store(self, words: *mut u32) {
        // SAFETY: the caller's promise.
        unsafe { words.cast::<[u32; 4]>().write(self.0) }
    }

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Portable([word; 4])
    }

    #[inline(always)]
    fn apply(op: Op, [Portable(a), Portable(b), Portable(c)]: [Self; 3]) -> Self {
        match op {
            Op::QuadLeft => Portable([a[0], a[0], a[2], a[2]]),
            Op::QuadRight => Portable([a[1], a[1], a[3], a[3]]),
            Op::QuadBottom => Portable([a[0], a[1], a[0], a[1]]),
            Op::QuadTop => Portable([a[2], a[3], a[2], a[3]]),
            _ => each_lane!(lane => op.evaluate_primitive([a[lane], b[lane], c[lane]])),
        }
    }

    #[inline(always)]
    fn compare(test: Op, a: Self, b: Self) -> Mask {
        let Portable(holds) = Self::apply(test, [a, b, b]);
        Mask::from(holds[0] | holds[1] << 1 | holds[2] << 2 | holds[3] << 3)
    }

    #[inline(always)]
    fn select(mask: Mask, then: Self, otherwise: Self) -> Self {
        Self::apply(Op::Select, [each_lane!(lane => mask as u32 & 1 << lane), then, otherwise])
    }

    #[inline(always)]
    fn choose(test: Op, [a, b]: [Self; 2], [then, otherwise]: [Self; 2]) -> Self {
        Self::apply(Op::Select, [Self::apply(test, [a, b, b]), then, otherwise])
    }
}
