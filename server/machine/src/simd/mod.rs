//! The primitive operations on vectors of words, for each instruction set.
//!
//! All of it must be inlined into [`Vector::enter`], the only function that is compiled with the
//! instruction set enabled. So this code has no closures, which could be left out of line.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;

use std::marker::PhantomData;
use std::sync::atomic::AtomicU32;

use glsl_lens_ir::Op;
use glsl_lens_ir::math::Arithmetic;

use crate::Mask;

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

/// A [`Kernel`], compiled for one instruction set.
pub(crate) type Entry<Input> = unsafe fn(*const Input, *mut u8);

impl Isa {
    /// Those of this processor, the fastest last.
    pub fn available() -> impl Iterator<Item = Isa> {
        #[cfg(target_arch = "x86_64")]
        let wide = {
            use std::arch::is_x86_feature_detected as has;
            let avx2 = has!("avx2") && has!("fma");
            let avx512 = avx2 && has!("avx512f") && has!("avx512dq");
            [avx2.then_some(Kind::Avx2), avx512.then_some(Kind::Avx512)]
        };
        #[cfg(not(target_arch = "x86_64"))]
        let wide: [Option<Kind>; 0] = [];
        std::iter::once(Kind::Portable).chain(wide.into_iter().flatten()).map(Isa)
    }

    pub fn best() -> Isa {
        Isa::available().last().unwrap_or(Isa(Kind::Portable))
    }

    /// The words in one vector.
    pub fn width(self) -> usize {
        match self.0 {
            Kind::Portable => portable::Portable::WIDTH,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => avx2::Avx2::WIDTH,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => avx512::Avx512::WIDTH,
        }
    }

    pub(crate) fn entry<K: Kernel>(self) -> Entry<K::Input> {
        match self.0 {
            Kind::Portable => portable::Portable::enter::<K>,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => avx2::Avx2::enter::<K>,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => avx512::Avx512::enter::<K>,
        }
    }
}

/// Code that is written once for all instruction sets.
pub(crate) trait Kernel {
    type Input;

    /// # Safety
    /// `memory` must be what the kernel's own comment asks for.
    unsafe fn run<V: Vector>(input: &Self::Input, memory: *mut u8);
}

/// Some lanes of a row. The types that implement it are private, and reached only through an
/// [`Isa`], which proves that the processor has their instructions.
pub(crate) trait Vector: Copy {
    const WIDTH: usize;

    /// # Safety
    /// As for [`Kernel::run`], with a valid `input`.
    unsafe fn enter<K: Kernel>(input: *const K::Input, memory: *mut u8);

    /// # Safety
    /// [`Vector::WIDTH`] words must be readable there.
    unsafe fn load(words: *const u32) -> Self;

    /// # Safety
    /// [`Vector::WIDTH`] words must be writable there.
    unsafe fn store(self, words: *mut u32);

    /// # Safety
    /// Every index must be within `words`, and below 2³¹.
    unsafe fn gather(words: &[AtomicU32], indices: Self) -> Self;

    /// The words at the indices, and those after them.
    ///
    /// # Safety
    /// As for [`Vector::gather`], for both words.
    #[inline(always)]
    unsafe fn gather_pairs(words: &[AtomicU32], indices: Self) -> [Self; 2] {
        // SAFETY: the caller's promise.
        unsafe { [Self::gather(words, indices), Self::gather(&words[1..], indices)] }
    }

    fn splat(word: u32) -> Self;

    /// An operation of the classes `Word` and `Shuffle`.
    fn apply(op: Op, operands: [Self; 3]) -> Self;

    /// A bit for each lane.
    fn compare(test: Op, a: Self, b: Self) -> Mask;

    /// By the lowest bits of the mask.
    fn select(mask: Mask, then: Self, otherwise: Self) -> Self;

    #[inline(always)]
    fn choose(test: Op, [a, b]: [Self; 2], [then, otherwise]: [Self; 2]) -> Self {
        Self::select(Self::compare(test, a, b), then, otherwise)
    }
}

/// Arithmetic on vectors.
pub(crate) struct Vectors<V>(pub(crate) PhantomData<V>);

impl<V: Vector> Arithmetic for Vectors<V> {
    type Word = V;

    #[inline(always)]
    fn constant(&mut self, bits: u32) -> V {
        V::splat(bits)
    }

    #[inline(always)]
    fn apply(&mut self, op: Op, operands: [V; 3]) -> V {
        V::apply(op, operands)
    }

    #[inline(always)]
    fn choose(&mut self, test: Op, compared: [V; 2], choices: [V; 2]) -> V {
        V::choose(test, compared, choices)
    }
}
