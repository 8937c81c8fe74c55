//! Reads the texels of a footprint, and blends them.

use glsl_lens_ir::Op;

use super::fetch::{byte, byte_scale, texel};
use super::{Footprint, Probe};
use crate::simd::rows::{clamp, float, mix, op, read, touches, vectors, write};
use crate::simd::{Table, Vector};
use crate::{Compare, Format, Mask, Row};

/// One vector's share of a footprint, in one plane.
#[derive(Clone, Copy)]
struct Square<V> {
    left: [V; 2],
    to_right: V,
    weights: [V; 2],
}

impl<V: Vector> Square<V> {
    /// Below and then above, each from the left.
    #[inline(always)]
    fn corners(self) -> [V; 4] {
        let [below, above] = self.left;
        [below, op(Op::IAdd, below, self.to_right), above, op(Op::IAdd, above, self.to_right)]
    }

    #[inline(always)]
    fn blend(self, [a, b, c, d]: [V; 4]) -> V {
        mix(mix(a, b, self.weights[0]), mix(c, d, self.weights[0]), self.weights[1])
    }

    /// The linear filter on texels of four bytes.
    #[inline(always)]
    fn blend_bytes(self, table: Table, components: usize) -> [V; 4] {
        let mut packed = self.corners();
        if V::compare(Op::INe, self.to_right, V::splat(1)) == 0 {
            [packed[0], packed[1]] = table.gather_pairs(self.left[0]);
            [packed[2], packed[3]] = table.gather_pairs(self.left[1]);
        } else {
            for index in &mut packed {
                *index = table.gather(*index);
            }
        }
        let [a, b, c, d] = packed;
        let mut color = [V::splat(0); 4];
        for (at, component) in color.iter_mut().enumerate() {
            if at < components {
                let blended = self.blend([byte(a, at), byte(b, at), byte(c, at), byte(d, at)]);
                *component = op(Op::FMul, blended, byte_scale(at));
            }
        }
        color
    }
}

impl Probe<'_> {
    /// With a fraction, it blends that much of this level into the results.
    #[inline(always)]
    pub(super) fn filter<V: Vector>(
        &self,
        lanes: Mask,
        is_linear: bool,
        fraction: Option<&Row>,
        footprint: &Footprint,
        results: &mut [Row],
    ) {
        let Some(results) = results.first_chunk_mut::<4>() else { return };
        let planes = if is_linear { self.coordinates.len() - 1 } else { 1 };
        for first in vectors::<V>() {
            if !touches::<V>(lanes, first) {
                continue;
            }
            let mut square = Square::<V> {
                left: [read(&footprint.left[0], first), read(&footprint.left[1], first)],
                to_right: read(&footprint.to_right, first),
                weights: [read(&footprint.weights[0], first), read(&footprint.weights[1], first)],
            };
            let mut color = [V::splat(0); 4];
            for plane in 0..planes {
                let front = std::mem::replace(&mut color, self.plane(square, is_linear, first));
                if plane > 0 {
                    for (component, front) in color.iter_mut().zip(front) {
                        *component = mix(front, *component, read(&footprint.weights[2], first));
                    }
                }
                for left in &mut square.left {
                    *left = op(Op::IAdd, *left, read(&footprint.to_back, first));
                }
            }
            for (at, (result, mut component)) in results.iter_mut().zip(color).enumerate() {
                if at >= self.components {
                    break;
                }
                if let Some(fraction) = fraction {
                    let near = read(result, first);
                    let between = mix(near, component, read(fraction, first));
                    component = V::select(lanes >> first, between, near);
                }
                write(result, first, component);
            }
        }
    }

    #[inline(always)]
    fn plane<V: Vector>(&self, square: Square<V>, is_linear: bool, first: usize) -> [V; 4] {
        let texture = self.view.texture;
        if is_linear && self.format == Format::Rgba8 && self.reference.is_none() {
            return square.blend_bytes(Table::of_texels(&texture.words), self.components);
        }
        let mut texels = [[V::splat(0); 4]; 4];
        let corners = square.corners();
        for (found, &index) in texels.iter_mut().zip(&corners[..if is_linear { 4 } else { 1 }]) {
            *found = texel(texture, index, self.components);
            if let Some(reference) = self.reference {
                let reference = clamp(read(reference, first), float(0.0), float(1.0));
                let lit = holds(self.view.sampling.compare, reference, found[0]);
                found[0] = V::select(lit, float(1.0), float(0.0));
            }
        }
        let [mut color, b, c, d] = texels;
        if is_linear {
            for (at, component) in color.iter_mut().enumerate() {
                *component = square.blend([*component, b[at], c[at], d[at]]);
            }
        }
        color
    }
}

#[inline(always)]
fn holds<V: Vector>(compare: Compare, reference: V, stored: V) -> Mask {
    match compare {
        Compare::Never => 0,
        Compare::Less => V::compare(Op::FLt, reference, stored),
        Compare::Equal => V::compare(Op::FEq, reference, stored),
        Compare::LessOrEqual => V::compare(Op::FLe, reference, stored),
        Compare::Greater => V::compare(Op::FLt, stored, reference),
        Compare::NotEqual => V::compare(Op::FNe, reference, stored),
        Compare::GreaterOrEqual => V::compare(Op::FLe, stored, reference),
        Compare::Always => Mask::MAX,
    }
}
