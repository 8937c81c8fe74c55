//! Draw calls and compute dispatches.

use std::borrow::Cow;
use std::ops::Range;

use glsl_lens_facts::Stage;
use glsl_lens_vm::{Cancel, RunError};

use crate::fragment::{FragmentStage, Shading};
use crate::raster::{Scene, SceneBuilder};
use crate::{Counters, Framebuffer, Program, State, Topology, stages};

/// The most invocations that one call may ask of a vertex or compute shader.
pub(crate) const MAX_INVOCATIONS: u64 = 1 << 28;

/// The values of one vertex shader input. Components that it lacks come from (0, 0, 0, 1), as do
/// those of an input without an attribute, and of a vertex past the end of `words`.
#[derive(Clone, Copy, Debug)]
pub struct Attribute<'a> {
    /// The input's name in the vertex shader's [`Interface`](glsl_lens_vm::Interface).
    pub input: &'a str,
    /// For a matrix, the column that it feeds.
    pub column: usize,
    /// Bits in the input's own scalar type.
    pub words: &'a [u32],
    /// The words of one value.
    pub size: usize,
    /// The words from one value to the next. With 0, all vertices get the same.
    pub stride: usize,
    /// Whether it has a value for each instance, and not for each vertex.
    pub per_instance: bool,
}

impl<'a> Attribute<'a> {
    pub fn floats<const N: usize>(input: &'a str, values: &'a [[f32; N]]) -> Attribute<'a> {
        let words = bytemuck::cast_slice(values.as_flattened());
        Attribute { input, column: 0, words, size: N, stride: N, per_instance: false }
    }

    pub fn constant(input: &'a str, value: &'a [f32]) -> Attribute<'a> {
        let words = bytemuck::cast_slice(value);
        Attribute { input, column: 0, words, size: value.len(), stride: 0, per_instance: false }
    }
}

#[derive(Clone, Debug)]
pub struct Draw<'a> {
    pub topology: Topology,
    pub attributes: &'a [Attribute<'a>],
    /// The vertices to shade. Without indices, they are drawn in this order.
    pub vertices: Range<u32>,
    /// Each must be in `vertices`.
    pub indices: Option<&'a [u32]>,
    pub instances: u32,
    pub state: State,
    /// Whether it starts by making the target as a new one is. Each thread then clears what it
    /// is about to shade.
    pub clears: bool,
    pub cancel: Cancel,
}

impl<'a> Draw<'a> {
    /// One instance of the first `count` vertices, in the default state.
    pub fn new(topology: Topology, attributes: &'a [Attribute<'a>], count: u32) -> Draw<'a> {
        let (state, cancel) = Default::default();
        let vertices = 0..count;
        Draw {
            topology,
            attributes,
            vertices,
            indices: None,
            instances: 1,
            state,
            clears: false,
            cancel,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum DrawError {
    #[error(transparent)]
    Run(#[from] RunError),
    #[error("the program has no {} shader", .0.name())]
    MissingStage(Stage),
    #[error("a tessellation shader needs patches of 1 to 32 vertices")]
    NeedsPatches,
    #[error("the geometry shader takes `{wanted}`, but gets `{given}`")]
    GeometryInput { wanted: &'static str, given: &'static str },
    #[error("`{0}` can be checked, but not drawn")]
    Unsupported(String),
    #[error("index {0} names no vertex")]
    Index(u32),
    #[error("too many {0} for one call")]
    TooLarge(&'static str),
}

impl Program {
    /// After an error, the framebuffer may hold a part of the picture.
    pub fn draw(&self, draw: &Draw, target: &mut Framebuffer) -> Result<Counters, DrawError> {
        let program = self.for_target(target);
        let layout = target.layout().clone();
        let stage = FragmentStage::new(&program, draw, &layout)?;
        let mut shading = Shading::new(&stage);
        let mut counters =
            program.rasterize(draw, &stage, &mut |scene| shading.shade(scene, target))?;
        counters += shading.counters();
        Ok(counters)
    }

    /// Runs a compute shader's work groups, in order, so that atomics give the same each time.
    pub fn dispatch(&self, groups: [u32; 3], cancel: &Cancel) -> Result<(), DrawError> {
        let stage = self.stage(Stage::Compute).ok_or(DrawError::MissingStage(Stage::Compute))?;
        let sides = groups.into_iter().chain(stage.interface().local_size());
        match sides.fold(1u64, |product, side| product.saturating_mul(side.into())) {
            0 => return Ok(()),
            1..=MAX_INVOCATIONS => {}
            _ => return Err(DrawError::TooLarge("work groups")),
        }
        let mut executor = stage.executor(cancel);
        for z in 0..groups[2] {
            for y in 0..groups[1] {
                for x in 0..groups[0] {
                    check_cancel(cancel)?;
                    executor.run_work_group([x, y, z], groups)?;
                }
            }
        }
        Ok(())
    }

    /// Runs everything up to the fragment shader, and hands over the scene in parts.
    pub(crate) fn rasterize(
        &self,
        draw: &Draw,
        fragment: &FragmentStage,
        flush: &mut dyn FnMut(&Scene) -> Result<(), DrawError>,
    ) -> Result<Counters, DrawError> {
        let last = self.last_vertex_stage().ok_or(DrawError::MissingStage(Stage::Vertex))?;
        let mut builder = SceneBuilder::new(last, &draw.state, fragment);
        let assembled = stages::run(self, draw, &mut |vertices, primitives| {
            builder.add(vertices, primitives, flush)
        })?;
        Ok(Counters { assembled, ..builder.finish(flush)? })
    }

    /// The program with the uniforms that depend on the framebuffer.
    pub(crate) fn for_target(&self, target: &Framebuffer) -> Cow<'_, Program> {
        let mut program = Cow::Borrowed(self);
        if self.stages().iter().any(|it| it.interface().uniform("gl_NumSamples").is_some()) {
            program.to_mut().set_uniform("gl_NumSamples", &[target.layout().samples.into()]);
        }
        program
    }
}

pub(crate) fn check_cancel(cancel: &Cancel) -> Result<(), DrawError> {
    if cancel.is_cancelled() { Err(RunError::Cancelled.into()) } else { Ok(()) }
}
