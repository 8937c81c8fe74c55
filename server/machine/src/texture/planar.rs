//! The usual lookups in a 2D texture, in vector code.
//!
//! A lookup is one long chain of dependent operations. So it is cut into phases, each of which runs
//! over all vectors of the batch, and the processor overlaps those.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::sync::atomic::AtomicU32;

use glsl_lens_facts::Dimension;
use glsl_lens_ir::math::{self, Arithmetic};
use glsl_lens_ir::{Level, Lookup, LookupKind, Op};

use super::{Filter, Format, Swizzle, View, Wrap};
use crate::simd::{Kernel, Vector, Vectors};
use crate::{Isa, LANES, Mask, Row, first_lanes};

pub(super) fn takes(view: View, lookup: Lookup) -> bool {
    let Lookup { sampler, kind, has_offset, .. } = lookup;
    let is_plain = sampler.dimension == Dimension::D2 && !sampler.arrayed && !sampler.shadow;
    let wraps = &view.sampling.wrap[..2];
    is_plain
        && (kind == LookupKind::Color && !has_offset)
        && view.texture.format() != Format::Integer
        && view.sampling.swizzle == Swizzle::IDENTITY
        && wraps.iter().all(|wrap| matches!(wrap, Wrap::Repeat | Wrap::ClampToEdge))
}

pub(super) fn lookup(
    isa: Isa,
    view: View,
    lookup: Lookup,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) {
    let [_, u, v, level, gradients @ ..] = arguments else { unreachable!("a lookup has a level") };
    let (source, components) = (lookup.level, lookup.components.into());
    let request = Request { view, source, components, mask, u, v, level, gradients };
    // SAFETY: the memory is four rows.
    unsafe { isa.entry::<Request>()(&request, results[..4].as_mut_ptr().cast()) }
}

/// A kernel whose memory is the four rows of the result.
struct Request<'a> {
    view: View<'a>,
    source: Level,
    components: usize,
    mask: Mask,
    u: &'a Row,
    v: &'a Row,
    /// Or the bias.
    level: &'a Row,
    /// If they are given: of u and v in x, then in y.
    gradients: &'a [Row],
}

/// What each lane reads. Levels count from the base.
struct Choice {
    level: Row,
    /// The weight of the level after it.
    fraction: Row,
    linear: Mask,
    /// The lanes whose fraction is not zero.
    between_levels: Mask,
}

/// Each lane's four texels in one level.
struct Footprint {
    /// The indices of the left texels, below and above.
    left: [Row; 2],
    /// What to add to those for the right ones.
    to_right: Row,
    /// Of the right texels, and of those above.
    weights: [Row; 2],
}

impl<'a> Kernel for Request<'a> {
    type Input = Request<'a>;

    #[inline(always)]
    unsafe fn run<V: Vector>(request: &Request, memory: *mut u8) {
        // SAFETY: the caller's promise.
        let results: &mut [Row; 4] = unsafe { &mut *memory.cast() };
        let mut choice =
            Choice { level: Row::ZERO, fraction: Row::ZERO, linear: 0, between_levels: 0 };
        let mut footprint =
            Footprint { left: [Row::ZERO; 2], to_right: Row::ZERO, weights: [Row::ZERO; 2] };
        request.choose::<V>(&mut choice);
        for (further, lanes) in (0..).zip([request.mask, request.mask & choice.between_levels]) {
            if lanes == 0 {
                break;
            }
            request.locate::<V>(&choice, further, &mut footprint);
            for first in (0..LANES).step_by(V::WIDTH) {
                if lanes >> first & first_lanes(V::WIDTH) != 0 {
                    // SAFETY: the footprint is in this texture.
                    unsafe { request.filter::<V>(&choice, further, &footprint, first, results) };
                }
            }
        }
    }
}

/// The two texels along one axis, and the weight of the second.
struct Taps<V> {
    first: V,
    second: V,
    weight: V,
}

#[inline(always)]
fn arithmetic<V>() -> Vectors<V> {
    Vectors(PhantomData)
}

#[inline(always)]
fn op<V: Vector>(op: Op, a: V, b: V) -> V {
    V::apply(op, [a, b, b])
}

#[inline(always)]
fn float<V: Vector>(number: f32) -> V {
    V::splat(number.to_bits())
}

/// NaN gives `low`.
#[inline(always)]
fn clamp<V: Vector>(x: V, low: V, high: V) -> V {
    op(Op::FMin, op(Op::FMax, x, low), high)
}

#[inline(always)]
fn mix<V: Vector>(a: V, b: V, weight: V) -> V {
    V::apply(Op::Fma, [op(Op::FSub, b, a), weight, a])
}

