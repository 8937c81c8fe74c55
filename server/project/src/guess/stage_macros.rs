//! Macros such as `VERTEX` and `FRAGMENT_SHADER`, which an engine defines for one stage each.

use glsl_lens_facts::Stage;

use super::names::stage_from_word;
use crate::scan::{seen, words};
use crate::survey::Survey;

/// Words that stand around the stage's name in such a macro.
const FILLERS: [&str; 11] =
    ["", "SHADER", "STAGE", "GL", "COMPILE", "COMPILING", "TYPE", "IS", "PROGRAM", "BUILD", "IN"];

const MAX_MACROS: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StageMacro {
    pub(crate) stage: Stage,
    pub(crate) name: String,
}

/// Those that the shader tests and does not define, in pipeline order.
pub(crate) fn stage_macros(survey: &Survey) -> Vec<StageMacro> {
    let conditions = survey.directives().filter(|(name, rest, _)| {
        // In `STAGE == VERTEX` the name is a value, not a switch.
        matches!(*name, "if" | "ifdef" | "ifndef" | "elif") && !rest.contains('=')
    });
    let mut macros: Vec<StageMacro> = (conditions.flat_map(|(_, rest, _)| words(rest)))
        .filter_map(|name| Some(StageMacro { stage: stage_of(name)?, name: name.to_owned() }))
        .collect();
    macros.sort_by(|a, b| (a.stage, &a.name).cmp(&(b.stage, &b.name)));
    macros.dedup();
    macros.truncate(MAX_MACROS);
    if macros.iter().any(|it| survey.has(&it.name, seen::DEFINED)) {
        macros.clear();
    }
    macros
}

fn stage_of(name: &str) -> Option<Stage> {
    if name.len() > 48 || name.bytes().any(|byte| byte.is_ascii_lowercase()) {
        return None;
    }
    let core: String = name.split('_').filter(|word| !FILLERS.contains(word)).collect();
    let stage = stage_from_word(core.strip_suffix("SHADER").unwrap_or(&core))?;
    let is_common = matches!(stage, Stage::Vertex | Stage::Fragment) && core != "FP";
    // `MESH` and `GEO` alone are more often features than stages.
    (is_common
        || name.contains("SHADER")
        || name.contains("STAGE")
        || stage <= Stage::Geometry && core != "GEO"
        || stage == Stage::Compute)
        .then_some(stage)
}
