//! Uniforms, uniform blocks, storage buffers and atomic counters.

use std::collections::BTreeMap;

use glsl_lens_facts::{Numeric, Scalar, Stage};
use glsl_lens_pipeline::{BoundShader, Program};
use glsl_lens_vm::{Block, BlockKind, BlockMember, Buffer, word_count};

use super::{Budget, Fault, linked};
use crate::command::{BufferId, BufferKind, Resource};

/// The units that samplers and images were given, by their stage and name.
pub(super) type Units = BTreeMap<(Stage, String), u32>;

#[derive(Default)]
pub(super) struct Resources {
    pub(super) units: Units,
    buffers: BTreeMap<BufferId, Buffer>,
    /// By the block's name.
    uniform_blocks: BTreeMap<String, Buffer>,
    block_index: u32,
    active_stage: Option<Stage>,
}

/// The value of a `uniform` command.
#[derive(Clone, Copy)]
struct Value<'a> {
    name: &'a str,
    ty: Numeric,
    words: &'a [u32],
}

/// A script may name a thing by its location, and an array's first element by the array.
pub(super) fn is_named(name: &str, location: Option<u32>, written: &str) -> bool {
    match written.parse() {
        Ok(number) => location == Some(number),
        Err(_) => name == written || name.strip_suffix("[0]") == Some(written),
    }
}

impl Resources {
    pub(super) fn apply(
        &mut self,
        resource: &Resource,
        program: &mut Option<Program>,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        match *resource {
            Resource::Uniform { name, ty, ref words } => {
                self.set_uniform(linked(program)?, Value { name, ty, words }, budget)?;
            }
            Resource::Light { ref name, ref numbers } => {
                _ = linked(program)?.set_uniform(name, numbers)
            }
            Resource::Subroutine { stage, uniform, function } => {
                set_subroutine(linked(program)?, stage, uniform, function)?;
            }
            Resource::ResetUniforms => {
                linked(program)?.reset_uniforms();
                self.units.clear();
            }
            Resource::BlockIndex(index) => self.block_index = index,
            Resource::ActiveStage(stage) => self.active_stage = Some(stage),
            Resource::Buffer { id, bytes } => {
                budget.spend(bytes as u64)?;
                self.buffers.insert(id, Buffer::zeroed(bytes));
            }
            Resource::Write { id, offset, ref words } => {
                self.buffer(id, offset, words.len())?.write(offset, words);
            }
        }
        Ok(())
    }

    /// A buffer that has this many words at `offset`.
    pub(super) fn buffer(
        &self,
        id: BufferId,
        offset: usize,
        words: usize,
    ) -> Result<&Buffer, Fault> {
        let kind = if id.0 == BufferKind::Storage { "storage" } else { "atomic counter" };
        match self.buffers.get(&id) {
            None => Err(Fault::new(format!("no command has made {kind} buffer {}", id.1))),
            Some(buffer) if offset.saturating_add(4 * words) > buffer.size() => {
                Err(Fault::new(format!("{kind} buffer {} has only {} bytes", id.1, buffer.size())))
            }
            Some(buffer) => Ok(buffer),
        }
    }

    pub(super) fn bind(&self, program: &mut Program) {
        for BoundShader { shader, bindings } in program.stages_mut() {
            for (index, block) in shader.interface().blocks.iter().enumerate() {
                let buffer = match block.kind {
                    BlockKind::Uniform => self.uniform_blocks.get(&block.name),
                    BlockKind::Storage => {
                        self.buffers.get(&(BufferKind::Storage, block.binding.unwrap_or(0)))
                    }
                };
                buffer.into_iter().for_each(|buffer| bindings.set_block(index, buffer.clone()));
            }
            for (id, buffer) in self.buffers.iter().filter(|it| it.0.0 == BufferKind::Counters) {
                bindings.set_counters(id.1, buffer.clone());
            }
        }
    }

    fn set_uniform(
        &mut self,
        program: &mut Program,
        value: Value,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let (mut found, active) = (false, self.active_stage);
        let stages = program.stages_mut().iter_mut();
        for BoundShader { shader, bindings } in
            stages.filter(|it| active.is_none_or(|stage| it.shader.stage() == stage))
        {
            let interface = shader.interface();
            let uniform =
                interface.uniforms.iter().find(|it| is_named(&it.name, it.location, value.name));
            if let Some(uniform) = uniform {
                bindings.set_words(uniform, &value.as_type(uniform.ty)?);
            }
            let texture =
                interface.textures.iter().find(|it| is_named(&it.name, it.location, value.name));
            if let Some(texture) = texture {
                let unit = value.as_type(Numeric::scalar(Scalar::Int))?[0];
                self.units.insert((shader.stage(), texture.name.clone()), unit);
            }
            found |= uniform.is_some() || texture.is_some();
            for block in chosen_blocks(&interface.blocks, self.block_index) {
                found |= self.set_member(block, value, budget)?;
            }
        }
        if found {
            Ok(())
        } else {
            Err(Fault::new(format!("the program has no uniform `{}`", value.name)))
        }
    }