/// The vector from lane `first` of a row on.
#[inline(always)]
fn read<V: Vector>(row: &Row, first: usize) -> V {
    // SAFETY: the slice has that many words.
    unsafe { V::load(row.0[first..first + V::WIDTH].as_ptr()) }
}

#[inline(always)]
fn write<V: Vector>(row: &mut Row, first: usize, vector: V) {
    // SAFETY: the slice has that many words.
    unsafe { vector.store(row.0[first..first + V::WIDTH].as_mut_ptr()) }
}

/// How far a coordinate moves across its quad in x and in y.
#[inline(always)]
fn changes<V: Vector>(coordinate: V) -> [V; 2] {
    let m = &mut arithmetic::<V>();
    let (bottom, top) = (m.unary(Op::QuadBottom, coordinate), m.unary(Op::QuadTop, coordinate));
    let corner = m.unary(Op::QuadLeft, bottom);
    [
        op(Op::FSub, m.unary(Op::QuadRight, bottom), corner),
        op(Op::FSub, m.unary(Op::QuadLeft, top), corner),
    ]
}

/// The square of the length, in texels, of a change of both coordinates.
#[inline(always)]
fn squared_length<V: Vector>(u: V, v: V, [width, height, _]: [u32; 3]) -> V {
    let (x, y) = (op(Op::FMul, u, float(width as f32)), op(Op::FMul, v, float(height as f32)));
    op(Op::FAdd, op(Op::FMul, x, x), op(Op::FMul, y, y))
}

/// Both taps are below `size`, whatever the coordinate.
#[inline(always)]
fn taps<V: Vector>(coordinate: V, size: V, wrap: Wrap, linear: Mask) -> Taps<V> {
    let m = &mut arithmetic::<V>();
    let last = m.with(Op::ISub, size, 1);
    let repeats = wrap == Wrap::Repeat;
    let coordinate =
        if repeats { math::expand(m, Op::Fract, coordinate, coordinate) } else { coordinate };
    let scaled = op(Op::FMul, coordinate, m.unary(Op::IntToFloat, size));
    let mut place = V::select(linear, op(Op::FSub, scaled, float(0.5)), m.unary(Op::Floor, scaled));
    place = clamp(
        place,
        float(if repeats { -0.5 } else { 0.0 }),
        m.unary(Op::IntToFloat, if repeats { size } else { last }),
    );
    let whole = m.unary(Op::Floor, place);
    let first = m.unary(Op::FloatToInt, whole);
    let second = m.with(Op::IAdd, first, 1);
    let second = V::choose(Op::ILt, [second, size], [second, V::splat(0)]);
    // As an unsigned number, the -1 before the first texel is beyond the last.
    Taps {
        first: op(Op::UMin, first, last),
        second: op(Op::UMin, second, last),
        weight: op(Op::FSub, place, whole),
    }
}

