//! Uses of built-ins that work on some drivers, or in this version, and not beyond.

use glsl_lens_base::{Code, Diagnostic, Fix};
use glsl_lens_facts::{self as facts, Availability, Dialect, Profile, Version};
use glsl_lens_syntax::Unit;
use rustc_hash::FxHashSet;

use crate::hir::{Callee, Definition, ExprKind, Module, Value};

pub(super) fn reversed_smoothsteps(module: &Module, warnings: &mut Vec<Diagnostic>) {
    for expr in module.exprs.values() {
        let ExprKind::Call { callee: Callee::Builtin(overload), arguments } = &expr.kind else {
            continue;
        };
        let ("smoothstep", &[low, high, _]) = (overload.name, &arguments[..]) else { continue };
        let (Some(lows), Some(highs)) = (module.value(low), module.value(high)) else { continue };
        if lows.iter().zip(highs).any(|(low, high): (&Value, &Value)| low.to_f64() >= high.to_f64())
        {
            let span = module[low].span.cover(module[high].span);
            let warning = Diagnostic::warning(
                Code::SmoothstepEdges,
                span,
                "`smoothstep` is undefined unless its first edge is below its second",
            );
            warnings.push(
                warning.with_help("for a falling curve, write `1.0 - smoothstep(low, high, x)`"),
            );
        }
    }
}

/// Each use of a built-in, with its token and its name.
fn builtin_uses(
    module: &Module,
) -> impl Iterator<Item = (u32, &'static str, &'static Availability)> {
    module.references.iter().filter_map(|reference| {
        let (name, availability) = match reference.target {
            Definition::BuiltinFunction(overload) => (overload.name, overload.availability),
            Definition::Variable(id) => module[id].builtin.map(|it| (it.name, it.availability))?,
            _ => return None,
        };
        Some((reference.token, name, availability))
    })
}

/// In a core shader, what the newest core profile no longer has. Each name is reported once.
pub(super) fn deprecated(unit: &Unit, module: &Module, warnings: &mut Vec<Diagnostic>) {
    let is_core = module.dialect.version.is_some_and(|it| it.profile == Profile::Core);
    let newest = Version::all().filter(|it| it.profile == Profile::Core).max_by_key(|it| it.number);
    if !is_core || unit.version_span.is_none() {
        return;
    }
    let without_extensions = Dialect { extensions: Default::default(), ..module.dialect };
    let later = Dialect { version: newest, ..module.dialect };
    let mut seen: FxHashSet<&str> = FxHashSet::default();
    for (token, name, availability) in builtin_uses(module) {
        if availability.allows(&later)
            || !availability.allows(&without_extensions)
            || !seen.insert(name)
        {
            continue;
        }
        let token = &unit.tokens[token as usize];
        let mut warning = Diagnostic::warning(
            Code::Deprecated,
            token.span,
            format!("`{name}` is deprecated: later core versions lack it"),
        );
        if let Some(successor) = facts::successor(name) {
            warning.help.push(format!("write `{successor}`"));
            warning.fixes.extend(
                (!token.is_from_macro()).then(|| {
                    Fix::replace(format!("Change to `{successor}`"), token.span, successor)
                }),
            );
        }
        warnings.push(warning);
    }
}

/// `#extension … : warn` asks to hear of each use that needs the extension.
pub(super) fn warned_extensions(unit: &Unit, module: &Module, warnings: &mut Vec<Diagnostic>) {
    let changes = &unit.warned_extension_changes;
    if changes.iter().all(|change| change.1.iter().next().is_none()) {
        return;
    }
    for (token, name, availability) in builtin_uses(module) {
        let Some((_, warned)) =
            changes[..changes.partition_point(|change| change.0 <= token)].last()
        else {
            continue;
        };
        let mut without = unit.dialect_at(token);
        warned.iter().for_each(|extension| without.extensions.remove(extension));
        if let Some(extension) = availability
            .extensions()
            .into_iter()
            .find(|&it| warned.contains(it) && !availability.allows(&without))
        {
            let message = format!("`{name}` uses the extension `{}`", extension.name());
            warnings.push(Diagnostic::warning(
                Code::Extension,
                unit.tokens[token as usize].span,
                message,
            ));
        }
    }
}
