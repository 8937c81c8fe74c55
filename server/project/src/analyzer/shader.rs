//! Carrying out one plan: parse, check, and say what was assumed.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Target;
use glsl_lens_sema as sema;
use glsl_lens_syntax::TokenKind::{
    Comma, LeftBrace, LeftParen, Name, Qualifier, RightBrace, Semicolon, TypeName,
};
use glsl_lens_syntax::{self as syntax, Symbol, Token, Unit};
use rustc_hash::FxHashSet;

use super::pieces::Piece;
use super::plan::Plan;
use super::{Past, neighbours};
use crate::hosts::host_source;
use crate::includes::Resolver;
use crate::scan::{seen, words};
use crate::settings::HostChoice;
use crate::survey::Survey;
use crate::{Analysis, Assumption, HostInputs, Settings, findings};

pub(super) fn check(
    resolver: &mut Resolver<'_, '_>,
    piece: &Piece,
    mut plan: Plan,
    past: &mut Past<'_>,
) -> (Analysis, Vec<Diagnostic>) {
    let mut first = attempt(resolver, piece, &plan, &[], past);
    let qualifiers = engine_qualifiers(resolver, &plan, &first.0.unit, &first.1);
    if !qualifiers.is_empty() {
        let name = |&span: &Span| first.0.unit.sources.text(span).to_owned();
        plan.empty_macros = qualifiers.iter().map(name).collect();
        first = attempt(resolver, piece, &plan, &[], past);
        first.1.extend(qualifiers.iter().zip(&plan.empty_macros).map(|(&span, name)| {
            let message = format!("there is no qualifier or macro named `{name}`");
            Diagnostic::warning(Code::UnknownName, span, message).with_help(findings::ENGINE_HELP)
        }));
    }
    // A saved Shadertoy shader does not say which of its channels are cube maps.
    let mut cubes = channels_that_do_not_fit(&first.0.unit, &first.1);
    cubes.retain(|_| first.0.host.is_some_and(|host| host.common_tab));
    if cubes.is_empty() {
        return first;
    }
    let second = attempt(resolver, piece, &plan, &cubes, past);
    let errors = |found: &[Diagnostic]| found.iter().filter(|it| it.is_error()).count();
    if errors(&second.1) < errors(&first.1) { second } else { first }
}

/// The first use of each undefined word that breaks a declaration as in `uniform LOWP vec4 tint;`.
fn engine_qualifiers(
    resolver: &Resolver<'_, '_>,
    plan: &Plan,
    unit: &Unit,
    diagnostics: &[Diagnostic],
) -> Vec<Span> {
    let is_broken = diagnostics.iter().any(|it| it.code == Code::Syntax);
    if !is_broken || !may_have_prelude(resolver.settings, plan, unit) {
        return Vec::new();
    }
    let mut known = FxHashSet::default();
    let qualifier = |tokens: &[Token]| {
        let [before, word, ty, name] = tokens else { return None };
        let fits = [word.kind, ty.kind, name.kind] == [Name, TypeName, Name]
            && matches!(
                before.kind,
                Qualifier | Semicolon | Comma | LeftParen | LeftBrace | RightBrace
            )
            && !word.is_from_macro()
            && findings::is_macro_like(unit.text(word.symbol));
        (fits && known.insert(word.symbol)).then_some(word.span)
    };
    unit.tokens.windows(4).filter_map(qualifier).collect()
}

/// Whether an engine that nobody described may put its own text first.
fn may_have_prelude(settings: &Settings, plan: &Plan, unit: &Unit) -> bool {
    plan.may_be_partial && !describes_engine(settings) && unit.version_span.is_none()
}

fn describes_engine(settings: &Settings) -> bool {
    settings.is_strict() || settings.prelude.is_some() || settings.host == Some(HostChoice::None)
}

fn channels_that_do_not_fit(unit: &Unit, diagnostics: &[Diagnostic]) -> Vec<String> {
    let channel = |span: Span| {
        let text = unit.sources.get(span.file)?.text.get(span.start as usize..)?;
        words(text).take(6).find(|word| word.starts_with("iChannel")).map(str::to_owned)
    };
    let misfits =
        diagnostics.iter().filter(|it| matches!(it.code, Code::Overload | Code::TypeMismatch));
    misfits.filter_map(|it| channel(it.span)).collect()
}

