//! Takes the fragment shader's outputs to the colour targets.

use glam::Vec4;
use glsl_lens_vm::{Format, Interface, Mask, Row, Varying};

use super::FragmentStage;
use super::batch::{Batch, quad_mask, quads, quads_mut, quads_of, store};
use super::blend::{Colors, blend};
use crate::framebuffer::{channels, from_byte, saturate, to_byte};
use crate::raster::Coverage;
use crate::{Blend, FramebufferLayout};

/// A colour target that the shader writes.
pub(super) struct Target {
    pub(super) index: usize,
    format: Format,
    slots: [Option<usize>; 4],
}

pub(super) struct Outputs {
    pub(super) targets: Vec<Target>,
    pub(super) depth: Option<usize>,
    sample_mask: Option<usize>,
}

impl Outputs {
    pub(super) fn new(interface: &Interface, layout: &FramebufferLayout) -> Outputs {
        let slot = |name: &str| Some(interface.output(name).filter(|it| it.used)?.slot);
        let located = locations(interface);
        let target = |(index, &format): (usize, &Format)| {
            let mut slots = [None; 4];
            for (output, _) in
                located.iter().filter(|it| it.1.is_none_or(|at| at as usize == index))
            {
                let components = slots.iter_mut().skip(output.component as usize);
                for (offset, slot) in components.take(output.ty.components()).enumerate() {
                    *slot = Some(output.slot + offset);
                }
            }
            (slots != [None; 4]).then_some(Target { index, format, slots })
        };
        Outputs {
            targets: layout.colors.iter().enumerate().filter_map(target).collect(),
            depth: slot("gl_FragDepth").or_else(|| slot("gl_FragDepthEXT")),
            sample_mask: slot("gl_SampleMask[0]").filter(|_| layout.samples > 1),
        }
    }

    /// Whether the depth test has to wait for them.
    pub(super) fn decide_coverage(&self) -> bool {
        self.depth.is_some() || self.sample_mask.is_some()
    }

    pub(super) fn apply_sample_mask(&self, rows: &[Row], coverage: &mut Coverage) {
        let Some(slot) = self.sample_mask else { return };
        for (sample, mask) in coverage.iter_mut().enumerate() {
            *mask &=
                rows[slot].0.iter().rfold(0, |bits, it| bits << 1 | Mask::from(it >> sample & 1));
        }
    }
}

/// The colour outputs that are written, each with its location. `gl_FragColor` goes to all.
fn locations(interface: &Interface) -> Vec<(&Varying, Option<u32>)> {
    let is_taken =
        |location: &u32| interface.outputs.iter().any(|it| it.location == Some(*location));
    let mut free = (0..).filter(|location| !is_taken(location));
    let mut located = Vec::new();
    for output in interface.outputs.iter().filter(|output| output.index == 0) {
        let data = output.name.strip_prefix("gl_FragData[").and_then(|it| it.strip_suffix(']'));
        let location = match data {
            Some(index) => index.parse().ok(),
            None if output.name == "gl_FragColor" => None,
            None if output.name.starts_with("gl_") => continue,
            None => output.location.or_else(|| free.next()),
        };
        located.extend(output.used.then_some((output, location)));
    }
    located
}

impl Target {
    /// Components that the shader lacks come from (0, 0, 0, 1).
    #[inline]
    pub(super) fn colors<'a>(&self, outputs: &'a [Row]) -> [&'a Row; 4] {
        const ONE: Row = Row::splat(1f32.to_bits());
        const INTEGER_ONE: Row = Row::splat(1);
        let one = if self.format == Format::Integer { &INTEGER_ONE } else { &ONE };
        let defaults = [&Row::ZERO, &Row::ZERO, &Row::ZERO, one];
        std::array::from_fn(|it| self.slots[it].map_or(defaults[it], |slot| &outputs[slot]))
    }

    /// Writes the samples of `coverage`, with a mask for each sample that the target has.
    pub(super) fn write(
        &self,
        stage: &FragmentStage,
        outputs: &[Row],
        batch: &Batch,
        coverage: &[Mask],
        band: &mut [Row],
    ) {
        let colors = self.colors(outputs);
        match (self.format, stage.draw.state.blend) {
            (Format::Rgba8, None) => stage.isa.widen(
                #[inline(always)]
                || {
                    let ([r, g, b, a], mut packed) = (colors.map(Row::floats), Row::ZERO);
                    for (lane, pixel) in packed.0.iter_mut().enumerate() {
                        *pixel = pack([r[lane], g[lane], b[lane], a[lane]]);
                    }
                    copy([&packed], batch, coverage, band);
                },
            ),
            (Format::Integer, _) | (_, None) => copy(colors, batch, coverage, band),
            (_, Some(state)) => self.blend(state, colors, batch, coverage, band),
        }
    }

    fn blend(
        &self,
        state: Blend,
        colors: [&Row; 4],
        batch: &Batch,
        coverage: &[Mask],
        band: &mut [Row],
    ) {
        for_each_quad(batch, coverage, channels(self.format), band, |from, rows, to, mask| {
            let source: Colors = colors.map(|row| quads(row)[from]);
            if let [row] = rows {
                let stored = &mut quads_mut(row)[to];
                let blended = blend(state, source.map(|it| it.map(saturate)), unpack(*stored));
                let pixels: [u32; 4] = std::array::from_fn(|lane| pack(blended.map(|it| it[lane])));
                store(stored, bytemuck::cast(pixels), mask);
            } else {
                let blended = blend(state, source, std::array::from_fn(|it| quads(&rows[it])[to]));
                rows.iter_mut()
                    .zip(blended)
                    .for_each(|(row, new)| store(&mut quads_mut(row)[to], new, mask));
            }
        });
    }
}

#[inline(always)]
fn pack(color: [f32; 4]) -> u32 {
    let channel = |index: usize| u32::from(to_byte(color[index])) << (8 * index);
    channel(0) | channel(1) | channel(2) | channel(3)
}

fn unpack(quad: Vec4) -> Colors {
    let pixels: [u32; 4] = bytemuck::cast(quad);
    [0, 8, 16, 24].map(|shift| Vec4::from(pixels.map(|pixel| from_byte((pixel >> shift) as u8))))
}

#[inline(always)]
fn copy<const N: usize>(values: [&Row; N], batch: &Batch, coverage: &[Mask], band: &mut [Row]) {
    if batch.is_block && coverage.iter().all(|&mask| mask == Mask::MAX) {
        let first = usize::from(batch.places[0].block) * coverage.len();
        for rows in &mut band.as_chunks_mut::<N>().0[first..first + coverage.len()] {
            rows.iter_mut().zip(values).for_each(|(row, value)| *row = *value);
        }
        return;
    }
    for_each_quad(batch, coverage, N, band, |from, rows, to, mask| {
        for (row, value) in rows.iter_mut().zip(values) {
            store(&mut quads_mut(row)[to], quads(value)[from], mask);
        }
    });
}

/// Visits each covered sample of each quad in drawing order, with the quad in the batch, the rows
/// of its block, the quad in those, and its lanes.
#[inline]
fn for_each_quad(
    batch: &Batch,
    coverage: &[Mask],
    channels: usize,
    band: &mut [Row],
    mut visit: impl FnMut(usize, &mut [Row], usize, u32),
) {
    for (sample, &mask) in coverage.iter().enumerate() {
        for quad in quads_of(mask) {
            let place = batch.places[quad];
            let first = (usize::from(place.block) * coverage.len() + sample) * channels;
            visit(
                quad,
                &mut band[first..first + channels],
                place.quad.into(),
                quad_mask(mask, quad),
            );
        }
    }
}
