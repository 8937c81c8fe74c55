//! Whether `gl_Position` is written before the next stage takes it.

mod walk;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Stage;

use self::walk::{Analysis, Components, Tracked};
use crate::display::list;
use crate::hir::{Module, Stmt};

/// The module must have no errors.
pub(crate) fn check(module: &Module) -> Vec<Diagnostic> {
    let (Some(stage), Some(main)) = (module.dialect.stage, module.definition("main")) else {
        return Vec::new();
    };
    let name = match stage {
        Stage::Vertex | Stage::TessEvaluation | Stage::Geometry => "gl_Position",
        Stage::TessControl => "gl_out[gl_InvocationID].gl_Position",
        _ => return Vec::new(),
    };
    if feeds_transform_feedback_only(module) {
        return Vec::new();
    }
    let mut analysis = Analysis::new(module);
    let Some(exits) = analysis.exits(main, Tracked::Position, Components::NONE) else {
        return Vec::new();
    };
    if stage == Stage::Geometry {
        return analysis.bare_emits().map(|(span, written)| bare_emit(span, written)).collect();
    }

    let last_statement = match module[main].body.as_deref() {
        Some([.., Stmt::Return { span, .. }]) => Some(*span),
        _ => None,
    };
    let incomplete = exits.iter().filter(|exit| exit.written != Components::ALL);
    let (early, last): (Vec<_>, Vec<_>) =
        incomplete.partition(|exit| exit.at.is_some() && exit.at != last_statement);
    let ever_written = analysis.saw_write();
    let warn = |exit: &&walk::Exit| match exit.at.filter(|_| !early.is_empty()) {
        Some(span) => unwritten(span, format!("{} at this `return`", missing(name, exit.written))),
        None if !ever_written => {
            unwritten(module[main].span, format!("`main` never writes `{name}`"))
        }
        None => {
            let message = format!("{} on some path through `main`", missing(name, exit.written));
            unwritten(module[main].span, message)
        }
    };
    if early.is_empty() {
        last.iter().take(1).map(warn).collect()
    } else {
        early.iter().map(warn).collect()
    }
}

/// Such a shader is run with the rasteriser off, so it needs no position.
fn feeds_transform_feedback_only(module: &Module) -> bool {
    let members = module.types.structs.values().flat_map(|it| &it.fields).map(|it| &it.qualifiers);
    let mut qualifiers = module.globals.iter().map(|&id| &module[id].qualifiers).chain(members);
    module.global("gl_Position").is_none() && qualifiers.any(|it| it.layout.has("xfb_offset"))
}

fn unwritten(span: Span, message: String) -> Diagnostic {
    Diagnostic::warning(Code::PositionUnwritten, span, message)
        .with_help("what is not written is undefined, so the vertex may land anywhere")
}

fn bare_emit(span: Span, written: Components) -> Diagnostic {
    let message = format!("{} when this vertex is emitted", missing("gl_Position", written));
    Diagnostic::warning(Code::EmitWithoutPosition, span, message).with_help(
        "each emit leaves every output undefined: write all of `gl_Position` before each one",
    )
}

/// "`gl_Position.w` is unwritten"
fn missing(name: &str, written: Components) -> String {
    if written == Components::NONE {
        return format!("`{name}` is unwritten");
    }
    let letters = "xyzw".chars().zip(0..).filter(|&(_, lane)| !written.has(lane));
    let parts: Vec<String> = letters.map(|(letter, _)| format!("`{letter}`")).collect();
    let verb = if parts.len() == 1 { "is" } else { "are" };
    format!("{} of `{name}` {verb} unwritten", list(parts, "and"))
}
