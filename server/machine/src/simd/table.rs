//! Reading words at indices that a shader chose. This is the only vector code that does so.

use std::marker::PhantomData;
use std::sync::atomic::AtomicU32;

use glsl_lens_ir::Op;

use super::Vector;
use super::rows::op;

/// Words that can be read at any index: one past the end reads the last word.
#[derive(Clone, Copy)]
pub(crate) struct Table<'a> {
    start: *const u32,
    last: u32,
    words: PhantomData<&'a [u32]>,
}

impl<'a> Table<'a> {
    #[inline(always)]
    pub(crate) fn new(words: &'a [u32]) -> Table<'a> {
        Table::at(words.as_ptr(), words.len())
    }

    /// The reads are plain ones. They race with nothing, since a stage that writes to images runs
    /// on one thread, and no other stage runs meanwhile.
    #[inline(always)]
    pub(crate) fn of_texels(words: &'a [AtomicU32]) -> Table<'a> {
        Table::at(words.as_ptr().cast(), words.len())
    }

    #[inline(always)]
    fn at(start: *const u32, length: usize) -> Table<'a> {
        let start = if length == 0 { &0 } else { start };
        Table { start, last: length.saturating_sub(1) as u32, words: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn word(self, index: u32) -> u32 {
        // SAFETY: the words up to `last` are there.
        unsafe { self.start.add(index.min(self.last) as usize).read() }
    }

    #[inline(always)]
    pub(crate) fn gather<V: Vector>(self, indices: V) -> V {
        // SAFETY: the words up to `last` are there.
        unsafe { V::gather(self.start, op(Op::UMin, indices, V::splat(self.last))) }
    }

    /// The words at the indices, and those after them.
    #[inline(always)]
    pub(crate) fn gather_pairs<V: Vector>(self, indices: V) -> [V; 2] {
        if self.last == 0 {
            return [V::splat(self.word(0)); 2];
        }
        // SAFETY: the words up to `last` are there.
        unsafe { V::gather_pairs(self.start, op(Op::UMin, indices, V::splat(self.last - 1))) }
    }
}
