//! The members of interface blocks.

use glsl_lens_base::{Code, Span};
use glsl_lens_facts::{Feature, Handle, Scalar, Subject};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::layout::interface_of;
use super::qualifiers::{Kind, Written};
use crate::hir::{Field, Length, Qualifiers, Storage, StructId, Type};
use crate::memory::{self, Packing};

impl Checker<'_> {
    pub(super) fn block_members(
        &mut self,
        block: &ast::InterfaceBlock,
        storage: Storage,
        outer: &Qualifiers,
    ) -> Vec<(TokenRef, Field)> {
        let mut fields: Vec<(TokenRef, Field)> = Vec::new();
        for member in &block.members {
            let mut written = self.read_qualifiers(&member.ty.qualifiers);
            let first_word = self.span(TokenRef(member.ty.spec.range.start));
            if matches!(member.ty.spec.name, ast::TypeName::Struct { .. }) {
                self.error(
                    Code::Declaration,
                    first_word,
                    "a struct cannot be defined inside a block",
                );
            }
            let base = self.type_spec(&member.ty.spec);
            self.check_member_qualifiers(&mut written, storage, base, outer);
            for declarator in &member.declarators {
                let mut field = self.field(declarator, base, &written);
                inherit(&mut field.qualifiers, outer);
                let keyword = written
                    .words
                    .iter()
                    .find(|it| it.kind > Kind::Interpolation && it.kind != Kind::Layout);
                self.check_member_type(&field, storage, keyword.map_or(first_word, |it| it.span));
                fields.push((declarator.name, field));
            }
        }
        let last = fields.len().saturating_sub(1);
        for (index, (_, field)) in fields.iter_mut().enumerate() {
            self.size_member(field, storage, index == last);
        }
        if storage.is_stage_interface() {
            self.assign_member_locations(&mut fields, &outer.layout);
        }
        fields
    }

    fn check_member_qualifiers(
        &mut self,
        written: &mut Written<'_>,
        storage: Storage,
        ty: Type,
        outer: &Qualifiers,
    ) {
        let is_image = self.module.types.innermost(ty).is_image();
        let mut allowed = vec![Kind::Storage, Kind::Layout, Kind::Precision, Kind::Precise];
        if storage.is_stage_interface() {
            allowed.extend([Kind::Interpolation, Kind::Auxiliary, Kind::Invariant]);
            self.check_interface_qualifiers(written, storage);
        }
        if matches!(storage, Storage::Buffer | Storage::Shared)
            || is_image
            || (storage == Storage::Uniform && self.has(Feature::UniformMemoryQualifiers))
        {
            allowed.push(Kind::Memory);
        }
        self.allow_only(written, &allowed, "a member of this block");
        if let Some(word) = written.word(Kind::Storage)
            && (self.written_storage(written) != Some(storage)
                || matches!(word.text, "attribute" | "varying" | "inout"))
        {
            self.refuse(word, &format!("a member of a block that is {}", storage.noun()));
        }
        let layout = &mut written.qualifiers.layout;
        if !is_image {
            let place = interface_of(storage).map(|it| (it, Subject::Member)).ok_or(storage.noun());
            self.place_layout(layout, place, "");
        }
        for entry in ["stream", "xfb_buffer"].iter().filter_map(|name| layout.entry(name)) {
            let of_block = outer.layout.value(entry.name).unwrap_or(0);
            if entry.value != Some(of_block) {
                self.error(
                    Code::Layout,
                    entry.span,
                    format!("a member's `{}` must be its block's, which is {of_block}", entry.name),
                );
            }
        }
    }

    fn check_member_type(&mut self, field: &Field, storage: Storage, keyword: Span) {
        if !self.check_storable(field.ty, storage, field.span) {
            return;
        }
        let is_bindless = self.has(Feature::BindlessHandles);
        let is_forbidden =
            |ty: Type| ty.is_opaque() && (!is_bindless || ty == Type::Handle(Handle::AtomicUint));
        if self.module.types.contains(field.ty, &is_forbidden) {
            let message =
                format!("`{}` is opaque, so it cannot be in a block", self.name_of(field.ty));
            return self.error(Code::Declaration, field.span, message);
        }
        self.check_image_qualifiers(
            &field.qualifiers,
            field.ty,
            field.span,
            storage == Storage::Uniform,
        );
        if !storage.is_stage_interface() || field.name.starts_with("gl_") {
            return;
        }
        if self.module.types.contains_scalar(field.ty, |it| it == Scalar::Bool) {
            return self.error(
                Code::Declaration,
                field.span,
                format!("{} cannot be or hold a `bool`", self.interface_noun(storage)),
            );
        }
        self.check_flat(field.ty, storage, &field.qualifiers, field.span, keyword);
    }

    fn size_member(&mut self, field: &mut Field, storage: Storage, is_last: bool) {
        let Some(array) =
            self.module.types.array(field.ty).filter(|_| self.module.types.is_unsized(field.ty))
        else {
            return;
        };
        let fault = if self.module.types.is_unsized(array.element) {
            "only the outermost dimension of an array may lack a size"
        } else if is_last
            && (storage == Storage::Buffer
                || storage == Storage::Uniform && self.has(Feature::RuntimeUniformArrays))
        {
            field.ty = self.module.types.array_of(array.element, Length::Runtime);
            return;
        } else if self.has(Feature::UnsizedArrays) || field.name.starts_with("gl_") {
            return;
        } else {
            "this member needs a size: only the last member of a buffer block may lack one"
        };
        self.error(Code::ArraySize, field.span, fault);
        field.ty = Type::Error;
    }

    pub(super) fn check_member_offsets(&mut self, id: StructId) {
        let block = &self.module[id];
        let (packing, row_major) = (Packing::of(block), block.qualifiers.layout.has("row_major"));
        let is_standard =
            ["std140", "std430", "scalar"].iter().any(|name| block.qualifiers.layout.has(name));
        let mut faults: Vec<(Span, String)> = Vec::new();
        let mut taken: Vec<(u32, u32)> = Vec::new();
        for (field, placed) in block.fields.iter().zip(memory::place_fields(
            &self.module.types,
            id,
            packing,
            row_major,
        )) {
            let (start, end) = (placed.offset, placed.offset.saturating_add(placed.layout.size));
            for entry in
                ["offset", "align"].iter().filter_map(|name| field.qualifiers.layout.entry(name))
            {
                let value = entry.value.unwrap_or_default();
                // Vulkan lets members lie in any order, and vectors on their component's alignment.
                let (align, is_behind) = match self.is_vulkan() {
                    true => (
                        field
                            .ty
                            .numeric()
                            .filter(|it| it.is_vector())
                            .map_or(placed.layout.align, |it| it.scalar.bits() / 8),
                        taken.iter().any(|&(from, to)| from < end && start < to),
                    ),
                    false => (placed.layout.align, taken.last().is_some_and(|last| value < last.1)),
                };
                faults.extend(
                    match entry.name {
                        _ if !is_standard => Some(format!(
                            "`{}` needs a block that is `std140` or `std430`",
                            entry.name
                        )),
                        "align" => (!value.is_power_of_two())
                            .then(|| "`align` must be a power of two".to_owned()),
                        _ if value % align != 0 => Some(format!(
                            "the offset of a `{}` must be a multiple of {align}",
                            self.name_of(field.ty)
                        )),
                        _ => is_behind.then(|| {
                            format!("offset {value} lies before the end of an earlier member")
                        }),
                    }
                    .map(|message| (entry.span, message)),
                );
            }
            taken.push((start, end));
        }
        for (span, message) in faults {
            self.error(Code::Layout, span, message);
        }
    }
}

fn inherit(member: &mut Qualifiers, block: &Qualifiers) {
    member.invariant |= block.invariant;
    member.patch |= block.patch;
    member.per_primitive |= block.per_primitive;
    member.per_vertex |= block.per_vertex;
    member.interpolation = member.interpolation.or(block.interpolation);
    member.sampling = member.sampling.or(block.sampling);
    member.memory = member.memory.union(block.memory);
    let is_inherited = |name: &str| {
        matches!(name, "row_major" | "column_major" | "align" | "stream" | "xfb_buffer")
    };
    member.layout.inherit(&block.layout, |entry| is_inherited(entry.name));
}
