//! Prototypes and definitions of functions.

use glsl_lens_base::{Code, Diagnostic};
use glsl_lens_facts::{self as facts, Feature};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::scope::Meaning;
use super::signatures::Signature;
use super::statements::Body;
use crate::hir::{
    Access, Definition, Function, FunctionId, FunctionKind, Type, Variable, VariableId,
};

impl Checker<'_> {
    pub(super) fn prototype(&mut self, prototype: &ast::Prototype) {
        if !self.scopes.is_global() {
            self.require(Feature::LocalPrototypes, self.span(prototype.name));
        }
        let signature = self.signature(prototype, false);
        for (&id, name) in signature.function.parameters.iter().zip(&signature.names) {
            self.module.variables[id].visible = 0..0;
            name.inspect(|&name| self.refer(name, Definition::Variable(id), Access::Declare));
        }
        self.declare_function(prototype.name, signature.function, false);
    }

    pub(super) fn function_definition(&mut self, prototype: &ast::Prototype, body: &ast::Block) {
        let Signature { mut function, names } = self.signature(prototype, true);
        function.extent = function.extent.cover(self.span(body.range));
        let (parameters, result) = (function.parameters.clone(), function.result);
        let id = self.declare_function(prototype.name, function, true);
        self.body = Some(Body::new(id));
        self.scopes.enter();
        for (parameter, name) in parameters.into_iter().zip(names) {
            let Some(name) = name else {
                if !self.has(Feature::NamelessParameters)
                    && self.module[parameter].ty != Type::Error
                {
                    self.pedantic(Diagnostic::error(
                        Code::Declaration,
                        self.module[parameter].span,
                        "a parameter of a definition needs a name",
                    ));
                }
                continue;
            };
            self.module.variables[parameter].visible.start = self.index(name);
            self.declare(name, Meaning::Variable(parameter));
            self.refer(name, Definition::Variable(parameter), Access::Declare);
        }
        let statements =
            self.reuse_body_or(|checker| match checker.has(Feature::LocalsHideParameters) {
                true => {
                    checker.scoped(body.range.end, |checker| checker.statements(&body.statements))
                }
                false => checker.statements(&body.statements),
            });
        self.leave_scope(body.range.end);
        self.module.functions[id].body = Some(statements);
        let has_return = self.body.take().is_some_and(|body| body.has_return);
        if !has_return
            && !matches!(result, Type::Void | Type::Error)
            && !self.reporter.has_repairs()
        {
            let message = format!(
                "`{}` must return a `{}`, but has no `return`",
                self.text(prototype.name),
                self.name_of(result)
            );
            self.error(Code::ControlFlow, self.span(prototype.name), message);
        }
    }

    /// The user's overloads that a name means here.
    pub(super) fn overloads_in_scope(
        &self,
        name: TokenRef,
    ) -> impl Iterator<Item = (FunctionId, bool)> {
        let has_own_namespace = self.has(Feature::FunctionNamespace);
        let bindings = self.scopes.bindings_of(self.symbol(name));
        let bindings = bindings
            .filter(move |it| !(has_own_namespace && matches!(it.meaning, Meaning::Variable(_))));
        bindings.map_while(|binding| match binding.meaning {
            Meaning::Function(id) => Some((id, binding.from_host)),
            _ => None,
        })
    }

    pub(super) fn same_parameter_types(&self, a: &Function, b: &Function) -> bool {
        let ty = |&id: &VariableId| self.module[id].ty;
        a.parameters.iter().map(ty).eq(b.parameters.iter().map(ty))
    }

    fn declare_function(
        &mut self,
        name: TokenRef,
        new: Function,
        is_definition: bool,
    ) -> FunctionId {
        if new.kind == FunctionKind::SubroutineType {
            let id = self.module.functions.alloc(new);
            self.declare(name, Meaning::SubroutineType(id));
            self.refer(name, Definition::Function(id), Access::Declare);
            return id;
        }
        self.spend(self.overloads_in_scope(name).count() * 4, new.span);
        self.check_builtin_is_free(&new);
        self.check_subroutine_overloads(name, &new);
        let is_known =
            |it: &Function| it.parameters.iter().all(|&id| self.module[id].ty != Type::Error);
        let same = self
            .overloads_in_scope(name)
            .find(|it| self.same_parameter_types(&self.module[it.0], &new) && is_known(&new));
        let id = match same {
            Some((id, from_host))
                if from_host
                    || self.in_host
                    || self.agrees_with_earlier(id, &new, is_definition) =>
            {
                let old = &mut self.module.functions[id];
                // The user's definition wins over a host's, whichever comes first.
                if is_definition && self.in_host && old.body.is_some() {
                    return self.module.functions.alloc(Function { name: "".into(), ..new });
                }
                if is_definition {
                    *old = Function { visible_from: old.visible_from, ..new };
                }
                if from_host && !self.in_host {
                    self.scopes.bind(self.symbol(name), Meaning::Function(id), false);
                }
                id
            }
            Some(_) => self.module.functions.alloc(new),
            None => {
                let id = self.module.functions.alloc(new);
                self.declare(name, Meaning::Function(id));
                id
            }
        };
        self.refer(name, Definition::Function(id), Access::Declare);
        id
    }

    /// Reports a declaration that contradicts or repeats one with the same parameter types.
    fn agrees_with_earlier(
        &mut self,
        earlier: FunctionId,
        new: &Function,
        is_definition: bool,
    ) -> bool {
        let (module, old) = (&self.module, &self.module[earlier]);
        let qualifiers = |&id: &VariableId| {
            let Variable { storage, qualifiers, .. } = &module[id];
            (
                *storage,
                qualifiers.is_const,
                qualifiers.memory,
                qualifiers.precision.filter(|_| self.is_es()),
            )
        };
        let fault = if is_definition && old.body.is_some() {
            "is already defined with these parameters"
        } else if old.result != new.result && old.result != Type::Error && new.result != Type::Error
        {
            "is already declared with these parameters and another result type"
        } else if self.is_es() && old.result_precision != new.result_precision {
            "is already declared with another precision of its result"
        } else if !old.parameters.iter().map(qualifiers).eq(new.parameters.iter().map(qualifiers)) {
            "is already declared with other qualifiers on these parameters"
        } else if !is_definition && old.body.is_none() && !self.has(Feature::RepeatedPrototypes) {
            "already has this prototype"
        } else {
            return true;
        };
        self.report_redefinition(new.span, format!("`{}` {fault}", new.name), Some(old.span));
        false
    }

    /// GLSL ES protects its built-in functions.
    fn check_builtin_is_free(&mut self, function: &Function) {
        if self.has(Feature::RedefineBuiltins) || self.in_host {
            return;
        }
        let overloads = facts::overloads(&function.name)
            .iter()
            .filter(|it| it.availability.allows(&self.dialect));
        let overloads: Vec<&facts::Overload> = overloads.collect();
        let types: Vec<Type> = function.parameters.iter().map(|&id| self.module[id].ty).collect();
        let verb = if overloads.iter().any(|it| self.takes_exactly(it, &types)) {
            "redefined"
        } else if !overloads.is_empty() && !self.has(Feature::OverloadBuiltins) {
            "overloaded"
        } else {
            return;
        };
        let message =
            format!("the built-in `{}` cannot be {verb} in {}", function.name, self.dialect_name());
        self.pedantic(
            Diagnostic::error(Code::Redefinition, function.span, message)
                .with_help("give this function another name"),
        );
    }
}
