//! The usual lookups, in vector code: colours and shadow comparisons from 2D, 3D, array and cube
//! textures that repeat or clamp.
//!
//! A lookup is one long chain of dependent operations. So it is cut into phases, each of which runs
//! over all vectors of the batch, and the processor overlaps those.

mod cube;
mod fetch;
mod filter;
mod footprint;
mod level;
#[cfg(test)]
mod tests;

use bytemuck::Zeroable;
use glsl_lens_facts::Dimension;
use glsl_lens_ir::{Level, Lookup, LookupKind, Op, spatial_axes};

pub(super) use self::fetch::fetch;
use self::footprint::Footprint;
use self::level::Choice;
use super::{Format, Swizzle, View, Wrap, whole_quads};
use crate::simd::rows::{clamp, common_word, float, op, read, unary, vectors, write};
use crate::simd::{Task, Twin, Vector};
use crate::{Environment, Mask, Resources, Row};

/// The rows that the phases hand on.
#[derive(Debug, Zeroable)]
pub(crate) struct Scratch {
    layer: Row,
    face: cube::Face,
    choice: Choice,
    footprint: Footprint,
}

/// Gives the lanes that it leaves to the general code.
#[inline]
pub(super) fn lookup(
    environment: &mut Environment,
    lookup: Lookup,
    mask: Mask,
    arguments: &[Row],
    results: &mut [Row],
) -> Mask {
    let Environment { resources, scratch, isa, .. } = environment;
    let left = whole_quads(mask);
    let mut request = Request { resources, scratch, lookup, mask, arguments, results, left };
    isa.run(&mut request);
    request.left
}

struct Request<'a> {
    resources: &'a Resources,
    scratch: &'a mut Scratch,
    lookup: Lookup,
    mask: Mask,
    arguments: &'a [Row],
    results: &'a mut [Row],
    left: Mask,
}

/// A lookup as one in a stack of planes: the layers of an array, the faces of a cube map, or the
/// slices of a volume.
#[derive(Clone, Copy)]
struct Probe<'a> {
    view: View<'a>,
    lanes: Mask,
    format: Format,
    components: usize,
    /// Two, or three for a volume.
    coordinates: &'a [Row],
    wrap: [Wrap; 3],
    is_cube: bool,
    layer: Option<&'a Row>,
    source: Level,
    /// Or the bias.
    level: &'a Row,
    reference: Option<&'a Row>,
    /// If they are given: of each coordinate in x, then in y.
    gradients: &'a [Row],
    offsets: &'a [Row],
}

#[inline(always)]
fn takes(view: View, Lookup { sampler, kind, .. }: Lookup) -> bool {
    let wraps = match sampler.dimension {
        Dimension::D2 => &view.sampling.wrap[..2],
        Dimension::D3 => &view.sampling.wrap,
        Dimension::Cube => &[][..],
        _ => return false,
    };
    let is_plain = kind == LookupKind::Color && view.sampling.swizzle == Swizzle::IDENTITY;
    (if sampler.shadow { kind == LookupKind::Comparison } else { is_plain })
        && view.texture.format() != Format::Integer
        && wraps.iter().all(|wrap| matches!(wrap, Wrap::Repeat | Wrap::ClampToEdge))
}

impl Task for Request<'_> {
    #[inline(always)]
    fn run<V: Vector>(&mut self) {
        let Some(handle) = common_word::<V>(&self.arguments[0], self.mask) else { return };
        let Some(view) = View::of(self.resources, handle) else { return };
        if !takes(view, self.lookup) {
            return;
        }
        let Scratch { layer, face, choice, footprint } = &mut *self.scratch;
        let (sampler, source) = (self.lookup.sampler, self.lookup.level);
        let (coordinates, rest) = self.arguments[1..].split_at(spatial_axes(sampler));
        let (index, rest) = rest.split_at(sampler.arrayed.into());
        let (reference, more) = rest[1..].split_at(sampler.shadow.into());
        let (gradients, offsets) =
            more.split_at(if source == Level::Gradient { 2 * coordinates.len() } else { 0 });
        let mut probe = Probe {
            view,
            lanes: self.left,
            format: view.texture.format(),
            components: self.lookup.components.into(),
            coordinates,
            wrap: view.sampling.wrap,
            is_cube: sampler.dimension == Dimension::Cube,
            layer: None,
            source,
            level: &rest[0],
            reference: reference.first(),
            gradients,
            offsets,
        };
        if let [index] = index {
            probe.choose_layer::<V>(index, layer);
        }
        if probe.is_cube {
            probe.project::<V>(face, layer, sampler.arrayed);
            (probe.coordinates, probe.gradients) = (&face.place, &face.gradients);
            probe.wrap = [Wrap::ClampToEdge; 3];
        }
        probe.layer = (sampler.arrayed || probe.is_cube).then_some(layer);

        probe.choose_level::<V>(choice);
        let is_usual = probe.format == Format::Rgba8
            && probe.coordinates.len() == 2
            && probe.wrap[..2] == [Wrap::Repeat; 2]
            && choice.linear == Mask::MAX
            && (probe.layer.is_none() && probe.reference.is_none() && probe.offsets.is_empty());
        // Most lookups get a copy of the code in which the compiler knows all that.
        self.left = if is_usual {
            let usual = Probe {
                format: Format::Rgba8,
                coordinates: &probe.coordinates[..2],
                wrap: [Wrap::Repeat; 3],
                is_cube: false,
                layer: None,
                reference: None,
                offsets: &[],
                ..probe
            };
            usual.sample::<Twin<V>>(choice, Mask::MAX, footprint, self.results)
        } else {
            probe.sample::<V>(choice, choice.linear, footprint, self.results)
        };
    }
}

impl Probe<'_> {
    /// Gives the lanes that also need texels of another face of a cube map.
    #[inline(always)]
    fn sample<V: Vector>(
        &self,
        choice: &Choice,
        linear: Mask,
        footprint: &mut Footprint,
        results: &mut [Row],
    ) -> Mask {
        let (mut lanes, mut at_edge) = (self.lanes, 0);
        for further in 0..2 {
            at_edge |= lanes & self.locate::<V>(choice, further, linear, footprint);
            let fraction = (further > 0).then_some(&choice.fraction);
            let is_linear = linear == Mask::MAX || linear & lanes != 0;
            self.filter::<V>(lanes, is_linear, fraction, footprint, results);
            lanes &= choice.between_levels;
            if lanes == 0 {
                break;
            }
        }
        at_edge
    }

    /// For a cube map, that of its first face.
    #[inline(always)]
    fn choose_layer<V: Vector>(&self, index: &Row, layer: &mut Row) {
        let faces = if self.is_cube { 6 } else { 1 };
        let count = self.view.texture.levels[self.view.base_level].size[2] / faces;
        let last: V = float(count.saturating_sub(1) as f32);
        for first in vectors::<V>() {
            let nearest = clamp(op(Op::FAdd, read(index, first), float(0.5)), float(0.0), last);
            write(layer, first, op(Op::IMul, unary(Op::FloatToInt, nearest), V::splat(faces)));
        }
    }
}
