//! The same input, output, uniform or function in another shader of the program.

use std::cmp::Ordering;
use std::sync::Arc;

use glsl_lens_base::FileId;
use glsl_lens_project::{Analysis, FileAnalysis, Workspace};
use glsl_lens_sema::hir::{FunctionId, Storage, StructId};

use crate::names::Meaning;

/// The files of the program that a file belongs to, itself among them.
pub(super) fn partners(workspace: &Workspace, file: FileId) -> Vec<Arc<FileAnalysis>> {
    let files = workspace.program(file).map_or_else(|| vec![file], |program| program.files);
    files.into_iter().filter_map(|file| workspace.analyze(file).ok()).collect()
}

/// Of many strings in one host file, we cannot tell which belong together.
pub(super) fn linked_shaders(file: &FileAnalysis) -> &[Analysis] {
    let is_collection = file.shaders.len() > 2 && file.shaders[0].embedded;
    if is_collection { &[] } else { &file.shaders }
}

/// What the linker matches with it, by name, in `other`.
pub(super) fn counterpart(own: &Analysis, meaning: Meaning, other: &Analysis) -> Option<Meaning> {
    if std::ptr::eq(own, other) || meaning.is_builtin(own) {
        return None;
    }
    let order = own.module.dialect.stage?.cmp(&other.module.dialect.stage?);
    let (module, others) = (&own.module, &other.module);
    let block = |id: StructId| {
        let storage = matching_storage(module[id].block?, order)?;
        let mut blocks = others.types.structs.iter();
        blocks
            .find(|(_, it)| it.name == module[id].name && it.block == Some(storage))
            .map(|it| it.0)
    };
    match meaning {
        Meaning::Variable(id) if module.block_of(id).is_none() => {
            let storage = matching_storage(module[id].storage, order)?;
            let found = others.global(&module[id].name).filter(|&it| others[it].storage == storage);
            found.map(Meaning::Variable)
        }
        Meaning::Struct(id) => block(id).map(Meaning::Struct),
        Meaning::Field(id, index) => {
            let (block, name) = (block(id)?, &module[id].fields[index as usize].name);
            let index = others[block].fields.iter().position(|field| field.name == *name)?;
            Some(Meaning::Field(block, index as u32))
        }
        Meaning::Function(id) if order == Ordering::Equal => {
            let types = |analysis: &Analysis, id: FunctionId| -> Vec<String> {
                let parameters = analysis.module[id].parameters.iter();
                parameters.map(|&it| analysis.module.type_name(analysis.module[it].ty)).collect()
            };
            let mut named = others.functions.iter().filter(|(_, it)| it.name == module[id].name);
            let same = named.find(|&(it, _)| types(other, it) == types(own, id))?;
            (same.1.body.is_none() || module[id].body.is_none())
                .then_some(Meaning::Function(same.0))
        }
        _ => None,
    }
}

/// `order` compares our stage with the other's.
fn matching_storage(storage: Storage, order: Ordering) -> Option<Storage> {
    match (storage, order) {
        (Storage::Uniform | Storage::Buffer, _) | (Storage::In | Storage::Out, Ordering::Equal) => {
            Some(storage)
        }
        (Storage::Out, Ordering::Less) => Some(Storage::In),
        (Storage::In, Ordering::Greater) => Some(Storage::Out),
        _ => None,
    }
}
