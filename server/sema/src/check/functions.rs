//! Prototypes and definitions of functions.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, Direction, Feature, Precision};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::qualifiers::Kind;
use super::scope::Meaning;
use super::statements::Body;
use crate::hir::{
    Access, Definition, Function, FunctionId, FunctionKind, Qualifiers, Storage, Type, Variable,
    VariableId,
};

/// A prototype as it was written, before it is merged with earlier ones.
struct Signature {
    function: Function,
    /// The name of each parameter.
    names: Vec<Option<TokenRef>>,
}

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

    fn signature(&mut self, prototype: &ast::Prototype, is_definition: bool) -> Signature {
        let mut written = self.read_qualifiers(&prototype.result.qualifiers);
        self.allow_only(
            &written,
            &[Kind::Precision, Kind::Precise, Kind::Subroutine, Kind::Layout],
            "a function's result",
        );
        let result_span = self.span(prototype.result.spec.range);
        let mut result = self.type_spec(&prototype.result.spec);
        let result_precision = self.precision_of(&written, result, result_span);
        if !self.check_result_type(result, result_span) {
            result = Type::Error;
        }
        let list = match &prototype.parameters[..] {
            [only] if self.is_bare_void(only) => &[],
            all => all,
        };
        let mut function = Function {
            name: self.text(prototype.name).into(),
            kind: FunctionKind::Plain,
            result,
            result_precision,
            parameters: list.iter().map(|parameter| self.parameter(parameter)).collect(),
            body: None,
            span: self.span(prototype.name),
            extent: self.span(prototype.range),
            visible_from: self.index(prototype.name),
            implements: Vec::new(),
            subroutine_index: None,
            calls: Vec::new(),
        };
        self.read_subroutine(&mut function, &mut written, is_definition);
        if function.name == "main"
            && !(matches!(result, Type::Void | Type::Error) && list.is_empty())
        {
            self.error(
                Code::Declaration,
                function.span,
                "`main` takes no parameters and returns `void`",
            );
        }
        Signature { function, names: list.iter().map(|parameter| parameter.name).collect() }
    }

    fn is_bare_void(&self, parameter: &ast::Parameter) -> bool {
        let spec = &parameter.ty.spec;
        let is_void = matches!(spec.name, ast::TypeName::Named(name) if self.text(name) == "void");
        is_void && parameter.name.is_none() && spec.dimensions.is_empty()
    }

    fn check_result_type(&mut self, ty: Type, span: Span) -> bool {
        let types = &self.module.types;
        if types.is_unsized(ty) {
            self.error(Code::ArraySize, span, "an array that a function returns needs a size");
        } else if self.is_unassignable_opaque(ty) {
            self.error(
                Code::Declaration,
                span,
                format!("`{}` is opaque, so a function cannot return it", self.name_of(ty)),
            );
        } else {
            return !types.contains(ty, &Type::is_array)
                || self.require(Feature::ArrayValues, span);
        }
        false
    }

    /// Bindless samplers and images are values; other opaque types never are.
    pub(super) fn is_unassignable_opaque(&self, ty: Type) -> bool {
        self.module.types.contains(ty, &|ty| match ty {
            Type::Sampler(_) => !self.has(Feature::BindlessHandles),
            _ => ty.is_opaque(),
        })
    }

    fn parameter(&mut self, parameter: &ast::Parameter) -> VariableId {
        let mut written = self.read_qualifiers(&parameter.ty.qualifiers);
        let allowed = [
            Kind::Const,
            Kind::Storage,
            Kind::Precision,
            Kind::Precise,
            Kind::Memory,
            Kind::Layout,
        ];
        self.allow_only(&written, &allowed, "a parameter");
        let direction = match written.word(Kind::Storage) {
            Some(word) if word.text == "out" => Direction::Out,
            Some(word) if word.text == "inout" => Direction::InOut,
            Some(word) if word.text != "in" => {
                self.refuse(word, "a parameter");
                Direction::In
            }
            _ => Direction::In,
        };
        let span = self.span(parameter.name.map_or(parameter.ty.spec.range, Into::into));
        if matches!(parameter.ty.spec.name, ast::TypeName::Struct { .. }) {
            self.require(Feature::NestedStructDefinitions, span);
        }
        let base = self.type_spec(&parameter.ty.spec);
        let mut ty = self.with_dimensions(base, &parameter.dimensions);
        let element = self.module.types.innermost(ty);
        if !(element.is_image() && self.has(Feature::BindlessHandles)) {
            self.place_layout(&mut written.qualifiers.layout, Err("a parameter"), "");
        }
        if let Some(word) = self.misplaced_memory_word(&written, element) {
            self.refuse(word, "a parameter that is not an image");
        }
        if let Some(word) = written.word(Kind::Const).filter(|_| direction != Direction::In) {
            self.refuse(word, "an `out` or `inout` parameter");
            written.qualifiers.is_const = false;
        }
        if !self.check_parameter_type(ty, direction, span) {
            ty = Type::Error;
        }
        let name = parameter.name.map_or("", |name| self.text(name));
        let mut variable = Variable::new(name, ty, Storage::Parameter(direction), span);
        let precision: Option<Precision> = self.precision_of(&written, ty, span);
        variable.qualifiers = Qualifiers { precision, ..written.qualifiers };
        self.module.variables.alloc(variable)
    }

    fn check_parameter_type(&mut self, ty: Type, direction: Direction, span: Span) -> bool {
        self.require_arithmetic(ty, span);
        let is_written = direction != Direction::In;
        if ty == Type::Void {
            self.error(Code::Declaration, span, "a parameter cannot be `void`");
        } else if self.module.types.is_unsized(ty) {
            self.error(Code::ArraySize, span, "an array parameter needs a size");
        } else if is_written && !ty.is_ray_state() && self.is_unassignable_opaque(ty) {
            self.error(
                Code::Declaration,
                span,
                format!("`{}` is opaque, so it can only be an `in` parameter", self.name_of(ty)),
            );
        } else {
            return !(is_written && ty.is_array()) || self.require(Feature::ArrayOutputs, span);
        }
        false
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
