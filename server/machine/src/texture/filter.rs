//! Every form of lookup, one lane at a time, as the OpenGL specification describes it.

use std::array::from_fn;

use glsl_lens_facts::Dimension;
use glsl_lens_ir::{Level, Lookup, LookupKind, coordinate_count, spatial_axes};

use super::{Filter, Format, View, Wrap, cube};
use crate::Row;

/// One lane's place in a texture.
struct Probe<'a> {
    view: View<'a>,
    /// How many of the coordinates are filtered.
    axes: usize,
    coordinates: [f32; 3],
    is_normalized: bool,
    /// For a cube map, the layer of its first face.
    layer: u32,
    face: Option<usize>,
    offset: [i32; 3],
    reference: Option<f32>,
}

pub(super) fn lookup(view: View, lookup: Lookup, arguments: &[Row], lane: usize) -> [u32; 4] {
    let sampler = lookup.sampler;
    let (axes, level_argument) = (spatial_axes(sampler), 1 + coordinate_count(sampler));
    let gradients = level_argument + 1 + usize::from(sampler.shadow);
    let offsets = gradients + if lookup.level == Level::Gradient { 2 * axes } else { 0 };
    let float = |argument: usize| arguments[argument].floats()[lane];
    let vector = |first: usize, lane: usize| -> [f32; 3] {
        from_fn(|axis| if axis < axes { arguments[first + axis].floats()[lane] } else { 0.0 })
    };

    let mut probe = Probe {
        view,
        axes,
        coordinates: vector(1, lane),
        is_normalized: sampler.dimension != Dimension::Rect,
        layer: 0,
        face: None,
        offset: [0; 3],
        reference: sampler.shadow.then(|| float(level_argument + 1)),
    };
    if lookup.has_offset {
        probe.offset = vector(offsets, lane).map(|bits| bits.to_bits() as i32);
    }
    let mut changes = match lookup.level {
        Level::Explicit => [[0.0; 3]; 2],
        Level::Gradient => [vector(gradients, lane), vector(gradients + axes, lane)],
        Level::Implicit => [1, 2].map(|neighbor| {
            let (from, to) = (vector(1, lane & !3), vector(1, lane & !3 | neighbor));
            from_fn(|axis| to[axis] - from[axis])
        }),
    };
    if sampler.dimension == Dimension::Cube {
        let (face, [s, t]) = cube::project(probe.coordinates);
        changes = changes.map(|change| cube::project_change(face, probe.coordinates, change));
        (probe.axes, probe.coordinates, probe.face) = (2, [s, t, 0.0], Some(face));
    }
    if sampler.arrayed {
        let faces = if probe.face.is_some() { 6 } else { 1 };
        let count = probe.size(view.base_level)[probe.axes.min(2)] / faces;
        probe.layer = ((float(1 + axes) + 0.5) as u32).min(count.saturating_sub(1)) * faces;
    }

    if lookup.kind == LookupKind::Gather {
        return probe.gather(arguments[level_argument].0[lane] as usize % 4);
    }
    let scale = if lookup.level == Level::Explicit { 0.0 } else { probe.level_of_detail(changes) };
    let unclamped = scale + float(level_argument) + view.sampling.lod_bias;
    let lod = unclamped.max(view.sampling.min_lod).min(view.sampling.max_lod);
    match lookup.kind {
        LookupKind::QueryLod => [probe.level(lod).to_bits(), unclamped.to_bits(), 0, 0],
        LookupKind::Comparison => probe.sample(lod),
        _ => view.swizzle(probe.sample(lod)),
    }
}

/// The texel for a position along one axis; `None` is the border.
fn wrap(mode: Wrap, position: i32, size: u32) -> Option<u32> {
    if (position as u32) < size {
        return Some(position as u32);
    }
    let size = size as i32;
    let mirror = |position: i32| position.max(!position);
    Some(match mode {
        Wrap::Repeat => position.rem_euclid(size),
        Wrap::MirroredRepeat => size - 1 - mirror(position.rem_euclid(2 * size) - size),
        Wrap::ClampToEdge => position.clamp(0, size - 1),
        Wrap::MirrorClampToEdge => mirror(position).min(size - 1),
        Wrap::ClampToBorder => return None,
    } as u32)
}

