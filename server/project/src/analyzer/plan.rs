//! Deciding how a piece is compiled: how often, as which stages, for which target and host.

use std::rc::Rc;

use glsl_lens_base::SourceFile;
use glsl_lens_facts::{Stage, Target};
use glsl_lens_syntax::{self as syntax, Unit};

use super::pieces::Piece;
use super::stages;
use crate::Host;
use crate::guess::{self, Guess};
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
    /// The macros that an engine is taken to define as a qualifier, or as nothing.
    pub(super) empty_macros: Vec<String>,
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

    let survey = Rc::new(survey);
    plan.survey = Some(survey.clone());
    let mut plans = stages::per_stage(resolver, piece, &survey, plan);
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
        let macros = macros.chain(self.empty_macros.iter().map(|it| (it.clone(), String::new())));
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
    pub(super) fn preprocess(&self, resolver: &mut Resolver<'_, '_>, piece: &Piece) -> Unit {
        let root = resolver.reader.source(resolver.root, &piece.document);
        syntax::preprocess(root, &self.options(resolver), resolver)
    }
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
