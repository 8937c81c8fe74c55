//! Calls: finding what a name calls, and passing the arguments.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, Direction, Feature, Overload};
use glsl_lens_syntax::TokenKind;
use glsl_lens_syntax::ast::{self, TokenRef};
use smallvec::SmallVec;

use super::overloads::{Candidate, Resolution};
use crate::check::Checker;
use crate::check::names::Wanted;
use crate::check::scope::Meaning;
use crate::constant::{self, Operand};
use crate::hir::{Access, Callee, Definition, ExprId, ExprKind, FunctionId, Memory, Type};
use crate::record::Write;

type Types = SmallVec<[Type; 8]>;

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        callee: &ast::Callee,
        arguments: &[ast::Expr],
        span: Span,
    ) -> ExprId {
        let arguments: Vec<ExprId> = arguments.iter().map(|argument| self.expr(argument)).collect();
        let spec = match callee {
            ast::Callee::Method { base, name } => {
                return self.method(base, *name, &arguments, span);
            }
            ast::Callee::Named(spec) => spec,
        };
        if matches!(spec.name, ast::TypeName::Parameterized { .. }) {
            let ty = self.type_spec(spec);
            return self.construct(ty, arguments, span);
        }
        let ast::TypeName::Named(name) = spec.name else {
            if matches!(spec.name, ast::TypeName::Struct { .. }) {
                self.error(
                    Code::Constructor,
                    span,
                    "a struct cannot be defined inside a constructor",
                );
            }
            self.reporter.note_doubt();
            return self.error_expr(span);
        };
        let meaning = self.scopes.meaning(self.symbol(name));
        let is_function = meaning.is_none()
            && self.token(name).kind == TokenKind::Name
            && !facts::overloads(self.text(name)).is_empty();
        if !is_function && let Some(element) = self.lookup_type(name) {
            if let Some(first) = spec.dimensions.first() {
                self.require(Feature::ArrayValues, self.span(first.range));
            }
            let ty = self.with_dimensions(element, &spec.dimensions);
            return self.construct(ty, arguments, span);
        }
        match meaning {
            Some(Meaning::Unknown) => self.error_expr(span),
            Some(Meaning::Variable(id))
                if matches!(
                    self.module.types.innermost(self.module[id].ty),
                    Type::Subroutine(_)
                ) =>
            {
                self.subroutine_call(name, &spec.dimensions, arguments, span)
            }
            Some(Meaning::Variable(_) | Meaning::Member(..) | Meaning::BlockName(_))
                if !self.has(Feature::FunctionNamespace) =>
            {
                let message = format!("`{}` is not a function here", self.text(name));
                let declared = meaning.and_then(|it| self.declared_at(it)).unwrap_or(span);
                let error = Diagnostic::error(Code::UnknownName, self.span(name), message);
                self.fail(error.with_related(declared, "this declaration takes the name"), span)
            }
            _ if !spec.dimensions.is_empty() => {
                self.type_spec(spec);
                self.error_expr(span)
            }
            _ => self.function_call(name, arguments, span),
        }
    }

    fn function_call(&mut self, name: TokenRef, arguments: Vec<ExprId>, span: Span) -> ExprId {
        let types: Types = arguments.iter().map(|&argument| self.ty(argument)).collect();
        let own: SmallVec<[Candidate; 4]> =
            self.overloads_in_scope(name).map(|it| Candidate::Function(it.0)).collect();
        self.spend(own.len() * own.len().min(64), span);
        let are_hidden =
            !own.is_empty() && self.options.strict && !self.has(Feature::OverloadsJoinBuiltins);
        let builtins = if are_hidden { &[] } else { facts::overloads(self.text(name)) };
        if own.is_empty() {
            let exact = builtins
                .iter()
                .find(|it| self.takes_exactly(it, &types) && it.availability.allows(&self.dialect));
            if let Some(overload) = exact {
                return self.resolved_call(name, Candidate::Builtin(overload), arguments, span);
            }
            if let Some(call) = self.special_call(name, &arguments, span) {
                return call;
            }
            // A sized type does not fall back on a wider overload when its own needs an extension.
            let is_sized = |ty: &Type| ty.numeric().is_some_and(|it| it.scalar.bits() != 32);
            if types.iter().any(is_sized)
                && self.report_unavailable_overload(name, builtins, &types)
            {
                return self.error_expr(span);
            }
        }
        let allowed = builtins.iter().filter(|it| it.availability.allows(&self.dialect));
        let candidates: SmallVec<[Candidate; 4]> =
            own.into_iter().chain(allowed.map(Candidate::Builtin)).collect();
        if candidates.is_empty() {
            self.unknown_function(name, builtins, &types);
            return self.error_expr(span);
        }
        if types.contains(&Type::Error) {
            return self.doubtful_call(name, &candidates, arguments, span);
        }
        let (text, at) = (self.text(name), self.span(name));
        let error = match self.resolve(&candidates, &types) {
            Resolution::One(candidate) => {
                return self.resolved_call(name, candidate, arguments, span);
            }
            Resolution::Ambiguous(fitting) => {
                Some(self.ambiguous_call(text, &fitting, &arguments, at))
            }
            Resolution::None if self.report_unavailable_overload(name, builtins, &types) => None,
            // Text that we cannot see may add an overload.
            Resolution::None
                if self.options.open_world && (self.unit.incomplete || builtins.is_empty()) =>
            {
                None
            }
            Resolution::None => Some(self.unfit_call(text, &candidates, &arguments, at)),
        };
        self.reporter.note_doubt();
        error.into_iter().for_each(|error| self.report(error));
        self.doubtful_call(name, &candidates, arguments, span)
    }

    fn unknown_function(&mut self, name: TokenRef, builtins: &'static [Overload], types: &[Type]) {
        if builtins.is_empty() {
            // `nonuniformEXT(x)` is a qualifier that is written like a call.
            let text = self.text(name);
            let qualifier = facts::keyword(text).filter(|it| {
                it.kind == facts::KeywordKind::Qualifier
                    && !it.availability.allows(&self.dialect)
                    && text.ends_with("EXT")
            });
            if let Some(keyword) = qualifier {
                self.report(self.unavailable(
                    Code::Version,
                    &format!("`{text}`"),
                    keyword.availability,
                    self.span(name),
                ));
            } else if !self.report_unavailable_type(name) {
                self.unknown_name(name, Wanted::Function);
            }
        } else if self.unit.incomplete {
            self.reporter.note_doubt();
        } else if !self.report_unavailable_overload(name, builtins, types) {
            self.report_missing_builtin(
                self.text(name),
                builtins.iter().map(|it| it.availability),
                self.span(name),
            );
        }
    }

    /// Reports that the overload that would fit is of another stage or version. Returns whether one would.
    fn report_unavailable_overload(
        &mut self,
        name: TokenRef,
        builtins: &'static [Overload],
        types: &[Type],
    ) -> bool {
        let fitting = builtins.iter().filter(|it| self.takes_exactly(it, types));
        if fitting.clone().next().is_none() || self.unit.incomplete {
            return false;
        }
        let has_others = builtins.iter().any(|it| it.availability.allows(&self.dialect));
        let names: Vec<String> = types.iter().map(|&ty| self.name_of(ty)).collect();
        let subject = if has_others {
            format!("{}({})", self.text(name), names.join(", "))
        } else {
            self.text(name).to_owned()
        };
        let fitting: Vec<&'static facts::Availability> =
            fitting.map(|it| it.availability).collect();
        self.report_missing_builtin(&subject, fitting.into_iter(), self.span(name));
        true
    }

    /// A call that could not be resolved. Its name still leads to the likeliest overload.
    fn doubtful_call(
        &mut self,
        name: TokenRef,
        candidates: &[Candidate],
        arguments: Vec<ExprId>,
        span: Span,
    ) -> ExprId {
        let types: Types = arguments.iter().map(|&argument| self.ty(argument)).collect();
        let fitting = candidates.iter().find(|&&it| self.conversions(it, &types).is_some());
        let likeliest = fitting
            .or(candidates.iter().find(|&&it| self.arity(it) == types.len()))
            .unwrap_or(&candidates[0]);
        self.refer_to_callee(name, *likeliest);
        let ty = match *candidates {
            [Candidate::Function(only)] if !self.options.open_world => self.module[only].result,
            _ => Type::Error,
        };
        let placeholder = self.error_expr(span);
        self.new_expr(ExprKind::Construct([placeholder].into()), ty, span)
    }

    fn refer_to_callee(&mut self, name: TokenRef, candidate: Candidate) {
        let target = match candidate {
            Candidate::Function(id) => Definition::Function(id),
            Candidate::Builtin(overload) => Definition::BuiltinFunction(overload),
        };
        self.refer(name, target, Access::Read);
    }

    fn resolved_call(
        &mut self,
        name: TokenRef,
        candidate: Candidate,
        mut arguments: Vec<ExprId>,
        span: Span,
    ) -> ExprId {
        self.refer_to_callee(name, candidate);
        self.pass_arguments(candidate, &mut arguments);
        match candidate {
            Candidate::Function(id) => {
                self.record_call(id, self.span(name));
                self.new_expr(
                    ExprKind::Call { callee: Callee::Function(id), arguments: arguments.into() },
                    self.module[id].result,
                    span,
                )
            }
            Candidate::Builtin(overload) => {
                self.check_builtin_call(overload, &arguments, self.span(name));
                let ty = match arguments.first().map(|&it| self.ty(it)) {
                    Some(Type::Cooperative(_)) => {
                        self.cooperative_call(overload, &arguments, self.span(name))
                    }
                    _ => self.builtin_type(overload.result),
                };
                let operands: Option<SmallVec<[Operand<'_>; 4]>> =
                    arguments.iter().map(|&it| self.operand(it)).collect();
                let is_derivative =
                    overload.name.starts_with("dFd") || overload.name.starts_with("fwidth");
                let operands = operands.filter(|_| {
                    self.has(if is_derivative {
                        Feature::ConstantDerivatives
                    } else {
                        Feature::ConstantCalls
                    })
                });
                let values = operands.and_then(|operands| {
                    constant::call_builtin(overload.name, &operands, ty.numeric()?)
                });
                self.folded(
                    ExprKind::Call {
                        callee: Callee::Builtin(overload),
                        arguments: arguments.into(),
                    },
                    ty,
                    span,
                    values,
                )
            }
        }
    }

    fn record_call(&mut self, callee: FunctionId, span: Span) {
        if let Some(body) = &self.body {
            self.module.functions[body.function].calls.push((callee, span));
        }
    }

    fn pass_arguments(&mut self, candidate: Candidate, arguments: &mut [ExprId]) {
        for (index, argument) in arguments.iter_mut().enumerate() {
            match self.parameter_of(candidate, index, self.ty(*argument)) {
                (Direction::In, ty) => {
                    *argument =
                        ty.numeric().map_or(*argument, |it| self.convert(*argument, it.scalar))
                }
                (Direction::Out, _) => _ = self.write_to(*argument, Write::Replace),
                (Direction::InOut, _) => _ = self.write_to(*argument, Write::Update),
            }
            if let Candidate::Function(id) = candidate {
                self.check_handle_argument(
                    *argument,
                    self.module[self.module[id].parameters[index]].qualifiers.memory,
                );
            }
        }
    }

    /// The memory qualifiers of an image.
    pub(super) fn memory_of(&self, image: ExprId) -> Memory {
        let of_part = |part: ExprId| match self.module[part].kind {
            ExprKind::Variable(id) => Some(self.module[id].qualifiers.memory),
            _ => self.module.field(part).map(|field| field.qualifiers.memory),
        };
        self.module.access_path(image).find_map(of_part).unwrap_or_default()
    }

    fn check_handle_argument(&mut self, argument: ExprId, parameter: Memory) {
        let (ty, span) =
            (self.module.types.innermost(self.ty(argument)), self.module[argument].span);
        if ty.is_image() {
            let own = self.memory_of(argument);
            let dropped = [
                (own.coherent && !parameter.coherent, "coherent"),
                (own.volatile && !parameter.volatile, "volatile"),
                (own.readonly && !parameter.readonly, "readonly"),
                (own.writeonly && !parameter.writeonly, "writeonly"),
            ];
            if let Some((_, word)) = dropped.into_iter().find(|it| it.0) {
                self.error(
                    Code::Qualifier,
                    span,
                    format!("this image is `{word}`, so the parameter must be too"),
                );
            }
        } else if matches!(&self.module[argument].kind, ExprKind::Construct(parts) if parts.len() == 2 && ty.is_opaque())
        {
            self.error(
                Code::Constructor,
                span,
                "a texture and a sampler can only be combined in the call of a built-in lookup",
            );
        }
    }

    fn subroutine_call(
        &mut self,
        name: TokenRef,
        indices: &[ast::ArrayDimension],
        mut arguments: Vec<ExprId>,
        span: Span,
    ) -> ExprId {
        let mut selector = self.name(name, self.span(name));
        for dimension in indices {
            let at = self.span(dimension.range);
            let index = match &dimension.size {
                Some(index) => self.expr(index),
                None => self.fail(Diagnostic::error(Code::Index, at, "an index is missing"), at),
            };
            selector = self.subscript(selector, index, self.span(name).cover(at));
        }
        let Type::Subroutine(ty) = self.ty(selector) else {
            return self.fail(
                Diagnostic::error(
                    Code::Index,
                    self.span(name),
                    "pick one subroutine of the array, with `[…]`",
                ),
                span,
            );
        };
        let types: Types = arguments.iter().map(|&argument| self.ty(argument)).collect();
        let candidate = Candidate::Function(ty);
        if self.conversions(candidate, &types).is_none() {
            return self.fail(
                self.unfit_call(self.text(name), &[candidate], &arguments, self.span(name)),
                span,
            );
        }
        self.pass_arguments(candidate, &mut arguments);
        self.new_expr(
            ExprKind::Call { callee: Callee::Subroutine(selector), arguments: arguments.into() },
            self.module[ty].result,
            span,
        )
    }
}
