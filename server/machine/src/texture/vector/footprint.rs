//! The texels that each lane reads in one level.

use bytemuck::Zeroable;
use glsl_lens_ir::Op;

use super::{Choice, Probe};
use crate::simd::Vector;
use crate::simd::rows::{clamp, float, op, read, unary, vectors, write};
use crate::{Mask, Row, Wrap, first_lanes};

#[derive(Debug, Zeroable)]
pub(super) struct Footprint {
    /// The indices of the left texels, below and above.
    pub(super) left: [Row; 2],
    /// What to add to those for the right ones, and for those in a volume's next slice.
    pub(super) to_right: Row,
    pub(super) to_back: Row,
    /// Of the right texels, of those above, and of the next slice.
    pub(super) weights: [Row; 3],
}

/// The two texels along one axis, and the weight of the second.
struct Taps<V> {
    first: V,
    second: V,
    weight: V,
    /// The lanes that were moved in from beyond the edge.
    clamped: Mask,
}

impl Probe<'_> {
    /// Finds the texels in the level `further` on from the chosen one. Gives the lanes that also
    /// need texels of another face of a cube map.
    #[inline(always)]
    pub(super) fn locate<V: Vector>(
        &self,
        choice: &Choice,
        further: u32,
        linear: Mask,
        footprint: &mut Footprint,
    ) -> Mask {
        let base = self.view.texture.levels[self.view.base_level];
        let [width, height, depth] = base.size;
        let base = [V::splat(width), V::splat(height), V::splat(depth), V::splat(base.start)];
        let mut at_edge = 0;
        for first in vectors::<V>() {
            let [width, height, depth, mut start] = match choice.is_base {
                true => base,
                false => self.levels(op(Op::IAdd, read(&choice.level, first), V::splat(further))),
            };
            let x = self.taps(0, first, width, linear);
            let y = self.taps(1, first, height, linear);
            if self.is_cube {
                at_edge |= (x.clamped | y.clamped) << first;
            }
            if let Some(layer) = self.layer {
                let plane = op(Op::IMul, width, height);
                start = op(Op::IAdd, start, op(Op::IMul, read(layer, first), plane));
            } else if self.coordinates.len() == 3 {
                let (z, plane) = (self.taps(2, first, depth, linear), op(Op::IMul, width, height));
                start = op(Op::IAdd, start, op(Op::IMul, z.first, plane));
                let to_back = op(Op::IMul, op(Op::ISub, z.second, z.first), plane);
                write(&mut footprint.to_back, first, to_back);
                write(&mut footprint.weights[2], first, z.weight);
            }
            let column = op(Op::IAdd, start, x.first);
            let [below, above] = &mut footprint.left;
            write(below, first, op(Op::IAdd, op(Op::IMul, y.first, width), column));
            write(above, first, op(Op::IAdd, op(Op::IMul, y.second, width), column));
            write(&mut footprint.to_right, first, op(Op::ISub, x.second, x.first));
            write(&mut footprint.weights[0], first, x.weight);
            write(&mut footprint.weights[1], first, y.weight);
        }
        at_edge
    }

    /// The three sizes and the first texel of each lane's level, or of the last if it is past that.
    #[inline(always)]
    fn levels<V: Vector>(&self, level: V) -> [V; 4] {
        let mut found = [V::splat(1); 4];
        let mut pending = first_lanes(V::WIDTH);
        let levels = &self.view.texture.levels[self.view.base_level..=self.view.last_level];
        for (number, candidate) in (0..).zip(levels) {
            let [width, height, depth] = candidate.size;
            for (found, word) in found.iter_mut().zip([width, height, depth, candidate.start]) {
                *found = V::select(pending, V::splat(word), *found);
            }
            pending = V::compare(Op::ILt, V::splat(number), level);
            if pending == 0 {
                break;
            }
        }
        found
    }

    /// Both taps are below `size`, whatever the coordinate.
    #[inline(always)]
    fn taps<V: Vector>(&self, axis: usize, first: usize, size: V, linear: Mask) -> Taps<V> {
        let (last, extent) = (op(Op::ISub, size, V::splat(1)), unary(Op::IntToFloat, size));
        let repeats = self.wrap[axis] == Wrap::Repeat;
        let mut coordinate: V = read(&self.coordinates[axis], first);
        if repeats {
            coordinate = op(Op::FSub, coordinate, unary(Op::Floor, coordinate));
        }
        let scaled = op(Op::FMul, coordinate, extent);
        let mut place = op(Op::FSub, scaled, float(0.5));
        if linear != Mask::MAX {
            place = V::select(linear >> first, place, unary(Op::Floor, scaled));
        }
        if let Some(offset) = self.offsets.get(axis) {
            place = op(Op::FAdd, place, unary(Op::IntToFloat, read(offset, first)));
            if repeats {
                let centre = op(Op::FAdd, unary(Op::Floor, place), float(0.5));
                let turns = unary(Op::Floor, op(Op::FDiv, centre, extent));
                place = op(Op::FSub, place, op(Op::FMul, turns, extent));
            }
        }
        let inside = match repeats {
            true => clamp(place, float(-0.5), extent),
            false => clamp(place, float(0.0), unary(Op::IntToFloat, last)),
        };
        let whole = unary(Op::Floor, inside);
        let before = unary(Op::FloatToInt, whole);
        let after = op(Op::IAdd, before, V::splat(1));
        Taps {
            // As an unsigned number, the -1 before the first texel is beyond the last.
            first: op(Op::UMin, before, last),
            second: V::choose(
                Op::ILt,
                [after, size],
                [after, if repeats { V::splat(0) } else { last }],
            ),
            weight: op(Op::FSub, inside, whole),
            clamped: V::compare(Op::FNe, inside, place),
        }
    }
}
