//! Fetches attributes and runs the vertex shader.

use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_vm::{Executor, LANES, Row, word_count};

use super::{Vertices, broadcast, counting_from, run_lanes, transpose};
use crate::draw::check_cancel;
use crate::workers::Workers;
use crate::{Attribute, BoundShader, Draw, DrawError};

/// The outputs of one instance take at most 256 MiB.
const MAX_WORDS: usize = 1 << 26;
const JOB_VERTICES: usize = 16 * LANES;

/// The source of one input slot.
struct Fetch<'a> {
    slot: usize,
    /// From this slot's word of the first value on.
    words: &'a [u32],
    stride: usize,
    per_instance: bool,
    default: u32,
}

pub(super) struct VertexStage<'a> {
    shader: &'a BoundShader,
    draw: &'a Draw<'a>,
    fetches: Vec<Fetch<'a>>,
    vertex_slots: Vec<usize>,
    instance_slots: Vec<usize>,
    workers: Workers<Executor>,
    output: Vertices,
}

impl<'a> VertexStage<'a> {
    pub(super) fn new(shader: &'a BoundShader, draw: &'a Draw) -> Result<Self, DrawError> {
        let mut output = Vertices::of(shader);
        if draw.vertices.len().saturating_mul(output.stride) > MAX_WORDS {
            return Err(DrawError::TooLarge("vertices"));
        }
        // Fresh zeros are not touched until the threads fill them.
        output.words = vec![0; draw.vertices.len() * output.stride];
        let slots = |names: &[&str]| names.iter().filter_map(|it| shader.input_slot(it)).collect();
        Ok(VertexStage {
            shader,
            draw,
            fetches: fetches(shader, draw.attributes),
            vertex_slots: slots(&["gl_VertexID", "gl_VertexIndex"]),
            instance_slots: slots(&[
                "gl_InstanceID",
                "gl_InstanceIDARB",
                "gl_InstanceIDEXT",
                "gl_InstanceIndex",
            ]),
            workers: Workers::new(shader.interface().has_side_effects),
            output,
        })
    }

    pub(super) fn run(&mut self, instance: u32) -> Result<&Vertices, DrawError> {
        let (draw, stride) = (self.draw, self.output.stride);
        let jobs = self.output.words.chunks_mut(JOB_VERTICES * stride).enumerate();
        let create = || self.shader.executor(&draw.cancel);
        self.workers.run(jobs, create, |executor, (job, words)| {
            check_cancel(&draw.cancel)?;
            for (batch, words) in words.chunks_mut(LANES * stride).enumerate() {
                let first = draw.vertices.start + (job * JOB_VERTICES + batch * LANES) as u32;
                let rows = executor.inputs_mut();
                self.fetches.iter().for_each(|fetch| fetch.fill(rows, first, instance));
                self.vertex_slots.iter().for_each(|&slot| rows[slot] = counting_from(first));
                self.instance_slots.iter().for_each(|&slot| broadcast(rows, Some(slot), instance));
                run_lanes(executor, words.len() / stride)?;
                transpose(executor.outputs(), words, stride);
            }
            Ok(())
        })?;
        Ok(&self.output)
    }
}

impl Fetch<'_> {
    fn fill(&self, rows: &mut [Row], first: u32, instance: u32) {
        let word = |index: usize| {
            self.words.get(index.saturating_mul(self.stride)).copied().unwrap_or(self.default)
        };
        rows[self.slot] = match self.per_instance {
            true => Row::splat(word(instance as usize)),
            false => Row(std::array::from_fn(|lane| word(first as usize + lane))),
        };
    }
}

fn fetches<'a>(shader: &BoundShader, attributes: &[Attribute<'a>]) -> Vec<Fetch<'a>> {
    let mut fetches = Vec::new();
    for input in shader.interface().inputs.iter().filter(|input| input.used) {
        let column_words = word_count(Numeric::vector(input.ty.scalar, input.ty.rows));
        let defaults = default_words(&input.name, input.ty.scalar);
        for column in 0..usize::from(input.ty.columns) {
            let attribute =
                attributes.iter().find(|it| it.input == input.name && it.column == column);
            for (word, &default) in defaults[..column_words].iter().enumerate() {
                let attribute = attribute.filter(|it| word < it.size);
                fetches.push(Fetch {
                    slot: input.slot + column * column_words + word,
                    words: attribute.and_then(|it| it.words.get(word..)).unwrap_or_default(),
                    stride: attribute.map_or(0, |it| it.stride),
                    per_instance: attribute.is_some_and(|it| it.per_instance),
                    default,
                });
            }
        }
    }
    fetches
}

/// An attribute's initial value.
fn default_words(name: &str, scalar: Scalar) -> [u32; 8] {
    const ONE: u32 = 1f32.to_bits();
    match (name, scalar) {
        ("gl_Color", _) => [ONE; 8],
        ("gl_Normal", _) => [0, 0, ONE, 0, 0, 0, 0, 0],
        (_, Scalar::Double) => [0, 0, 0, 0, 0, 0, 0, (1f64.to_bits() >> 32) as u32],
        _ if scalar.bits() == 64 => [0, 0, 0, 0, 0, 0, 1, 0],
        _ => [0, 0, 0, if scalar.is_float() { ONE } else { 1 }, 0, 0, 0, 0],
    }
}
