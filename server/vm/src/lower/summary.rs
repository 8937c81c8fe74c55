//! What is known about code before it is lowered.

use std::rc::Rc;

use glsl_lens_facts::Direction;
use glsl_lens_sema::hir::{
    Callee, ExprId, ExprKind, FunctionId, Loop, Module, Stmt, Storage, Type, UnaryOp, VariableId,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::link::{InModule, Linked};

/// How often a loop is taken to run when the cost of the code around it is judged.
const ASSUMED_TRIPS: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Summary {
    /// Through calls too.
    pub(super) written: FxHashSet<InModule<VariableId>>,
    /// The components that it computes, with its calls inlined.
    pub(super) cost: usize,
    pub(super) has_calls: bool,
}

pub(super) struct Summaries {
    /// The variables that are assigned anywhere, beyond their initialiser.
    pub(super) written: FxHashSet<InModule<VariableId>>,
    /// Those with an index that is not constant.
    pub(super) indexed: FxHashSet<InModule<VariableId>>,
    functions: FxHashMap<InModule<FunctionId>, Rc<Summary>>,
    loops: FxHashMap<*const Loop, (Rc<Summary>, Rc<Summary>)>,
}

/// Whether each parameter of the callee takes a value, gives one, or both.
pub(super) fn directions(module: &Module, callee: Callee) -> Vec<Direction> {
    let function = match callee {
        Callee::Builtin(overload) => {
            return overload.parameters.iter().map(|it| it.direction).collect();
        }
        Callee::Function(function) => function,
        Callee::Subroutine(expr) => match module[expr].ty {
            Type::Subroutine(function) => function,
            _ => return Vec::new(),
        },
    };
    let direction = |&parameter: &VariableId| match module[parameter].storage {
        Storage::Parameter(direction) => direction,
        _ => Direction::In,
    };
    module[function].parameters.iter().map(direction).collect()
}

/// Visits the variables that an expression itself writes to.
fn for_each_target(module: &Module, kind: &ExprKind, mut visit: impl FnMut(VariableId)) {
    use UnaryOp::*;
    let mut visit = |target: ExprId| module.root_variable(target).into_iter().for_each(&mut visit);
    match kind {
        ExprKind::Assign { target, .. }
        | ExprKind::Unary(PreIncrement | PreDecrement | PostIncrement | PostDecrement, target) => {
            visit(*target)
        }
        ExprKind::Call { callee, arguments } => {
            let passed = arguments.iter().zip(directions(module, *callee));
            passed.filter(|it| it.1 != Direction::In).for_each(|it| visit(*it.0));
        }
        _ => {}
    }
}

impl Summaries {
    pub(super) fn new(modules: &[&Module]) -> Summaries {
        let (mut written, mut indexed): (FxHashSet<_>, FxHashSet<_>) = Default::default();
        for (number, module) in modules.iter().enumerate() {
            for expr in module.exprs.values() {
                for_each_target(module, &expr.kind, |variable| {
                    written.extend([(number, variable)])
                });
                if let ExprKind::Index { base, index } = expr.kind
                    && module.value(index).is_none()
                {
                    indexed.extend(module.root_variable(base).map(|variable| (number, variable)));
                }
            }
        }
        Summaries { written, indexed, functions: FxHashMap::default(), loops: FxHashMap::default() }
    }

    /// Of the condition and the step, and of the body.
    pub(super) fn of_loop(
        &mut self,
        linked: &Linked,
        module: usize,
        looped: &Loop,
    ) -> (Rc<Summary>, Rc<Summary>) {
        if let Some(known) = self.loops.get(&std::ptr::from_ref(looped)) {
            return known.clone();
        }
        let mut header = Walk { summaries: self, linked, module, found: Summary::default() };
        looped.condition.into_iter().chain(looped.step).for_each(|expr| header.expression(expr));
        let found =
            (Rc::new(header.found), Rc::new(self.of_statements(linked, module, &looped.body)));
        self.loops.insert(looped, found.clone());
        found
    }

    fn of_statements(&mut self, linked: &Linked, module: usize, statements: &[Stmt]) -> Summary {
        let mut walk = Walk { summaries: self, linked, module, found: Summary::default() };
        walk.statements(statements);
        walk.found
    }

    /// Of the variables that it writes, only globals are listed.
    fn of_function(&mut self, linked: &Linked, function: InModule<FunctionId>) -> Rc<Summary> {
        if let Some(known) = self.functions.get(&function) {
            return known.clone();
        }
        // This ends recursion, which lowering then reports.
        self.functions.insert(function, Rc::default());
        let body = linked.modules[function.0][function.1].body.as_deref().unwrap_or_default();
        let mut summary = self.of_statements(linked, function.0, body);
        summary.written.retain(|&(module, id)| {
            !matches!(linked.modules[module][id].storage, Storage::Local | Storage::Parameter(_))
        });
        let summary = Rc::new(summary);
        self.functions.insert(function, summary.clone());
        summary
    }
}

struct Walk<'a, 'm> {
    summaries: &'a mut Summaries,
    linked: &'a Linked<'m>,
    module: usize,
    found: Summary,
}

impl Walk<'_, '_> {
    fn include(&mut self, other: &Summary, times: usize) {
        self.found.written.extend(&other.written);
        self.found.cost = self.found.cost.saturating_add(other.cost.saturating_mul(times));
    }

    fn statements(&mut self, statements: &[Stmt]) {
        for statement in statements {
            match statement {
                Stmt::Declare(variable) => {
                    self.linked.modules[self.module][*variable]
                        .initializer
                        .into_iter()
                        .for_each(|it| self.expression(it));
                }
                Stmt::Expr(expr) | Stmt::Return { value: Some(expr), .. } => self.expression(*expr),
                Stmt::Block(statements) => self.statements(statements),
                Stmt::If { condition, then, otherwise } => {
                    self.expression(*condition);
                    self.statements(then);
                    self.statements(otherwise);
                }
                Stmt::Switch { selector, cases } => {
                    self.expression(*selector);
                    cases.iter().for_each(|case| self.statements(&case.body));
                }
                Stmt::Loop(looped) => {
                    let (header, body) = self.summaries.of_loop(self.linked, self.module, looped);
                    self.include(&header, 1);
                    self.include(&body, ASSUMED_TRIPS);
                }
                Stmt::Return { .. }
                | Stmt::Break
                | Stmt::Continue
                | Stmt::Discard
                | Stmt::Demote => {}
            }
        }
    }

    fn expression(&mut self, id: ExprId) {
        let module = self.linked.modules[self.module];
        if module.value(id).is_some() {
            return;
        }
        let kind = &module[id].kind;
        for_each_target(module, kind, |variable| {
            self.found.written.extend([(self.module, variable)])
        });
        if matches!(
            kind,
            ExprKind::Binary(..) | ExprKind::Assign { op: Some(_), .. } | ExprKind::Call { .. }
        ) {
            let components = module[id].ty.numeric().map_or(1, |it| it.components());
            let weight = if matches!(kind, ExprKind::Call { .. }) { 2 } else { 1 };
            self.found.cost = self.found.cost.saturating_add(components * weight);
        }
        match *kind {
            ExprKind::Error | ExprKind::Literal | ExprKind::Variable(_) => {}
            ExprKind::Field { base, .. }
            | ExprKind::Swizzle { base, .. }
            | ExprKind::Unary(_, base)
            | ExprKind::Convert(base)
            | ExprKind::Length(base) => self.expression(base),
            ExprKind::Index { base: a, index: b }
            | ExprKind::Binary(_, a, b)
            | ExprKind::Assign { target: a, value: b, .. }
            | ExprKind::Comma(a, b) => [a, b].into_iter().for_each(|it| self.expression(it)),
            ExprKind::Conditional { condition, then, otherwise } => {
                [condition, then, otherwise].into_iter().for_each(|it| self.expression(it));
            }
            ExprKind::Construct(ref arguments) => {
                arguments.iter().for_each(|&it| self.expression(it))
            }
            ExprKind::Call { callee, ref arguments } => {
                self.found.has_calls = true;
                arguments.iter().for_each(|&it| self.expression(it));
                self.callee(callee);
            }
        }
    }

    fn callee(&mut self, callee: Callee) {
        let functions: Vec<InModule<FunctionId>> = match callee {
            Callee::Builtin(_) => Vec::new(),
            Callee::Function(function) => {
                self.linked.definition((self.module, function)).into_iter().collect()
            }
            Callee::Subroutine(expr) => {
                self.expression(expr);
                self.linked.subroutines.clone()
            }
        };
        for function in functions {
            let summary = self.summaries.of_function(self.linked, function);
            self.include(&summary, 1);
        }
    }
}
