//! Short names for what [`Task`](super::Task)s do with vectors and rows.

use std::iter::StepBy;
use std::ops::Range;

use glsl_lens_ir::Op;

use super::Vector;
use crate::{LANES, Mask, Row, first_lanes};

/// The first lane of each vector in a row.
#[inline(always)]
pub(crate) fn vectors<V: Vector>() -> StepBy<Range<usize>> {
    (0..LANES).step_by(V::WIDTH)
}

/// Whether the mask has a lane of the vector from `first` on.
#[inline(always)]
pub(crate) fn touches<V: Vector>(mask: Mask, first: usize) -> bool {
    mask >> first & first_lanes(V::WIDTH) != 0
}

/// The vector from lane `first` of a row on.
#[inline(always)]
pub(crate) fn read<V: Vector>(row: &Row, first: usize) -> V {
    // SAFETY: the slice has that many words.
    unsafe { V::load(row.0[first & (LANES - V::WIDTH)..][..V::WIDTH].as_ptr()) }
}

#[inline(always)]
pub(crate) fn write<V: Vector>(row: &mut Row, first: usize, vector: V) {
    // SAFETY: the slice has that many words.
    unsafe { vector.store(row.0[first & (LANES - V::WIDTH)..][..V::WIDTH].as_mut_ptr()) }
}

/// The word that all lanes of a mask have, if they agree.
#[inline(always)]
pub(crate) fn common_word<V: Vector>(row: &Row, mask: Mask) -> Option<u32> {
    let word = *row.0.get(mask.trailing_zeros() as usize)?;
    let mut others = 0;
    for first in vectors::<V>() {
        others |= V::compare(Op::INe, read(row, first), V::splat(word)) << first;
    }
    (others & mask == 0).then_some(word)
}

#[inline(always)]
pub(crate) fn unary<V: Vector>(op: Op, a: V) -> V {
    V::apply(op, [a, a, a])
}

#[inline(always)]
pub(crate) fn op<V: Vector>(op: Op, a: V, b: V) -> V {
    V::apply(op, [a, b, b])
}

#[inline(always)]
pub(crate) fn float<V: Vector>(number: f32) -> V {
    V::splat(number.to_bits())
}

/// NaN gives `low`.
#[inline(always)]
pub(crate) fn clamp<V: Vector>(x: V, low: V, high: V) -> V {
    op(Op::FMin, op(Op::FMax, x, low), high)
}

#[inline(always)]
pub(crate) fn mix<V: Vector>(a: V, b: V, weight: V) -> V {
    op(Op::FAdd, op(Op::FMul, op(Op::FSub, b, a), weight), a)
}
