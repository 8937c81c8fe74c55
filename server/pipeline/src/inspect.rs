//! Everything about one pixel.

use glsl_lens_facts::{Numeric, Stage};
use glsl_lens_sema::hir::Value;
use glsl_lens_vm::{Row, RunError, Trace, Varying, decode, word_count};

use crate::fragment::{FragmentStage, Worker};
use crate::raster::Bounds;
use crate::{Draw, DrawError, Framebuffer, Program};

/// One run of the fragment shader.
#[derive(Clone, Debug)]
pub struct Inspection {
    pub fate: Fate,
    /// As the shader sees it.
    pub frag_coord: [f32; 4],
    /// Those that the shader reads, built-ins too.
    pub inputs: Vec<NamedValue>,
    /// Empty unless the program was compiled with `trace`.
    pub trace: Trace,
    pub outputs: Vec<NamedValue>,
    /// The first colour output, before clamping and blending.
    pub color: Option<[f32; 4]>,
    /// The number of the primitive or patch within its instance.
    pub primitive: u32,
    pub front_facing: bool,
    /// The primitive's vertices, before clipping.
    pub corners: Vec<Corner>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Written,
    Discarded,
    FailedDepth,
    /// The trace holds what ran until then.
    Stopped(RunError),
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedValue {
    pub name: String,
    pub ty: Numeric,
    pub value: Vec<Value>,
}

/// The `gl_Position` of one vertex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub clip: [f32; 4],
    pub normalized: [f32; 3],
    pub window: [f32; 3],
}

impl Program {
    /// Draws one pixel alone, into a framebuffer that is as it was before the draw. Tells of the
    /// last fragment that was written there, or else of the last that was not. `None` when no
    /// primitive covers the pixel.
    pub fn inspect(
        &self,
        draw: &Draw,
        target: &mut Framebuffer,
        pixel: [u32; 2],
    ) -> Result<Option<Inspection>, DrawError> {
        let program = self.for_target(target);
        let shader = program.stage(Stage::Fragment);
        let interface = shader.ok_or(DrawError::MissingStage(Stage::Fragment))?.interface();
        let layout = target.layout().clone();
        let [x, y] = pixel.map(|it| it.min(i32::MAX as u32 - 1) as i32);
        let stage = FragmentStage::new(&program, draw, &layout)?
            .inspecting(Bounds { min: [x, y], max: [x + 1, y + 1] });
        let mut worker = Worker::new(&stage);
        let mut chosen: Option<Inspection> = None;
        let outcome = program.rasterize(draw, &stage, &mut |scene| {
            for mut band in target.bands() {
                for index in scene.bin(band.index) {
                    let Some(run) = worker.inspect(scene, &mut band, index) else { continue };
                    let fate = run.fate;
                    let hidden = chosen.as_ref().is_some_and(|it| it.fate == Fate::Written);
                    if hidden && matches!(fate, Fate::Discarded | Fate::FailedDepth) {
                        continue;
                    }
                    let origin = scene.origin(index);
                    chosen = Some(Inspection {
                        fate,
                        frag_coord: run.frag_coord,
                        inputs: named_values(&interface.inputs, &run.inputs, run.lane),
                        trace: run.trace,
                        outputs: named_values(&interface.outputs, &run.outputs, run.lane),
                        color: run.color,
                        primitive: origin.id,
                        front_facing: origin.front_facing,
                        corners: origin.corners.clone(),
                    });
                    if let Fate::Stopped(error) = fate {
                        return Err(error.into());
                    }
                }
            }
            Ok(())
        });
        match (outcome, chosen) {
            (_, Some(it)) if matches!(it.fate, Fate::Stopped(RunError::EndlessLoop(_))) => {
                Ok(Some(it))
            }
            (outcome, chosen) => outcome.map(|_| chosen),
        }
    }
}

fn named_values(varyings: &[Varying], rows: &[Row], lane: usize) -> Vec<NamedValue> {
    let shown = varyings.iter().filter(|it| it.used && it.name != glsl_lens_vm::CENTROID_OFFSET);
    shown
        .map(|varying| {
            let (ty, rows) = (varying.ty, &rows[varying.slot..][..word_count(varying.ty)]);
            let words: Vec<u32> = rows.iter().map(|row| row.0[lane]).collect();
            let value = words.chunks(words.len() / ty.components()).map(|it| decode(ty.scalar, it));
            NamedValue { name: varying.name.clone(), ty, value: value.collect() }
        })
        .collect()
}