fn attempt(
    resolver: &mut Resolver<'_, '_>,
    piece: &Piece,
    plan: &Plan,
    cubes: &[String],
    past: &mut Past<'_>,
) -> (Analysis, Vec<Diagnostic>) {
    let (workspace, file, settings) = (resolver.reader.workspace, resolver.root, resolver.settings);
    let host = plan.host.as_ref().map(|it| it.value);
    let mut options = plan.options(resolver);
    let mut inputs = HostInputs::default();
    let mut diagnostics = Vec::new();
    let mut open_world = !piece.holes.is_empty();

    if let (Some(host), Some(survey)) = (host, &plan.survey) {
        options.prelude = host.prelude(workspace, survey, plan.stage());
        options.epilogue = host.epilogue(workspace, survey);
        open_world |= host.open || host.has_chunks() && survey.chunk.is_some();
        if let Some(declared) = host.inputs.map(|source| source.read(file, survey, cubes)) {
            let name = format!("inputs of {}", workspace.name(file));
            options.prelude.push(host_source(workspace, &name, &declared.glsl));
            open_world |= declared.error.is_some();
            diagnostics.extend(declared.error);
            inputs = declared.inputs;
        }
    }
    if let Some(path) = &settings.prelude {
        match resolver.reader.read_path(path) {
            Ok((id, _)) if id == file => {}
            Ok((id, document)) => options.prelude.push(resolver.reader.source(id, &document)),
            Err(error) => {
                let path = workspace.shared.files.shorten(path).display();
                let message = format!("cannot read the prelude `{path}`: {error}");
                let start = piece.region.start as u32;
                diagnostics.push(Diagnostic::error(
                    Code::Config,
                    Span::new(file, start, start),
                    message,
                ));
                open_world = true;
            }
        }
    }
    inputs.common = plan.common_tab.as_ref().map(|it| it.id);
    options.prelude.extend(plan.common_tab.clone());
    let is_statements = plan.is_header && {
        let scan = piece.document.scan();
        scan.has_loose_statements && !scan.defines_functions
    };
    if is_statements {
        options.prelude.push(host_source(workspace, "start of a function", "void main() {\n"));
        options.epilogue = vec![host_source(workspace, "end of a function", "}\n")];
    }

    let root = resolver.reader.source(file, &piece.document);
    let (unit, patch) = match past.analysis {
        Some(old) => syntax::reparse(&old.unit, root, &options, resolver, past.parse_cache),
        None => (syntax::parse(root, &options, resolver, past.parse_cache), None),
    };
    let is_header = plan.is_header || has_lost_its_main(plan, &options, &unit);
    open_world |= is_header;
    let earlier = (past.analysis.zip(patch)).map(|(old, patch)| sema::Earlier {
        unit: &old.unit,
        module: &old.module,
        patch,
    });
    let module =
        sema::recheck(&unit, &sema::Options { strict: options.strict, open_world }, earlier);
    let analysis = Analysis {
        assumptions: assumptions(plan, &options, &unit, is_header),
        region: piece.region.start as u32..piece.region.end as u32,
        embedded: piece.embedded,
        is_header,
        unit,
        module,
        host,
        inputs,
    };
    let file_text = resolver.reader.read(file).map(|it| it.text.clone()).unwrap_or_default();
    let may_have_prelude = may_have_prelude(settings, plan, &analysis.unit);
    // In a file that has includes, a name from another header is a forgotten `#include`.
    let may_use_neighbours = may_have_prelude
        && !piece.embedded
        && host.is_none()
        && analysis.unit.includes.is_empty()
        && analysis.module.diagnostics.iter().any(|it| it.code == Code::UnknownName);
    let neighbours = if may_use_neighbours { neighbours::headers(resolver) } else { Vec::new() };
    let doubts = plan.survey.as_deref().map(|survey| findings::Doubts {
        survey,
        holes: &piece.holes,
        file_text: &file_text,
        is_statements,
        is_open: open_world || analysis.unit.incomplete,
        is_described: !plan.may_be_partial || describes_engine(settings),
        may_have_prelude,
        neighbours: &neighbours,
    });
    diagnostics.extend(findings::of_shader(&analysis, &options.epilogue, doubts.as_ref()));
    (analysis, diagnostics)
}

/// A header may have a `main` for its own tests, under an `#if` that is off.
fn has_lost_its_main(plan: &Plan, options: &syntax::Options, unit: &Unit) -> bool {
    let is_conditional = |it: &Survey| it.has_main() && !it.has("main", seen::ALWAYS);
    let is_read = |main: Symbol| unit.tokens.iter().any(|it| it.symbol == main);
    plan.may_be_partial
        && !options.strict
        && plan.macros.is_empty()
        && plan.survey.as_deref().is_some_and(is_conditional)
        && !["main", "mainImage"].iter().filter_map(|name| unit.symbol(name)).any(is_read)
}

fn assumptions(
    plan: &Plan,
    options: &syntax::Options,
    unit: &Unit,
    is_header: bool,
) -> Vec<Assumption> {
    let stage = match &plan.stage {
        Some(stage) => Assumption::new("Stage", stage.value.name(), &stage.reason),
        None => Assumption::new("Stage", "any", "neither the name nor the code tells"),
    };
    let reason = match (unit.version_span, options.default_version) {
        (Some(_), _) => "`#version` says so",
        (None, Some(_)) => "there is no `#version`, and the settings give this default",
        (None, None) => "there is no `#version`",
    };
    let version = unit.dialect.version.map_or_else(|| "any".to_owned(), |it| it.to_string());
    let name = if options.target == Target::Vulkan { "Vulkan" } else { "OpenGL" };
    let otherwise = if options.strict {
        "it is the default"
    } else {
        "the code uses nothing that only Vulkan has"
    };
    let target =
        Assumption::new("Target", name, plan.target.as_ref().map_or(otherwise, |it| &it.reason));

    let mut all = vec![stage, Assumption::new("Version", version, reason), target];
    all.extend(plan.host.iter().map(|it| Assumption::new("Host", &it.value.title, &it.reason)));
    let defined = |name: &String| {
        Assumption::new("Macro", format!("`{name}`"), "it selects this stage or pass")
    };
    all.extend(plan.macros.iter().map(defined));
    if let Some(common) = &plan.common_tab {
        let value = format!("`{}` as the Common tab", common.name);
        all.push(Assumption::new("Context", value, "it declares names that this file uses"));
    }
    if is_header {
        let value = "none, so undeclared names are no errors";
        all.push(Assumption::new(
            "Context",
            value,
            "the file has no `main` and no shader includes it",
        ));
    }
    all
}
