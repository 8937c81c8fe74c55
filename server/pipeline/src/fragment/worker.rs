//! One thread's share of the shading.
//!
//! A block that a piece covers well is one batch, whose lanes tend to take the same branches. The
//! quads of all other blocks queue up, so that small triangles fill batches together.

use glsl_lens_vm::{Compare, Executor, Mask, Row, RunError, Trace, first_lanes};

use super::batch::{
    Batch, Block, QUADS, Quads, pixels, quad_mask, quads, quads_mut, quads_of, touches_every_quad,
};
use super::inputs::{self, Locations};
use super::{FragmentStage, depth};
use crate::framebuffer::{BLOCK, Band};
use crate::raster::{Coverage, Interpolation, Scene};
use crate::{Counters, Fate};

pub(crate) struct Worker<'a> {
    stage: &'a FragmentStage<'a>,
    executor: Option<Executor>,
    locations: Locations,
    /// Room for the weights of each lane.
    weights: [Quads; 2],
    pub(crate) counters: Counters,
}

/// A run of the shader for the inspected pixel.
pub(crate) struct Observation {
    pub(crate) fate: Fate,
    pub(crate) lane: usize,
    pub(crate) frag_coord: [f32; 4],
    pub(crate) inputs: Vec<Row>,
    pub(crate) outputs: Vec<Row>,
    pub(crate) color: Option<[f32; 4]>,
    pub(crate) trace: Trace,
}

impl<'a> Worker<'a> {
    pub(crate) fn new(stage: &'a FragmentStage<'a>) -> Self {
        let executor = stage.shader.map(|shader| shader.executor(&stage.draw.cancel));
        let (weights, counters) = Default::default();
        Worker { stage, executor, locations: Locations::CENTRES, weights, counters }
    }

    pub(super) fn shade_band(&mut self, scene: &Scene, band: &mut Band) -> Result<(), RunError> {
        match self.stage.samples.len() {
            1 => self.shade_pieces::<1>(scene, band),
            _ => self.shade_pieces::<4>(scene, band),
        }
    }

    /// With one sample known at compile time, a coverage stays in one register.
    fn shade_pieces<const SAMPLES: usize>(
        &mut self,
        scene: &Scene,
        band: &mut Band,
    ) -> Result<(), RunError> {
        let (mut queue, mut whole) = (Batch::default(), Batch::default());
        for index in scene.bin(band.index) {
            let piece = scene.piece(index);
            let bounds = piece.shape.bounds;
            for column in bounds.min[0] as usize / BLOCK..(bounds.max[0] as usize).div_ceil(BLOCK) {
                let block = Block { index: column, y: band.y };
                let mut coverage = piece.shape.cover(block.corner(), SAMPLES);
                if pixels(&coverage) == 0 {
                    continue;
                }
                self.counters.fragments += self.count(&coverage);
                if let Some(compare) = self.stage.early_test {
                    self.test_early::<SAMPLES>(
                        compare,
                        &piece.interpolation,
                        block,
                        &mut coverage,
                        band,
                    );
                }
                if SAMPLES > 1 && self.stage.per_sample {
                    for (sample, coverage) in each_sample(coverage) {
                        self.enqueue(&mut queue, (index, block, sample), &coverage, scene, band)?;
                    }
                } else if touches_every_quad(pixels(&coverage)) && queue.has_only(index) {
                    whole.set_block(self.stage.isa, index, block, coverage);
                    self.shade(&whole, scene, band)?;
                } else {
                    self.enqueue(&mut queue, (index, block, 0), &coverage, scene, band)?;
                }
            }
        }
        if queue.len > 0 { self.shade(&queue, scene, band) } else { Ok(()) }
    }

    /// Shades the one pixel that a piece may cover. `None` if it does not. Of several samples that
    /// are shaded apart, it tells of the first.
    pub(crate) fn inspect(
        &mut self,
        scene: &Scene,
        band: &mut Band,
        index: u32,
    ) -> Option<Observation> {
        let (stage, piece) = (self.stage, scene.piece(index));
        let block = Block { index: piece.shape.bounds.min[0] as usize / BLOCK, y: band.y };
        let coverage = piece.shape.cover(block.corner(), stage.samples.len());
        let (quad, mut batch) = (quads_of(pixels(&coverage)).next()?, Batch::default());
        if stage.per_sample {
            for (sample, coverage) in each_sample(coverage).filter(|it| pixels(&it.1) != 0) {
                batch.push(index, block, quad, &coverage, sample);
            }
        } else {
            batch.push(index, block, quad, &coverage, 0);
        }
        let lane = pixels(&batch.coverage).trailing_zeros() as usize;
        self.executor.as_mut()?.trace(lane);
        self.counters = Counters::default();
        let fate = match self.shade(&batch, scene, band) {
            Err(error) => Fate::Stopped(error),
            Ok(()) if self.counters.written > 0 => Fate::Written,
            Ok(()) if self.counters.discarded > 0 => Fate::Discarded,
            Ok(()) => Fate::FailedDepth,
        };
        let mut frag_coord = [Row::ZERO; 4];
        let (piece, at) = (&piece.interpolation, &self.locations);
        inputs::fill_frag_coord::<4>(&stage.builtins, piece, &batch, 0..1, at, &mut frag_coord);
        let executor = self.executor.as_mut()?;
        let outputs = executor.outputs().to_vec();
        let color = stage.outputs.targets.first().map(|target| target.colors(&outputs));
        Some(Observation {
            fate,
            lane,
            frag_coord: frag_coord.map(|row| row.floats()[lane]),
            inputs: executor.inputs_mut().to_vec(),
            color: color.map(|rows| rows.map(|row| row.floats()[lane])),
            outputs,
            trace: executor.take_trace(),
        })
    }

