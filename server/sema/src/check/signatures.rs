//! A function's result and parameters.

use glsl_lens_base::{Code, Span};
use glsl_lens_facts::{Direction, Feature, Precision};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::qualifiers::Kind;
use crate::hir::{Function, FunctionKind, Qualifiers, Storage, Type, Variable, VariableId};

/// A prototype as it was written, before it is merged with earlier ones.
pub(super) struct Signature {
    pub(super) function: Function,
    /// The name of each parameter.
    pub(super) names: Vec<Option<TokenRef>>,
}

impl Checker<'_> {
    pub(super) fn signature(
        &mut self,
        prototype: &ast::Prototype,
        is_definition: bool,
    ) -> Signature {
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
}
