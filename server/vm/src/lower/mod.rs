//! From typed modules to one scalar program, by running the shader on symbols.
//!
//! Every call is inlined. A variable is a run of *cells*, each of which holds the IR value that it
//! has at this point of the code; only large arrays live in memory. Assignments ignore the mask:
//! where paths meet, selects give each lane the values of the path that it took.

mod builtins;
mod call;
mod division;
mod expression;
mod flow;
mod loops;
mod number;
mod observe;
mod pace;
mod place;
mod statement;
mod summary;
mod tensor;
mod variable;

use std::ops::Range;

use glsl_lens_base::{Code as DiagnosticCode, Diagnostic, Span};
use glsl_lens_facts::Stage;
use glsl_lens_ir::{Program, Routine, Value};
use glsl_lens_sema::hir::{FunctionId, Loop, Module, VariableId};
use rustc_hash::FxHashMap;

use crate::Options;
use crate::limits::{Limit, Result};
use crate::link::{InModule, Linked};
use crate::trace::Site;
use flow::{Jump, State, Target};
use number::{Code, Words};
use observe::Observer;
use place::Place;
use summary::Summaries;

/// What running a program needs beyond its instructions and its interface.
#[derive(Debug, Default)]
pub(crate) struct Annex {
    pub(crate) local_rows: usize,
    /// The keyword of each loop, by its id.
    pub(crate) loops: Vec<Span>,
    pub(crate) sites: Vec<Site>,
    /// The input slots that are read through computed addresses.
    pub(crate) indexed_inputs: Vec<Range<usize>>,
    /// By the index of a uniform block, the uniforms that get a copy of it for each draw.
    pub(crate) mirrors: FxHashMap<usize, Range<usize>>,
}

struct Lowerer<'a, 'm> {
    code: &'a Code,
    linked: &'a mut Linked<'m>,
    /// The index of the module whose code is being lowered.
    module: usize,
    state: State,
    targets: Vec<Target>,
    variables: FxHashMap<InModule<VariableId>, Place>,
    /// The locals in scope, in the order of their declarations.
    scope: Vec<InModule<VariableId>>,
    /// The local rows in use.
    locals_top: usize,
    /// The functions being inlined, with the places of their results.
    calls: Vec<(InModule<FunctionId>, Place)>,
    /// The offsets of constant arrays in the uniform space.
    tables: FxHashMap<Vec<u32>, u32>,
    summaries: Summaries,
    /// For long loops that were rehearsed, whether unrolling pays.
    unrolling_pays: FxHashMap<*const Loop, bool>,
    observer: Observer,
    annex: Annex,
    /// Effort that made no instruction.
    work: usize,
    depth: usize,
    /// The expression that was entered last, for errors.
    span: Span,
}

pub(crate) fn lower(linked: &mut Linked, options: &Options) -> Result<(Program, Annex)> {
    let Some(main) = linked.main() else {
        let first = linked.modules.iter().flat_map(|it| it.functions.values()).next();
        let message = format!("the {} shader has no `main`", linked.stage.name());
        let span = first.map_or_else(Span::default, |it| it.span);
        return Err(Box::new(Diagnostic::error(DiagnosticCode::LinkFunction, span, message)));
    };
    let code = Code::default();
    let own_outputs =
        if linked.stage == Stage::TessControl { 0 } else { linked.interface.output_slots };
    let mut state = State { mask: code.builder().entry(), cells: vec![Value::ZERO; own_outputs] };
    let mut lowerer = Lowerer {
        code: &code,
        module: main.0,
        observer: Observer::new(options, &mut state),
        state,
        targets: Vec::new(),
        variables: FxHashMap::default(),
        scope: Vec::new(),
        locals_top: 0,
        calls: Vec::new(),
        tables: FxHashMap::default(),
        summaries: Summaries::new(linked.modules),
        unrolling_pays: FxHashMap::default(),
        annex: Annex::default(),
        work: 0,
        depth: 0,
        span: linked.modules[main.0][main.1].span,
        linked,
    };
    // Discarded lanes matter only when they show a watched value.
    let kept = lowerer.observer.cells().end;
    lowerer.targets.push(Target::new(Jump::Discard, kept));
    lowerer.declare_globals()?;
    lowerer.inline(main, Vec::new())?;
    lowerer.state.cells.truncate(kept.max(own_outputs));
    if lowerer.observer.is_watching() {
        std::mem::take(&mut lowerer.targets[0].arrivals)
            .into_iter()
            .for_each(|it| lowerer.join(it));
    }
    lowerer.show_watched();
    if !matches!(lowerer.linked.stage, Stage::TessControl | Stage::Geometry) {
        lowerer.write_outputs();
    }
    let annex = lowerer.annex;
    Ok((code.into_builder().finish(), annex))
}

impl<'m> Lowerer<'_, 'm> {
    fn module(&self) -> &'m Module {
        self.linked.modules[self.module]
    }

    fn write_outputs(&mut self) {
        for (slot, &cell) in (0..).zip(&self.state.cells[..self.linked.interface.output_slots]) {
            self.code.builder().output(slot, cell);
        }
    }

    /// Calls a routine for the running lanes.
    fn run(&mut self, routine: Routine, arguments: &[Value]) -> Words {
        self.code.builder().call(routine, self.state.mask, arguments)
    }

    fn check_work(&self) -> Result<()> {
        Limit::WORK.check(self.work + self.code.builder().position().index(), self.span)
    }

    /// Lowers one node of the tree, within the limits.
    fn nested<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        (self.depth, self.work) = (self.depth + 1, self.work + 1);
        Limit::DEPTH.check(self.depth, self.span)?;
        self.check_work()?;
        let result = lower(self);
        self.depth -= 1;
        result
    }
}
