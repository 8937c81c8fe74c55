//! Findings about how a shader meets its host.

use glsl_lens_base::{Code, Diagnostic, Fix, SourceFile, Span};

use super::is_in_host;
use crate::Analysis;

/// An error in the host's `main` means that the entry point is not what the host calls.
pub(super) fn epilogue_error(
    analysis: &Analysis,
    epilogue: &[SourceFile],
    in_host: Vec<Diagnostic>,
) -> Option<Diagnostic> {
    let is_in_epilogue =
        |it: &Diagnostic| it.is_error() && epilogue.iter().any(|file| file.id == it.span.file);
    let mut error = in_host.into_iter().find(is_in_epilogue)?;
    let host = analysis.host?;
    let entry = host.entries.iter().find_map(|name| analysis.module.definition(name));
    let start = Span::new(analysis.unit.root, analysis.region.start, analysis.region.start);
    error.span = entry.map_or(start, |entry| analysis.module[entry].span);
    error.message = format!("in the `main` that {} adds: {}", host.title, error.message);
    error.fixes.clear();
    Some(error)
}

/// Some hosts only set the uniforms that a shader declares; their prelude is there for its docs.
pub(super) fn undeclared_uniforms(analysis: &Analysis) -> Vec<Diagnostic> {
    let Analysis { unit, module, .. } = analysis;
    let host =
        analysis.host.filter(|it| it.shader_declares && !analysis.is_header && !unit.incomplete);
    let Some(host) = host else { return Vec::new() };
    let variables = module.globals.iter().map(|&id| &module[id]);
    let supplied =
        variables.filter(|it| it.builtin.is_none() && is_in_host(&unit.sources, it.span));
    let error = |variable: &glsl_lens_sema::hir::Variable| {
        let place = variable.first_read.or(variable.first_write)?;
        let declaration = format!("uniform {} {};", module.type_name(variable.ty), variable.name);
        let error = Diagnostic::error(
            Code::UnknownName,
            place,
            format!("`{}` is not declared", variable.name),
        )
        .with_help(format!("{} sets it, once the shader has `{declaration}`", host.title));
        let mut uniforms = unit
            .tokens
            .iter()
            .filter(|it| it.span.file == place.file && it.span.start < place.start);
        let first = uniforms.find(|it| unit.text(it.symbol) == "uniform" && !it.is_from_macro());
        let fix = first.map(|it| {
            Fix::replace(
                format!("Add `{declaration}`"),
                it.span.before(),
                format!("{declaration}\n"),
            )
        });
        Some(Diagnostic { fixes: fix.into_iter().collect(), ..error })
    };
    supplied.filter_map(error).collect()
}
