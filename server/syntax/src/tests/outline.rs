//! Writes trees as text, with every operation in parentheses. It panics at a wrong position.

use crate::ast::*;
use crate::{Token, Unit};

pub(super) fn outline(unit: &Unit) -> String {
    let items = unit.items.iter().map(|item| {
        let tokens = &unit.tokens[item.tokens.start as usize..item.tokens.end as usize];
        let writer = Writer { unit, tokens };
        item.ast.repairs.iter().for_each(|token| drop(writer.token(token)));
        match &item.ast.kind {
            ItemKind::Declaration(it) => writer.declaration(it),
            ItemKind::Function(head, body) => writer.prototype(head) + " " + &writer.block(body),
            ItemKind::Empty => ";".to_owned(),
            ItemKind::Broken => "BROKEN".to_owned(),
        }
    });
    items.collect::<Vec<_>>().join(" ")
}

struct Writer<'a> {
    unit: &'a Unit,
    tokens: &'a [Token],
}

fn join<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    write: impl Fn(T) -> String,
) -> String {
    items.into_iter().map(write).collect::<Vec<_>>().join(separator)
}

impl Writer<'_> {
    fn token(&self, token: &TokenRef) -> String {
        self.unit.text(self.tokens[token.0 as usize].symbol).to_owned()
    }

    fn assert_inside(&self, range: TokenRange) {
        assert!(range.start <= range.end && range.end as usize <= self.tokens.len(), "{range:?}");
    }

    fn declaration(&self, declaration: &Declaration) -> String {
        match declaration {
            Declaration::Variables { ty, declarators } => self.variables(ty, declarators),
            Declaration::Prototype(it) => self.prototype(it) + ";",
            Declaration::Precision { precision, ty } => {
                format!("precision {} {};", self.token(precision), self.spec(ty))
            }
            Declaration::Block(it) => {
                let instance = join(&it.instance, "", |it| self.declarator(it));
                format!(
                    "{}{} {}{instance};",
                    self.qualifiers(&it.qualifiers),
                    self.token(&it.name),
                    self.members(&it.members)
                )
            }
            Declaration::Defaults(it) => format!("{}DEFAULTS;", self.qualifiers(it)),
            Declaration::Requalify { qualifiers, names } => {
                format!(
                    "{}AGAIN {};",
                    self.qualifiers(qualifiers),
                    join(names, ", ", |it| self.token(it))
                )
            }
        }
    }

    fn variables(&self, ty: &QualifiedType, declarators: &[Declarator]) -> String {
        format!("{} {};", self.ty(ty), join(declarators, ", ", |it| self.declarator(it)))
    }

    fn members(&self, members: &[Member]) -> String {
        format!("{{{}}}", join(members, " ", |it| self.variables(&it.ty, &it.declarators)))
    }

    fn declarator(&self, it: &Declarator) -> String {
        let value = join(&it.initializer, "", |it| format!(" = {}", self.expr(it)));
        self.token(&it.name) + &self.dimensions(&it.dimensions) + &value
    }

    fn dimensions(&self, dimensions: &[ArrayDimension]) -> String {
        dimensions.iter().for_each(|it| self.assert_inside(it.range));
        join(dimensions, "", |it| format!("[{}]", self.optional(&it.size)))
    }

    fn qualifiers(&self, qualifiers: &[Qualifier]) -> String {
        let item = |it: &LayoutItem| {
            self.token(&it.name) + &join(&it.value, "", |it| format!("={}", self.expr(it)))
        };
        join(qualifiers, "", |it| {
            let arguments = match &it.arguments {
                QualifierArguments::None => String::new(),
                QualifierArguments::Layout(items) => format!("({})", join(items, ", ", item)),
                QualifierArguments::Subroutine(types) => {
                    format!("({})", join(types, ", ", |it| self.token(it)))
                }
            };
            self.token(&it.keyword) + &arguments + " "
        })
    }

    fn ty(&self, ty: &QualifiedType) -> String {
        format!("{}<{}>", self.qualifiers(&ty.qualifiers), self.spec(&ty.spec))
    }

    fn spec(&self, spec: &TypeSpec) -> String {
        self.assert_inside(spec.range);
        let name = match &spec.name {
            TypeName::Named(it) => self.token(it),
            TypeName::Struct { name, members } => {
                format!("struct {}{}", join(name, "", |it| self.token(it)), self.members(members))
            }
            TypeName::Parameterized { name, component, arguments } => format!(
                "{}<{}, {}>",
                self.token(name),
                self.spec(component),
                join(arguments, ", ", |it| self.expr(it))
            ),
            TypeName::Unknown => "?".to_owned(),
        };
        name + &self.dimensions(&spec.dimensions)
    }

    fn prototype(&self, it: &Prototype) -> String {
        self.assert_inside(it.range);
        let parameters = join(&it.parameters, ", ", |it| {
            self.ty(&it.ty)
                + &join(&it.name, "", |it| format!(" {}", self.token(it)))
                + &self.dimensions(&it.dimensions)
        });
        format!("{} {}({parameters})", self.ty(&it.result), self.token(&it.name))
    }

    fn block(&self, block: &Block) -> String {
        self.assert_inside(block.range);
        format!("{{{}}}", join(&block.statements, " ", |it| self.statement(it)))
    }

    fn condition(&self, condition: &Condition) -> String {
        match condition {
            Condition::Expr(it) => self.expr(it),
            Condition::Declaration(it) => self.ty(&it.0) + " " + &self.declarator(&it.1),
        }
    }

    fn statement(&self, statement: &Stmt) -> String {
        self.assert_inside(statement.range);
        match &statement.kind {
            StmtKind::Empty => ";".to_owned(),
            StmtKind::Declaration(it) => self.declaration(it),
            StmtKind::Expr(it) => self.expr(it) + ";",
            StmtKind::Block(it) => self.block(it),
            StmtKind::If { condition, then, otherwise } => {
                let otherwise = join(otherwise, "", |it| format!(" else {}", self.statement(it)));
                format!("if {} {}{otherwise}", self.expr(condition), self.statement(then))
            }
            StmtKind::Switch { selector, body } => {
                format!("switch {} {}", self.expr(selector), self.block(body))
            }
            StmtKind::Label(it) => format!("case {}:", self.optional(it)),
            StmtKind::While { condition, body } => {
                format!("while {} {}", self.condition(condition), self.statement(body))
            }
            StmtKind::DoWhile { body, condition } => {
                format!("do {} while {};", self.statement(body), self.expr(condition))
            }
            StmtKind::For { init, condition, step, body } => {
                let condition = join(condition, "", |it| self.condition(it));
                format!(
                    "for {} {condition}; {} {}",
                    self.statement(init),
                    self.optional(step),
                    self.statement(body)
                )
            }
            StmtKind::Return(it) => format!("return {};", self.optional(it)),
            StmtKind::Break => "break;".to_owned(),
            StmtKind::Continue => "continue;".to_owned(),
            StmtKind::Discard(it) => self.token(it) + "!;",
            StmtKind::Broken => "BROKEN".to_owned(),
        }
    }

    fn optional(&self, expr: &Option<Expr>) -> String {
        join(expr, "", |it| self.expr(it))
    }

    fn expr(&self, expr: &Expr) -> String {
        self.assert_inside(expr.range);
        let list = |items: &[Expr]| join(items, ", ", |it| self.expr(it));
        match &expr.kind {
            ExprKind::Name(it) | ExprKind::Literal(it) => self.token(it),
            ExprKind::Unary(op, it) => format!("{op:?}({})", self.expr(it)),
            ExprKind::Binary { operator, left, right, .. }
            | ExprKind::Assign { operator, target: left, value: right, .. } => {
                format!("({} {} {})", self.expr(left), self.token(operator), self.expr(right))
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                format!(
                    "({} ? {} : {})",
                    self.expr(condition),
                    self.expr(then),
                    self.expr(otherwise)
                )
            }
            ExprKind::Comma(left, right) => format!("({}, {})", self.expr(left), self.expr(right)),
            ExprKind::Index { base, index } => format!("{}[{}]", self.expr(base), self.expr(index)),
            ExprKind::Member { base, name } => {
                self.expr(base) + "." + &join(name, "", |it| self.token(it))
            }
            ExprKind::Call { callee: Callee::Named(it), arguments } => {
                format!("{}({})", self.spec(it), list(arguments))
            }
            ExprKind::Call { callee: Callee::Method { base, name }, arguments } => {
                format!("{}.{}({})", self.expr(base), self.token(name), list(arguments))
            }
            ExprKind::List(items) => format!("{{{}}}", list(items)),
            ExprKind::Missing => "?".to_owned(),
        }
    }
}
