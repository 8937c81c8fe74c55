//! Where the members of a block lie in its buffer.

use glsl_lens_facts::Target;
use glsl_lens_sema::hir::{Length, Module, Storage, StructId, Type};
use glsl_lens_sema::memory::{Packing, field_offsets, layout_of};

/// `None` for what lies in no buffer.
fn packing(module: &Module, id: StructId) -> Option<Packing> {
    let block = &module[id];
    let is_whole = block.fields.iter().all(|field| field.ty != Type::Error);
    (matches!(block.block, Some(Storage::Uniform | Storage::Buffer)) && is_whole)
        .then(|| Packing::of(block))
}

/// Under OpenGL's `shared` and `packed` the driver chooses.
fn is_fixed(module: &Module, id: StructId) -> bool {
    let layout = &module[id].qualifiers.layout;
    module.dialect.target == Target::Vulkan
        || ["std140", "std430", "scalar"].iter().any(|it| layout.has(it))
}

fn packing_name(packing: Packing) -> &'static str {
    match packing {
        Packing::Std140 => "std140",
        Packing::Std430 => "std430",
        Packing::Scalar => "scalar",
    }
}

fn opening(module: &Module, id: StructId, packing: Packing) -> String {
    match is_fixed(module, id) {
        true => format!("In `{}`:", packing_name(packing)),
        false => format!(
            "The driver chooses its layout. With `{}` it would have:",
            packing_name(packing)
        ),
    }
}

/// Empty unless the specification fixes them.
pub(super) fn fixed_offsets(module: &Module, id: StructId) -> Vec<u32> {
    let packing = packing(module, id).filter(|_| is_fixed(module, id));
    packing.map_or(Vec::new(), |packing| field_offsets(&module.types, id, packing, false))
}

pub(super) fn of_block(module: &Module, id: StructId) -> String {
    let Some(packing) = packing(module, id) else { return String::new() };
    let opening = opening(module, id, packing);
    match module[id].fields.last() {
        Some(last) if is_runtime_sized(module, last.ty) => {
            let offset = field_offsets(&module.types, id, packing, false).pop().unwrap_or(0);
            let row_major = last.qualifiers.layout.has("row_major");
            let stride = layout_of(&module.types, last.ty, packing, row_major).stride;
            format!("{opening} {offset} bytes, and {stride} for each element of `{}`.", last.name)
        }
        _ => {
            let size = layout_of(&module.types, Type::Struct(id), packing, false).size;
            format!("{opening} size {size} bytes.")
        }
    }
}

pub(super) fn of_field(module: &Module, id: StructId, index: u32) -> String {
    let describe = |block: StructId, packing: Packing, row_major: bool| {
        let field = &module[id].fields[index as usize];
        let offset = *field_offsets(&module.types, id, packing, row_major).get(index as usize)?;
        let row_major = row_major || field.qualifiers.layout.has("row_major");
        let layout = layout_of(&module.types, field.ty, packing, row_major);
        let mut text = format!("{} offset {offset}", opening(module, block, packing));
        if !is_runtime_sized(module, field.ty) {
            text += &format!(", size {}", layout.size);
        }
        text += &format!(", alignment {}", layout.align);
        if field.ty.is_array() || field.ty.numeric().is_some_and(|it| it.is_matrix()) {
            text += &format!(", stride {}", layout.stride);
        }
        Some(text + " bytes.")
    };
    if let Some(packing) = packing(module, id) {
        return describe(id, packing, false).unwrap_or_default();
    }
    // A struct takes the packing of each block that holds it.
    let mut texts: Vec<String> = Vec::new();
    for (block, it) in module.types.structs.iter() {
        let holder = it.fields.iter().find(|it| module.types.innermost(it.ty) == Type::Struct(id));
        if let (Some(packing), Some(holder)) = (packing(module, block), holder)
            && let Some(text) = describe(block, packing, holder.qualifiers.layout.has("row_major"))
            && !texts.contains(&text)
        {
            texts.push(text);
        }
    }
    texts.join(" ")
}

fn is_runtime_sized(module: &Module, ty: Type) -> bool {
    module.types.array(ty).is_some_and(|array| array.length == Length::Runtime)
}
