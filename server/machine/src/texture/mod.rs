//! Textures: their texels, and the routines that read and write them.

mod access;
mod cube;
mod filter;
mod sampling;
mod storage;
mod vector;

use glsl_lens_ir::Lookup;

pub(crate) use access::{fetch, image_load, image_store, image_update, size};
pub use sampling::{Compare, Filter, Sampling, Swizzle, Wrap};
pub use storage::{Format, Texels, Texture, TextureError, TextureKind};
pub(crate) use vector::Scratch;

use crate::{Environment, Mask, Resources, Row, lanes_of};

/// A texture as one sampler sees it.
#[derive(Clone, Copy)]
struct View<'a> {
    texture: &'a Texture,
    sampling: &'a Sampling,
    /// The levels that it reads. Both exist.
    base_level: usize,
    last_level: usize,
}

impl View<'_> {
    #[inline]
    fn of(resources: &Resources, handle: u32) -> Option<View<'_>> {
        let bound = resources.textures.get(handle as usize)?.as_ref()?;
        let sampling = &bound.sampling;
        let smallest = bound.texture.level_count() - 1;
        let base_level = smallest.min(sampling.base_level as usize);
        let last_level = (sampling.max_level as usize).clamp(base_level, smallest);
        Some(View { texture: &bound.texture, sampling, base_level, last_level })
    }

    /// The levels that filtering can reach after the base.
    fn extra_levels(self) -> usize {
        if self.sampling.mipmap.is_some() { self.last_level - self.base_level } else { 0 }
    }

    fn swizzle(self, texel: [u32; 4]) -> [u32; 4] {
        let one = if self.texture.format() == Format::Integer { 1 } else { 1f32.to_bits() };
        let sources = [texel[0], texel[1], texel[2], texel[3], 0, one];
        self.sampling.swizzle.map(|source| sources[source as usize])
    }
}

/// What a sampler without a texture gives.
fn unbound(is_float: bool) -> [u32; 4] {
    [0, 0, 0, if is_float { 1f32.to_bits() } else { 1 }]
}

/// Puts what `compute` gives for each lane of the mask into the rows.
fn scatter<const N: usize>(mask: Mask, rows: &mut [Row], compute: impl Fn(usize) -> [u32; N]) {
    for lane in lanes_of(mask) {
        rows.iter_mut().zip(compute(lane)).for_each(|(row, word)| row.0[lane] = word);
    }
}

/// The lanes of all quads that have one in the mask. A lookup's result may be the coordinate of
/// another, which takes its level from the quad.
#[inline]
fn whole_quads(mask: Mask) -> Mask {
    const QUAD_STARTS: Mask = 0x1111_1111_1111_1111;
    ((mask | mask >> 1 | mask >> 2 | mask >> 3) & QUAD_STARTS) * 0b1111
}

#[inline]
pub(crate) fn lookup(
    environment: &mut Environment,
    lookup: Lookup,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) {
    let left = vector::lookup(environment, lookup, mask, arguments, results);
    if left != 0 {
        lookup_each_lane(&environment.resources, lookup, left, arguments, results);
    }
}

fn lookup_each_lane(
    resources: &Resources,
    lookup: Lookup,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) {
    scatter(mask, results, |lane| match View::of(resources, arguments[0].0[lane]) {
        Some(view) => filter::lookup(view, lookup, arguments, lane),
        None => unbound(lookup.sampler.scalar.is_float()),
    });
}
