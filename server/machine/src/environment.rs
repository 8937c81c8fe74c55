//! What a program runs in, whatever runs it.

use std::fmt::Debug;
use std::sync::Arc;

use bytemuck::Zeroable;

use crate::texture::Scratch;
use crate::{Buffer, Cancel, Fuel, Isa, LANES, Mask, Row, Sampling, Stop, Texture, lanes_of};

/// A program as some back end runs it.
pub trait Code: Debug + Send + Sync {
    /// The registers for one batch. The environment's uniforms stay as they are from here on.
    fn frame(&self, environment: &Environment) -> Frame;

    /// Runs the environment's batch, from the start or from the barrier where it was suspended.
    fn run(&self, environment: &mut Environment, frame: &mut Frame) -> Result<Progress, Stop>;
}

/// A back end's own memory for one batch.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub rows: Vec<Row>,
    /// Where to go on after a barrier; 0 is the start.
    pub resume: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Finished,
    AtBarrier,
}

#[derive(Clone, Debug)]
pub struct BoundTexture {
    pub texture: Arc<Texture>,
    pub sampling: Sampling,
}

/// What is fixed for a draw.
#[derive(Clone, Debug, Default)]
pub struct Resources {
    pub uniforms: Vec<u32>,
    pub textures: Vec<Option<BoundTexture>>,
    pub buffers: Vec<Buffer>,
}

/// What each lane has for itself.
#[derive(Clone, Debug, Default)]
pub struct Batch {
    pub inputs: Vec<Row>,
    pub outputs: Vec<Row>,
    pub locals: Vec<Row>,
    /// The lanes that run.
    pub entry: Mask,
    /// Those of them that are neither helpers nor discarded. Only they change shared memory.
    pub real: Mask,
}

#[derive(Debug)]
pub struct Environment {
    pub resources: Resources,
    pub batch: Batch,
    pub shared: Vec<u32>,
    pub emitter: Emitter,
    pub recorder: Recorder,
    pub fuel: Fuel,
    /// The vector instructions that routines use.
    pub isa: Isa,
    pub(crate) scratch: Box<Scratch>,
}

impl Environment {
    pub fn new(resources: Resources, cancel: Cancel, isa: Isa) -> Environment {
        let (batch, shared, emitter, recorder) = Default::default();
        let (fuel, scratch) = (Fuel::new(cancel), Box::new(Scratch::zeroed()));
        Environment { resources, batch, shared, emitter, recorder, fuel, isa, scratch }
    }
}

/// A vertex from `EmitVertex`.
#[derive(Clone, Copy, Debug)]
pub struct Emitted<'a> {
    pub stream: u32,
    /// Whether it is its stream's first, or the first since `EndPrimitive`.
    pub starts_strip: bool,
    /// One for each output slot.
    pub words: &'a [u32],
}

#[derive(Debug, Default)]
struct EmittedByLane {
    /// The stream of each vertex, and whether it starts a strip.
    vertices: Vec<(u32, bool)>,
    words: Vec<u32>,
    /// A bit for each stream that is within a strip.
    open_streams: u32,
}

/// The vertices of a geometry shader.
#[derive(Debug, Default)]
pub struct Emitter {
    lanes: Vec<EmittedByLane>,
    max_vertices: usize,
}

impl Emitter {
    pub fn new(max_vertices: usize) -> Emitter {
        Emitter { lanes: (0..LANES).map(|_| EmittedByLane::default()).collect(), max_vertices }
    }

    #[inline]
    pub fn clear(&mut self) {
        for lane in &mut self.lanes {
            lane.vertices.clear();
            lane.words.clear();
            lane.open_streams = 0;
        }
    }

    pub fn vertices(&self, lane: usize) -> impl Iterator<Item = Emitted<'_>> {
        self.lanes.get(lane).into_iter().flat_map(|lane| {
            let size = lane.words.len() / lane.vertices.len().max(1);
            lane.vertices.iter().enumerate().map(move |(index, &(stream, starts_strip))| Emitted {
                stream,
                starts_strip,
                words: &lane.words[index * size..][..size],
            })
        })
    }

    pub(crate) fn emit(&mut self, mask: Mask, streams: &Row, outputs: &[Row]) {
        for index in lanes_of(mask) {
            let Some(lane) = self.lanes.get_mut(index) else { return };
            if lane.vertices.len() < self.max_vertices {
                let bit = 1u32.wrapping_shl(streams.0[index]);
                lane.vertices.push((streams.0[index], lane.open_streams & bit == 0));
                lane.words.extend(outputs.iter().map(|row| row.0[index]));
                lane.open_streams |= bit;
            }
        }
    }

    pub(crate) fn end_primitive(&mut self, mask: Mask, streams: &Row) {
        for index in lanes_of(mask) {
            let Some(lane) = self.lanes.get_mut(index) else { return };
            lane.open_streams &= !1u32.wrapping_shl(streams.0[index]);
        }
    }
}

#[derive(Clone, Debug)]
pub struct Record {
    pub site: u32,
    pub words: Vec<u32>,
}

/// What one lane passed to [`Routine::Record`](glsl_lens_ir::Routine::Record).
#[derive(Debug, Default)]
pub struct Recorder {
    pub lane: Option<usize>,
    pub records: Vec<Record>,
    /// Whether records were left out. Those of sites that record once never are.
    pub truncated: bool,
    recorded_sites: Vec<bool>,
}

impl Recorder {
    const MAX_RECORDS: usize = 100_000;

    pub(crate) fn record(&mut self, site: u32, once: bool, mask: Mask, rows: &[Row]) {
        let Some(lane) = self.lane.filter(|&lane| lane < LANES && mask >> lane & 1 != 0) else {
            return;
        };
        if once {
            let length = self.recorded_sites.len().max(site as usize + 1);
            self.recorded_sites.resize(length, false);
            if std::mem::replace(&mut self.recorded_sites[site as usize], true) {
                return;
            }
        } else if self.records.len() >= Self::MAX_RECORDS {
            self.truncated = true;
            return;
        }
        self.records.push(Record { site, words: rows.iter().map(|row| row.0[lane]).collect() });
    }
}
