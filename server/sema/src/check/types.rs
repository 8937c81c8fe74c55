//! Types as they are written: names, array dimensions and structs.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, Feature, Handle, KeywordKind, SamplerKind};
use glsl_lens_syntax::ast::{self, TokenRef};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Checker;
use super::names::Wanted;
use super::qualifiers::{Kind, Written};
use super::scope::Meaning;
use crate::hir::{
    Access, ArrayType, Definition, Field, Length, Qualifiers, Struct, StructId, Type,
};
use crate::limits::{MAX_COMPONENTS, MAX_NESTED_MEMBERS, MAX_TYPE_DEPTH};

/// The opaque types that no struct may hold.
fn stands_alone(ty: Type) -> bool {
    match ty {
        Type::Handle(Handle::AtomicUint | Handle::AccelerationStructure) => true,
        Type::Sampler(sampler) => sampler.kind == SamplerKind::Attachment,
        _ => ty.is_ray_state(),
    }
}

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

    fn struct_definition(
        &mut self,
        name: Option<TokenRef>,
        members: &[ast::Member],
        spec: &ast::TypeSpec,
    ) -> Type {
        let span = self.span(name.unwrap_or(TokenRef(spec.range.start)));
        if name.is_none() {
            self.require(Feature::NamelessStructs, span);
        }
        let mut fields: Vec<(TokenRef, Field)> = Vec::new();
        for member in members {
            let written = self.read_qualifiers(&member.ty.qualifiers);
            let mut allowed = vec![Kind::Precision, Kind::Precise];
            if self.has(Feature::BindlessHandles) {
                allowed.extend([Kind::Layout, Kind::Memory]);
            }
            self.allow_only(&written, &allowed, "a member of a struct");
            if matches!(member.ty.spec.name, ast::TypeName::Struct { .. }) {
                self.require(
                    Feature::NestedStructDefinitions,
                    self.span(TokenRef(member.ty.spec.range.start)),
                );
            }
            let base = self.type_spec(&member.ty.spec);
            for declarator in &member.declarators {
                let mut field = self.field(declarator, base, &written);
                if self.module.types.is_unsized(field.ty) {
                    self.error(
                        Code::ArraySize,
                        field.span,
                        format!("the member `{}` needs a size", field.name),
                    );
                    field.ty = Type::Error;
                }
                self.check_image_qualifiers(
                    &field.qualifiers,
                    field.ty,
                    field.span,
                    self.has(Feature::BindlessHandles),
                );
                let element = self.module.types.innermost(field.ty);
                if stands_alone(element) {
                    let message =
                        format!("a struct cannot hold the type `{}`", self.name_of(element));
                    self.error(Code::Declaration, field.span, message);
                    field.ty = Type::Error;
                }
                fields.push((declarator.name, field));
            }
        }
        let id = self.new_struct(
            name.map_or("", |name| self.text(name)),
            span,
            self.index(TokenRef(spec.range.end)),
        );
        self.set_fields(id, fields);
        if let Some(name) = name {
            self.declare(name, Meaning::Struct(id));
            self.refer(name, Definition::Struct(id), Access::Declare);
        }
        Type::Struct(id)
    }

    pub(super) fn new_struct(&mut self, name: &str, span: Span, visible_from: u32) -> StructId {
        self.module.types.structs.alloc(Struct {
            name: name.into(),
            fields: Vec::new(),
            block: None,
            qualifiers: Qualifiers::default(),
            is_builtin: false,
            span,
            visible: visible_from..u32::MAX,
        })
    }

    /// One member of a struct or a block, with the rules that both share.
    pub(super) fn field(
        &mut self,
        declarator: &ast::Declarator,
        base: Type,
        written: &Written<'_>,
    ) -> Field {
        let span = self.span(declarator.name);
        let mut ty = self.with_dimensions(base, &declarator.dimensions);
        if ty == Type::Void {
            self.error(Code::Declaration, span, "a member cannot be `void`");
            ty = Type::Error;
        }
        if let Some(initializer) = &declarator.initializer {
            self.error(
                Code::Declaration,
                self.span(initializer.range),
                "a member cannot have an initialiser",
            );
        }
        self.refuse_nonuniform(written, "a member");
        let precision = self.precision_of(written, ty, span);
        Field::new(
            self.text(declarator.name),
            ty,
            Qualifiers { precision, ..written.qualifiers.clone() },
            span,
        )
    }

    /// Returns the names of those that it kept: one that repeats a name is dropped.
    pub(super) fn set_fields(
        &mut self,
        id: StructId,
        fields: Vec<(TokenRef, Field)>,
    ) -> Vec<TokenRef> {
        let mut kept: Vec<TokenRef> = Vec::with_capacity(fields.len());
        let mut names: FxHashMap<SmolStr, Span> = FxHashMap::default();
        let (mut depth, mut members) = (1, 0_usize);
        for (name, mut field) in fields {
            if !self.module[id].is_builtin {
                self.check_not_reserved(name);
            }
            if let Some(first) = names.insert(field.name.clone(), field.span) {
                self.report_redefinition(
                    field.span,
                    format!("there are two members named `{}`", field.name),
                    Some(first),
                );
                continue;
            }
            let (own_depth, own_members) = match self.module.types.innermost(field.ty) {
                Type::Struct(inner) => self.struct_sizes.get(&inner).copied().unwrap_or_default(),
                _ => (0, 0),
            };
            if own_depth >= MAX_TYPE_DEPTH
                || (own_members > 0 && members + own_members > MAX_NESTED_MEMBERS)
            {
                let message = format!(
                    "structs may nest {MAX_TYPE_DEPTH} deep, with {MAX_NESTED_MEMBERS} members in all"
                );
                self.error(Code::Limit, field.span, message);
                field.ty = Type::Error;
            } else {
                (depth, members) = (depth.max(own_depth + 1), members + own_members + 1);
            }
            let index = self.module[id].fields.len() as u32;
            self.refer(name, Definition::Field(id, index), Access::Declare);
            self.module.types.structs[id].fields.push(field);
            kept.push(name);
        }
        self.struct_sizes.insert(id, (depth, members));
        kept
    }
}
