//! Where a program keeps its uniforms. Loose ones and the members of blocks look alike from here.

use glsl_lens_base::Span;
use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_pipeline::Program;
use glsl_lens_vm::{self as vm, BlockKind, Buffer};

use super::Uniforms;
use super::uniforms::Context;

/// One scalar, vector or matrix in one stage.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub(crate) name: String,
    pub(crate) ty: Numeric,
    pub(super) span: Span,
    pub(super) initial: Option<Vec<f64>>,
    stage: usize,
    storage: Storage,
}

#[derive(Clone, Debug)]
enum Storage {
    Loose(vm::Uniform),
    /// With the bytes from one column to the next, and from one row to the next.
    Member {
        block: usize,
        offset: usize,
        strides: [usize; 2],
    },
}

/// Those that the text uses.
pub(super) fn slots(program: &Program) -> Vec<Slot> {
    declared_slots(program, false)
}

pub(crate) fn declared_slots(program: &Program, with_unused: bool) -> Vec<Slot> {
    let mut slots = Vec::new();
    for (stage, shader) in program.stages().iter().enumerate() {
        let interface = shader.interface();
        slots.extend(interface.uniforms.iter().filter(|it| it.used || with_unused).map(
            |uniform| Slot {
                name: uniform.name.clone(),
                ty: uniform.ty,
                span: uniform.span,
                initial: uniform.initial.as_ref().map(|words| from_words(words, uniform.ty)),
                stage,
                storage: Storage::Loose(uniform.clone()),
            },
        ));
        let blocks =
            interface.blocks.iter().enumerate().filter(|(_, it)| it.kind == BlockKind::Uniform);
        for (block, vm::Block { members, span, .. }) in blocks {
            for member in members {
                let size = member.ty.scalar.bits() as usize / 8;
                let strides = if member.row_major {
                    [size, member.matrix_stride]
                } else {
                    [member.matrix_stride, size]
                };
                slots.extend((0..member.length.unwrap_or(1) as usize).map(|index| {
                    Slot {
                        name: member
                            .length
                            .map_or(member.name.clone(), |_| format!("{}[{index}]", member.name)),
                        ty: member.ty,
                        span: *span,
                        initial: None,
                        stage,
                        storage: Storage::Member {
                            block,
                            offset: member.offset + index * member.array_stride,
                            strides,
                        },
                    }
                }));
            }
        }
    }
    slots
}

fn from_words(words: &[u32], ty: Numeric) -> Vec<f64> {
    let number = |words: &[u32]| {
        let bits = words.iter().rfold(0, |bits, &word| bits << 32 | u64::from(word));
        match ty.scalar {
            Scalar::Bool => f64::from(bits != 0),
            Scalar::Double => f64::from_bits(bits),
            Scalar::Int64 => bits as i64 as f64,
            scalar if scalar.is_float() => f32::from_bits(bits as u32).into(),
            scalar if scalar.is_signed() => (bits as i32).into(),
            _ => bits as f64,
        }
    };
    words.chunks(vm::word_count(ty) / ty.components()).take(ty.components()).map(number).collect()
}

/// Writes one component into a block. Types of under 32 bits stay zero.
fn write_member(buffer: &Buffer, offset: usize, scalar: Scalar, number: f64) {
    let long = |bits: u64| buffer.write(offset, &[bits as u32, (bits >> 32) as u32]);
    match scalar {
        Scalar::Float => buffer.write(offset, &[(number as f32).to_bits()]),
        Scalar::Int | Scalar::Uint | Scalar::Bool => buffer.write(offset, &[number as i64 as u32]),
        Scalar::Double => long(number.to_bits()),
        Scalar::Int64 | Scalar::Uint64 => long(number as i64 as u64),
        _ => {}
    }
}

/// A program, with the way from each of the pass's uniforms to its places in it.
#[derive(Debug)]
pub(crate) struct Wired {
    pub(crate) program: Program,
    wires: Vec<(usize, Slot)>,
    /// By stage and block.
    buffers: Vec<Vec<Buffer>>,
}

impl Wired {
    pub(super) fn new(mut program: Program, uniforms: &Uniforms) -> Wired {
        let wires = slots(&program)
            .into_iter()
            .filter_map(|slot| Some((uniforms.index_of(&slot)?, slot)))
            .collect();
        let mut buffers = Vec::new();
        for stage in program.stages_mut() {
            let own: Vec<Buffer> =
                stage.interface().blocks.iter().map(|it| Buffer::zeroed(it.size)).collect();
            own.iter()
                .enumerate()
                .for_each(|(index, it)| stage.bindings.set_block(index, it.clone()));
            buffers.push(own);
        }
        Wired { program, wires, buffers }
    }

    pub(super) fn set_uniforms(&mut self, uniforms: &Uniforms, context: &Context) {
        for (index, Slot { stage, storage, ty, .. }) in &self.wires {
            let numbers = uniforms.all[*index].value(context);
            match *storage {
                Storage::Loose(ref uniform) => {
                    self.program.stages_mut()[*stage].bindings.set_numbers(uniform, &numbers)
                }
                Storage::Member { block, offset, strides } => {
                    for (index, &number) in numbers.iter().enumerate() {
                        let (column, row) =
                            (index / usize::from(ty.rows), index % usize::from(ty.rows));
                        let offset = offset + column * strides[0] + row * strides[1];
                        write_member(&self.buffers[*stage][block], offset, ty.scalar, number);
                    }
                }
            }
        }
    }
}
