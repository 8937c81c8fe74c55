//! What the generic types in a function's declarations stand for.

use glsl_lens_facts::{self as facts, Overload};

use super::forms::is_standard;
use super::{grouped, without_repeats};

/// The rest follow the same pattern.
const MAX_EXPLAINED: usize = 3;
/// There are nine shapes of matrix. A longer list explains nothing.
const MAX_TYPES: usize = 9;

/// "`genFType` stands for `float`, `vec2`, `vec3` or `vec4`." `None` when there are no generics.
pub(super) fn legend(function: &str) -> Option<String> {
    let all = facts::overloads(function);
    let has_standard = all.iter().any(|it| is_standard(it.availability));
    let main_forms = all.iter().filter(|it| !has_standard || is_standard(it.availability));
    let pairs = main_forms.flat_map(|overload| {
        let written = overload.generic.split(' ').take(1).chain(written_parameter_types(overload));
        let types = overload.parameters.iter().map(|it| it.ty);
        written.zip(std::iter::once(overload.result).chain(types))
    });
    let generics = grouped(pairs.filter(|(written, _)| facts::keyword(written).is_none()));
    let sentences = generics.into_iter().filter_map(|(generic, types)| {
        let types = without_repeats(types.iter().map(|it| format!("`{it}`")));
        let (last, others) = types.split_last().filter(|_| types.len() <= MAX_TYPES)?;
        Some(format!("`{generic}` stands for {} or {last}.", others.join(", ")))
    });
    Some(sentences.take(MAX_EXPLAINED).collect::<Vec<_>>().join(" ")).filter(|it| !it.is_empty())
}

/// `genFType` where the overload itself has `vec3`.
pub(super) fn written_parameter_types(overload: &Overload) -> impl Iterator<Item = &'static str> {
    let parameters = overload.generic.split_once('(').map_or("", |it| it.1);
    parameters.split(',').filter_map(|it| it.split_whitespace().nth_back(1))
}
