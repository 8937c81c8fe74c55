//! Two vectors as one.

use glsl_lens_ir::Op;

use super::Vector;
use crate::Mask;

/// It interleaves two chains of operations, which hides their latency, and takes each branch once
/// for both.
#[derive(Clone, Copy)]
pub(crate) struct Twin<V>(V, V);

impl<V: Vector> Vector for Twin<V> {
    const WIDTH: usize = 2 * V::WIDTH;

    #[inline(always)]
    unsafe fn load(words: *const u32) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Twin(V::load(words), V::load(words.add(V::WIDTH))) }
    }

    #[inline(always)]
    unsafe fn store(self, words: *mut u32) {
        // SAFETY: the caller's promise.
        unsafe {
            self.0.store(words);
            self.1.store(words.add(V::WIDTH));
        }
    }

    #[inline(always)]
    unsafe fn gather(words: *const u32, indices: Self) -> Self {
        // SAFETY: the caller's promise.
        unsafe { Twin(V::gather(words, indices.0), V::gather(words, indices.1)) }
    }

    #[inline(always)]
    unsafe fn gather_pairs(words: *const u32, indices: Self) -> [Self; 2] {
        // SAFETY: the caller's promise.
        let [a, b] =
            unsafe { [V::gather_pairs(words, indices.0), V::gather_pairs(words, indices.1)] };
        [Twin(a[0], b[0]), Twin(a[1], b[1])]
    }

    #[inline(always)]
    fn splat(word: u32) -> Self {
        Twin(V::splat(word), V::splat(word))
    }

    #[inline(always)]
    fn apply(op: Op, [a, b, c]: [Self; 3]) -> Self {
        Twin(V::apply(op, [a.0, b.0, c.0]), V::apply(op, [a.1, b.1, c.1]))
    }

    #[inline(always)]
    fn compare(test: Op, a: Self, b: Self) -> Mask {
        V::compare(test, a.0, b.0) | V::compare(test, a.1, b.1) << V::WIDTH
    }

    #[inline(always)]
    fn select(mask: Mask, then: Self, otherwise: Self) -> Self {
        Twin(V::select(mask, then.0, otherwise.0), V::select(mask >> V::WIDTH, then.1, otherwise.1))
    }

    #[inline(always)]
    fn choose(test: Op, [a, b]: [Self; 2], [c, d]: [Self; 2]) -> Self {
        Twin(V::choose(test, [a.0, b.0], [c.0, d.0]), V::choose(test, [a.1, b.1], [c.1, d.1]))
    }
}
