//! Runs the geometry shader, with a lane for each invocation of each primitive.

use glsl_lens_vm::{Executor, LANES};

use super::wiring::{Wire, wires};
use super::{Part, Sink, Vertices, run_lanes};
use crate::draw::check_cancel;
use crate::topology::{Kind, Primitive};
use crate::{BoundShader, Draw, DrawError, Topology};

pub(super) struct GeometryStage<'a> {
    draw: &'a Draw<'a>,
    executor: Executor,
    wires: Vec<Wire>,
    primitive_slot: Option<usize>,
    invocation_slot: Option<usize>,
    invocations: u32,
    topology: Topology,
    /// The input primitive of each lane that waits to run.
    waiting: Vec<u32>,
    output: Part,
}

impl<'a> GeometryStage<'a> {
    pub(super) fn new(
        shader: &BoundShader,
        before: &BoundShader,
        kind: Kind,
        draw: &'a Draw,
    ) -> Result<Self, DrawError> {
        let interface = shader.interface();
        let declared = Kind::ALL.into_iter().find(|it| interface.input_layout.has(it.name()));
        if let Some(wanted) = declared.filter(|&wanted| wanted != kind) {
            return Err(DrawError::GeometryInput { wanted: wanted.name(), given: kind.name() });
        }
        let strips = [("points", Topology::Points), ("line_strip", Topology::LineStrip)];
        let topology = strips.into_iter().find(|it| interface.output_layout.has(it.0));
        Ok(GeometryStage {
            draw,
            executor: shader.executor(&draw.cancel),
            wires: wires(before.interface(), interface, kind as u32),
            primitive_slot: shader.input_slot("gl_PrimitiveIDIn"),
            invocation_slot: shader.input_slot("gl_InvocationID"),
            invocations: interface.input_layout.value("invocations").unwrap_or(1),
            topology: topology.map_or(Topology::TriangleStrip, |it| it.1),
            waiting: Vec::new(),
            output: Part::of(shader),
        })
    }

    pub(super) fn run(
        &mut self,
        vertices: &Vertices,
        primitives: &mut dyn Iterator<Item = Primitive>,
        sink: &mut Sink,
    ) -> Result<(), DrawError> {
        for primitive in primitives {
            for invocation in 0..self.invocations {
                let (rows, lane) = (self.executor.inputs_mut(), self.waiting.len());
                for wire in &self.wires {
                    rows[wire.to].0[lane] =
                        vertices.get(primitive.vertices()[wire.vertex])[wire.from];
                }
                let ids = [(self.primitive_slot, primitive.id), (self.invocation_slot, invocation)];
                for (slot, id) in ids {
                    slot.into_iter().for_each(|slot| rows[slot].0[lane] = id);
                }
                self.waiting.push(primitive.id);
                if self.waiting.len() == LANES {
                    self.run_waiting()?;
                    self.output.flush_if_full(sink)?;
                }
            }
        }
        self.run_waiting()?;
        self.output.flush(sink)
    }

    fn run_waiting(&mut self) -> Result<(), DrawError> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        check_cancel(&self.draw.cancel)?;
        run_lanes(&mut self.executor, self.waiting.len())?;
        let Part { vertices, primitives } = &mut self.output;
        for (lane, id) in self.waiting.drain(..).enumerate() {
            let mut end_strip = |start: u32, end: u32| {
                let strip = self.topology.assemble(end - start, self.draw.state.provoking_vertex);
                primitives.extend(strip.map(|it| it.map_vertices(|at| start + at).with_id(id)));
            };
            let mut start = vertices.len();
            // Only the first stream is rasterised.
            for emitted in self.executor.emitted(lane).filter(|it| it.stream == 0) {
                if emitted.starts_strip {
                    end_strip(start, vertices.len());
                    start = vertices.len();
                }
                vertices.grow(1)[..emitted.words.len()].copy_from_slice(emitted.words);
            }
            end_strip(start, vertices.len());
        }
        Ok(())
    }
}
