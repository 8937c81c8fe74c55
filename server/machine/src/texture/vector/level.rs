//! The level of detail, and the levels and the filter that follow from it.

use std::marker::PhantomData;

use bytemuck::Zeroable;
use glsl_lens_ir::{Level, Op, math};

use super::Probe;
use crate::simd::rows::{clamp, common_word, float, op, read, unary, vectors, write};
use crate::simd::{Vector, Vectors};
use crate::{Filter, Mask, Row};

/// What each lane reads. Levels count from the base.
#[derive(Debug, Zeroable)]
pub(super) struct Choice {
    /// Whether all lanes read the base level alone. Then the two rows mean nothing.
    pub(super) is_base: bool,
    pub(super) level: Row,
    /// The weight of the level after it.
    pub(super) fraction: Row,
    pub(super) linear: Mask,
    /// The lanes whose fraction is not zero.
    pub(super) between_levels: Mask,
}

impl Probe<'_> {
    #[inline(always)]
    pub(super) fn choose_level<V: Vector>(&self, choice: &mut Choice) {
        let (sampling, extra_levels) = (self.view.sampling, self.view.extra_levels());
        let mut minified = 0;
        choice.between_levels = 0;
        if (extra_levels > 0 || sampling.minify != sampling.magnify) && self.may_minify::<V>() {
            for first in vectors::<V>() {
                let lod: V = self.level_of_detail(first);
                minified |= V::compare(Op::FLt, float(0.0), lod) << first;
                let mut level = clamp(lod, float(0.0), float(extra_levels as f32));
                if sampling.mipmap == Some(Filter::Nearest) {
                    level = unary(Op::Ceil, op(Op::FSub, level, float(0.5)));
                }
                let whole = unary(Op::Floor, level);
                write(&mut choice.level, first, unary(Op::FloatToInt, whole));
                write(&mut choice.fraction, first, op(Op::FSub, level, whole));
                choice.between_levels |= V::compare(Op::FLt, whole, level) << first;
            }
        }
        choice.is_base = minified & self.lanes == 0;
        choice.linear = (if sampling.minify == Filter::Linear { minified } else { 0 })
            | (if sampling.magnify == Filter::Linear { !minified } else { 0 });
    }

    /// A quick test that spares most lookups of noise the logarithm.
    #[inline(always)]
    fn may_minify<V: Vector>(&self) -> bool {
        let sampling = self.view.sampling;
        let Some(level) = common_word::<V>(self.level, self.lanes) else { return true };
        let is_unbiased =
            f32::from_bits(level) + sampling.lod_bias <= 0.0 && sampling.min_lod <= 0.0;
        if !is_unbiased || self.source == Level::Explicit {
            return !is_unbiased;
        }
        let mut coarse = 0;
        for first in vectors::<V>() {
            coarse |= V::compare(Op::FLt, float(1.0), self.squared_step(first)) << first;
        }
        coarse & self.lanes != 0
    }

    #[inline(always)]
    fn level_of_detail<V: Vector>(&self, first: usize) -> V {
        let sampling = self.view.sampling;
        let mut lod = op(Op::FAdd, read(self.level, first), float(sampling.lod_bias));
        if self.source != Level::Explicit {
            let doubled: V = math::log2(&mut Vectors(PhantomData), self.squared_step(first));
            lod = op(Op::FAdd, op(Op::FMul, doubled, float(0.5)), lod);
        }
        clamp(lod, float(sampling.min_lod), float(sampling.max_lod))
    }

    /// The square of the longer step to a neighbouring pixel, in texels.
    #[inline(always)]
    fn squared_step<V: Vector>(&self, first: usize) -> V {
        let [mut x, mut y] = self.squared_changes(0, first);
        for axis in 1..self.coordinates.len() {
            let more: [V; 2] = self.squared_changes(axis, first);
            (x, y) = (op(Op::FAdd, x, more[0]), op(Op::FAdd, y, more[1]));
        }
        op(Op::FMax, x, y)
    }

    #[inline(always)]
    fn squared_changes<V: Vector>(&self, axis: usize, first: usize) -> [V; 2] {
        let size: V = float(self.view.texture.levels[self.view.base_level].size[axis] as f32);
        let [x, y] = self.changes(axis, first);
        let (x, y) = (op(Op::FMul, x, size), op(Op::FMul, y, size));
        [op(Op::FMul, x, x), op(Op::FMul, y, y)]
    }

    /// How far a coordinate moves across its quad in x and in y.
    #[inline(always)]
    pub(super) fn changes<V: Vector>(&self, axis: usize, first: usize) -> [V; 2] {
        if let Some(in_y) = self.gradients.get(self.coordinates.len() + axis) {
            return [read(&self.gradients[axis], first), read(in_y, first)];
        }
        let coordinate: V = read(&self.coordinates[axis], first);
        let (bottom, top) = (unary(Op::QuadBottom, coordinate), unary(Op::QuadTop, coordinate));
        let corner = unary(Op::QuadLeft, bottom);
        [
            op(Op::FSub, unary(Op::QuadRight, bottom), corner),
            op(Op::FSub, unary(Op::QuadLeft, top), corner),
        ]
    }
}
