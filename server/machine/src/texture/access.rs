//! Reading and writing single texels, and asking for sizes.

use std::sync::atomic::Ordering::Relaxed;

use glsl_lens_facts::Sampler;

use super::{TextureKind, View, scatter, unbound, vector, whole_quads};
use crate::{Environment, Mask, Resources, Row, lanes_of};

fn samples(view: View) -> u32 {
    match view.texture.kind() {
        TextureKind::Multisample(samples) => samples.max(1),
        _ => 1,
    }
}

/// The index of the texel at the coordinates that follow the handle.
#[inline(always)]
fn locate(view: View, arguments: &[Row], lane: usize, level: u32, sample: u32) -> Option<usize> {
    let [x, y, layer] = [1, 2, 3].map(|argument| arguments[argument].0[lane]);
    let z = layer.checked_mul(samples(view))?.checked_add(sample)?;
    let level = view.base_level + level as usize;
    view.texture
        .index(level, [x, y, z])
        .filter(|_| level <= view.last_level && sample < samples(view))
}

/// An image's view, and the index of the texel that the arguments name.
fn locate_in_image<'a>(
    resources: &'a Resources,
    arguments: &[Row],
    lane: usize,
) -> Option<(View<'a>, usize)> {
    let view = View::of(resources, arguments[0].0[lane])?;
    Some((view, locate(view, arguments, lane, 0, arguments[4].0[lane])?))
}

#[inline]
pub(crate) fn fetch(
    environment: &Environment,
    sampler: Sampler,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) {
    if sampler.multisample || !vector::fetch(environment, mask, arguments, results) {
        fetch_each_lane(&environment.resources, sampler, whole_quads(mask), arguments, results);
    }
}

pub(super) fn fetch_each_lane(
    resources: &Resources,
    sampler: Sampler,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) {
    scatter(mask, results, |lane| {
        let Some(view) = View::of(resources, arguments[0].0[lane]) else {
            return unbound(sampler.scalar.is_float());
        };
        let index = locate(view, arguments, lane, arguments[4].0[lane], arguments[5].0[lane]);
        view.swizzle(index.map_or([0; 4], |index| view.texture.load(index)))
    });
}

pub(crate) fn size(resources: &Resources, mask: Mask, arguments: &[Row], results: &mut [Row]) {
    let size = |lane: usize| {
        let Some(view) = View::of(resources, arguments[0].0[lane]) else { return [0; 5] };
        let level = view.base_level + arguments[1].0[lane] as usize;
        let [width, height, depth] = view.texture.size(level).unwrap_or_default();
        [width, height, depth / samples(view), view.extra_levels() as u32 + 1, samples(view)]
    };
    if arguments.iter().all(|row| *row == Row::splat(row.0[0])) {
        results.iter_mut().zip(size(0)).for_each(|(row, word)| *row = Row::splat(word));
    } else {
        scatter(mask, results, size);
    }
}

pub(crate) fn image_load(
    resources: &Resources,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) {
    scatter(mask, results, |lane| {
        let found = locate_in_image(resources, arguments, lane);
        found.map_or([0; 4], |(view, index)| view.texture.load(index))
    });
}

pub(crate) fn image_store(resources: &Resources, mask: Mask, arguments: &[Row]) {
    for lane in lanes_of(mask) {
        if let Some((view, index)) = locate_in_image(resources, arguments, lane) {
            view.texture.store(index, [5, 6, 7, 8].map(|argument| arguments[argument].0[lane]));
        }
    }
}

/// Replaces the first word of each lane's texel in one step, and gives the old ones.
pub(crate) fn image_update(
    resources: &Resources,
    mask: Mask,
    arguments: &[Row],
    update: &dyn Fn(u32, usize) -> u32,
) -> Row {
    let mut result = Row::ZERO;
    for lane in lanes_of(mask) {
        if let Some((View { texture, .. }, index)) = locate_in_image(resources, arguments, lane) {
            let cell = &texture.words[index * texture.format().words()];
            result.0[lane] = cell.update(Relaxed, Relaxed, |old| update(old, lane));
        }
    }
    result
}
