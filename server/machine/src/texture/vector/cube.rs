//! From directions to places on the faces of a cube map.

use bytemuck::Zeroable;
use glsl_lens_ir::{Level, Op, SIGN};

use super::Probe;
use crate::simd::Vector;
use crate::simd::rows::{float, op, read, vectors, write};
use crate::{Mask, Row};

#[derive(Debug, Zeroable)]
pub(super) struct Face {
    pub(super) place: [Row; 2],
    pub(super) gradients: [Row; 4],
}

/// The lanes whose direction is longest in z, and the others where it is longest in y.
#[derive(Clone, Copy)]
struct Longest {
    z: Mask,
    y: Mask,
}

impl Longest {
    #[inline(always)]
    fn pick<V: Vector>(self, [x, y, z]: [V; 3]) -> V {
        V::select(self.z, z, V::select(self.y, y, x))
    }

    /// The components along the face's s, along its t, and through it.
    #[inline(always)]
    fn sort<V: Vector>(self, [x, y, z]: [V; 3]) -> [V; 3] {
        [self.pick([z, x, x]), self.pick([y, z, y]), self.pick([x, y, z])]
    }
}

impl Probe<'_> {
    /// Makes `layer` each lane's face, or adds that to it.
    #[inline(always)]
    pub(super) fn project<V: Vector>(&self, face: &mut Face, layer: &mut Row, adds: bool) {
        let [xs, ys, zs] = self.coordinates else { return };
        let (sign, size, half): (V, V, V) = (V::splat(SIGN), V::splat(!SIGN), float(0.5));
        for first in vectors::<V>() {
            let direction: [V; 3] = [read(xs, first), read(ys, first), read(zs, first)];
            let [x, y, z] = direction;
            let [x, y, z] = [op(Op::And, x, size), op(Op::And, y, size), op(Op::And, z, size)];
            let longest = Longest {
                z: V::compare(Op::FLe, x, z) & V::compare(Op::FLe, y, z),
                y: V::compare(Op::FLe, x, y),
            };
            let [s, t, through] = longest.sort(direction);
            let back = op(Op::And, through, sign);
            let flips = [
                longest.pick([op(Op::Xor, back, sign), V::splat(0), back]),
                longest.pick([sign, back, sign]),
            ];
            let scale = op(Op::FDiv, half, op(Op::And, through, size));
            for (axis, along) in [s, t].into_iter().enumerate() {
                let place = op(Op::FMul, op(Op::Xor, along, flips[axis]), scale);
                write(&mut face.place[axis], first, op(Op::FAdd, place, half));
            }
            let pair = longest.pick([V::splat(0), V::splat(2), V::splat(4)]);
            let number = op(Op::IAdd, pair, op(Op::ShrU, back, V::splat(31)));
            let before = if adds { read(layer, first) } else { V::splat(0) };
            write(layer, first, op(Op::IAdd, before, number));

            if self.source == Level::Explicit {
                continue;
            }
            let [x, y, z]: [[V; 2]; 3] =
                [self.changes(0, first), self.changes(1, first), self.changes(2, first)];
            let scale = op(Op::FDiv, half, op(Op::FMul, through, through));
            for side in 0..2 {
                let change = longest.sort([x[side], y[side], z[side]]);
                for (axis, along) in [s, t].into_iter().enumerate() {
                    let ahead = op(Op::FMul, change[axis], through);
                    let moved = op(Op::FSub, ahead, op(Op::FMul, along, change[2]));
                    write(&mut face.gradients[2 * side + axis], first, op(Op::FMul, moved, scale));
                }
            }
        }
    }
}