impl Probe<'_> {
    fn size(&self, level: usize) -> [u32; 3] {
        self.view.texture.levels[level].size
    }

    /// Coordinates, or a change of them, in texels.
    fn in_texels(&self, level: usize, vector: [f32; 3]) -> [f32; 3] {
        let size = if self.is_normalized { self.size(level) } else { [1; 3] };
        from_fn(|axis| vector[axis] * size[axis] as f32)
    }

    fn level_of_detail(&self, changes: [[f32; 3]; 2]) -> f32 {
        let [x, y]: [f32; 2] = changes.map(|change| {
            self.in_texels(self.view.base_level, change).iter().map(|it| it * it).sum()
        });
        0.5 * x.max(y).log2()
    }

    /// The level after the base, with a fraction when it lies between two.
    fn level(&self, lod: f32) -> f32 {
        let level = lod.max(0.0).min(self.view.extra_levels() as f32);
        match self.view.sampling.mipmap {
            Some(Filter::Nearest) => (level + 0.5).ceil() - 1.0,
            _ => level,
        }
    }

    fn sample(&self, lod: f32) -> [u32; 4] {
        let View { texture, sampling, base_level, .. } = self.view;
        let level = self.level(lod);
        let (first, fraction) = (base_level + level as usize, level - level as usize as f32);
        if texture.format() == Format::Integer {
            return self.filter(first, Filter::Nearest);
        }
        let filter = if lod > 0.0 { sampling.minify } else { sampling.magnify };
        let near = self.filter(first, filter);
        if fraction == 0.0 {
            return near;
        }
        let [near, far] = [near, self.filter(first + 1, filter)].map(|it| it.map(f32::from_bits));
        from_fn(|index| (near[index] + (far[index] - near[index]) * fraction).to_bits())
    }

    /// The first texel of a linear filter, and the weights of those after it.
    fn footprint(&self, level: usize) -> ([i32; 3], [f32; 3]) {
        let place = self.in_texels(level, self.coordinates).map(|it| it - 0.5);
        let first = place.map(floor);
        (first, from_fn(|axis| (place[axis] - first[axis] as f32).clamp(0.0, 1.0)))
    }

    fn filter(&self, level: usize, filter: Filter) -> [u32; 4] {
        if filter == Filter::Nearest {
            return self.texel(level, self.in_texels(level, self.coordinates).map(floor), 0);
        }
        let (first, weights) = self.footprint(level);
        let mut sum = [0.0f32; 4];
        for corner in 0..1 << self.axes {
            let along = |axis: usize| {
                if corner >> axis & 1 == 0 { 1.0 - weights[axis] } else { weights[axis] }
            };
            let weight: f32 = (0..self.axes).map(along).product();
            if weight > 0.0 {
                let texel = self.texel(level, first, corner);
                sum = from_fn(|index| sum[index] + f32::from_bits(texel[index]) * weight);
            }
        }
        sum.map(f32::to_bits)
    }

    fn gather(&self, component: usize) -> [u32; 4] {
        let (first, _) = self.footprint(self.view.base_level);
        [0b10, 0b11, 0b01, 0b00].map(|corner| {
            let texel = self.texel(self.view.base_level, first, corner);
            if self.reference.is_some() { texel[0] } else { self.view.swizzle(texel)[component] }
        })
    }

    /// The texel one step on from `first` along each axis that `corner` has a bit for.
    fn texel(&self, level: usize, first: [i32; 3], corner: i32) -> [u32; 4] {
        let View { texture, sampling, .. } = self.view;
        let position = from_fn(|axis| {
            first[axis].wrapping_add(self.offset[axis]).wrapping_add(corner >> axis & 1)
        });
        let index = self.wrapped(level, position).and_then(|at| texture.index(level, at));
        let texel = index.map_or(sampling.border.map(f32::to_bits), |index| texture.load(index));
        let Some(reference) = self.reference else { return texel };
        let holds = sampling.compare.holds(reference.clamp(0.0, 1.0), f32::from_bits(texel[0]));
        [f32::from(holds), 0.0, 0.0, 1.0].map(f32::to_bits)
    }

    fn wrapped(&self, level: usize, position: [i32; 3]) -> Option<[u32; 3]> {
        let size = self.size(level);
        if let Some(face) = self.face {
            let (face, [x, y]) = cube::across_edge(face, [position[0], position[1]], size[0]);
            return Some([x, y, self.layer + face as u32]);
        }
        let mut wrapped = [0; 3];
        wrapped[self.axes.min(2)] = self.layer;
        for axis in 0..self.axes {
            wrapped[axis] = wrap(self.view.sampling.wrap[axis], position[axis], size[axis])?;
        }
        Some(wrapped)
    }
}

/// Baseline x86-64 has no instruction for `f32::floor`.
fn floor(x: f32) -> i32 {
    (x as i32).saturating_sub(i32::from((x as i32 as f32) > x))
}
