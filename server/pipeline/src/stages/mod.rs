//! The shader stages before clipping. Each hands its primitives to the next in bounded parts.

mod geometry;
mod tessellation;
mod tessellator;
mod vertex;
mod wiring;

use glsl_lens_facts::Stage;
use glsl_lens_vm::{Row, first_lanes};

use self::geometry::GeometryStage;
use self::tessellation::TessellationStage;
use self::vertex::VertexStage;
pub(crate) use self::wiring::producer;
use crate::draw::{MAX_INVOCATIONS, check_cancel};
use crate::topology::Primitive;
use crate::{BoundShader, Draw, DrawError, Program, Topology};

/// Takes primitives, and the vertices that they name.
pub(crate) type Sink<'a> = dyn FnMut(&Vertices, &mut Primitives) -> Result<(), DrawError> + 'a;
pub(crate) type Primitives<'a> = dyn Iterator<Item = Primitive> + Send + 'a;

/// A stage that makes vertices hands them on once it has this many words.
const PART_WORDS: usize = 1 << 18;

/// The outputs of one stage: for each vertex, a word for each slot.
pub(crate) struct Vertices {
    stride: usize,
    words: Vec<u32>,
}

impl Vertices {
    fn of(stage: &BoundShader) -> Vertices {
        Vertices { stride: stage.interface().output_slots.max(1), words: Vec::new() }
    }

    pub(crate) fn get(&self, index: u32) -> &[u32] {
        &self.words[index as usize * self.stride..][..self.stride]
    }

    pub(crate) fn len(&self) -> u32 {
        (self.words.len() / self.stride) as u32
    }

    /// Adds vertices of zeros, and returns their words.
    fn grow(&mut self, count: usize) -> &mut [u32] {
        let start = self.words.len();
        self.words.resize(start + count * self.stride, 0);
        &mut self.words[start..]
    }
}

/// What a stage has made and not yet handed on.
struct Part {
    vertices: Vertices,
    primitives: Vec<Primitive>,
}

impl Part {
    fn of(stage: &BoundShader) -> Part {
        Part { vertices: Vertices::of(stage), primitives: Vec::new() }
    }

    fn flush_if_full(&mut self, sink: &mut Sink) -> Result<(), DrawError> {
        if self.vertices.words.len() < PART_WORDS { Ok(()) } else { self.flush(sink) }
    }

    fn flush(&mut self, sink: &mut Sink) -> Result<(), DrawError> {
        sink(&self.vertices, &mut self.primitives.drain(..))?;
        self.vertices.words.clear();
        Ok(())
    }
}

/// Runs all stages for all instances. Returns how many primitives or patches were assembled.
pub(crate) fn run(program: &Program, draw: &Draw, sink: &mut Sink) -> Result<u64, DrawError> {
    let vertex = program.stage(Stage::Vertex).ok_or(DrawError::MissingStage(Stage::Vertex))?;
    let count = element_count(draw)?;
    let element = |position: u32| match draw.indices {
        Some(indices) => indices[position as usize] - draw.vertices.start,
        None => position,
    };
    let mut vertex_stage = VertexStage::new(vertex, draw)?;
    let mut tessellation = TessellationStage::new(program, vertex, draw)?;
    let kind = tessellation.as_ref().map(TessellationStage::kind).or(draw.topology.kind());
    let before_geometry = program.stage(Stage::TessEvaluation).unwrap_or(vertex);
    let mut geometry = match (program.stage(Stage::Geometry), kind) {
        (Some(stage), Some(kind)) => Some(GeometryStage::new(stage, before_geometry, kind, draw)?),
        (None, Some(_)) => None,
        (_, None) => return Err(DrawError::MissingStage(Stage::TessEvaluation)),
    };
    let sink: &mut Sink = &mut |vertices, primitives| match &mut geometry {
        Some(geometry) => geometry.run(vertices, primitives, sink),
        None => sink(vertices, primitives),
    };
    for instance in 0..draw.instances {
        check_cancel(&draw.cancel)?;
        let vertices = vertex_stage.run(instance)?;
        match (&mut tessellation, draw.topology) {
            (Some(tessellation), Topology::Patches(size)) => {
                for id in 0..count / size {
                    let patch = (id * size..(id + 1) * size).map(|it| vertices.get(element(it)));
                    tessellation.run(&patch.collect::<Vec<_>>(), id, sink)?;
                }
            }
            (_, topology) => {
                let primitives = topology.assemble(count, draw.state.provoking_vertex);
                sink(vertices, &mut primitives.map(|it| it.map_vertices(element)))?;
            }
        }
    }
    if let Some(tessellation) = &mut tessellation {
        tessellation.finish(sink)?;
    }
    Ok(u64::from(draw.topology.count(count)) * u64::from(draw.instances))
}

/// How many vertices go to assembly, once their number and their indices are known to be sound.
fn element_count(draw: &Draw) -> Result<u32, DrawError> {
    if let Some(&index) =
        draw.indices.unwrap_or_default().iter().find(|it| !draw.vertices.contains(it))
    {
        return Err(DrawError::Index(index));
    }
    let count = draw.indices.map_or(draw.vertices.len(), <[u32]>::len);
    let per_instance = count.max(draw.vertices.len()).max(1) as u64;
    if per_instance.saturating_mul(draw.instances.max(1).into()) > MAX_INVOCATIONS {
        return Err(DrawError::TooLarge("vertices"));
    }
    Ok(count as u32)
}

/// Turns output rows into as many vertices as `words` has room for.
fn transpose(rows: &[Row], words: &mut [u32], stride: usize) {
    for (slot, row) in rows.iter().enumerate() {
        for (vertex, &word) in words.chunks_exact_mut(stride).zip(&row.0) {
            vertex[slot] = word;
        }
    }
}

fn run_lanes(executor: &mut glsl_lens_vm::Executor, count: usize) -> Result<(), DrawError> {
    executor.run(first_lanes(count), 0)?;
    Ok(())
}

/// Sets all lanes of an input, if the shader reads it.
fn broadcast(rows: &mut [Row], slot: Option<usize>, word: u32) {
    if let Some(slot) = slot {
        rows[slot] = Row::splat(word);
    }
}

/// Lanes that count up.
fn counting_from(first: u32) -> Row {
    Row(std::array::from_fn(|lane| first.wrapping_add(lane as u32)))
}
