//! glsl-lang's tree to ours: statements and expressions.

use glsl_lang::ast as theirs;

use super::lower::{Extent, Lower, indices};
use super::slot::matching;
use crate::TokenKind;
use crate::ast::{
    ArrayDimension, BinaryOp, Block, Callee, Condition, Expr, ExprKind, Stmt, StmtKind, TokenRange,
    TypeName, TypeSpec, UnaryOp,
};

impl Lower<'_, '_> {
    pub(super) fn block(&mut self, statements: &[theirs::Statement], extent: Extent) -> Block {
        let statements = statements.iter().map(|it| self.statement(it)).collect();
        Block { statements, range: self.range(extent) }
    }

    fn boxed_statement(&mut self, statement: &theirs::Statement) -> Box<Stmt> {
        Box::new(self.statement(statement))
    }

    fn statement(&mut self, statement: &theirs::Statement) -> Stmt {
        let kind = match &statement.content {
            theirs::StatementData::Declaration(it) => self.declaration_statement(it),
            theirs::StatementData::Expression(it) => self.expression_statement(&it.0),
            theirs::StatementData::Compound(it) => {
                StmtKind::Block(self.block(&it.statement_list, it.span))
            }
            theirs::StatementData::Selection(it) => {
                let (then, otherwise) = match &it.rest.content {
                    theirs::SelectionRestStatementData::Statement(then) => (then, None),
                    theirs::SelectionRestStatementData::Else(then, other) => (then, Some(other)),
                };
                StmtKind::If {
                    condition: self.expr(&it.cond),
                    then: self.boxed_statement(then),
                    otherwise: otherwise.map(|it| self.boxed_statement(it)),
                }
            }
            theirs::StatementData::Switch(it) => self.switch(it),
            theirs::StatementData::CaseLabel(it) => StmtKind::Label(match &it.content {
                theirs::CaseLabelData::Case(value) => Some(self.expr(value)),
                theirs::CaseLabelData::Def => None,
            }),
            theirs::StatementData::Iteration(it) => self.iteration(it),
            theirs::StatementData::Jump(it) => match &it.content {
                theirs::JumpStatementData::Continue => StmtKind::Continue,
                theirs::JumpStatementData::Break => StmtKind::Break,
                theirs::JumpStatementData::Return(value) => {
                    StmtKind::Return(value.as_ref().map(|it| self.expr(it)))
                }
                theirs::JumpStatementData::Discard => {
                    self.token(it.span).map_or(StmtKind::Broken, StmtKind::Discard)
                }
            },
        };
        Stmt { kind, range: self.range(statement.span) }
    }

    fn declaration_statement(&mut self, declaration: &theirs::Declaration) -> StmtKind {
        self.declaration(declaration)
            .map_or(StmtKind::Broken, |it| StmtKind::Declaration(Box::new(it)))
    }

    fn expression_statement(&mut self, expr: &Option<theirs::Expr>) -> StmtKind {
        expr.as_ref().map_or(StmtKind::Empty, |it| StmtKind::Expr(self.expr(it)))
    }

    fn switch(&mut self, switch: &theirs::SwitchStatement) -> StmtKind {
        let whole = indices(switch.span);
        let close = matching(self.slots, whole.start + 1, TokenKind::RightParen);
        let body = Block {
            range: self.range_of(&self.slots[close.map_or(whole.start, |it| it + 1)..whole.end]),
            ..self.block(&switch.body, switch.span)
        };
        StmtKind::Switch { selector: self.expr(&switch.head), body }
    }

    fn iteration(&mut self, iteration: &theirs::IterationStatement) -> StmtKind {
        match &iteration.content {
            theirs::IterationStatementData::While(condition, body) => StmtKind::While {
                condition: self.condition(condition),
                body: self.boxed_statement(body),
            },
            theirs::IterationStatementData::DoWhile(body, condition) => StmtKind::DoWhile {
                body: self.boxed_statement(body),
                condition: self.expr(condition),
            },
            theirs::IterationStatementData::For(init, rest, body) => {
                let kind = match &init.content {
                    theirs::ForInitStatementData::Expression(it) => self.expression_statement(it),
                    theirs::ForInitStatementData::Declaration(it) => self.declaration_statement(it),
                };
                StmtKind::For {
                    init: Box::new(Stmt { kind, range: self.range(init.span) }),
                    condition: rest.condition.as_ref().map(|it| self.condition(it)),
                    step: rest.post_expr.as_ref().map(|it| self.expr(it)),
                    body: self.boxed_statement(body),
                }
            }
        }
    }

