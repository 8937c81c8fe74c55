//! Deciding how a piece is compiled: how often, as which stages, for which target and host.

use std::rc::Rc;

use glsl_lens_base::{SourceFile, Span};
use glsl_lens_facts::{Stage, Target};
use glsl_lens_syntax::{self as syntax, DirectiveKind, Unit};

use super::pieces::Piece;
use crate::Host;
use crate::guess::{self, Guess, StageMacro};
use crate::hosts::find_common_tab;
use crate::includes::Resolver;
use crate::scan::{seen, words};
use crate::settings::HostChoice;
use crate::survey::Survey;

/// One compilation of a piece.
#[derive(Clone, Default)]
pub(super) struct Plan {
    pub(super) stage: Option<Guess<Stage>>,
    pub(super) target: Option<Guess<Target>>,
    pub(super) host: Option<Guess<&'static Host>>,
    /// The macros that select this stage or pass.
    pub(super) macros: Vec<String>,
    pub(super) common_tab: Option<SourceFile>,
    pub(super) is_header: bool,
    /// Whether text that we cannot see may complete it. A shader to link or draw must be whole.
    pub(super) may_be_partial: bool,
    /// `None` when there was nothing to guess.
    pub(super) survey: Option<Rc<Survey>>,
}

pub(super) fn plans(
    resolver: &mut Resolver<'_, '_>,
    piece: &Piece,
    may_be_partial: bool,
) -> Vec<Plan> {
    let settings = resolver.settings;
    let mut plan = Plan {
        stage: Guess::from_settings(settings.stage).or_else(|| piece.stage.clone()),
        target: Guess::from_settings(settings.target).or_else(|| piece.target.clone()),
        may_be_partial,
        ..Plan::default()
    };
    let is_strict = settings.is_strict();
    if is_strict && piece.holes.is_empty() && (plan.stage.is_some() || piece.suffix.is_some()) {
        return vec![Plan { stage: plan.stage.clone().or_else(|| piece.suffix.clone()), ..plan }];
    }

    let mut survey = Survey::new(resolver, piece.document.clone());
    if let Some(prelude) =
        settings.prelude.as_ref().and_then(|it| resolver.reader.read_path(it).ok())
    {
        survey.add(prelude.0, prelude.1);
    }
    plan.host = match settings.host {
        _ if is_strict => None,
        Some(HostChoice::Named(name)) => Guess::from_settings(Host::named(name)),
        Some(HostChoice::None) => None,
        None => Host::detect(&survey),
    };
    let host = plan.host.as_ref().map(|it| it.value);
    resolver.host = host;
    let has_entry = survey.has_main() || host.is_some_and(|host| host.has_entry(&survey));
    if has_entry
        && host.is_some_and(|host| host.common_tab)
        && let Some((file, document)) = find_common_tab(resolver.reader, resolver.root, &survey)
    {
        plan.common_tab = Some(resolver.reader.source(file, &document));
        survey.add(file, document);
    }
    plan.is_header = may_be_partial && !is_strict && !has_entry;
    plan.stage = (plan.stage.take())
        .or_else(|| stage_from_pragma(resolver, piece, &survey))
        .or_else(|| piece.suffix.clone());

    let survey = Rc::new(survey);
    plan.survey = Some(survey.clone());
    let mut plans = per_stage(resolver, piece, &survey, plan);
    for plan in plans.iter_mut().filter(|plan| plan.target.is_none() && !is_strict) {
        plan.target = guess_vulkan(resolver, piece, &survey, plan);
    }
    let fragment = plans.iter().find(|plan| plan.stage() == Some(Stage::Fragment)).cloned();
    if let (Some(host), Some(fragment), true) = (host, fragment, may_be_partial) {
        let passes =
            passes(host, &survey).into_iter().filter(|it| !settings.defines.contains_key(it));
        plans.extend(passes.map(|pass| Plan {
            macros: [&fragment.macros[..], &[pass]].concat(),
            ..fragment.clone()
        }));
    }
    plans
}

impl Plan {
    pub(super) fn stage(&self) -> Option<Stage> {
        self.stage.as_ref().map(|it| it.value)
    }

    /// The options that need no files read.
    pub(super) fn options(&self, resolver: &Resolver<'_, '_>) -> syntax::Options {
        let settings = resolver.settings;
        let host = self.host.as_ref().map(|it| it.value);
        let host_version = host.filter(|_| settings.host.is_some()).and_then(|host| host.version);
        let macros = self.macros.iter().map(|name| (name.clone(), "1".to_owned()));
        syntax::Options {
            strict: settings.is_strict(),
            stage: self.stage(),
            target: self.target.as_ref().map(|it| it.value).unwrap_or_default(),
            default_version: settings.default_version.or(host_version),
            defines: settings.defines.clone().into_iter().chain(macros).collect(),
            host_directives: host.map(|host| host.directives.clone()).unwrap_or_default(),
            ..syntax::Options::default()
        }
    }

    /// For the rare guess that hangs on which branches of `#if` are taken.
    fn preprocess(&self, resolver: &mut Resolver<'_, '_>, piece: &Piece) -> Unit {
        let root = resolver.reader.source(resolver.root, &piece.document);
        syntax::preprocess(root, &self.options(resolver), resolver)
    }
}

