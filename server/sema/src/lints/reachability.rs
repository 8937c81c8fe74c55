//! Code that cannot be reached, and ends of functions that should not be.

use glsl_lens_base::{Code, Diagnostic};
use glsl_lens_syntax::ast::{self, StmtKind};
use glsl_lens_syntax::{Unit, UnitItem};

use crate::hir::{Module, Stmt, Type};

pub(super) fn missing_returns(module: &Module, warnings: &mut Vec<Diagnostic>) {
    for function in module.functions.values().filter(|function| function.result != Type::Void) {
        if function.body.as_ref().is_some_and(|body| exits(module, body).falls_through) {
            let message = format!("`{}` can reach its end without a `return`", function.name);
            warnings.push(
                Diagnostic::warning(Code::MissingReturn, function.span, message)
                    .with_help("its result is then undefined"),
            );
        }
    }
}

/// How control may leave some statements, other than by returning.
#[derive(Clone, Copy, Default)]
struct Exits {
    falls_through: bool,
    breaks: bool,
    continues: bool,
}

impl Exits {
    const NEXT: Exits = Exits { falls_through: true, breaks: false, continues: false };

    fn or(self, other: Exits) -> Exits {
        Exits {
            falls_through: self.falls_through || other.falls_through,
            breaks: self.breaks || other.breaks,
            continues: self.continues || other.continues,
        }
    }
}

fn exits(module: &Module, statements: &[Stmt]) -> Exits {
    let mut all = Exits::NEXT;
    for statement in statements {
        if all.falls_through {
            all = Exits { falls_through: false, ..all }.or(statement_exits(module, statement));
        }
    }
    all
}

fn statement_exits(module: &Module, statement: &Stmt) -> Exits {
    match statement {
        Stmt::Return { .. } | Stmt::Discard => Exits::default(),
        Stmt::Break => Exits { breaks: true, ..Exits::default() },
        Stmt::Continue => Exits { continues: true, ..Exits::default() },
        Stmt::Block(statements) => exits(module, statements),
        Stmt::If { condition, then, otherwise } => match module.value(*condition) {
            Some([value]) => exits(module, if value.to_bool() { then } else { otherwise }),
            _ => exits(module, then).or(exits(module, otherwise)),
        },
        Stmt::Switch { cases, .. } => {
            let each: Vec<Exits> = cases.iter().map(|case| exits(module, &case.body)).collect();
            let skips_all = cases.iter().all(|case| case.label.is_some());
            let leaves =
                each.iter().any(|it| it.breaks) || each.last().is_none_or(|it| it.falls_through);
            Exits {
                falls_through: skips_all || leaves,
                breaks: false,
                continues: each.iter().any(|it| it.continues),
            }
        }
        Stmt::Loop(repeat) => {
            let body = exits(module, &repeat.body);
            let is_endless = repeat
                .condition
                .is_none_or(|it| module.value(it).is_some_and(|value| value[0].to_bool()));
            let is_tested = repeat.tests_first || body.falls_through || body.continues;
            Exits { falls_through: body.breaks || (is_tested && !is_endless), ..Exits::default() }
        }
        Stmt::Declare(_) | Stmt::Expr(_) | Stmt::Demote => Exits::NEXT,
    }
}

/// Reports what directly follows a jump.
pub(super) fn unreachable_code(unit: &Unit, warnings: &mut Vec<Diagnostic>) {
    for item in &unit.items {
        if let ast::ItemKind::Function(_, body) = &item.ast.kind {
            Search { unit, item, warnings }.list(&body.statements);
        }
    }
}

struct Search<'a> {
    unit: &'a Unit,
    item: &'a UnitItem,
    warnings: &'a mut Vec<Diagnostic>,
}

fn is_jump(statement: &ast::Stmt) -> bool {
    matches!(statement.kind, StmtKind::Return(_) | StmtKind::Break | StmtKind::Continue)
}

impl Search<'_> {
    fn list(&mut self, statements: &[ast::Stmt]) {
        for run in statements.split(|statement| matches!(statement.kind, StmtKind::Label(_))) {
            let (live, dead) =
                run.split_at(run.iter().position(is_jump).map_or(run.len(), |jump| jump + 1));
            live.iter().for_each(|statement| self.statement(statement));
            // A `break` after a `return` is a habit, not a bug.
            if let ([.., jump], Some(first), [.., last]) = (
                live,
                dead.iter().find(|it| !is_jump(it) && !matches!(it.kind, StmtKind::Empty)),
                dead,
            ) {
                self.report(jump, first, last);
            }
        }
    }

    fn statement(&mut self, statement: &ast::Stmt) {
        match &statement.kind {
            StmtKind::Block(block) | StmtKind::Switch { body: block, .. } => {
                self.list(&block.statements)
            }
            StmtKind::If { then, otherwise, .. } => {
                std::iter::once(then).chain(otherwise).for_each(|it| self.statement(it))
            }
            StmtKind::While { body, .. }
            | StmtKind::DoWhile { body, .. }
            | StmtKind::For { body, .. } => self.statement(body),
            _ => {}
        }
    }

    fn report(&mut self, jump: &ast::Stmt, first: &ast::Stmt, last: &ast::Stmt) {
        let token = |index: u32| &self.unit.tokens[(self.item.tokens.start + index) as usize];
        let (keyword, span) = (
            token(jump.range.start),
            token(first.range.start).span.cover(token(last.range.end - 1).span),
        );
        // With other macros or `#if`s in force, the jump may not be there.
        let between = keyword.span.cover(span.before());
        let directives = &self.unit.directives;
        if !keyword.is_from_macro()
            && self.warnings.len() < crate::limits::MAX_DIAGNOSTICS
            && !directives.iter().any(|it| between.contains(it.span))
        {
            let message =
                format!("this code never runs: it follows a `{}`", self.unit.text(keyword.symbol));
            self.warnings.push(Diagnostic::warning(Code::Unreachable, span, message));
        }
    }
}
