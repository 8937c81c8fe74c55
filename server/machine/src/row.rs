//! One word for each lane of a batch.

use bytemuck::{Pod, Zeroable};

/// The invocations that run together. In a fragment shader, each four are a quad:
/// (x, y), (x + 1, y), (x, y + 1), (x + 1, y + 1).
pub const LANES: usize = 64;

/// A set of lanes, with lane 0 in the lowest bit.
pub type Mask = u64;

/// The mask of the lanes below `count`.
pub fn first_lanes(count: usize) -> Mask {
    if count >= LANES { Mask::MAX } else { (1 << count) - 1 }
}

/// The lanes of a mask, in rising order.
pub fn lanes_of(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then(|| mask.trailing_zeros() as usize % LANES)?;
        mask &= mask - 1;
        Some(lane)
    })
}

/// One 32-bit word for each lane. A `bool` is 0 or 1. A 64-bit value takes two rows, low half first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Row(pub [u32; LANES]);

impl Row {
    pub const ZERO: Row = Row::splat(0);

    pub const fn splat(word: u32) -> Row {
        Row([word; LANES])
    }

    #[inline]
    pub fn floats(&self) -> &[f32; LANES] {
        bytemuck::cast_ref(&self.0)
    }

    #[inline]
    pub fn floats_mut(&mut self) -> &mut [f32; LANES] {
        bytemuck::cast_mut(&mut self.0)
    }
}
