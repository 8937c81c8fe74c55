//! Fills the fragment shader's input rows for a batch.

use std::ops::Range;

use bytemuck::cast_ref;
use glam::Vec4;
use glsl_lens_sema::hir::Sampling;
use glsl_lens_vm::{CENTROID_OFFSET, Interface, LANES, Row};

use super::FragmentStage;
use super::batch::{Batch, QUADS, Quads, quads, quads_mut};
use super::feeds::Group;
use crate::FramebufferLayout;
use crate::raster::{Interpolation, Scene};

/// The slots of the inputs that come from the pixel, and not from the primitive.
pub(super) struct Builtins {
    frag_coord: Option<usize>,
    sample_id: Option<usize>,
    sample_position: Option<usize>,
    sample_mask: Option<usize>,
    centroid_offset: Option<usize>,
    /// `gl_FragCoord.y` is this times the window's y, plus the second shift.
    y_scale: f32,
    shift: [f32; 2],
}

impl Builtins {
    pub(super) fn new(interface: &Interface, layout: &FramebufferLayout) -> Builtins {
        let slot = |name: &str| Some(interface.input(name).filter(|it| it.used)?.slot);
        let shift = if interface.input_layout.has("pixel_center_integer") { -0.5 } else { 0.0 };
        let (y_scale, top) = match interface.input_layout.has("origin_upper_left") {
            true => (-1.0, layout.size[1] as f32),
            false => (1.0, 0.0),
        };
        Builtins {
            frag_coord: slot("gl_FragCoord"),
            sample_id: slot("gl_SampleID"),
            sample_position: slot("gl_SamplePosition"),
            sample_mask: slot("gl_SampleMaskIn[0]"),
            centroid_offset: slot(CENTROID_OFFSET),
            y_scale,
            shift: [shift, top + shift],
        }
    }
}

/// For each lane, a point within its pixel.
type Offsets = [Row; 2];

const CENTRES: Offsets = [Row::splat(0.5f32.to_bits()); 2];

/// Where the lanes of a batch are evaluated. Without multisampling, all are the centre.
pub(super) struct Locations {
    sample: Offsets,
    centroid: Offsets,
}

impl Locations {
    pub(super) const CENTRES: Locations = Locations { sample: CENTRES, centroid: CENTRES };

    fn update(&mut self, stage: &FragmentStage, batch: &Batch) {
        let set = |offsets: &mut Offsets, lane: usize, offset: [f32; 2]| {
            (0..2).for_each(|axis| offsets[axis].floats_mut()[lane] = offset[axis]);
        };
        if stage.per_sample {
            for lane in 0..LANES {
                set(
                    &mut self.sample,
                    lane,
                    stage.samples[usize::from(batch.places[lane / 4].sample)],
                );
            }
        }
        let is_centroid = |group: &Group| group.sampling == Some(Sampling::Centroid);
        if stage.builtins.centroid_offset.is_some() || stage.feeds.groups.iter().any(is_centroid) {
            for lane in 0..LANES {
                let offset = match covered_samples(batch, lane) {
                    0 | 0xf => [0.5; 2],
                    some => stage.samples[some.trailing_zeros() as usize],
                };
                set(&mut self.centroid, lane, offset);
            }
        }
    }

    fn offsets(&self, sampling: Option<Sampling>) -> &Offsets {
        match sampling {
            None => &CENTRES,
            Some(Sampling::Centroid) => &self.centroid,
            Some(Sampling::Sample) => &self.sample,
        }
    }
}

fn covered_samples(batch: &Batch, lane: usize) -> u32 {
    batch.coverage.iter().rfold(0, |bits, mask| bits << 1 | (mask >> lane & 1) as u32)
}

