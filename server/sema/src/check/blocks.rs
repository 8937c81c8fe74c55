//! Interface blocks.

use glsl_lens_base::{Code, Span};
use glsl_lens_facts::{Feature, Handle, Stage, Subject};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::layout::interface_of;
use super::qualifiers::{Kind, Written};
use super::scope::Meaning;
use crate::hir::{
    Access, Definition, Field, Layout, Length, Qualifiers, Storage, StructId, Type, Variable,
};
use crate::memory::{self, Packing};

impl Checker<'_> {
    pub(super) fn interface_block(&mut self, block: &ast::InterfaceBlock) {
        let written = self.read_qualifiers(&block.qualifiers);
        let (name, span) = (self.text(block.name), self.span(block.name));
        let Some(storage) = self.block_storage(&written, span) else {
            let declarators = block.members.iter().flat_map(|member| &member.declarators);
            for declarator in declarators.chain(&block.instance) {
                self.assume_declared(declarator.name.into());
            }
            return;
        };
        let qualifiers = self.block_qualifiers(&written, storage, name);
        let is_reference = qualifiers.layout.has("buffer_reference");
        let id = match is_reference {
            true => self.reference_type(block.name),
            false => self.new_struct(name, span, self.index(block.name)),
        };
        let fields = self.block_members(block, storage, &qualifiers);
        let definition = &mut self.module.types.structs[id];
        (definition.block, definition.qualifiers) = (Some(storage), qualifiers.clone());
        if name.starts_with("gl_") && self.redeclare_builtin_block(block, id, &fields) {
            return;
        }
        let member_names: Vec<TokenRef> = fields.iter().map(|(name, _)| *name).collect();
        self.set_fields(id, fields);
        self.check_member_offsets(id);
        self.refer(block.name, Definition::Struct(id), Access::Declare);
        if !is_reference {
            self.declare(block.name, Meaning::BlockName(id));
        } else if block.instance.is_none() {
            return;
        }

        let mut variable = self.block_instance(block, id, storage);
        variable.qualifiers = qualifiers;
        variable.qualifiers.patch |= self.module[id].fields.iter().all(|it| it.qualifiers.patch);
        self.check_block_instance(&mut variable, id);
        let variable = self.module.variables.alloc(variable);
        if let Some(instance) = &block.instance {
            self.declare(instance.name, Meaning::Variable(variable));
            self.refer(instance.name, Definition::Variable(variable), Access::Declare);
        } else {
            for name in member_names {
                let index = self.module[id]
                    .fields
                    .iter()
                    .position(|it| it.span == self.span(name) && it.name == self.text(name));
                if let Some(index) = index {
                    self.declare(name, Meaning::Member(variable, index as u32));
                }
            }
        }
        self.add_global(variable);
    }

    pub(super) fn block_instance(
        &mut self,
        block: &ast::InterfaceBlock,
        id: StructId,
        storage: Storage,
    ) -> Variable {
        let mut variable = Variable::new("", Type::Struct(id), storage, self.span(block.name));
        variable.visible.start = self.index(block.name);
        if let Some(instance) = &block.instance {
            variable.ty = self.with_dimensions(variable.ty, &instance.dimensions);
            (variable.name, variable.span) =
                (self.text(instance.name).into(), self.span(instance.name));
        }
        variable
    }

    fn block_storage(&mut self, written: &Written<'_>, span: Span) -> Option<Storage> {
        if !self.scopes.is_global() {
            self.error(Code::Declaration, span, "a block belongs outside functions");
            return None;
        }
        let word = written
            .word(Kind::Storage)
            .filter(|it| !matches!(it.text, "attribute" | "varying" | "inout"));
        let Some(storage) = word.and(self.written_storage(written)) else {
            if !self.unit.incomplete {
                self.error(
                    Code::Declaration,
                    span,
                    "a block must be `in`, `out`, `uniform` or `buffer`",
                );
            }
            return None;
        };
        match storage {
            Storage::In | Storage::Out if self.meets_application(storage) => {
                self.error(
                    Code::Declaration,
                    span,
                    format!("{} cannot be a block", self.interface_noun(storage)),
                );
            }
            Storage::In | Storage::Out => {
                _ = self.require(Feature::StageBlocks, span)
                    && self.check_stage_has_interface(storage, span)
            }
            Storage::Uniform => _ = self.require(Feature::UniformBlocks, span),
            Storage::Shared => _ = self.require(Feature::SharedBlocks, span),
            _ => {}
        }
        Some(storage)
    }

    fn block_qualifiers(
        &mut self,
        written: &Written<'_>,
        storage: Storage,
        name: &str,
    ) -> Qualifiers {
        let mut allowed = vec![Kind::Storage, Kind::Layout];
        match storage {
            Storage::Buffer | Storage::Shared => allowed.push(Kind::Memory),
            Storage::Uniform if self.has(Feature::UniformMemoryQualifiers) => {
                allowed.push(Kind::Memory)
            }
            Storage::In | Storage::Out => allowed.push(Kind::Auxiliary),
            _ => {}
        }
        if written.qualifiers.per_vertex || (storage.is_stage_interface() && !self.options.strict) {
            allowed.extend([Kind::Interpolation, Kind::Invariant]);
        }
        self.allow_only(written, &allowed, "a block");
        if let Some(word) = written
            .word(Kind::Auxiliary)
            .filter(|_| written.qualifiers.sampling.is_some() && self.options.strict)
        {
            self.refuse(word, "a block");
        }
        self.check_interface_qualifiers(written, storage);

        let mut qualifiers = written.qualifiers.clone();
        let layout = &mut qualifiers.layout;
        let place = interface_of(storage).map(|it| (it, Subject::Block)).ok_or(storage.noun());
        self.place_layout(layout, place, name);
        let is_push_constant = layout.has("push_constant");
        match storage {
            Storage::Uniform if !is_push_constant => {
                layout.inherit(&self.defaults.uniform, |_| true)
            }
            Storage::Buffer => layout.inherit(&self.defaults.buffer, |_| true),
            Storage::Out => layout.inherit(&self.defaults.output, |_| true),
            _ => {}
        }
        if let Some(entry) =
            layout.entry("std430").filter(|_| storage == Storage::Uniform && !is_push_constant)
        {
            self.require(Feature::Std430Uniforms, entry.span);
        }
        if self.is_vulkan()
            && matches!(storage, Storage::Uniform | Storage::Buffer | Storage::Shared)
        {
            let packing =
                if storage == Storage::Uniform && !is_push_constant { "std140" } else { "std430" };
            layout.inherit(&self.implied_layout(packing), |_| true);
        }
        if let Some(entry) = layout
            .entry("buffer_reference_align")
            .filter(|it| !it.value.is_some_and(u32::is_power_of_two))
        {
            self.error(Code::Layout, entry.span, "`buffer_reference_align` must be a power of two");
        }
        qualifiers
    }

    fn implied_layout(&self, name: &'static str) -> Layout {
        let group = glsl_lens_facts::layout_name(name).and_then(|it| it.group).unwrap_or(name);
        Layout {
            entries: vec![crate::hir::LayoutEntry {
                name,
                group,
                value: None,
                span: self.span(TokenRef(0)),
            }],
        }
    }

    /// The type that a `buffer_reference` block names. It exists before its members, which may use it.
    pub(super) fn reference_type(&mut self, name: TokenRef) -> StructId {
        match self.scopes.meaning(self.symbol(name)) {
            Some(Meaning::Reference(id)) if self.module[id].fields.is_empty() => id,
            _ => {
                let id = self.new_struct(self.text(name), self.span(name), self.index(name));
                self.declare(name, Meaning::Reference(id));
                id
            }
        }
    }

    fn block_members(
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
        if self.module.types.contains_scalar(field.ty, |it| it == glsl_lens_facts::Scalar::Bool) {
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
        } else if storage == Storage::Buffer && is_last {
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

    fn check_block_instance(&mut self, variable: &mut Variable, id: StructId) {
        self.check_array_is_sized(variable);
        let is_arrayed = super::is_arrayed(self.dialect.stage, variable);
        let is_sized_later = is_arrayed || self.dialect.stage.is_none() || self.is_vulkan();
        if self.module.types.is_unsized(variable.ty) && !is_sized_later {
            self.error(Code::ArraySize, variable.span, "an array of blocks needs a size");
        } else if !variable.name.is_empty()
            && variable.storage == Storage::Uniform
            && self.has(Feature::UniformBlocks)
        {
            self.require(Feature::BlockInstances, variable.span);
        }
        let has_interface = self
            .dialect
            .stage
            .is_some_and(|stage| stage <= Stage::Geometry || stage == Stage::Mesh);
        if variable.storage.is_stage_interface() && has_interface {
            self.check_is_array_if_arrayed(variable);
        }
        let own_dimensions = self.module.types.dimensions(variable.ty).count();
        if self.is_es() && own_dimensions > 1 + usize::from(is_arrayed) {
            self.error(
                Code::Declaration,
                variable.span,
                "GLSL ES has no arrays of arrays of blocks",
            );
        }
        let Some(entry) = variable.qualifiers.layout.entry("push_constant") else { return };
        let is_other = |it: &(StructId, &crate::hir::Struct)| {
            it.0 != id && it.1.qualifiers.layout.has("push_constant")
        };
        if self.module.types.structs.iter().any(|it| is_other(&it)) {
            self.error(Code::Layout, entry.span, "a stage can have only one `push_constant` block");
        } else if variable.ty.is_array() {
            self.error(Code::Layout, entry.span, "a `push_constant` block cannot be an array");
        }
    }

    fn check_member_offsets(&mut self, id: StructId) {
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
