//! The usual lookups in a 2D texture, a vector of lanes at a time.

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
    let Lookup { sampler, kind, level, has_offset } = lookup;
    let is_plain = sampler.dimension == Dimension::D2 && !sampler.arrayed && !sampler.shadow;
    let wraps = &view.sampling.wrap[..2];
    is_plain
        && (kind == LookupKind::Color && level != Level::Gradient && !has_offset)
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
    let [_, u, v, level] = arguments else { unreachable!("a plain lookup has four arguments") };
    let request = Request { view, is_implicit: lookup.level == Level::Implicit, mask, u, v, level };
    // SAFETY: the memory is four rows.
    unsafe { isa.entry::<Request>()(&request, results[..4].as_mut_ptr().cast()) }
}

/// A kernel whose memory is the four rows of the result.
struct Request<'a> {
    view: View<'a>,
    is_implicit: bool,
    mask: Mask,
    u: &'a Row,
    v: &'a Row,
    /// Or the bias.
    level: &'a Row,
}

impl<'a> Kernel for Request<'a> {
    type Input = Request<'a>;

    #[inline(always)]
    unsafe fn run<V: Vector>(request: &Request, memory: *mut u8) {
        for first in (0..LANES).step_by(V::WIDTH) {
            let live = request.mask >> first & first_lanes(V::WIDTH);
            if live == 0 {
                continue;
            }
            // SAFETY: a row has `WIDTH` words from `first` on, and the memory is four rows.
            unsafe {
                let place = [
                    V::load(request.u.0.as_ptr().add(first)),
                    V::load(request.v.0.as_ptr().add(first)),
                ];
                let color =
                    request.sample(live, place, V::load(request.level.0.as_ptr().add(first)));
                for (component, vector) in color.into_iter().enumerate() {
                    vector.store(memory.cast::<u32>().add(component * LANES + first));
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
fn mix<V: Vector>(mut a: [V; 4], b: [V; 4], weight: V) -> [V; 4] {
    for (a, b) in a.iter_mut().zip(b) {
        *a = V::apply(Op::Fma, [op(Op::FSub, b, *a), weight, *a]);
    }
    a
}

/// The squares of how far a coordinate moves across its quad in x and in y, in texels.
#[inline(always)]
fn squared_changes<V: Vector>(coordinate: V, size: u32) -> [V; 2] {
    let m = &mut arithmetic::<V>();
    let (bottom, top) = (m.unary(Op::QuadBottom, coordinate), m.unary(Op::QuadTop, coordinate));
    let corner = m.unary(Op::QuadLeft, bottom);
    let mut changes = [m.unary(Op::QuadRight, bottom), m.unary(Op::QuadLeft, top)];
    for change in &mut changes {
        let texels = op(Op::FMul, op(Op::FSub, *change, corner), float(size as f32));
        *change = op(Op::FMul, texels, texels);
    }
    changes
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
    fn sample<V: Vector>(&self, live: Mask, place: [V; 2], level: V) -> [V; 4] {
        let m = &mut arithmetic::<V>();
        let (sampling, extra_levels) = (self.view.sampling, self.view.extra_levels());
        let (zero, matters) = (float(0.0), extra_levels > 0 || sampling.minify != sampling.magnify);
        let lod = if matters { self.level_of_detail(place, level) } else { zero };
        let minified = V::compare(Op::FLt, zero, lod);
        let linear = (if sampling.minify == Filter::Linear { minified } else { 0 })
            | (if sampling.magnify == Filter::Linear { !minified } else { 0 });

        let mut level = clamp(lod, zero, float(extra_levels as f32));
        if sampling.mipmap == Some(Filter::Nearest) {
            level = m.unary(Op::Ceil, op(Op::FSub, level, float(0.5)));
        }
        let whole = m.unary(Op::Floor, level);
        let fraction = op(Op::FSub, level, whole);
        let mut level = m.unary(Op::FloatToInt, whole);
        let mut color = [zero; 4];
        // A loop, so that the filter's code is here only once.
        for is_second in [false, true] {
            let filtered = self.filter(live, place, level, linear & live);
            color = if is_second { mix(color, filtered, fraction) } else { filtered };
            if V::compare(Op::FLt, zero, fraction) & live == 0 {
                break;
            }
            level = m.with(Op::IAdd, level, 1);
        }
        if self.view.texture.format() == Format::Rgba8 {
            for component in &mut color {
                *component = op(Op::FDiv, *component, float(255.0));
            }
        }
        color
    }

    #[inline(always)]
    fn level_of_detail<V: Vector>(&self, [u, v]: [V; 2], level: V) -> V {
        let sampling = self.view.sampling;
        let mut lod = op(Op::FAdd, level, float(sampling.lod_bias));
        if self.is_implicit {
            let [width, height, _] = self.view.texture.levels[self.view.base_level].size;
            let (u, v) = (squared_changes(u, width), squared_changes(v, height));
            let longer = op(Op::FMax, op(Op::FAdd, u[0], v[0]), op(Op::FAdd, u[1], v[1]));
            let doubled = math::expand(&mut arithmetic(), Op::Log2, longer, longer);
            lod = V::apply(Op::Fma, [doubled, float(0.5), lod]);
        }
        clamp(lod, float(sampling.min_lod), float(sampling.max_lod))
    }

    /// The width, height and first texel of each lane's level, counted from the base.
    #[inline(always)]
    fn levels<V: Vector>(&self, live: Mask, level: V) -> [V; 3] {
        let mut found = [V::splat(1), V::splat(1), V::splat(0)];
        let mut pending = live;
        let levels = &self.view.texture.levels[self.view.base_level..=self.view.last_level];
        for (number, candidate) in levels.iter().enumerate() {
            let here = V::compare(Op::IEq, level, V::splat(number as u32));
            for (found, word) in
                found.iter_mut().zip([candidate.size[0], candidate.size[1], candidate.start])
            {
                *found = V::select(here, V::splat(word), *found);
            }
            pending &= !here;
            if pending == 0 {
                break;
            }
        }
        found
    }

    #[inline(always)]
    fn filter<V: Vector>(&self, live: Mask, [u, v]: [V; 2], level: V, linear: Mask) -> [V; 4] {
        let [width, height, start] = self.levels(live, level);
        let [wrap_u, wrap_v, _] = self.view.sampling.wrap;
        let (x, y) = (taps(u, width, wrap_u, linear), taps(v, height, wrap_v, linear));
        let lower = op(Op::IAdd, op(Op::IMul, y.first, width), start);
        let upper = op(Op::IAdd, op(Op::IMul, y.second, width), start);
        // SAFETY: the taps lie within their level, or within one texel at the texture's start.
        unsafe {
            let corner = self.texel(op(Op::IAdd, lower, x.first));
            if linear == 0 {
                return corner;
            }
            let lower = mix(corner, self.texel(op(Op::IAdd, lower, x.second)), x.weight);
            let (left, right) = (op(Op::IAdd, upper, x.first), op(Op::IAdd, upper, x.second));
            mix(lower, mix(self.texel(left), self.texel(right), x.weight), y.weight)
        }
    }

    /// Bytes come as floats up to 255.
    ///
    /// # Safety
    /// The indices must be those of texels.
    #[inline(always)]
    unsafe fn texel<V: Vector>(&self, index: V) -> [V; 4] {
        let m = &mut arithmetic::<V>();
        let words: &[AtomicU32] = &self.view.texture.words;
        let mut texel = [index; 4];
        if self.view.texture.format() == Format::Rgba8 {
            // SAFETY: the caller's promise.
            let packed = unsafe { V::gather(words, index) };
            for (component, number) in texel.iter_mut().zip(0..4) {
                let byte = op(Op::And, m.with(Op::ShrU, packed, 8 * number), V::splat(0xff));
                *component = m.unary(Op::IntToFloat, byte);
            }
        } else {
            for (number, component) in texel.iter_mut().enumerate() {
                // SAFETY: the caller's promise; such a texel has four words.
                *component = unsafe { V::gather(&words[number..], m.with(Op::Shl, index, 2)) };
            }
        }
        texel
    }
}
