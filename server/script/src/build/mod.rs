//! Checks, links and compiles a script's shaders.

mod files;
mod link;

use glsl_lens_base::{Code, Diagnostic, Sources, Span};
use glsl_lens_facts::{Profile, Stage, Version};
use glsl_lens_pipeline::Program;
use glsl_lens_sema as sema;
use glsl_lens_sema::hir::Module;
use glsl_lens_syntax::{self as syntax, Includes, ParseCache, Unit};

use self::files::{Files, Place};
use crate::Options;
use crate::command::{Command, Script};

const PASSTHROUGH: &str = include_str!("passthrough.vert");
const FIXED_FUNCTION: [(Stage, &str); 2] =
    [(Stage::Vertex, include_str!("fixed.vert")), (Stage::Fragment, include_str!("fixed.frag"))];
/// The uniform that turns on the texture in `fixed.frag`.
pub(crate) const FIXED_FUNCTION_TEXTURED: &str = "fixedFunctionTextured";

/// Errors in one shader that a driver may leave to its linker, so that `link error` expects them.
const DEFERRABLE: [Code; 6] =
    [Code::Layout, Code::ArraySize, Code::Index, Code::BuiltinUsage, Code::Recursion, Code::Limit];

struct Checked {
    stage: Stage,
    header: Span,
    unit: Unit,
    module: Module,
}

impl Checked {
    fn new(stage: Stage, header: Span, unit: Unit, strict: bool) -> Checked {
        let module = sema::check(&unit, &sema::Options { strict, ..Default::default() });
        Checked { stage, header, unit, module }
    }
}

pub(crate) struct Shaders<'a> {
    files: Files<'a>,
    checked: Vec<Checked>,
    /// The section at which all shaders together passed the limit of one.
    overflow: Option<Span>,
}

impl<'a> Shaders<'a> {
    pub(crate) fn check(
        script: &'a Script,
        options: &Options,
        includes: &'a mut dyn Includes,
    ) -> Self {
        let mut files = Files::new(script, includes);
        let mut checked = Vec::new();
        let mut tokens = 0;
        for shader in &script.shaders {
            let (section, stage) = (shader.section, shader.stage);
            let file = match shader.is_passthrough {
                true => files.add(stage.name(), PASSTHROUGH, Place::Line(section.header)),
                false => files.add(stage.name(), section.body, Place::Offset(section.offset)),
            };
            let options = syntax::Options {
                strict: options.strict,
                stage: Some(stage),
                target: options.target,
                default_version: Some(default_version(script)),
                defines: options.defines.clone(),
                ..Default::default()
            };
            let unit = syntax::parse(file, &options, &mut files, &mut ParseCache::default());
            tokens += unit.tokens.len() + unit.macro_uses.len() + unit.directives.len();
            if tokens > syntax::limits::TOKENS && !checked.is_empty() {
                return Shaders { files, checked, overflow: Some(section.header) };
            }
            let met_a_limit = unit.diagnostics.iter().any(|it| it.code == Code::Limit);
            checked.push(Checked::new(stage, section.header, unit, options.strict));
            if met_a_limit {
                break;
            }
        }
        Shaders { files, checked, overflow: None }
    }

    /// `None` when it fails to link, as the script expects.
    pub(crate) fn program(&mut self, script: &Script) -> Result<Option<Program>, Vec<Diagnostic>> {
        if let Some(header) = self.overflow {
            let message =
                format!("the shaders have more than {} tokens together", syntax::limits::TOKENS);
            return Err(vec![Diagnostic::error(Code::Limit, header, message)]);
        }
        let own = self
            .checked
            .iter()
            .flat_map(|it| it.unit.diagnostics.iter().chain(&it.module.diagnostics));
        let errors: Vec<Diagnostic> = own.filter(|it| it.is_error()).cloned().collect();
        if errors.iter().any(|error| !DEFERRABLE.contains(&error.code)) {
            return Err(errors);
        }
        let link_errors = if errors.is_empty() {
            link::errors(&self.checked, script.requirements.linking)
        } else {
            errors
        };
        let expectation = |wanted: bool| {
            let mut commands = script.commands.iter();
            commands
                .find(|it| matches!(it.1, Command::ExpectLink(links) if links == wanted))
                .map(|it| it.0)
        };
        match (link_errors.is_empty(), expectation(false)) {
            (true, None) => self.compile(script).map(Some).map_err(|error| vec![*error]),
            (true, Some(line)) => {
                Err(vec![Diagnostic::error(Code::Probe, line, "the shaders link without errors")])
            }
            (false, Some(_)) if expectation(true).is_none() => Ok(None),
            (false, _) => Err(link_errors),
        }
    }

    /// Moves findings from the sections into the script, and adds the files that were included.
    pub(crate) fn relocate(&self, diagnostics: &mut [Diagnostic], sources: &mut Sources) {
        for diagnostic in diagnostics {
            diagnostic.span = self.files.relocate(diagnostic.span);
            diagnostic.related.iter_mut().for_each(|it| it.span = self.files.relocate(it.span));
            let edits = diagnostic.fixes.iter_mut().flat_map(|fix| &mut fix.edits);
            edits.for_each(|edit| edit.span = self.files.relocate(edit.span));
        }
        let read = self.checked.iter().flat_map(|shader| shader.unit.sources.iter());
        read.filter(|it| self.files.place(it.id).is_none())
            .for_each(|it| sources.insert(it.clone()));
    }

    fn has(&self, stage: Stage) -> bool {
        self.checked.iter().any(|shader| shader.stage == stage)
    }

    fn compile(&mut self, script: &Script) -> Result<Program, Box<Diagnostic>> {
        let is_draw = |it: &&(Span, Command)| {
            matches!(it.1, Command::DrawRect(_) | Command::DrawArrays { .. })
        };
        for (stage, text) in FIXED_FUNCTION {
            if let Some(&(line, _)) =
                script.commands.iter().find(is_draw).filter(|_| !self.has(stage))
            {
                let file = self.files.add(stage.name(), text, Place::Line(line));
                let options = syntax::Options { stage: Some(stage), ..Default::default() };
                let unit =
                    syntax::parse(file, &options, &mut self.files, &mut ParseCache::default());
                self.checked.push(Checked::new(stage, line, unit, false));
            }
        }
        let modules: Vec<(Stage, &Module)> =
            self.checked.iter().map(|it| (it.stage, &it.module)).collect();
        Program::compile(&modules, &Default::default())
    }
}

fn default_version(script: &Script) -> Version {
    let oldest = Version { number: 110, profile: Profile::Compatibility };
    let version = script.requirements.version.unwrap_or(oldest);
    let widens = script.requirements.compatibility && !version.is_es() && version.number >= 150;
    if widens { Version { profile: Profile::Compatibility, ..version } } else { version }
}
