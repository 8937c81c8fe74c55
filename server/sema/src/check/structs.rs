//! Definitions of structs, and the members of structs and blocks.

use glsl_lens_base::{Code, Span};
use glsl_lens_facts::{Feature, Handle, SamplerKind};
use glsl_lens_syntax::ast::{self, TokenRef};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Checker;
use super::qualifiers::{Kind, Written};
use super::scope::Meaning;
use crate::hir::{Access, Definition, Field, Qualifiers, Struct, StructId, Type};
use crate::limits::{MAX_NESTED_MEMBERS, MAX_TYPE_DEPTH};

/// The opaque types that no struct may hold.
fn stands_alone(ty: Type) -> bool {
    match ty {
        Type::Handle(Handle::AtomicUint | Handle::AccelerationStructure) => true,
        Type::Sampler(sampler) => sampler.kind == SamplerKind::Attachment,
        _ => ty.is_ray_state(),
    }
}

impl Checker<'_> {
    pub(super) fn struct_definition(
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
