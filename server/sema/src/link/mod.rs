//! Rules about several shaders as one program.

mod builtins;
mod functions;
mod globals;
mod layouts;
mod matching;
mod stages;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Stage};
use glsl_lens_syntax::Unit;
use rustc_hash::FxHashSet;

use crate::hir::{Module, Struct, Variable, VariableId};

#[derive(Clone, Copy)]
pub struct LinkInput<'a> {
    pub unit: &'a Unit,
    pub module: &'a Module,
}

#[derive(Debug, Default)]
pub struct Link {
    pub diagnostics: Vec<Diagnostic>,
    /// The `position-unwritten` warnings that the next stage makes moot.
    pub silenced: Vec<Span>,
}

/// The shaders of one stage, in the order given. There is at least one.
struct StageShaders<'a> {
    stage: Stage,
    shaders: Vec<LinkInput<'a>>,
}

/// A variable at file scope, with its shader.
#[derive(Clone, Copy)]
struct Global<'a> {
    module: &'a Module,
    id: VariableId,
}

/// A program may lack stages. A shader of no known stage takes no part.
pub fn link(shaders: &[LinkInput<'_>]) -> Link {
    let of_stage = |stage: Stage| {
        let shaders: Vec<LinkInput<'_>> =
            shaders.iter().copied().filter(|it| it.module.dialect.stage == Some(stage)).collect();
        (!shaders.is_empty()).then_some(StageShaders { stage, shaders })
    };
    let stages: Vec<StageShaders<'_>> = Stage::all().filter_map(of_stage).collect();
    let mut link = Link::default();
    link.check_versions_and_kinds(&stages);
    for stage in &stages {
        link.check_functions(stage);
        link.check_stage_globals(stage);
        link.check_stage_layout(stage);
        link.check_stage_builtins(stage);
    }
    link.check_uniforms(&stages);
    for [before, after] in
        stages.array_windows().filter(|[_, after]| after.stage <= Stage::Fragment)
    {
        link.check_interface(before, after);
        link.check_builtins_between(before, after);
    }
    let mut seen: FxHashSet<(Code, Span)> = FxHashSet::default();
    link.diagnostics.retain(|it| seen.insert((it.code, it.span)));
    link
}

impl Link {
    fn error(&mut self, code: Code, span: Span, message: String) {
        self.diagnostics.push(Diagnostic::error(code, span, message));
    }

    /// A finding about two places.
    fn conflict(&mut self, code: Code, span: Span, message: String, other: Span) {
        self.diagnostics
            .push(Diagnostic::error(code, span, message).with_related(other, "the other one"));
    }
}

impl LinkInput<'_> {
    /// Where to say something about the whole shader.
    fn place(&self) -> Span {
        let main = self.module.definition("main").map(|id| self.module[id].span);
        main.or(self.unit.version_span).unwrap_or(Span::new(self.unit.root, 0, 0))
    }

    /// Whether all of it was understood. If not, what it seems to lack may be there.
    fn is_whole(&self) -> bool {
        !self.unit.incomplete
            && !self
                .unit
                .diagnostics
                .iter()
                .chain(&self.module.diagnostics)
                .any(Diagnostic::is_error)
    }
}

impl<'a> StageShaders<'a> {
    fn globals(&self) -> impl Iterator<Item = Global<'a>> {
        self.shaders.iter().flat_map(|&LinkInput { module, .. }| {
            module.globals.iter().map(move |&id| Global { module, id })
        })
    }

    fn named(&self, name: &str) -> impl Iterator<Item = Global<'a>> {
        self.globals().filter(move |global| global.variable().name == name)
    }

    fn is_whole(&self) -> bool {
        self.shaders.iter().all(LinkInput::is_whole)
    }

    fn is_all_invariant(&self) -> bool {
        self.shaders.iter().any(|it| it.unit.invariant_all.is_some())
    }

    fn has(&self, feature: Feature) -> bool {
        self.shaders.iter().any(|it| feature.availability().allows(&it.module.dialect))
    }

    /// Where to say something about the whole stage.
    fn place(&self) -> Span {
        self.shaders
            .iter()
            .find(|it| it.module.definition("main").is_some())
            .unwrap_or(&self.shaders[0])
            .place()
    }
}

impl<'a> Global<'a> {
    fn variable(self) -> &'a Variable {
        &self.module[self.id]
    }

    fn block(self) -> Option<&'a Struct> {
        self.module.block_of(self.id).map(|id| &self.module[id])
    }

    /// The name by which other shaders know it: for a block, the block's.
    fn name(self) -> &'a str {
        self.block().map_or(&self.variable().name, |block| &block.name)
    }

    fn span(self) -> Span {
        self.block()
            .filter(|block| !block.is_builtin)
            .map_or(self.variable().span, |block| block.span)
    }
}
