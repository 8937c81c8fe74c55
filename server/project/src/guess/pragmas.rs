//! Directives that name a stage.

use glsl_lens_facts::Stage;

use super::names::stage_from_word;
use crate::scan::words;

/// The stage in `shader_stage(vertex)`, `vscode_glsllint_stage : frag` or `stage : comp`.
pub(crate) fn pragma_stage(arguments: &str) -> Option<Stage> {
    let mut words = words(arguments);
    let is_stage = matches!(words.next()?, "shader_stage" | "vscode_glsllint_stage" | "stage");
    stage_from_word(words.next().filter(|_| is_stage)?)
}

/// The stage whose part of the file starts at `#pragma stage vertex`, `#shader vertex`,
/// `#type vertex` or Godot's `#[vertex]`.
pub(crate) fn section_stage(name: &str, rest: &str) -> Option<Stage> {
    match name {
        "shader" | "type" | "stage" => stage_from_word(rest),
        "pragma" if words(rest).next() == Some("stage") => pragma_stage(rest),
        "" => stage_from_word(rest.strip_prefix('[')?.strip_suffix(']')?),
        _ => None,
    }
}
