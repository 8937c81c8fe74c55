//! Types as they are written: names and array dimensions.

use glsl_lens_base::{Code, Diagnostic};
use glsl_lens_facts::{self as facts, Feature, Handle, KeywordKind};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::names::Wanted;
use super::scope::Meaning;
use crate::hir::{Access, ArrayType, Definition, Length, Type};
use crate::limits::{MAX_COMPONENTS, MAX_TYPE_DEPTH};

impl Checker<'_> {
    pub(super) fn type_spec(&mut self, spec: &ast::TypeSpec) -> Type {
        let element = match &spec.name {
            ast::TypeName::Named(name) => self.named_type(*name),
            ast::TypeName::Struct { name, members } => self.struct_definition(*name, members, spec),
            ast::TypeName::Parameterized { name, component, arguments } => {
                self.cooperative_type(*name, component, arguments)
            }
            ast::TypeName::Unknown => {
                self.reporter.note_doubt();
                Type::Error
            }
        };
        if let Some(first) = spec.dimensions.first() {
            self.require(Feature::ArrayTypes, self.span(first.range));
        }
        self.with_dimensions(element, &spec.dimensions)
    }

    fn named_type(&mut self, name: TokenRef) -> Type {
        match self.lookup_type(name) {
            Some(Type::Handle(Handle::CooperativeMatrix)) => return self.lacks_parameters(name),
            Some(ty) => return ty,
            None => {}
        }
        let (text, span) = (self.text(name), self.span(name));
        match self.scopes.meaning(self.symbol(name)) {
            Some(Meaning::Unknown) => {}
            Some(meaning) => {
                let error =
                    Diagnostic::error(Code::UnknownName, span, format!("`{text}` is not a type"));
                let declared = self.declared_at(meaning).unwrap_or(span);
                self.report(error.with_related(declared, "declared here"));
            }
            None if self.report_unavailable_type(name) => {}
            None => self.unknown_name(name, Wanted::Type),
        }
        Type::Error
    }

    /// The type that a name means here, if it means one.
    pub(super) fn lookup_type(&mut self, name: TokenRef) -> Option<Type> {
        let (ty, definition) = match self.scopes.meaning(self.symbol(name)) {
            Some(Meaning::Struct(id)) => (Type::Struct(id), Definition::Struct(id)),
            Some(Meaning::Reference(id)) => (Type::Reference(id), Definition::Struct(id)),
            Some(Meaning::SubroutineType(id)) => (Type::Subroutine(id), Definition::Function(id)),
            Some(_) => return None,
            None => return self.lookup_builtin_type(self.text(name)),
        };
        self.refer(name, definition, Access::Read);
        Some(ty)
    }

    fn lookup_builtin_type(&mut self, name: &str) -> Option<Type> {
        if let Some(keyword) = facts::keyword(name) {
            let KeywordKind::Type(ty) = keyword.kind else { return None };
            return keyword.availability.allows(&self.dialect).then_some(ty.into());
        }
        let definition = name
            .starts_with("gl_")
            .then(|| facts::builtin_struct(name))?
            .filter(|it| !it.is_block)?;
        // A built-in struct exists where a variable of its type does.
        let is_of_it = |ty: facts::BuiltinType| match ty {
            facts::BuiltinType::Struct(it)
            | facts::BuiltinType::Array(&facts::BuiltinType::Struct(it), _) => it.name == name,
            _ => false,
        };
        let exists = facts::all_variables()
            .iter()
            .any(|it| is_of_it(it.ty) && it.availability.allows(&self.dialect));
        exists.then(|| self.builtin_type(facts::BuiltinType::Struct(definition)))
    }

    /// Reports a built-in type of another version. Returns whether the name is one.
    pub(super) fn report_unavailable_type(&mut self, name: TokenRef) -> bool {
        let text = self.text(name);
        let Some(keyword) =
            facts::keyword(text).filter(|it| matches!(it.kind, KeywordKind::Type(_)))
        else {
            return false;
        };
        self.reporter.note_doubt();
        if !self.unit.incomplete {
            let subject = format!("the type `{text}`");
            self.report(self.unavailable(
                Code::Version,
                &subject,
                keyword.availability,
                self.span(name),
            ));
        }
        true
    }

    /// Wraps a type in array dimensions, of which the first is the outermost.
    pub(super) fn with_dimensions(
        &mut self,
        element: Type,
        dimensions: &[ast::ArrayDimension],
    ) -> Type {
        self.spend_on_type(element, self.span(TokenRef(0)));
        let Some(first) = dimensions.first() else { return element };
        let span = self.span(first.range);
        let lengths: Vec<Option<(Length, bool)>> =
            dimensions.iter().map(|it| self.array_length(it)).collect();
        if element == Type::Void {
            self.error(Code::Declaration, span, "there are no arrays of `void`");
            return Type::Error;
        }
        let depth = lengths.len() + self.module.types.dimensions(element).count();
        if depth > MAX_TYPE_DEPTH {
            self.error(
                Code::Limit,
                span,
                format!("an array may have at most {MAX_TYPE_DEPTH} dimensions"),
            );
            return Type::Error;
        }
        if depth > 1 {
            self.require(Feature::ArraysOfArrays, span);
        }
        let wrap = |element: Type, length: Option<(Length, bool)>| {
            let (length, is_specialized) = length?;
            Some(self.module.types.intern(ArrayType { element, length, is_specialized }))
        };
        let ty = lengths.into_iter().rev().try_fold(element, wrap).unwrap_or(Type::Error);
        if self.module.types.components(ty) > MAX_COMPONENTS {
            self.error(
                Code::Limit,
                span,
                format!("an array may hold at most {MAX_COMPONENTS} scalars"),
            );
            return Type::Error;
        }
        ty
    }

    /// The length, and whether a specialisation constant gives it.
    fn array_length(&mut self, dimension: &ast::ArrayDimension) -> Option<(Length, bool)> {
        let Some(size) = &dimension.size else { return Some((Length::Implicit, false)) };
        let value = self.expr(size);
        let mut length = self.integer_value(value, "an array's size")?;
        let is_specialized = self.check_specialized(value);
        if is_specialized && !matches!(size.kind, ast::ExprKind::Name(_)) {
            // What the default values give need not be what the application will.
            length = length.clamp(1, MAX_COMPONENTS as i128);
        }
        if matches!(size.kind, ast::ExprKind::Comma(..)) {
            self.require(Feature::SequenceAsArraySize, self.span(size.range));
        }
        if length < 1 {
            self.error(
                Code::ArraySize,
                self.span(size.range),
                format!("an array's size must be at least 1, not {length}"),
            );
            return None;
        }
        Some((Length::Fixed(length.try_into().unwrap_or(u32::MAX)), is_specialized))
    }
}
