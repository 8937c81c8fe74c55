//! The stage and the target that a shader's built-ins give away.

use glsl_lens_facts::{
    self as facts, Availability, Dialect, Extension, KeywordKind, Stage, Stages, Target,
};
use glsl_lens_syntax::{TokenKind, Unit};

use super::Guess;
use crate::files::Document;
use crate::scan::{Role, seen, split_word};
use crate::survey::Survey;

/// Built-in functions that only some stages have, and that a shader may use without any `gl_` name.
const TELLING_FUNCTIONS: [&str; 4] =
    ["EmitVertex", "EmitStreamVertex", "SetMeshOutputsEXT", "EmitMeshTasksEXT"];

/// Something in the text that only Vulkan has.
pub(crate) struct VulkanSign {
    pub(crate) name: String,
    role: Role,
    /// Whether it stands where `#if` cannot remove it.
    pub(crate) is_certain: bool,
}

/// Where a notable word exists: one entry for each of its meanings.
fn meanings(role: Role, word: &str) -> Vec<&'static Availability> {
    match role {
        Role::Name => facts::variables(word).iter().map(|it| it.availability).collect(),
        Role::Layout => {
            let uses = facts::layout_name(word).into_iter().flat_map(|it| it.uses);
            uses.map(|it| it.availability).collect()
        }
        Role::Type => {
            let keyword = facts::keyword(word).filter(|it| matches!(it.kind, KeywordKind::Type(_)));
            keyword.into_iter().map(|it| it.availability).collect()
        }
    }
}

fn notable(document: &Document) -> impl Iterator<Item = (Role, &str)> {
    document.scan().notable.iter().map(|(role, range)| (*role, &document.text[range.clone()]))
}

/// The one stage that has all the built-ins which the document uses.
pub(crate) fn stage_from_content(document: &Document) -> Option<Guess<Stage>> {
    let has = |word: &str| document.scan().seen(Role::Name, word) != 0;
    let only = |stage: Stage| Stages::from_iter([stage]);
    let union = |all: Stages, it: &Availability| all.union(it.all_stages());
    let words = (notable(document).filter(|(role, _)| *role != Role::Type))
        .map(|(role, word)| (word, meanings(role, word).into_iter().fold(Stages::NONE, union)));
    let functions = TELLING_FUNCTIONS.into_iter().filter(|name| has(name)).map(|name| {
        (
            name,
            facts::overloads(name).iter().fold(Stages::NONE, |all, it| union(all, it.availability)),
        )
    });
    let is_qualifier = document.scan().seen(Role::Type, "attribute") != 0;
    let keywords = [
        has("discard").then_some(("discard", only(Stage::Fragment))),
        is_qualifier.then_some(("attribute", only(Stage::Vertex))),
    ];

    let (mut possible, mut witness) = (Stages::ALL, None);
    for (word, stages) in words.chain(functions).chain(keywords.into_iter().flatten()) {
        if !stages.is_empty() && possible.intersection(stages) != possible {
            (possible, witness) = (possible.intersection(stages), Some(word));
        }
    }
    let stage = match possible.iter().collect::<Vec<Stage>>()[..] {
        [stage] => stage,
        [Stage::Vertex, ..] if has("gl_Position") => Stage::Vertex,
        [Stage::Task, .., Stage::Compute] if !document.text.contains("_mesh_shader") => {
            Stage::Compute
        }
        _ => return None,
    };
    Some(Guess::new(stage, format!("the code uses `{}`", witness?)))
}

pub(crate) fn vulkan_signs(survey: &Survey) -> Vec<VulkanSign> {
    let offers = |target: Target, meanings: &[&Availability]| {
        meanings.iter().any(|it| it.allows(&Dialect { target, ..Dialect::default() }))
    };
    let is_vulkan_only =
        |it: &[&Availability]| !offers(Target::OpenGl, it) && offers(Target::Vulkan, it);
    let mut signs = Vec::new();
    for document in survey.documents() {
        for (role, word) in notable(document) {
            // `struct sampler` is legal in OpenGL.
            let is_own = || {
                role == Role::Type
                    && survey.documents().any(|it| it.text.contains(&format!("struct {word}")))
            };
            if is_vulkan_only(&meanings(role, word)) && !is_own() {
                let is_certain = document.scan().seen(role, word) & seen::ALWAYS != 0;
                signs.push(VulkanSign { name: word.to_owned(), role, is_certain });
            }
        }
    }
    for (_, rest, directive) in survey.directives().filter(|(name, ..)| *name == "extension") {
        let name = split_word(rest).0;
        let extension = Extension::from_name(name).filter(|_| !directive.is_conditional);
        if extension.is_some_and(|it| is_vulkan_only(&[it.availability()])) {
            signs.push(VulkanSign { name: name.to_owned(), role: Role::Name, is_certain: true });
        }
    }
    signs
}

impl VulkanSign {
    /// Whether it is still there after preprocessing.
    pub(crate) fn is_in(&self, unit: &Unit) -> bool {
        let Some(symbol) = unit.symbol(&self.name) else { return false };
        let mut places =
            (1..unit.tokens.len().saturating_sub(1)).filter(|&at| unit.tokens[at].symbol == symbol);
        places.any(|at| match self.role {
            Role::Name => true,
            Role::Type => unit.tokens[at + 1].kind == TokenKind::Name,
            Role::Layout => {
                let before = unit.tokens[..at].iter().rev().take(32);
                let mut inside = before.take_while(|it| it.kind != TokenKind::RightParen);
                inside.any(|it| unit.text(it.symbol) == "layout")
            }
        })
    }
}