    /// The fragments of a coverage.
    #[inline(always)]
    fn count(&self, coverage: &Coverage) -> u64 {
        match self.stage.per_sample {
            true => coverage.iter().map(|mask| u64::from(mask.count_ones())).sum(),
            false => pixels(coverage).count_ones().into(),
        }
    }

    #[inline(always)]
    fn test_early<const SAMPLES: usize>(
        &mut self,
        compare: Compare,
        piece: &Interpolation,
        block: Block,
        coverage: &mut Coverage,
        band: &mut Band,
    ) {
        let (samples, before) = (&self.stage.samples[..SAMPLES], self.count(coverage));
        let rows = &mut band.depth[block.index * samples.len()..];
        for ((mask, &offset), row) in coverage.iter_mut().zip(samples).zip(rows) {
            *mask = quads_of(*mask).fold(0, |passed, quad| {
                let depth = depth::interpolate(piece, block.pixels(quad), offset);
                let lanes =
                    depth::test(compare, depth, &mut quads_mut(row)[quad], quad_mask(*mask, quad));
                passed | Mask::from(lanes) << (4 * quad)
            });
        }
        self.counters.depth_failed += before - self.count(coverage);
    }

    #[inline(always)]
    fn enqueue(
        &mut self,
        queue: &mut Batch,
        (piece, block, sample): (u32, Block, usize),
        coverage: &Coverage,
        scene: &Scene,
        band: &mut Band,
    ) -> Result<(), RunError> {
        for quad in quads_of(pixels(coverage)) {
            queue.push(piece, block, quad, coverage, sample);
            if queue.len == QUADS {
                self.shade(queue, scene, band)?;
                queue.clear();
            }
        }
        Ok(())
    }

    fn shade(&mut self, batch: &Batch, scene: &Scene, band: &mut Band) -> Result<(), RunError> {
        let (stage, live) = (self.stage, pixels(&batch.coverage));
        let Some(executor) = &mut self.executor else {
            self.counters.written += u64::from(live.count_ones());
            return Ok(());
        };
        inputs::fill(
            stage,
            scene,
            batch,
            &mut self.locations,
            &mut self.weights,
            executor.inputs_mut(),
        );
        let helpers = if stage.needs_helpers { first_lanes(4 * batch.len) & !live } else { 0 };
        let survivors = executor.run(live, helpers)?;
        let outputs = executor.outputs();
        let mut coverage = batch.coverage.map(|mask| mask & survivors);
        stage.outputs.apply_sample_mask(outputs, &mut coverage);
        let kept = pixels(&coverage);
        if let Some(compare) = stage.late_test {
            let written = stage.outputs.depth.map(|slot| &outputs[slot]);
            test_late(stage, compare, written, batch, scene, &mut coverage, band);
        }
        let written = pixels(&coverage);
        self.counters.written += u64::from(written.count_ones());
        if written != live {
            self.counters.discarded += u64::from((live & !kept).count_ones());
            self.counters.depth_failed += u64::from((kept & !written).count_ones());
        }
        for target in &stage.outputs.targets {
            let (coverage, rows) =
                (&coverage[..stage.samples.len()], &mut *band.colors[target.index]);
            target.write(stage, outputs, batch, coverage, rows);
        }
        Ok(())
    }
}

/// The coverage of each sample alone.
fn each_sample(coverage: Coverage) -> impl Iterator<Item = (usize, Coverage)> {
    (0..coverage.len()).map(move |sample| {
        (sample, std::array::from_fn(|it| if it == sample { coverage[it] } else { 0 }))
    })
}

/// Tests quad after quad, since those of a batch may overlap.
fn test_late(
    stage: &FragmentStage,
    compare: Compare,
    written: Option<&Row>,
    batch: &Batch,
    scene: &Scene,
    coverage: &mut Coverage,
    band: &mut Band,
) {
    for (sample, (mask, &offset)) in coverage.iter_mut().zip(stage.samples).enumerate() {
        let mut passed = 0;
        for (piece, run) in &batch.runs {
            let piece = &scene.piece(*piece).interpolation;
            for quad in run.clone() {
                let depth = match written {
                    Some(row) => quads(row)[quad],
                    None => depth::interpolate(piece, [batch.x[quad], batch.y[quad]], offset),
                };
                let place = batch.places[quad];
                let row = &mut band.depth[usize::from(place.block) * stage.samples.len() + sample];
                let stored = &mut quads_mut(row)[usize::from(place.quad)];
                let lanes = depth::test(compare, depth, stored, quad_mask(*mask, quad));
                passed |= Mask::from(lanes) << (4 * quad);
            }
        }
        *mask = passed;
    }
}