    fn condition(&mut self, condition: &theirs::Condition) -> Condition {
        match &condition.content {
            theirs::ConditionData::Expr(it) => Condition::Expr(self.expr(it)),
            theirs::ConditionData::Assignment(ty, name, value) => {
                let ty = self.qualified_type(&ty.qualifier, &ty.ty);
                match self.declarator(name, &None, Some(value)) {
                    Some(declarator) => Condition::Declaration(Box::new((ty, declarator))),
                    None => Condition::Expr(Expr {
                        kind: ExprKind::Missing,
                        range: self.range(condition.span),
                    }),
                }
            }
        }
    }

    pub(super) fn initializer(&mut self, initializer: &theirs::Initializer) -> Expr {
        match &initializer.content {
            theirs::InitializerData::Simple(it) => self.expr(it),
            theirs::InitializerData::List(items) => Expr {
                kind: ExprKind::List(items.iter().map(|it| self.initializer(it)).collect()),
                range: self.range(initializer.span),
            },
        }
    }

    fn boxed(&mut self, expr: &theirs::Expr) -> Box<Expr> {
        Box::new(self.expr(expr))
    }

    pub(super) fn expr(&mut self, expr: &theirs::Expr) -> Expr {
        use theirs::ExprData as Data;
        let range = self.range(expr.span);
        let kind = match &expr.content {
            Data::Variable(_) => self.token(expr.span).map_or(ExprKind::Missing, ExprKind::Name),
            Data::Unary(op, operand) => ExprKind::Unary(unary_op(op), self.boxed(operand)),
            Data::PostInc(operand) => ExprKind::Unary(UnaryOp::PostIncrement, self.boxed(operand)),
            Data::PostDec(operand) => ExprKind::Unary(UnaryOp::PostDecrement, self.boxed(operand)),
            Data::Binary(op, left, right) => self.operation(op.span, left, right, range),
            Data::Assignment(target, op, value) => self.operation(op.span, target, value, range),
            Data::Ternary(condition, then, otherwise) => ExprKind::Conditional {
                condition: self.boxed(condition),
                then: self.boxed(then),
                otherwise: self.boxed(otherwise),
            },
            Data::Comma(left, right) => ExprKind::Comma(self.boxed(left), self.boxed(right)),
            Data::Bracket(base, index) => {
                ExprKind::Index { base: self.boxed(base), index: self.boxed(index) }
            }
            Data::Dot(base, name) => {
                ExprKind::Member { base: self.boxed(base), name: self.token(name.span) }
            }
            Data::FunCall(callee, arguments) => self.call(callee, arguments),
            _ if self.first_slot(expr.span).kind == TokenKind::Unknown => ExprKind::Missing,
            _ => self.token(expr.span).map_or(ExprKind::Missing, ExprKind::Literal),
        };
        Expr { kind, range }
    }

    /// A binary operation or an assignment.
    fn operation(
        &mut self,
        operator: Extent,
        left: &theirs::Expr,
        right: &theirs::Expr,
        range: TokenRange,
    ) -> ExprKind {
        let kind = self.first_slot(operator).kind;
        let (left, right) = (self.expr(left), self.expr(right));
        let Some(operator) = self.token(operator) else {
            return of_unknown_type([left, right], range);
        };
        let (left, right) = (Box::new(left), Box::new(right));
        match binary_op(kind) {
            Some(op) if !kind.is_assignment() => ExprKind::Binary { op, operator, left, right },
            op => ExprKind::Assign { op, operator, target: left, value: right },
        }
    }

