//! Memory that all invocations share.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// The store of a uniform block, a storage block or atomic counters. Clones share it.
///
/// Reads past its end give zero, and writes past its end do nothing.
#[derive(Clone, Debug, Default)]
pub struct Buffer(Arc<[AtomicU32]>);

impl Buffer {
    pub fn zeroed(bytes: usize) -> Buffer {
        Buffer((0..bytes.div_ceil(4)).map(|_| AtomicU32::new(0)).collect())
    }

    /// In bytes.
    pub fn size(&self) -> usize {
        self.0.len() * 4
    }

    /// The word that holds the byte at `offset`.
    pub fn read(&self, offset: usize) -> u32 {
        self.word(offset).map_or(0, |word| word.load(Relaxed))
    }

    /// Writes words, from the one that holds the byte at `offset`.
    pub fn write(&self, offset: usize, words: &[u32]) {
        for (cell, &word) in self.0.iter().skip(offset / 4).zip(words) {
            cell.store(word, Relaxed);
        }
    }

    pub(crate) fn word(&self, offset: usize) -> Option<&AtomicU32> {
        self.0.get(offset / 4)
    }
}