fn stage_from_pragma(
    resolver: &mut Resolver<'_, '_>,
    piece: &Piece,
    survey: &Survey,
) -> Option<Guess<Stage>> {
    let guess = |text: &str| {
        Some(Guess::new(guess::pragma_stage(text)?, format!("the file has `#pragma {text}`")))
    };
    let pragmas = survey.directives().filter(|(name, ..)| *name == "pragma");
    let (found, is_conditional) =
        pragmas.into_iter().find_map(|(_, rest, it)| Some((guess(rest)?, it.is_conditional)))?;
    if !is_conditional {
        return Some(found);
    }
    let unit = Plan::default().preprocess(resolver, piece);
    let text = |span: Span| unit.sources.text(span);
    unit.directives
        .iter()
        .filter(|it| it.kind == DirectiveKind::Pragma)
        .find_map(|it| guess(text(it.arguments)))
}

/// One plan, or one for each stage of a file that holds several behind macros.
fn per_stage(
    resolver: &Resolver<'_, '_>,
    piece: &Piece,
    survey: &Survey,
    mut plan: Plan,
) -> Vec<Plan> {
    let because_of =
        |it: &StageMacro, verb: &str| Guess::new(it.stage, format!("{verb} `{}`", it.name));
    let mut macros = guess::stage_macros(survey);
    if let Some(given) = macros.iter().find(|it| resolver.settings.defines.contains_key(&it.name)) {
        plan.stage = plan.stage.or_else(|| Some(because_of(given, "the settings define")));
        macros.clear();
    }
    let with_macros = |mut plan: Plan| {
        let own = macros.iter().filter(|it| Some(it.stage) == plan.stage());
        plan.macros = own.map(|it| it.name.clone()).collect();
        plan
    };

    let mut stages: Vec<Guess<Stage>> =
        macros.iter().map(|it| because_of(it, "the file has code under")).collect();
    stages.dedup_by_key(|it| it.value);
    let main_count: usize = survey.documents().map(|it| it.scan().main_count as usize).sum();
    let tested_here = macros.iter().filter(|it| survey.root().text.contains(&it.name)).count();
    let main_varies = main_count > 0 && !survey.has("main", seen::ALWAYS);
    if plan.stage.is_none()
        && !stages.is_empty()
        && (main_varies || stages.len().min(tested_here) > 1)
    {
        let lacks = |stage: &Stage| stages.iter().all(|it| it.value != *stage);
        let other = [Stage::Fragment, Stage::Vertex].into_iter().find(lacks);
        if let Some(other) = other.filter(|_| {
            main_count > stages.len() && !macros.iter().all(|it| it.stage > Stage::Fragment)
        }) {
            stages.push(Guess::new(other, "the file has a `main` outside the other stages' code"));
        }
        stages.sort_by_key(|it| it.value);
        return stages
            .into_iter()
            .map(|it| with_macros(Plan { stage: Some(it), ..plan.clone() }))
            .collect();
    }

    let from_host = plan.host.as_ref().and_then(|host| {
        Some(Guess::new(host.value.stage?, format!("{} runs it as one", host.value.title)))
    });
    let from_content = || {
        let with_main =
            survey.documents().find(|it| it.scan().main_count > 0).unwrap_or(survey.root());
        let found = guess::stage_from_content(with_main);
        // Two `main`s may be of two stages, of which only one gives itself away.
        found.filter(|it| {
            main_count < 2
                || it.value == Stage::Fragment && !survey.has("gl_Position", seen::ANYWHERE)
        })
    };
    if plan.stage.is_none() {
        plan.stage = if plan.is_header {
            from_host
        } else {
            from_content().or(from_host).or_else(|| piece.hint.clone())
        };
    }
    vec![with_macros(plan)]
}

fn guess_vulkan(
    resolver: &mut Resolver<'_, '_>,
    piece: &Piece,
    survey: &Survey,
    plan: &Plan,
) -> Option<Guess<Target>> {
    if plan.stage().is_some_and(|stage| stage >= Stage::RayGeneration) {
        return Some(Guess::new(Target::Vulkan, "only Vulkan has ray tracing stages"));
    }
    let signs = guess::vulkan_signs(survey);
    let sign = signs.iter().find(|it| it.is_certain).or_else(|| {
        let unit = (!signs.is_empty()).then(|| plan.preprocess(resolver, piece))?;
        signs.iter().find(|it| it.is_in(&unit))
    })?;
    Some(Guess::new(Target::Vulkan, format!("the code uses `{}`", sign.name)))
}

/// The macros of the host's passes that the shader tests.
fn passes(host: &Host, survey: &Survey) -> Vec<String> {
    const MAX_PASSES: usize = 16;
    let is_pass = |name: &&str| {
        let number = host.passes.iter().find_map(|start| name.strip_prefix(start.as_str()));
        number.is_some_and(|it| it.bytes().all(|byte| byte.is_ascii_digit()))
            && !survey.has(name, seen::DEFINED)
    };
    let conditions =
        survey.root().directives().filter(|(name, ..)| matches!(*name, "if" | "ifdef" | "elif"));
    let mut passes: Vec<String> = conditions
        .flat_map(|(_, rest, _)| words(rest))
        .filter(is_pass)
        .map(str::to_owned)
        .collect();
    passes.sort();
    passes.dedup();
    passes.truncate(MAX_PASSES);
    passes
}
