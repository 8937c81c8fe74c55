//! Cooperative matrices: their types, constructors, operators and functions.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, Overload, Scalar};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use crate::constant::Values;
use crate::hir::{BinaryOp, CooperativeMatrix, ExprId, ExprKind, Storage, Type};

/// The use that each operand of `coopMatMulAdd` must have.
const ROLES: [&str; 3] = ["gl_MatrixUseA", "gl_MatrixUseB", "gl_MatrixUseAccumulator"];

fn number(ty: Type) -> Option<Scalar> {
    ty.numeric().filter(|it| it.is_scalar() && it.scalar != Scalar::Bool).map(|it| it.scalar)
}

fn differ_only_in_component(a: CooperativeMatrix, b: CooperativeMatrix) -> bool {
    a == CooperativeMatrix { component: a.component, ..b }
}

fn product_fault([a, b, c]: [CooperativeMatrix; 3]) -> Option<String> {
    let has_role =
        |matrix: CooperativeMatrix, role: &str| facts::limit(role) == Some(matrix.role.into());
    if let Some(index) = (0..3).find(|&index| !has_role([a, b, c][index], ROLES[index])) {
        Some(format!(
            "argument {} of `coopMatMulAdd` must have the use `{}`",
            index + 1,
            ROLES[index]
        ))
    } else if a.scope != b.scope || a.scope != c.scope {
        Some("the matrices of `coopMatMulAdd` must have one scope".to_owned())
    } else if (a.rows, a.columns, b.columns) != (c.rows, b.rows, c.columns) {
        let [a, b, c] = [a, b, c].map(|it| format!("{} by {}", it.rows, it.columns));
        Some(format!("a matrix of {a} times one of {b} does not give one of {c}"))
    } else {
        None
    }
}

impl Checker<'_> {
    pub(super) fn cooperative_type(
        &mut self,
        name: TokenRef,
        component: &ast::TypeSpec,
        arguments: &[ast::Expr],
    ) -> Type {
        if self.lookup_type(name).is_none() {
            self.report_unavailable_type(name);
            return Type::Error;
        }
        let ty = self.type_spec(component);
        let values: Vec<Option<i128>> = arguments
            .iter()
            .map(|it| self.constant_integer(it, "a parameter of `coopmat`"))
            .collect();
        let [scope, rows, columns, role] = values[..] else { return self.lacks_parameters(name) };
        if number(ty).is_none() && ty != Type::Error {
            let message = format!(
                "the components of a `coopmat` must be numbers, not `{}`",
                self.name_of(ty)
            );
            self.error(Code::Declaration, self.span(component.range), message);
        }
        let matrix = || {
            Some(CooperativeMatrix {
                component: number(ty)?,
                scope: scope?.try_into().ok()?,
                rows: rows?.try_into().ok()?,
                columns: columns?.try_into().ok()?,
                role: role?.try_into().ok()?,
            })
        };
        // No value is an error before specialisation, and vendors' extensions loosen the rules.
        matrix().filter(|_| !self.unit.incomplete).map_or_else(
            || {
                self.reporter.note_doubt();
                Type::Error
            },
            Type::Cooperative,
        )
    }

    pub(super) fn lacks_parameters(&mut self, name: TokenRef) -> Type {
        let error = Diagnostic::error(
            Code::Declaration,
            self.span(name),
            "`coopmat` takes five parameters",
        );
        self.report(error.with_help("write `coopmat<type, scope, rows, columns, use>`"));
        Type::Error
    }

    pub(super) fn construct_cooperative(
        &mut self,
        matrix: CooperativeMatrix,
        arguments: Vec<ExprId>,
        span: Span,
    ) -> ExprId {
        let fits = |ty: Type| match ty {
            Type::Cooperative(other) => differ_only_in_component(matrix, other),
            _ => number(ty).is_some(),
        };
        if !matches!(arguments[..], [only] if fits(self.module[only].ty)) {
            let message =
                "a `coopmat` is made of one number, or of a `coopmat` with its scope, size and use";
            self.error(Code::Constructor, span, message);
            return self.error_expr(span);
        }
        // A constant has one value, which all of its components share.
        let values: Option<Values> = self
            .module
            .value(arguments[0])
            .map(|values| values.iter().map(|it| it.convert(matrix.component)).collect());
        self.folded(ExprKind::Construct(arguments.into()), Type::Cooperative(matrix), span, values)
    }

    pub(super) fn cooperative_result(
        &mut self,
        op: BinaryOp,
        left: Type,
        right: Type,
        span: Span,
    ) -> Option<Type> {
        use BinaryOp::*;
        let ((Type::Cooperative(matrix), other) | (other, Type::Cooperative(matrix))) =
            (left, right)
        else {
            return None;
        };
        let scales = op == Multiply
            && number(other).is_some_and(|it| self.scalar_converts(it, matrix.component));
        let fits = scales || (left == right && matches!(op, Add | Subtract | Multiply | Divide));
        fits.then(|| {
            self.refuse_compact_float(matrix.component, span);
            Type::Cooperative(matrix)
        })
    }

    /// Checks a built-in call with a cooperative matrix first, and gives the type of its result.
    pub(super) fn cooperative_call(
        &mut self,
        overload: &Overload,
        arguments: &[ExprId],
        span: Span,
    ) -> Type {
        let types: Vec<Type> = arguments.iter().map(|&it| self.module[it].ty).collect();
        match types[..] {
            [Type::Cooperative(a), Type::Cooperative(b), Type::Cooperative(c), ..] => {
                if let Some(fault) = product_fault([a, b, c]) {
                    self.error(Code::BuiltinUsage, span, fault);
                }
                return Type::Cooperative(c);
            }
            [Type::Cooperative(to), Type::Cooperative(from)]
                if !differ_only_in_component(to, from) =>
            {
                let message = format!(
                    "the matrices of `{}` must have one scope, size and use",
                    overload.name
                );
                self.error(Code::BuiltinUsage, span, message);
            }
            [_, Type::Array(_), ..]
                if !self.lies_in(arguments[1], &[Storage::Buffer, Storage::Shared]) =>
            {
                let message =
                    format!("`{}` needs an array in `buffer` or `shared` memory", overload.name);
                self.error(Code::BuiltinUsage, self.module[arguments[1]].span, message);
            }
            _ => {}
        }
        self.builtin_type(overload.result)
    }
}
