//! A header with no guard that is included twice: one finding, and not one for each name in it.

use glsl_lens_base::{Code, Diagnostic, FileId, Severity};
use glsl_lens_facts::Target;
use glsl_lens_syntax::{DirectiveKind, Include, Unit};
use rustc_hash::FxHashMap;

pub(super) fn blame_second_includes(
    unit: &Unit,
    first_includes: &FxHashMap<FileId, &Include>,
    found: &mut [Diagnostic],
) {
    if found.iter().all(|it| it.code != Code::Redefinition) {
        return;
    }
    let is_repeat = |it: &&Include| {
        it.file
            .and_then(|file| first_includes.get(&file))
            .is_some_and(|first| first.span != it.span)
    };
    let repeats = unit.includes.iter().rev().filter(is_repeat);
    let second_includes: FxHashMap<FileId, &Include> =
        repeats.filter_map(|it| Some((it.file?, it))).collect();
    // The header itself may be included once, by a file that is included twice.
    let culprit = |file: FileId| {
        let includers =
            std::iter::successors(Some(file), |it| Some(first_includes.get(it)?.span.file));
        includers.take(first_includes.len()).find(|it| second_includes.contains_key(it))
    };
    let severity = if compiler_includes(unit) { Severity::Error } else { Severity::Warning };
    for diagnostic in found.iter_mut().filter(|it| it.code == Code::Redefinition) {
        let meets_itself = diagnostic.related.iter().any(|it| it.span == diagnostic.span);
        if let Some(file) = culprit(diagnostic.span.file).filter(|_| meets_itself) {
            let second = second_includes[&file];
            let message =
                format!("`{}` is included twice, and defines its names again", second.path);
            *diagnostic = Diagnostic::new(severity, Code::Redefinition, second.path_span, message)
                .with_related(first_includes[&file].path_span, "first included here")
                .with_help("unless your engine reads each file once, give it an include guard");
        }
    }
}

/// Otherwise an engine expands `#include`, and many of them skip a file that they have read.
fn compiler_includes(unit: &Unit) -> bool {
    let mut extensions = unit.directives.iter().filter(|it| it.kind == DirectiveKind::Extension);
    unit.dialect.target == Target::Vulkan
        || extensions.any(|it| unit.sources.text(it.arguments).contains("_include"))
}
