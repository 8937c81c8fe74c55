//! Follows every path of a function, with the components of one vector that are surely written.

use std::collections::BTreeMap;
use std::rc::Rc;

use glsl_lens_base::Span;
use glsl_lens_facts::Direction;
use rustc_hash::FxHashMap;

use crate::hir::{
    BinaryOp, Callee, Case, ExprId, ExprKind, FunctionId, Loop, Module, Stmt, Storage, VariableId,
};

/// Nested loops are walked again when a pass loses something. Past this, the analysis stays silent.
const STEP_BUDGET: u32 = 20_000_000;
const MAX_CALL_DEPTH: u32 = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Components(u8);

impl Components {
    pub(super) const NONE: Components = Components(0);
    pub(super) const ALL: Components = Components(0b1111);

    pub(super) fn has(self, lane: u8) -> bool {
        self.0 & (1 << lane) != 0
    }

    fn with(self, lanes: impl IntoIterator<Item = u8>) -> Components {
        Components(lanes.into_iter().fold(self.0, |bits, lane| bits | 1 << lane))
    }
}

/// `None` where no path arrives.
type State = Option<Components>;

fn join(a: State, b: State) -> State {
    match (a, b) {
        (Some(a), Some(b)) => Some(Components(a.0 & b.0)),
        _ => a.or(b),
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Tracked {
    Position,
    /// An `out` parameter that was handed a part of the position.
    Parameter(VariableId),
}

pub(super) struct Exit {
    /// The `return`, or `None` for the end of the body.
    pub(super) at: Option<Span>,
    pub(super) written: Components,
}

pub(super) struct Analysis<'a> {
    module: &'a Module,
    summaries: FxHashMap<(FunctionId, Tracked, Components), Rc<[Exit]>>,
    bare_emits: BTreeMap<Span, Components>,
    saw_write: bool,
    steps: u32,
    depth: u32,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(module: &'a Module) -> Analysis<'a> {
        let (summaries, bare_emits) = Default::default();
        Analysis { module, summaries, bare_emits, saw_write: false, steps: 0, depth: 0 }
    }

    pub(super) fn saw_write(&self) -> bool {
        self.saw_write
    }

    pub(super) fn bare_emits(&self) -> impl Iterator<Item = (Span, Components)> {
        self.bare_emits.iter().map(|(&span, &written)| (span, written))
    }

    /// The ways out of a function. `None` when its body is elsewhere, or the budget is spent.
    pub(super) fn exits(
        &mut self,
        function: FunctionId,
        tracked: Tracked,
        entry: Components,
    ) -> Option<Rc<[Exit]>> {
        let key = (function, tracked, entry);
        if !self.summaries.contains_key(&key) {
            let body =
                self.module[function].body.as_ref().filter(|_| self.depth < MAX_CALL_DEPTH)?;
            self.depth += 1;
            let mut walk = Walk {
                analysis: self,
                tracked,
                returns: BTreeMap::new(),
                breaks: None,
                continues: None,
            };
            let end = walk.statements(body, Some(entry));
            let mut exits: Vec<Exit> = walk
                .returns
                .into_iter()
                .map(|(at, written)| Exit { at: Some(at), written })
                .collect();
            exits.extend(end.map(|written| Exit { at: None, written }));
            self.depth -= 1;
            self.summaries.insert(key, exits.into());
        }
        (self.steps < STEP_BUDGET).then(|| self.summaries[&key].clone())
    }

    /// What is surely written after a call. A function that we cannot see may write anything.
    fn after(&mut self, function: FunctionId, tracked: Tracked, entry: Components) -> State {
        match self.exits(function, tracked, entry) {
            Some(exits) => exits.iter().map(|exit| Some(exit.written)).fold(None, join),
            None => Some(Components::ALL),
        }
    }
}

struct Walk<'w, 'a> {
    analysis: &'w mut Analysis<'a>,
    tracked: Tracked,
    returns: BTreeMap<Span, Components>,
    breaks: State,
    continues: State,
}

/// The part of the tracked vector that a place names.
enum Part {
    /// For each component of the place, its lane in the vector.
    Lanes(Vec<u8>),
    /// It has a computed index. A loop over such an index is taken to cover the vector.
    Unknown,
}

impl Walk<'_, '_> {
    fn statements(&mut self, statements: &[Stmt], mut state: State) -> State {
        let mut previous = None;
        for statement in statements {
            self.analysis.steps = self.analysis.steps.saturating_add(1);
            if self.analysis.steps >= STEP_BUDGET {
                return None;
            }
            state = self.statement(statement, previous, state?);
            previous = Some(statement);
        }
        state
    }

    fn statement(
        &mut self,
        statement: &Stmt,
        previous: Option<&Stmt>,
        written: Components,
    ) -> State {
        let (module, state) = (self.analysis.module, Some(written));
        match statement {
            Stmt::Declare(variable) => self.optional(module[*variable].initializer, state),
            Stmt::Expr(expr) => self.expr(*expr, state),
            Stmt::Block(statements) => self.statements(statements, state),
            Stmt::If { condition, then, otherwise } => {
                let (yes, no) = self.branches(*condition, state);
                join(self.statements(then, yes), self.statements(otherwise, no))
            }
            Stmt::Switch { selector, cases } => self.switch(*selector, cases, state),
            Stmt::Loop(repeat) => self.repeat(repeat, runs_once(module, repeat, previous), state),
            Stmt::Return { value, span } => {
                let written = self.optional(*value, state)?;
                self.returns.entry(*span).or_insert(written).0 &= written.0;
                None
            }
            Stmt::Break => {
                self.breaks = join(self.breaks, state);
                None
            }
            Stmt::Continue => {
                self.continues = join(self.continues, state);
                None
            }
            Stmt::Discard => None,
            Stmt::Demote => state,
        }
    }

    /// The states in which a condition is true, and in which it is false.
    fn branches(&mut self, condition: ExprId, state: State) -> (State, State) {
        let state = self.expr(condition, state);
        match self.analysis.module.value(condition) {
            Some([value]) if value.to_bool() => (state, None),
            Some(_) => (None, state),
            None => (state, state),
        }
    }

    fn switch(&mut self, selector: ExprId, cases: &[Case], state: State) -> State {
        let entry = self.expr(selector, state);
        let outer = self.breaks.take();
        let end =
            cases.iter().fold(None, |above, case| self.statements(&case.body, join(above, entry)));
        let no_case = entry.filter(|_| cases.iter().all(|case| case.label.is_some()));
        join(join(end, no_case), std::mem::replace(&mut self.breaks, outer))
    }

    fn repeat(&mut self, repeat: &Loop, runs_once: bool, entry: State) -> State {
        let outer = (self.breaks.take(), self.continues.take());
        let test = |walk: &mut Self, state: State| match repeat.condition {
            Some(condition) => walk.branches(condition, state),
            None => (state, None),
        };
        let (mut top, mut done) = if runs_once { (entry, None) } else { test(self, entry) };
        loop {
            let end = join(self.statements(&repeat.body, top), self.continues.take());
            let stepped = self.optional(repeat.step, end);
            let (again, leaves) = test(self, stepped);
            done = join(done, leaves);
            if join(top, again) == top {
                break;
            }
            top = join(top, again);
        }
        let done = join(done, self.breaks);
        (self.breaks, self.continues) = outer;
        done
    }

    fn optional(&mut self, expr: Option<ExprId>, state: State) -> State {
        expr.map_or(state, |expr| self.expr(expr, state))
    }

    fn all(&mut self, exprs: &[ExprId], state: State) -> State {
        exprs.iter().fold(state, |state, &expr| self.expr(expr, state))
    }

    fn expr(&mut self, expr: ExprId, mut state: State) -> State {
        let module = self.analysis.module;
        match module[expr].kind {
            ExprKind::Binary(BinaryOp::And | BinaryOp::Or, left, right) => {
                let state = self.expr(left, state);
                join(state, self.expr(right, state))
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let (yes, no) = self.branches(condition, state);
                join(self.expr(then, yes), self.expr(otherwise, no))
            }
            ExprKind::Assign { op, target, value } => {
                let written = self.all(&[target, value], state)?;
                // `+=` builds on what was there, so it defines nothing new.
                Some(match self.part(target).filter(|_| op.is_none()) {
                    Some(part) => self.write(&part, Components::ALL, written),
                    None => written,
                })
            }

            ExprKind::Call { callee, ref arguments } => {
                let written = self.all(arguments, state)?;
                self.call(callee, arguments, module[expr].span, written)
            }
            ref kind => {
                kind.for_each_operand(|operand| state = self.expr(operand, state));
                state
            }
        }
    }

    fn call(
        &mut self,
        callee: Callee,
        arguments: &[ExprId],
        span: Span,
        mut written: Components,
    ) -> State {
        let module = self.analysis.module;
        let tracks_position = self.tracked == Tracked::Position;
        match callee {
            Callee::Builtin(overload)
                if matches!(overload.name, "EmitVertex" | "EmitStreamVertex") =>
            {
                if !tracks_position {
                    return Some(written);
                }
                // Only stream 0 is rasterised.
                let stream = arguments.first().and_then(|&stream| module.value(stream));
                if written != Components::ALL && stream.is_none_or(|stream| !stream[0].to_bool()) {
                    self.analysis.bare_emits.insert(span, written);
                }
                written = Components::NONE;
            }
            Callee::Builtin(overload) => {
                for (parameter, &argument) in overload.parameters.iter().zip(arguments) {
                    if let (Direction::Out, Some(part)) = (parameter.direction, self.part(argument))
                    {
                        written = self.write(&part, Components::ALL, written);
                    }
                }
            }
            Callee::Function(function) => {
                if tracks_position {
                    written = self.analysis.after(function, Tracked::Position, written)?;
                }
                for (&parameter, &argument) in module[function].parameters.iter().zip(arguments) {
                    let copies_back =
                        module[parameter].storage != Storage::Parameter(Direction::In);
                    if let Some(part) = self.part(argument).filter(|_| copies_back) {
                        let tracked = Tracked::Parameter(parameter);
                        let filled = self.analysis.after(function, tracked, Components::NONE)?;
                        written = self.write(&part, filled, written);
                    }
                }
            }
            Callee::Subroutine(_) => written = Components::ALL,
        }
        Some(written)
    }

    /// Stores into `part` a value whose `defined` components are defined.
    fn write(&mut self, part: &Part, defined: Components, written: Components) -> Components {
        self.analysis.saw_write = true;
        match part {
            Part::Unknown => Components::ALL,
            Part::Lanes(lanes) => written
                .with(lanes.iter().zip(0..).filter(|&(_, own)| defined.has(own)).map(|it| *it.0)),
        }
    }

    fn part(&self, place: ExprId) -> Option<Part> {
        let module = self.analysis.module;
        let is_whole = match (&module[place].kind, self.tracked) {
            (ExprKind::Variable(variable), Tracked::Parameter(parameter)) => *variable == parameter,
            (ExprKind::Variable(variable), Tracked::Position) => {
                module[*variable].name == "gl_Position"
            }
            (ExprKind::Field { .. }, Tracked::Position) => {
                module.field(place)?.name == "gl_Position"
            }
            _ => false,
        };
        if is_whole {
            return Some(Part::Lanes(vec![0, 1, 2, 3]));
        }
        let (base, picked) = match module[place].kind {
            ExprKind::Swizzle { base, lanes } => (base, Some(lanes.as_slice().to_vec())),
            ExprKind::Index { base, index } => {
                (base, module.value(index).map(|index| vec![index[0].to_i128() as u8]))
            }
            _ => return None,
        };
        Some(match (self.part(base)?, picked) {
            (Part::Lanes(lanes), Some(picked)) => Part::Lanes(
                picked.iter().filter_map(|&it| lanes.get(usize::from(it)).copied()).collect(),
            ),
            _ => Part::Unknown,
        })
    }
}

/// Whether the body surely runs: a `do` loop, or `for (int i = 0; i < 3; …)`.
fn runs_once(module: &Module, repeat: &Loop, previous: Option<&Stmt>) -> bool {
    let first_test = || -> Option<bool> {
        let ExprKind::Binary(op, left, right) = module[repeat.condition?].kind else { return None };
        let ExprKind::Variable(counter) = module[left].kind else { return None };
        let start = match *previous? {
            Stmt::Declare(declared) if declared == counter => module[counter].initializer?,
            Stmt::Expr(expr) => match module[expr].kind {
                ExprKind::Assign { op: None, target, value } if matches!(module[target].kind, ExprKind::Variable(it) if it == counter) => {
                    value
                }
                _ => return None,
            },
            _ => return None,
        };
        let (&[start], &[bound]) = (module.value(start)?, module.value(right)?) else {
            return None;
        };
        Some(crate::constant::compare(op, start, bound))
    };
    !repeat.tests_first || first_test() == Some(true)
}
