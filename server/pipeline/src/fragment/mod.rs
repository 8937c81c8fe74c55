//! Shades a scene: coverage, inputs, the fragment shader, depth and colour.

mod batch;
mod blend;
mod depth;
mod feeds;
mod inputs;
mod outputs;
mod worker;

use glsl_lens_facts::Stage;
use glsl_lens_vm::{Compare, Interface, Isa};

use self::feeds::Feeds;
pub(crate) use self::feeds::{CornerWeights, Source};
use self::inputs::Builtins;
use self::outputs::Outputs;
pub(crate) use self::worker::Worker;
use crate::draw::check_cancel;
use crate::raster::{Bounds, Scene, sample_offsets};
use crate::workers::Workers;
use crate::{BoundShader, Counters, Draw, DrawError, Framebuffer, FramebufferLayout, Program};

/// Built-in inputs that no fixed function here feeds, by how their names start.
const UNSUPPORTED: [&str; 4] = ["gl_BaryCoord", "gl_LastFrag", "gl_FragSize", "gl_ShadingRate"];

/// What all threads know about the fragment stage of one draw.
pub(crate) struct FragmentStage<'a> {
    draw: &'a Draw<'a>,
    /// Without one, only depth is written.
    shader: Option<&'a BoundShader>,
    pub(crate) layout: &'a FramebufferLayout,
    /// The pixels that may be drawn.
    pub(crate) scissor: Bounds,
    pub(crate) inspects: bool,
    pub(crate) feeds: Feeds,
    builtins: Builtins,
    outputs: Outputs,
    samples: &'static [[f32; 2]],
    /// Whether the shader runs once for each sample.
    per_sample: bool,
    isa: Isa,
    needs_helpers: bool,
    has_side_effects: bool,
    /// The depth test, if it comes before the shader.
    early_test: Option<Compare>,
    late_test: Option<Compare>,
}

impl<'a> FragmentStage<'a> {
    pub(crate) fn new(
        program: &'a Program,
        draw: &'a Draw,
        layout: &'a FramebufferLayout,
    ) -> Result<Self, DrawError> {
        let before = program.last_vertex_stage().ok_or(DrawError::MissingStage(Stage::Vertex))?;
        let (shader, none) = (program.stage(Stage::Fragment), Interface::default());
        let interface = shader.map_or(&none, BoundShader::interface);
        let read = || interface.inputs.iter().filter(|input| input.used);
        let unsupported = |name: &str| UNSUPPORTED.iter().any(|start| name.starts_with(start));
        if let Some(input) = read().find(|it| it.vertices.is_some() || unsupported(&it.name)) {
            return Err(DrawError::Unsupported(input.name.clone()));
        }
        let per_sample = interface.inputs.iter().any(|input| {
            input.sampling == Some(glsl_lens_sema::hir::Sampling::Sample)
                || matches!(input.name.as_str(), "gl_SampleID" | "gl_SamplePosition")
        });
        let outputs = Outputs::new(interface, layout);
        let decides_late =
            interface.discards || interface.has_side_effects || outputs.decide_coverage();
        let early = !decides_late || interface.input_layout.has("early_fragment_tests");
        let test = draw.state.depth_test.filter(|_| layout.depth);
        Ok(FragmentStage {
            draw,
            shader,
            layout,
            scissor: Bounds { min: [0; 2], max: layout.size.map(|side| side as i32) },
            inspects: false,
            feeds: Feeds::new(before.interface(), interface, &draw.state),
            builtins: Builtins::new(interface, layout),
            outputs,
            samples: sample_offsets(layout.samples),
            per_sample: per_sample && layout.samples > 1,
            isa: before.shader.isa(),
            needs_helpers: interface.needs_helpers,
            has_side_effects: interface.has_side_effects,
            early_test: test.filter(|_| early),
            late_test: test.filter(|_| !early),
        })
    }

    /// Draws one pixel only, and shades even the fragments that fail the depth test.
    pub(crate) fn inspecting(self, pixel: Bounds) -> Self {
        let (scissor, late_test) =
            (self.scissor.intersect(pixel), self.early_test.or(self.late_test));
        FragmentStage { scissor, inspects: true, early_test: None, late_test, ..self }
    }
}

/// Shades the scenes of one draw, with a thread for each band.
pub(crate) struct Shading<'a> {
    stage: &'a FragmentStage<'a>,
    workers: Workers<Worker<'a>>,
    must_clear: bool,
}

impl<'a> Shading<'a> {
    pub(crate) fn new(stage: &'a FragmentStage<'a>) -> Self {
        Shading {
            stage,
            workers: Workers::new(stage.has_side_effects),
            must_clear: stage.draw.clears,
        }
    }

    pub(crate) fn shade(
        &mut self,
        scene: &Scene,
        target: &mut Framebuffer,
    ) -> Result<(), DrawError> {
        let (stage, clears) = (self.stage, std::mem::take(&mut self.must_clear));
        let bands = target.bands().filter(|band| clears || scene.bin(band.index).next().is_some());
        self.workers.run(
            bands,
            || Worker::new(stage),
            |worker, mut band| {
                check_cancel(&stage.draw.cancel)?;
                if clears {
                    band.clear();
                }
                Ok(worker.shade_band(scene, &mut band)?)
            },
        )
    }

    pub(crate) fn counters(&self) -> Counters {
        let mut sum = Counters::default();
        self.workers.states().for_each(|worker| sum += worker.counters);
        sum
    }
}