pub(super) fn fill(
    stage: &FragmentStage,
    scene: &Scene,
    batch: &Batch,
    locations: &mut Locations,
    weights: &mut [Quads; 2],
    rows: &mut [Row],
) {
    if stage.samples.len() > 1 {
        locations.update(stage, batch);
    }
    fill_sample_inputs(&stage.builtins, batch, locations, rows);

    for (index, run) in &batch.runs {
        let piece = scene.piece(*index);
        let run = || run.start..run.end.min(QUADS);
        if let Some(slot) = stage.builtins.frag_coord {
            let (builtins, piece) = (&stage.builtins, &piece.interpolation);
            let rows = &mut rows[slot..slot + 4];
            if batch.is_block {
                stage.isa.widen(
                    #[inline(always)]
                    || fill_frag_coord::<LANES>(builtins, piece, batch, 0..1, locations, rows),
                );
            } else {
                fill_frag_coord::<4>(builtins, piece, batch, run(), locations, rows);
            }
        }
        let (flat, varying) = scene.words(*index).split_at(stage.feeds.flat.len());
        for (feed, &word) in stage.feeds.flat.iter().zip(flat) {
            rows[feed.slot].0.as_chunks_mut::<4>().0[run()].fill([word; 4]);
        }
        let mut values = varying.as_chunks::<3>().0.iter();
        for group in &stage.feeds.groups {
            let offsets = locations.offsets(group.sampling);
            weigh(&piece.interpolation, group.perspective, batch, run(), offsets, weights);
            for (feed, value) in group.feeds.iter().zip(&mut values) {
                let [first, to_second, to_third] = value.map(|it| Vec4::splat(f32::from_bits(it)));
                let row = quads_mut(&mut rows[feed.slot]);
                for quad in run() {
                    row[quad] = first + weights[0][quad] * to_second + weights[1][quad] * to_third;
                }
            }
        }
    }
}

/// The window coordinates of a quad's points.
#[inline]
fn points(batch: &Batch, offsets: &Offsets, quad: usize) -> (Vec4, Vec4) {
    (batch.x[quad] + quads(&offsets[0])[quad], batch.y[quad] + quads(&offsets[1])[quad])
}

/// Finds the weights of a piece's second and third corners.
#[inline]
fn weigh(
    piece: &Interpolation,
    perspective: bool,
    batch: &Batch,
    run: Range<usize>,
    offsets: &Offsets,
    [second, third]: &mut [Quads; 2],
) {
    for quad in run {
        let (x, y) = points(batch, offsets, quad);
        let (x, y) = (x - piece.origin[0], y - piece.origin[1]);
        [second[quad], third[quad]] = if perspective {
            let w = piece.inverse_w.at(x, y).recip();
            piece.weights_over_w.map(|plane| plane.at(x, y) * w)
        } else {
            piece.weights.map(|plane| plane.at(x, y))
        };
    }
}

/// Writes `gl_FragCoord` into four rows. The run counts in steps of `N` lanes.
#[inline(always)]
pub(super) fn fill_frag_coord<const N: usize>(
    builtins: &Builtins,
    piece: &Interpolation,
    batch: &Batch,
    run: Range<usize>,
    locations: &Locations,
    rows: &mut [Row],
) {
    let (piece, y_scale, shift) = (*piece, builtins.y_scale, builtins.shift);
    let (xs, ys): (&[f32; LANES], &[f32; LANES]) = (cast_ref(&batch.x), cast_ref(&batch.y));
    let [rights, ups] = &locations.sample;
    for step in run {
        let (first, mut values) = (step * N % LANES, [[0.0; N]; 4]);
        for (at, lane) in (first..first + N).enumerate() {
            let (x, y) = (xs[lane] + rights.floats()[lane], ys[lane] + ups.floats()[lane]);
            (values[0][at], values[1][at]) = (x + shift[0], y * y_scale + shift[1]);
            let (x, y) = (x - piece.origin[0], y - piece.origin[1]);
            (values[2][at], values[3][at]) = (piece.depth.at(x, y), piece.inverse_w.at(x, y));
        }
        for (row, values) in rows[..4].iter_mut().zip(&values) {
            row.floats_mut()[first..first + N].copy_from_slice(values);
        }
    }
}

fn fill_sample_inputs(builtins: &Builtins, batch: &Batch, locations: &Locations, rows: &mut [Row]) {
    if let Some(slot) = builtins.sample_id {
        rows[slot] = Row(std::array::from_fn(|lane| batch.places[lane / 4].sample.into()));
    }
    if let Some(slot) = builtins.sample_position {
        rows[slot..slot + 2].copy_from_slice(&locations.sample);
    }
    if let Some(slot) = builtins.sample_mask {
        rows[slot] = Row(std::array::from_fn(|lane| covered_samples(batch, lane)));
    }
    if let Some(slot) = builtins.centroid_offset {
        for (row, centroid) in rows[slot..].iter_mut().zip(&locations.centroid) {
            *row.floats_mut() = centroid.floats().map(|offset| offset - 0.5);
        }
    }
}