    /// Returns whether the block has such a member.
    fn set_member(
        &mut self,
        block: &Block,
        value: Value,
        budget: &mut Budget,
    ) -> Result<bool, Fault> {
        let member = |name: &str| block.members.iter().find(|member| member.name == name);
        let element =
            || split_index(value.name).and_then(|(array, index)| Some((member(array)?, index)));
        let found = member(value.name).map(|member| (member, 0)).or_else(element);
        let Some((member, index)) = found.filter(|it| it.1 < it.0.length.unwrap_or(1)) else {
            return Ok(false);
        };
        if !self.uniform_blocks.contains_key(&block.name) {
            budget.spend(block.size as u64)?;
        }
        let buffer = self
            .uniform_blocks
            .entry(block.name.clone())
            .or_insert_with(|| Buffer::zeroed(block.size));
        write_member(buffer, member, index as usize, &value.as_type(member.ty)?);
        Ok(true)
    }
}

impl Value<'_> {
    /// Its words for a uniform of this type. Any scalar may set a `bool`.
    fn as_type(&self, wanted: Numeric) -> Result<Vec<u32>, Fault> {
        let given = self.ty.scalar;
        let words = self.words.iter().copied().chain(std::iter::repeat(0)).take(word_count(wanted));
        let is_word = |scalar: Scalar| matches!(scalar, Scalar::Int | Scalar::Uint);
        let same_shape = self.ty.with_scalar(wanted.scalar) == wanted
            || self.words.len() == word_count(wanted) && self.words.len() < word_count(self.ty);
        match wanted.scalar {
            Scalar::Bool if same_shape && given.bits() == 32 => {
                let magnitude = if given.is_float() { u32::MAX >> 1 } else { u32::MAX };
                Ok(words.map(|word| u32::from(word & magnitude != 0)).collect())
            }
            scalar if same_shape && (scalar == given || is_word(scalar) && is_word(given)) => {
                Ok(words.collect())
            }
            _ => Err(Fault::new(format!("`{}` takes `{wanted}`, not `{}`", self.name, self.ty))),
        }
    }
}

/// The uniform blocks that stand alone, and one element of each array, counted through all its
/// dimensions.
fn chosen_blocks(blocks: &[Block], index: u32) -> impl Iterator<Item = &Block> {
    let arrays = blocks.chunk_by(|a, b| a.name.split('[').next() == b.name.split('[').next());
    let chosen = arrays.filter_map(move |elements| {
        elements.get(if elements[0].name.ends_with(']') { index as usize } else { 0 })
    });
    chosen.filter(|block| block.kind == BlockKind::Uniform)
}

/// `a[1][2]` gives `a[1]` and 2.
fn split_index(name: &str) -> Option<(&str, u32)> {
    let (array, index) = name.strip_suffix(']')?.rsplit_once('[')?;
    Some((array, index.parse().ok()?))
}

fn write_member(buffer: &Buffer, member: &BlockMember, element: usize, words: &[u32]) {
    let (rows, component_words) =
        (usize::from(member.ty.rows), words.len() / member.ty.components());
    let mut strides = [member.matrix_stride, 4 * component_words];
    if member.row_major && member.ty.is_matrix() {
        strides.reverse();
    }
    let start = member.offset + element * member.array_stride;
    for (index, component) in words.chunks(component_words).enumerate() {
        buffer.write(start + index / rows * strides[0] + index % rows * strides[1], component);
    }
}

fn set_subroutine(
    program: &mut Program,
    stage: Stage,
    uniform: &str,
    function: &str,
) -> Result<(), Fault> {
    let missing = |what: &str| Fault::new(format!("the {} shader has no {what}", stage.name()));
    let bound = program.stages_mut().iter_mut().find(|it| it.shader.stage() == stage);
    let BoundShader { shader, bindings } =
        bound.ok_or_else(|| missing("section in this script"))?;
    let (uniforms, functions) =
        (&shader.interface().subroutine_uniforms, &shader.interface().subroutines);
    let index = uniforms.iter().position(|it| is_named(&it.name, it.location, uniform));
    let index = index.ok_or_else(|| missing(&format!("subroutine uniform `{uniform}`")))?;
    let mut compatible = uniforms[index].compatible.iter();
    let chosen =
        compatible.find(|&&it| is_named(&functions[it].name, functions[it].index, function));
    let chosen =
        chosen.ok_or_else(|| missing(&format!("subroutine `{function}` for `{uniform}`")))?;
    bindings.set_subroutine(index, *chosen);
    Ok(())
}
