//! Uniform and storage blocks. Each element of an array of blocks has a buffer of its own.

use std::rc::Rc;

use glsl_lens_ir::{BUFFER_SHIFT, Space};
use glsl_lens_sema::hir::{Module, Storage, StructId, VariableId};
use glsl_lens_sema::memory::{self, Packing};

use super::{Entries, Global, InModule, Linked};
use crate::limits::{Limit, Result, refuse};
use crate::shape::{Kind, Shape, member_name, scalar_words};
use crate::{Block, BlockKind, BlockMember};

/// Arrays of structs are listed only up to so many members of a block.
const MAX_LISTED_MEMBERS: usize = 4096;

pub(super) fn has_buffer(module: &Module, id: VariableId) -> bool {
    let is_pushed = |block: StructId| module[block].qualifiers.layout.has("push_constant");
    matches!(module[id].storage, Storage::Uniform | Storage::Buffer)
        && module.block_of(id).is_some_and(|it| !is_pushed(it))
}

impl Linked<'_> {
    pub(super) fn place_block(&mut self, (index, id): InModule<VariableId>) -> Result<Global> {
        let module = self.modules[index];
        let variable = &module[id];
        let (ty, span) = (module.types.innermost(variable.ty), variable.span);
        let block = &module[module.block_of(id).expect("only blocks have buffers")];
        let (packing, row_major) = (Packing::of(block), block.qualifiers.layout.has("row_major"));
        let size = memory::layout_of(&module.types, ty, packing, row_major).size as usize;
        Limit::BLOCK_BYTES.check(size, span)?;
        if module.types.contains_scalar(ty, |scalar| scalar.bits() < 32) {
            return refuse("a block with 8-bit or 16-bit members", span);
        }

        let content = Shape::in_buffer(module, ty, packing, row_major);
        let used_length = self
            .lengths
            .get(&(variable.storage, variable.name.as_str()))
            .map_or(1, |&it| it.max(1));
        let lengths: Vec<u32> = module
            .types
            .dimensions(variable.ty)
            .map(|it| it.fixed().unwrap_or(used_length))
            .collect();
        let (mut shape, mut suffixes) = (Rc::clone(&content), vec![String::new()]);
        for &length in lengths.iter().rev() {
            Limit::BUFFERS.check(suffixes.len() * length as usize, span)?;
            shape = Shape::array(shape, length, (suffixes.len() as u32) << BUFFER_SHIFT);
            suffixes = (0..length)
                .flat_map(|at| suffixes.iter().map(move |rest| format!("[{at}]{rest}")))
                .collect();
        }
        let key = (variable.storage, format!("block {}", block.name));
        if let Some((global, _)) = self.placed.get(&key) {
            return Ok(Global { shape, ..*global });
        }

        let first = self.interface.blocks.len();
        Limit::BUFFERS.check(first + suffixes.len(), span)?;
        let (kind, space) = match variable.storage {
            Storage::Uniform => (BlockKind::Uniform, Space::UniformBuffer),
            _ => (BlockKind::Storage, Space::StorageBuffer),
        };
        let mut members = Vec::new();
        list_members(
            module,
            if variable.name.is_empty() { "" } else { &block.name },
            &content,
            0,
            &mut members,
        );
        let value = |name: &str| {
            block.qualifiers.layout.value(name).or(variable.qualifiers.layout.value(name))
        };
        self.interface.blocks.extend(suffixes.iter().zip(0..).map(|(suffix, number)| Block {
            name: format!("{}{suffix}", block.name),
            kind,
            binding: value("binding").map(|first| first.saturating_add(number)),
            set: value("set"),
            size,
            members: members.clone(),
            span,
        }));
        let global = Global { space: Some(space), offset: (first as u32) << BUFFER_SHIFT, shape };
        self.placed.insert(key, (global.clone(), Entries::default()));
        Ok(global)
    }
}

fn list_members(
    module: &Module,
    name: &str,
    shape: &Shape,
    offset: u32,
    members: &mut Vec<BlockMember>,
) {
    let (leaf, length, stride) = match shape.kind {
        Kind::Array { ref element, length, stride } => (&**element, Some(length), stride),
        _ => (shape, None, 0),
    };
    match (&leaf.kind, length) {
        (&Kind::Numeric { ty, column_stride, row_stride }, _) => members.push(BlockMember {
            name: name.into(),
            ty,
            offset: offset as usize * 4,
            length,
            array_stride: stride as usize * 4,
            matrix_stride: if ty.is_matrix() {
                column_stride.max(row_stride) as usize * 4
            } else {
                0
            },
            row_major: row_stride != scalar_words(ty.scalar),
        }),
        (_, Some(length)) => {
            for index in 0..length.max(1) {
                list_members(
                    module,
                    &format!("{name}[{index}]"),
                    leaf,
                    offset + index * stride,
                    members,
                );
                if members.len() >= MAX_LISTED_MEMBERS {
                    break;
                }
            }
        }
        (Kind::Struct(id, fields), None) => {
            for (member, field) in fields.iter().zip(&module[*id].fields) {
                list_members(
                    module,
                    &member_name(name, &field.name),
                    &member.shape,
                    offset + member.offset,
                    members,
                );
            }
        }
        _ => {}
    }
}
