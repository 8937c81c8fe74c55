//! Deciding which stage or stages a piece is.

use glsl_lens_facts::Stage;
use glsl_lens_syntax::DirectiveKind;

use super::pieces::Piece;
use super::plan::Plan;
use crate::guess::{self, Guess, StageMacro};
use crate::includes::Resolver;
use crate::scan::seen;
use crate::survey::Survey;

/// One plan, or one for each stage of a file that holds several behind macros.
pub(super) fn per_stage(
    resolver: &mut Resolver<'_, '_>,
    piece: &Piece,
    survey: &Survey,
    plan: Plan,
) -> Vec<Plan> {
    let mut macros = guess::stage_macros(survey);
    let given = macros.iter().find(|it| resolver.settings.defines.contains_key(&it.name));
    let given = given.map(|it| Guess::new(it.stage, format!("the settings define `{}`", it.name)));
    if given.is_some() {
        macros.clear();
    }
    let several = behind_macros(survey, &macros);
    let named = (plan.stage.clone())
        .or_else(|| several.is_empty().then(|| from_pragma(resolver, piece, survey)).flatten())
        .or_else(|| piece.suffix.clone())
        .or(given);

    let plan_for = |stage: Option<Guess<Stage>>| {
        let own =
            macros.iter().filter(|it| stage.as_ref().is_some_and(|own| own.value == it.stage));
        Plan { macros: own.map(|it| it.name.clone()).collect(), stage, ..plan.clone() }
    };
    match named {
        Some(_) => vec![plan_for(named)],
        None if plan.is_header && several.is_empty() => vec![plan_for(from_host(&plan))],
        None if several.is_empty() => {
            vec![plan_for(
                from_content(survey).or_else(|| from_host(&plan)).or_else(|| piece.hint.clone()),
            )]
        }
        None => several.into_iter().map(Some).map(plan_for).collect(),
    }
}

fn main_count(survey: &Survey) -> usize {
    survey.documents().map(|it| it.scan().main_count as usize).sum()
}

/// The stages that the file is compiled as. None, if the macros only adapt a shared header.
fn behind_macros(survey: &Survey, macros: &[StageMacro]) -> Vec<Guess<Stage>> {
    let guess =
        |it: &StageMacro| Guess::new(it.stage, format!("the file has code under `{}`", it.name));
    let mut stages: Vec<Guess<Stage>> = macros.iter().map(guess).collect();
    stages.dedup_by_key(|it| it.value);
    let tested_here = macros.iter().filter(|it| survey.root().text.contains(&it.name)).count();
    let main_varies = main_count(survey) > 0 && !survey.has("main", seen::ALWAYS);
    // One `main` whose branches write the position, or else a colour.
    let main_forks = tested_here == 1
        && survey.has("gl_Position", seen::ANYWHERE)
        && !survey.has("gl_Position", seen::ALWAYS)
        && survey.has("main", seen::ALWAYS)
        && survey.root().directives().any(|(name, ..)| name == "else");
    if !main_varies && !main_forks && stages.len().min(tested_here) < 2 {
        return Vec::new();
    }
    // After `#ifdef VERTEX`, the `#else` is the fragment shader.
    let draws = stages.iter().any(|it| it.value <= Stage::Fragment);
    let lacks = |stage: &Stage| stages.iter().all(|it| it.value != *stage);
    let other = [Stage::Fragment, Stage::Vertex].into_iter().find(lacks);
    let has_more_code = main_forks || main_count(survey) > stages.len();
    if let Some(other) = other.filter(|_| draws && has_more_code) {
        stages.push(Guess::new(other, "the file has more code than the other stages use"));
        stages.sort_by_key(|it| it.value);
    }
    stages
}

fn from_pragma(
    resolver: &mut Resolver<'_, '_>,
    piece: &Piece,
    survey: &Survey,
) -> Option<Guess<Stage>> {
    let guess = |text: &str| {
        Some(Guess::new(guess::pragma_stage(text)?, format!("the file has `#pragma {text}`")))
    };
    let mut pragmas = survey.directives().filter(|(name, ..)| *name == "pragma");
    let (found, directive) = pragmas.find_map(|(_, rest, it)| Some((guess(rest)?, it)))?;
    if !directive.is_conditional {
        return Some(found);
    }
    let unit = Plan::default().preprocess(resolver, piece);
    let mut active = unit.directives.iter().filter(|it| it.kind == DirectiveKind::Pragma);
    active.find_map(|it| guess(unit.sources.text(it.arguments)))
}

fn from_content(survey: &Survey) -> Option<Guess<Stage>> {
    let with_main = survey.documents().find(|it| it.scan().main_count > 0);
    let found = guess::stage_from_content(with_main.unwrap_or(survey.root()))?;
    // Two `main`s may be of two stages, of which only one gives itself away.
    let is_only_fragment =
        found.value == Stage::Fragment && !survey.has("gl_Position", seen::ANYWHERE);
    (main_count(survey) < 2 || is_only_fragment).then_some(found)
}

fn from_host(plan: &Plan) -> Option<Guess<Stage>> {
    let host = plan.host.as_ref()?.value;
    Some(Guess::new(host.stage?, format!("{} runs it as one", host.title)))
}