impl Request<'_> {
    #[inline(always)]
    fn choose<V: Vector>(&self, choice: &mut Choice) {
        let m = &mut arithmetic::<V>();
        let (sampling, extra_levels) = (self.view.sampling, self.view.extra_levels());
        let mut minified = 0;
        if extra_levels > 0 || sampling.minify != sampling.magnify {
            for first in (0..LANES).step_by(V::WIDTH) {
                let lod: V = self.level_of_detail(first);
                minified |= V::compare(Op::FLt, float(0.0), lod) << first;
                let mut level = clamp(lod, float(0.0), float(extra_levels as f32));
                if sampling.mipmap == Some(Filter::Nearest) {
                    level = m.unary(Op::Ceil, op(Op::FSub, level, float(0.5)));
                }
                let whole = m.unary(Op::Floor, level);
                write(&mut choice.level, first, m.unary(Op::FloatToInt, whole));
                write(&mut choice.fraction, first, op(Op::FSub, level, whole));
                choice.between_levels |= V::compare(Op::FLt, whole, level) << first;
            }
        }
        choice.linear = (if sampling.minify == Filter::Linear { minified } else { 0 })
            | (if sampling.magnify == Filter::Linear { !minified } else { 0 });
    }

    #[inline(always)]
    fn level_of_detail<V: Vector>(&self, first: usize) -> V {
        let sampling = self.view.sampling;
        let mut lod = op(Op::FAdd, read(self.level, first), float(sampling.lod_bias));
        if self.source != Level::Explicit {
            let (u, v): ([V; 2], [V; 2]) = match self.gradients {
                [a, b, c, d] => {
                    ([read(a, first), read(c, first)], [read(b, first), read(d, first)])
                }
                _ => (changes(read(self.u, first)), changes(read(self.v, first))),
            };
            let size = self.view.texture.levels[self.view.base_level].size;
            let longer =
                op(Op::FMax, squared_length(u[0], v[0], size), squared_length(u[1], v[1], size));
            let doubled = math::expand(&mut arithmetic(), Op::Log2, longer, longer);
            lod = V::apply(Op::Fma, [doubled, float(0.5), lod]);
        }
        clamp(lod, float(sampling.min_lod), float(sampling.max_lod))
    }

    /// The width, height and first texel of each lane's level, or of the last if it is past that.
    #[inline(always)]
    fn levels<V: Vector>(&self, level: V) -> [V; 3] {
        let mut found = [V::splat(1), V::splat(1), V::splat(0)];
        let mut pending = first_lanes(V::WIDTH);
        let levels = &self.view.texture.levels[self.view.base_level..=self.view.last_level];
        for (number, candidate) in (0..).zip(levels) {
            let words = [candidate.size[0], candidate.size[1], candidate.start];
            for (found, word) in found.iter_mut().zip(words) {
                *found = V::select(pending, V::splat(word), *found);
            }
            pending = V::compare(Op::ILt, V::splat(number), level);
            if pending == 0 {
                break;
            }
        }
        found
    }

    /// Whatever the coordinates, all four texels are in the level `further` on from the chosen one.
    #[inline(always)]
    fn locate<V: Vector>(&self, choice: &Choice, further: u32, footprint: &mut Footprint) {
        let [wrap_u, wrap_v, _] = self.view.sampling.wrap;
        for first in (0..LANES).step_by(V::WIDTH) {
            let [width, height, start] =
                self.levels(op(Op::IAdd, read(&choice.level, first), V::splat(further)));
            let x = taps(read(self.u, first), width, wrap_u, choice.linear >> first);
            let y = taps(read(self.v, first), height, wrap_v, choice.linear >> first);
            let column = op(Op::IAdd, start, x.first);
            write(
                &mut footprint.left[0],
                first,
                op(Op::IAdd, op(Op::IMul, y.first, width), column),
            );
            write(
                &mut footprint.left[1],
                first,
                op(Op::IAdd, op(Op::IMul, y.second, width), column),
            );
            write(&mut footprint.to_right, first, op(Op::ISub, x.second, x.first));
            write(&mut footprint.weights[0], first, x.weight);
            write(&mut footprint.weights[1], first, y.weight);
        }
    }

    /// Filters one vector of lanes. A level further on is blended into the results.
    ///
    /// # Safety
    /// The footprint must be in this texture.
    #[inline(always)]
    unsafe fn filter<V: Vector>(
        &self,
        choice: &Choice,
        further: u32,
        footprint: &Footprint,
        first: usize,
        results: &mut [Row; 4],
    ) {
        let words: &[AtomicU32] = &self.view.texture.words;
        let is_packed = self.view.texture.format() == Format::Rgba8;
        let is_linear = choice.linear >> first & first_lanes(V::WIDTH) != 0;
        let (to_right, left): (V, [V; 2]) = (
            read(&footprint.to_right, first),
            [read(&footprint.left[0], first), read(&footprint.left[1], first)],
        );
        let indices =
            [left[0], op(Op::IAdd, left[0], to_right), left[1], op(Op::IAdd, left[1], to_right)];
        let mut packed = indices;
        // SAFETY: the caller's promise. Pairs are read only where the right texel is the next.
        unsafe {
            if is_packed && V::compare(Op::INe, to_right, V::splat(1)) == 0 {
                [packed[0], packed[1]] = V::gather_pairs(words, left[0]);
                [packed[2], packed[3]] = V::gather_pairs(words, left[1]);
            } else if is_packed {
                for index in &mut packed {
                    *index = V::gather(words, *index);
                }
            }
        }

        let weights: [V; 2] =
            [read(&footprint.weights[0], first), read(&footprint.weights[1], first)];
        for (component, result) in (0..).zip(results).take(self.components) {
            let mut corners = packed;
            if is_packed {
                for corner in &mut corners {
                    let byte =
                        op(Op::And, op(Op::ShrU, *corner, V::splat(8 * component)), V::splat(0xff));
                    *corner = op(Op::IntToFloat, byte, byte);
                }
            } else {
                for corner in &mut corners {
                    // SAFETY: the caller's promise; a texel of floats has four words.
                    *corner = unsafe {
                        V::gather(&words[component as usize..], op(Op::Shl, *corner, V::splat(2)))
                    };
                }
            }
            let mut color = corners[0];
            if is_linear {
                let below = mix(corners[0], corners[1], weights[0]);
                color = mix(below, mix(corners[2], corners[3], weights[0]), weights[1]);
            }
            if is_packed {
                color = op(Op::FMul, color, float(1.0 / 255.0));
            }
            if further > 0 {
                let near = read(result, first);
                color = V::select(
                    choice.between_levels >> first,
                    mix(near, color, read(&choice.fraction, first)),
                    near,
                );
            }
            write(result, first, color);
        }
    }
}
