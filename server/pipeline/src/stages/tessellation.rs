//! Runs the control shader, the tessellator and the evaluation shader, patch by patch.

use glsl_lens_facts::Stage;
use glsl_lens_vm::{Executor, LANES, MAX_PATCH_VERTICES, Row, StageQualifiers};

use super::tessellator::{Domain, Levels, Mesh, Mode, Spacing, tessellate};
use super::wiring::{Wire, wires};
use super::{Part, Sink, broadcast, counting_from, run_lanes, transpose};
use crate::draw::check_cancel;
use crate::topology::Kind;
use crate::{BoundShader, Draw, DrawError, Program, Topology};

/// In the order of [`Levels`].
const LEVELS: [&str; 6] = [
    "gl_TessLevelOuter[0]",
    "gl_TessLevelOuter[1]",
    "gl_TessLevelOuter[2]",
    "gl_TessLevelOuter[3]",
    "gl_TessLevelInner[0]",
    "gl_TessLevelInner[1]",
];

/// A shader whose lanes all see the same patch.
struct PatchShader {
    executor: Executor,
    wires: Vec<Wire>,
    primitive_slot: Option<usize>,
}

struct Control {
    shader: PatchShader,
    vertices: u32,
    level_slots: [Option<usize>; 6],
}

pub(super) struct TessellationStage<'a> {
    draw: &'a Draw<'a>,
    control: Option<Control>,
    evaluation: PatchShader,
    level_slots: [Option<usize>; 6],
    coordinate_slot: Option<usize>,
    mode: Mode,
    /// The last one, since patches often share their levels.
    mesh: (Levels, Mesh),
    output: Part,
}

impl<'a> TessellationStage<'a> {
    /// `None` for a program without tessellation.
    pub(super) fn new(
        program: &Program,
        vertex: &BoundShader,
        draw: &'a Draw,
    ) -> Result<Option<Self>, DrawError> {
        let control = program.stage(Stage::TessControl);
        let evaluation = match (control, program.stage(Stage::TessEvaluation)) {
            (_, Some(evaluation)) => evaluation,
            (Some(_), None) => return Err(DrawError::MissingStage(Stage::TessEvaluation)),
            (None, None) => return Ok(None),
        };
        let Topology::Patches(size @ 1..=MAX_PATCH_VERTICES) = draw.topology else {
            return Err(DrawError::NeedsPatches);
        };
        let before = control.unwrap_or(vertex);
        let control = control.map(|control| Control::new(control, vertex, size, draw));
        let size = control.as_ref().map_or(size, |control| control.vertices);
        Ok(Some(TessellationStage {
            draw,
            control,
            evaluation: PatchShader::new(evaluation, before, size, draw),
            level_slots: LEVELS.map(|name| evaluation.input_slot(name)),
            coordinate_slot: evaluation.input_slot("gl_TessCoord"),
            mode: mode(&evaluation.interface().input_layout),
            mesh: Default::default(),
            output: Part::of(evaluation),
        }))
    }

    pub(super) fn kind(&self) -> Kind {
        self.mode.topology().kind().unwrap_or(Kind::Triangle)
    }

    pub(super) fn run(
        &mut self,
        patch: &[&[u32]],
        id: u32,
        sink: &mut Sink,
    ) -> Result<(), DrawError> {
        check_cancel(&self.draw.cancel)?;
        let from_patch = |wire: &Wire| patch[wire.vertex][wire.from];
        let levels: Levels = match &mut self.control {
            Some(Control { shader, vertices, level_slots }) => {
                shader.feed(id, from_patch);
                run_lanes(&mut shader.executor, *vertices as usize)?;
                let outputs = shader.executor.patch_outputs();
                self.evaluation.feed(id, |wire| outputs[wire.from]);
                level_slots.map(|slot| slot.map_or(0.0, |slot| f32::from_bits(outputs[slot])))
            }
            None => {
                self.evaluation.feed(id, from_patch);
                let ([a, b, c, d], [e, f]) =
                    (self.draw.state.outer_levels, self.draw.state.inner_levels);
                [a, b, c, d, e, f]
            }
        };
        for (slot, level) in self.level_slots.into_iter().zip(levels) {
            broadcast(self.evaluation.executor.inputs_mut(), slot, level.to_bits());
        }
        if self.mesh.0 != levels {
            self.mesh = (levels, tessellate(self.mode, levels));
        }
        self.evaluate(id)?;
        self.output.flush_if_full(sink)
    }

    pub(super) fn finish(&mut self, sink: &mut Sink) -> Result<(), DrawError> {
        self.output.flush(sink)
    }

    fn evaluate(&mut self, id: u32) -> Result<(), DrawError> {
        let (mesh, executor) = (&self.mesh.1, &mut self.evaluation.executor);
        let Part { vertices, primitives } = &mut self.output;
        let (first, stride) = (vertices.len(), vertices.stride);
        for points in mesh.points.chunks(LANES) {
            if let Some(slot) = self.coordinate_slot {
                for (axis, row) in executor.inputs_mut()[slot..slot + 3].iter_mut().enumerate() {
                    row.floats_mut().iter_mut().zip(points).for_each(|(to, it)| *to = it[axis]);
                }
            }
            run_lanes(executor, points.len())?;
            transpose(executor.outputs(), vertices.grow(points.len()), stride);
        }
        let provoking = self.draw.state.provoking_vertex;
        let assembled = self.mode.topology().assemble(mesh.indices.len() as u32, provoking);
        let vertex = |position: u32| first + mesh.indices[position as usize];
        primitives.extend(assembled.map(|it| it.map_vertices(vertex).with_id(id)));
        Ok(())
    }
}

impl Control {
    fn new(control: &BoundShader, vertex: &BoundShader, size: u32, draw: &Draw) -> Control {
        let mut shader = PatchShader::new(control, vertex, size, draw);
        if let Some(slot) = control.input_slot("gl_InvocationID") {
            shader.executor.inputs_mut()[slot] = counting_from(0);
        }
        let vertices = control.interface().output_layout.value("vertices").unwrap_or(size);
        Control { shader, vertices, level_slots: LEVELS.map(|name| control.output_slot(name)) }
    }
}

impl PatchShader {
    fn new(shader: &BoundShader, before: &BoundShader, size: u32, draw: &Draw) -> PatchShader {
        let mut executor = shader.executor(&draw.cancel);
        broadcast(executor.inputs_mut(), shader.input_slot("gl_PatchVerticesIn"), size);
        let wires = wires(before.interface(), shader.interface(), size);
        PatchShader { executor, wires, primitive_slot: shader.input_slot("gl_PrimitiveID") }
    }

    fn feed(&mut self, id: u32, read: impl Fn(&Wire) -> u32) {
        let rows = self.executor.inputs_mut();
        self.wires.iter().for_each(|wire| rows[wire.to] = Row::splat(read(wire)));
        broadcast(rows, self.primitive_slot, id);
    }
}

fn mode(layout: &StageQualifiers) -> Mode {
    let domains = [("quads", Domain::Quads), ("isolines", Domain::Isolines)];
    let spacings = [
        ("fractional_even_spacing", Spacing::FractionalEven),
        ("fractional_odd_spacing", Spacing::FractionalOdd),
    ];
    Mode {
        domain: domains.iter().find(|it| layout.has(it.0)).map_or(Domain::Triangles, |it| it.1),
        spacing: spacings.iter().find(|it| layout.has(it.0)).map_or(Spacing::Equal, |it| it.1),
        clockwise: layout.has("cw"),
        points: layout.has("point_mode"),
    }
}
