//! Interface blocks.

use glsl_lens_base::{Code, Span};
use glsl_lens_facts::{Feature, Stage, Subject};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::layout::interface_of;
use super::qualifiers::{Kind, Written};
use super::scope::Meaning;
use crate::hir::{
    Access, Definition, Layout, LayoutEntry, Qualifiers, Storage, Struct, StructId, Type, Variable,
};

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
        let member_names = self.set_fields(id, fields);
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
            for (index, name) in (0..).zip(member_names) {
                self.declare(name, Meaning::Member(variable, index));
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
        if storage != Storage::In {
            self.refuse_nonuniform(written, "this block");
        }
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
        if let Some(entry) =
            layout.entry("hitobjectshaderrecordext").filter(|_| !layout.has("buffer_reference"))
        {
            self.error(
                Code::Layout,
                entry.span,
                format!("`{entry}` needs `buffer_reference` beside it"),
            );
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
            entries: vec![LayoutEntry { name, group, value: None, span: self.span(TokenRef(0)) }],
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
        let is_other =
            |it: &(StructId, &Struct)| it.0 != id && it.1.qualifiers.layout.has("push_constant");
        if self.module.types.structs.iter().any(|it| is_other(&it)) {
            self.error(Code::Layout, entry.span, "a stage can have only one `push_constant` block");
        } else if variable.ty.is_array() {
            self.error(Code::Layout, entry.span, "a `push_constant` block cannot be an array");
        }
    }
}
