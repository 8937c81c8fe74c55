//! Which of the shader's own names are in scope at a token.

use std::cmp::Reverse;
use std::ops::Range;

use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::Type;

use crate::names::Meaning;

#[derive(Clone, Debug)]
pub(crate) struct Binding<'a> {
    pub(crate) name: &'a str,
    pub(crate) meaning: Meaning,
    /// The unit's tokens that can see it.
    pub(crate) visible: Range<u32>,
}

/// Every name that the shader, its includes or its host bind, whatever its scope.
pub(crate) fn bindings(analysis: &Analysis) -> Vec<Binding<'_>> {
    let (unit, module) = (&analysis.unit, &analysis.module);
    let end = unit.tokens.len() as u32;
    let mut found: Vec<Binding<'_>> = Vec::with_capacity(module.variables.len());
    let mut bind = |name, meaning, visible: &Range<u32>| {
        found.push(Binding { name, meaning, visible: visible.clone() });
    };
    for (id, variable) in module.variables.iter().filter(|(_, it)| it.builtin.is_none()) {
        match variable.ty {
            _ if !variable.name.is_empty() => {
                bind(variable.name.as_str(), Meaning::Variable(id), &variable.visible);
            }
            Type::Struct(block) if module[block].block.is_some() && !module[block].is_builtin => {
                for (field, index) in module[block].fields.iter().zip(0..) {
                    bind(&field.name, Meaning::Field(block, index), &variable.visible);
                }
            }
            _ => {}
        }
    }
    for (id, function) in module.functions.iter() {
        bind(&function.name, Meaning::Function(id), &(function.visible_from..u32::MAX));
    }
    for (id, it) in module.types.structs.iter() {
        let names_a_type = it.block.is_none() || it.qualifiers.layout.has("buffer_reference");
        if names_a_type && !it.is_builtin && !it.name.is_empty() {
            bind(&it.name, Meaning::Struct(id), &it.visible);
        }
    }
    for (definition, index) in unit.macros.iter().zip(0..) {
        // What reaches the last token also reaches a cursor after it.
        let last = if definition.scope.end >= end { u32::MAX } else { definition.scope.end };
        bind(unit.text(definition.name), Meaning::Macro(index), &(definition.scope.start..last));
    }
    found
}

/// Those in scope at a token. Of two with one name, the one that hides the other comes first.
pub(crate) fn visible(analysis: &Analysis, token: u32) -> Vec<Binding<'_>> {
    let mut found = bindings(analysis);
    found.retain(|binding| binding.visible.contains(&token));
    found.sort_by_key(|it| (!matches!(it.meaning, Meaning::Macro(_)), Reverse(it.visible.start)));
    found
}

pub(crate) fn lookup(analysis: &Analysis, token: u32, name: &str) -> Option<Meaning> {
    visible(analysis, token).iter().find(|binding| binding.name == name).map(|it| it.meaning)
}
