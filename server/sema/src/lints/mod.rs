//! Warnings about legal code that is very likely a bug. Each stays silent unless it is sure.

mod builtins;
mod locals;
mod reachability;

use glsl_lens_base::{Diagnostic, SourceKind};
use glsl_lens_syntax::Unit;

use crate::hir::Module;

/// The module must have no errors.
pub(crate) fn check(unit: &Unit, module: &Module) -> Vec<Diagnostic> {
    let mut warnings: Vec<Diagnostic> = Vec::new();
    locals::uninitialized_reads(module, &mut warnings);
    locals::unused(unit, module, &mut warnings);
    reachability::missing_returns(module, &mut warnings);
    reachability::unreachable_code(unit, &mut warnings);
    builtins::reversed_smoothsteps(module, &mut warnings);
    builtins::deprecated(unit, module, &mut warnings);
    builtins::warned_extensions(unit, module, &mut warnings);
    warnings.retain(|it| {
        unit.sources.get(it.span.file).is_some_and(|file| file.kind == SourceKind::User)
    });

    warnings
}