    fn call(&mut self, callee: &theirs::FunIdentifier, arguments: &[theirs::Expr]) -> ExprKind {
        let arguments: Vec<Expr> = arguments.iter().map(|it| self.expr(it)).collect();
        let function = match &callee.content {
            theirs::FunIdentifierData::TypeSpecifier(ty) => {
                let callee = Callee::Named(Box::new(self.type_spec(ty)));
                return ExprKind::Call { callee, arguments };
            }
            theirs::FunIdentifierData::Expr(function) => function,
        };
        let callee = match &function.content {
            theirs::ExprData::Dot(base, name) => {
                self.token(name.span).map(|name| Callee::Method { base: self.boxed(base), name })
            }
            _ => self.indexed_name(function).map(|it| Callee::Named(Box::new(it))),
        };
        match callee {
            Some(callee) => ExprKind::Call { callee, arguments },
            None => {
                self.refuse(function.span, "only a function or a type can be called");
                ExprKind::Missing
            }
        }
    }

    /// `f`, `S[2]` or `routines[i][j]`.
    fn indexed_name(&mut self, expr: &theirs::Expr) -> Option<TypeSpec> {
        let range = self.range(expr.span);
        match &expr.content {
            theirs::ExprData::Variable(_) => {
                let name = self.token(expr.span).map_or(TypeName::Unknown, TypeName::Named);
                Some(TypeSpec { name, dimensions: Vec::new(), range })
            }
            theirs::ExprData::Bracket(base, index) => {
                let mut spec = self.indexed_name(base)?;
                let brackets = TokenRange { start: spec.range.end, end: range.end };
                spec.dimensions
                    .push(ArrayDimension { size: Some(self.expr(index)), range: brackets });
                Some(TypeSpec { range, ..spec })
            }
            _ => None,
        }
    }
}

/// An expression whose operands are checked, and whose own type silences further errors.
fn of_unknown_type([left, right]: [Expr; 2], range: TokenRange) -> ExprKind {
    let operands = Expr { kind: ExprKind::Comma(Box::new(left), Box::new(right)), range };
    let missing = Expr { kind: ExprKind::Missing, range: TokenRange { start: range.end, ..range } };
    ExprKind::Comma(Box::new(operands), Box::new(missing))
}

fn unary_op(op: &theirs::UnaryOpData) -> UnaryOp {
    match op {
        theirs::UnaryOpData::Inc => UnaryOp::PreIncrement,
        theirs::UnaryOpData::Dec => UnaryOp::PreDecrement,
        theirs::UnaryOpData::Add => UnaryOp::Plus,
        theirs::UnaryOpData::Minus => UnaryOp::Negate,
        theirs::UnaryOpData::Not => UnaryOp::Not,
        theirs::UnaryOpData::Complement => UnaryOp::Complement,
    }
}

/// The operation of an operator or of a compound assignment.
fn binary_op(operator: TokenKind) -> Option<BinaryOp> {
    use TokenKind::*;
    Some(match operator {
        Plus | PlusEqual => BinaryOp::Add,
        Minus | MinusEqual => BinaryOp::Subtract,
        Star | StarEqual => BinaryOp::Multiply,
        Slash | SlashEqual => BinaryOp::Divide,
        Percent | PercentEqual => BinaryOp::Remainder,
        ShiftLeft | ShiftLeftEqual => BinaryOp::ShiftLeft,
        ShiftRight | ShiftRightEqual => BinaryOp::ShiftRight,
        Ampersand | AmpersandEqual => BinaryOp::BitAnd,
        Pipe | PipeEqual => BinaryOp::BitOr,
        Caret | CaretEqual => BinaryOp::BitXor,
        Less => BinaryOp::Less,
        Greater => BinaryOp::Greater,
        LessEqual => BinaryOp::LessOrEqual,
        GreaterEqual => BinaryOp::GreaterOrEqual,
        EqualEqual => BinaryOp::Equal,
        BangEqual => BinaryOp::NotEqual,
        AndAnd => BinaryOp::And,
        OrOr => BinaryOp::Or,
        XorXor => BinaryOp::Xor,
        _ => return None,
    })
}
