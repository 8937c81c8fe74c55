//! The primitive operations on vectors of words, for each instruction set.
//!
//! All of it must be inlined into [`Register::enter`], the only function that is compiled with the
//! instruction set enabled. So this code has no closures, which could be left out of line.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod portable;
pub(crate) mod rows;
#[cfg(target_arch = "x86_64")]
mod sse2;
mod table;
#[cfg(test)]
mod tests;
mod twin;

use std::marker::PhantomData;

use glsl_lens_ir::Op;
use glsl_lens_ir::math::Arithmetic;
#[cfg(target_arch = "aarch64")]
use neon::Neon as Baseline;
#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
use portable::Portable as Baseline;
#[cfg(target_arch = "x86_64")]
use sse2::Sse2 as Baseline;
pub(crate) use table::Table;
pub(crate) use twin::Twin;

use crate::Mask;

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    /// What every processor of this architecture has.
    Baseline,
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
        std::iter::once(Kind::Baseline).chain(wide.into_iter().flatten()).map(Isa)
    }

    pub fn best() -> Isa {
        Isa::available().last().unwrap_or(Isa(Kind::Baseline))
    }

    /// The words in one vector.
    pub fn width(self) -> usize {
        match self.0 {
            Kind::Baseline => Baseline::WIDTH,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx2 => avx2::Avx2::WIDTH,
            #[cfg(target_arch = "x86_64")]
            Kind::Avx512 => avx512::Avx512::WIDTH,
        }
    }

    /// Runs `work` compiled for these instructions, so that its loops over rows get the widest
    /// vectors. The closure, and all that it calls, must be marked `#[inline(always)]`.
    #[inline]
    pub fn widen(self, work: impl FnMut()) {
        struct Widened<F>(F);

        impl<F: FnMut()> Task for Widened<F> {
            #[inline(always)]
            fn run<V: Vector>(&mut self) {
                (self.0)();
            }
        }

        self.run(&mut Widened(work));
    }

    #[inline]
    pub(crate) fn run<T: Task>(self, task: &mut T) {
        // SAFETY: the memory is a `T`.
        unsafe { self.entry::<AsKernel<T>>()(&(), std::ptr::from_mut(task).cast()) }
    }

    #[inline]
    pub(crate) fn entry<K: Kernel>(self) -> Entry<K::Input> {
        match self.0 {
            Kind::Baseline => Baseline::enter::<K>,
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

/// As a [`Kernel`], for code that needs no raw memory.
pub(crate) trait Task {
    fn run<V: Vector>(&mut self);
}

/// Its memory is the task.
struct AsKernel<T>(PhantomData<T>);

impl<T: Task> Kernel for AsKernel<T> {
    type Input = ();

    #[inline(always)]
    unsafe fn run<V: Vector>((): &(), memory: *mut u8) {
        // SAFETY: the caller's promise.
        unsafe { &mut *memory.cast::<T>() }.run::<V>();
    }
}

/// Some lanes of a row. The types that implement it are private, and reached only through an
/// [`Isa`], which proves that the processor has their instructions.
pub(crate) trait Vector: Copy {
    const WIDTH: usize;

    /// # Safety
    /// [`Vector::WIDTH`] words must be readable there.
    unsafe fn load(words: *const u32) -> Self;

    /// # Safety
    /// [`Vector::WIDTH`] words must be writable there.
    unsafe fn store(self, words: *mut u32);

    /// # Safety
    /// The word at each index must be readable.
    #[inline(always)]
    unsafe fn gather(words: *const u32, indices: Self) -> Self {
        let mut lanes = spill(indices);
        // SAFETY: the caller's promise.
        unsafe {
            for lane in &mut lanes[..Self::WIDTH] {
                *lane = words.add(*lane as usize).read();
            }
            Self::load(lanes.as_ptr())
        }
    }

    /// The words at the indices, and those after them.
    ///
    /// # Safety
    /// As for [`Vector::gather`], for both words.
    #[inline(always)]
    unsafe fn gather_pairs(words: *const u32, indices: Self) -> [Self; 2] {
        // SAFETY: the caller's promise.
        unsafe { [Self::gather(words, indices), Self::gather(words.add(1), indices)] }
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

/// A vector that is one register of the processor.
trait Register: Vector {
    /// # Safety
    /// As for [`Kernel::run`], with a valid `input`.
    unsafe fn enter<K: Kernel>(input: *const K::Input, memory: *mut u8);
}

/// The lanes of a register, and then zeros.
#[inline(always)]
fn spill<V: Vector>(vector: V) -> [u32; 16] {
    let mut lanes = [0; 16];
    // SAFETY: the slice has that many words.
    unsafe { vector.store(lanes[..V::WIDTH].as_mut_ptr()) };
    lanes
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
