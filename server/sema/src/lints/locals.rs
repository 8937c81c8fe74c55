//! Locals that are read before anything writes them, and locals that nothing uses.

use glsl_lens_base::{Code, Diagnostic, Severity};
use glsl_lens_facts::Direction;
use glsl_lens_syntax::Unit;
use rustc_hash::FxHashSet;

use crate::hir::{Callee, ExprId, ExprKind, Module, Stmt, Storage, Variable, VariableId};
use crate::limits::MAX_DIAGNOSTICS;

pub(super) fn unused(unit: &Unit, module: &Module, warnings: &mut Vec<Diagnostic>) {
    // Code that an `#if` left out may be what uses it.
    let is_named_in_inactive_code =
        |name: &str| unit.inactive.iter().any(|&region| unit.sources.text(region).contains(name));
    let mut is_used = vec![false; module.variables.len()];
    for expr in module.exprs.values() {
        if let ExprKind::Variable(id) = expr.kind {
            is_used[id.into_raw().into_u32() as usize] = true;
        }
    }
    let locals = module
        .variables
        .values()
        .zip(is_used)
        .filter(|(it, is_used)| it.storage == Storage::Local && !is_used);
    for (local, _) in locals.take(MAX_DIAGNOSTICS) {
        let is_from_macro = unit.sources.text(local.span) != local.name;
        if !(is_from_macro || local.name.starts_with('_') || is_named_in_inactive_code(&local.name))
        {
            warnings.push(Diagnostic::new(
                Severity::Note,
                Code::Unused,
                local.span,
                format!("`{}` is never used", local.name),
            ));
        }
    }
}

/// Reports a read that no write can come before, on any path.
pub(super) fn uninitialized_reads(module: &Module, warnings: &mut Vec<Diagnostic>) {
    let is_suspect = |variable: &Variable| {
        variable.storage == Storage::Local
            && variable.initializer.is_none()
            && variable.first_read.is_some()
    };
    if !module.variables.values().any(is_suspect) {
        return;
    }
    let mut walk = Walk { module, unwritten: FxHashSet::default(), reads: Vec::new() };
    for body in module.functions.values().filter_map(|function| function.body.as_ref()) {
        walk.statements(body);
    }
    let mut reported: FxHashSet<VariableId> = FxHashSet::default();
    for (variable, read) in walk.reads.into_iter().filter(|it| reported.insert(it.0)) {
        let message = format!("`{}` is read before it has a value", module[variable].name);
        let warning = Diagnostic::warning(Code::Uninitialized, module[read].span, message)
            .with_related(module[variable].span, "declared here, with no initialiser");
        warnings.push(
            warning
                .with_help("WebGL starts it at zero, but other drivers leave whatever was there"),
        );
    }
}

struct Walk<'a> {
    module: &'a Module,
    /// The locals that no code so far may have written.
    unwritten: FxHashSet<VariableId>,
    reads: Vec<(VariableId, ExprId)>,
}

impl Walk<'_> {
    fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Stmt) {
        match statement {
            Stmt::Declare(variable) => match self.module[*variable].initializer {
                Some(value) => self.expr(value),
                None => _ = self.unwritten.insert(*variable),
            },
            Stmt::Expr(expr) | Stmt::Return { value: Some(expr), .. } => self.expr(*expr),
            Stmt::Block(statements) => self.statements(statements),
            Stmt::If { condition, then, otherwise } => {
                self.expr(*condition);
                self.statements(then);
                self.statements(otherwise);
            }
            Stmt::Switch { selector, cases } => {
                self.expr(*selector);
                cases.iter().for_each(|case| self.statements(&case.body));
            }
            Stmt::Loop(repeat) => {
                repeat
                    .condition
                    .filter(|_| repeat.tests_first)
                    .into_iter()
                    .for_each(|it| self.expr(it));
                let before_body = self.reads.len();
                self.statements(&repeat.body);
                repeat
                    .step
                    .into_iter()
                    .chain(repeat.condition.filter(|_| !repeat.tests_first))
                    .for_each(|it| self.expr(it));
                // A read in the body may wait for a later pass, after a write further down.
                let in_body = self.reads.split_off(before_body);
                let unwritten = &self.unwritten;
                self.reads.extend(in_body.into_iter().filter(|it| unwritten.contains(&it.0)));
            }
            _ => {}
        }
    }

    fn expr(&mut self, expr: ExprId) {
        let module = self.module;
        match module[expr].kind {
            ExprKind::Variable(variable) if self.unwritten.contains(&variable) => {
                self.reads.push((variable, expr))
            }
            ExprKind::Length(_) => {}
            ExprKind::Assign { op: None, target, value } => {
                self.expr(value);
                self.write(target);
            }
            ExprKind::Call { callee, ref arguments } => {
                let is_input = |index: usize| match callee {
                    Callee::Function(id) => {
                        module[module[id].parameters[index]].storage
                            == Storage::Parameter(Direction::In)
                    }
                    Callee::Builtin(overload) => {
                        overload.parameters[index].direction == Direction::In
                    }
                    Callee::Subroutine(_) => false,
                };
                for (index, &argument) in arguments.iter().enumerate() {
                    // A ray query is set up by the calls that it is passed to.
                    if is_input(index) && !module[argument].ty.is_opaque() {
                        self.expr(argument)
                    } else {
                        self.write(argument)
                    }
                }
            }
            ref kind => kind.for_each_operand(|operand| self.expr(operand)),
        }
    }

    fn write(&mut self, place: ExprId) {
        let module = self.module;
        for part in module.access_path(place) {
            match module[part].kind {
                ExprKind::Index { index, .. } => self.expr(index),
                ExprKind::Variable(variable) => _ = self.unwritten.remove(&variable),
                _ => {}
            }
        }
    }
}
