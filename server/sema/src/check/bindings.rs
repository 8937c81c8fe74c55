//! The layout of uniforms and buffers: bindings, atomic counters and image formats.

use std::collections::BTreeMap;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{self as facts, Feature, Handle, SamplerKind};

use super::Checker;
use crate::hir::{Layout, LayoutEntry, Qualifiers, Storage, Type, Variable, VariableId};
use crate::limits;
use crate::memory::uniform_location_count;

const COUNTER_SIZE: u32 = 4;

/// The atomic counters of one binding.
#[derive(Default)]
pub(super) struct Counters {
    next_offset: u32,
    /// From each start to its end.
    taken: BTreeMap<u32, u32>,
}

impl Checker<'_> {
    pub(super) fn check_binding(&mut self, id: VariableId) {
        let variable = self.module[id].clone();
        let element = self.module.types.innermost(variable.ty);
        let is_block = self.module.block_of(id).is_some();
        let is_counter = element == Type::Handle(Handle::AtomicUint);
        let is_subpass =
            matches!(element, Type::Sampler(it) if it.kind == SamplerKind::SubpassInput);
        let layout = &variable.qualifiers.layout;
        let is_bound = (is_block || self.module.types.contains_opaque(element))
            && !layout.has("push_constant")
            && !layout.has("shaderRecordEXT");
        if element == Type::Error {
            return;
        }
        for entry in layout.entries() {
            let only_for = match entry.name {
                "binding" | "set" if !is_bound => "opaque uniforms and blocks in memory",
                "offset" if !is_counter => "atomic counters and members of blocks",
                "location" if is_counter => "uniforms other than atomic counters",
                "input_attachment_index" if !is_subpass => "subpass inputs",
                "bindless_sampler" | "bound_sampler" | "bindless_image" | "bound_image"
                    if !element.is_opaque() =>
                {
                    "samplers and images"
                }
                _ => {
                    self.check_uniform_limit(&variable, is_block, *entry);
                    continue;
                }
            };
            self.error(
                Code::Layout,
                entry.span,
                format!("`{}` is only for {only_for}", entry.name),
            );
        }
        if is_subpass && !layout.has("input_attachment_index") {
            self.error(
                Code::Layout,
                variable.span,
                "a subpass input needs `layout(input_attachment_index = …)`",
            );
        }
        if is_counter {
            self.place_counter(id);
        } else if is_bound
            && !layout.has("binding")
            && !layout.has("buffer_reference")
            && !self.in_host
            && !self.has(Feature::LooseUniforms)
        {
            self.pedantic(Diagnostic::error(
                Code::Layout,
                variable.span,
                "in Vulkan, this needs `layout(binding = …)`",
            ));
        }
    }

    fn check_uniform_limit(&mut self, variable: &Variable, is_block: bool, entry: LayoutEntry) {
        let types = &self.module.types;
        let element = types.innermost(variable.ty);
        let (limit, count) = match entry.name {
            _ if self.is_vulkan() => return,
            "location" if matches!(element, Type::Subroutine(_)) => {
                ("MAX_SUBROUTINE_UNIFORM_LOCATIONS", types.element_count(variable.ty))
            }
            "location" => ("MAX_UNIFORM_LOCATIONS", uniform_location_count(types, variable.ty)),
            "binding" if element == Type::Handle(Handle::AtomicUint) => {
                ("gl_MaxAtomicCounterBindings", 1)
            }
            "binding" => {
                let limit = match variable.storage {
                    Storage::Buffer => "MAX_SHADER_STORAGE_BUFFER_BINDINGS",
                    _ if is_block => "MAX_UNIFORM_BUFFER_BINDINGS",
                    _ if element.is_image() => "gl_MaxImageUnits",
                    _ => "gl_MaxCombinedTextureImageUnits",
                };
                (limit, types.element_count(variable.ty))
            }
            _ => return,
        };
        let last = u64::from(entry.value.unwrap_or(0)) + u64::from(count.max(1)) - 1;
        self.check_at_most(
            entry.name,
            last,
            u64::from(limits::implementation(limit)) - 1,
            entry.span,
        );
    }

    pub(super) fn set_counter_offset(&mut self, layout: &Layout) {
        if let (Some(binding), Some(offset)) = (layout.value("binding"), layout.value("offset")) {
            self.defaults.counters.entry(binding).or_default().next_offset = offset;
        }
    }

    /// Gives a counter the offset that it has by default.
    fn place_counter(&mut self, id: VariableId) {
        let Variable { ty, span, ref qualifiers, .. } = self.module[id];
        let Some(binding) = qualifiers.layout.value("binding") else {
            return self.error(Code::Layout, span, "an atomic counter needs `layout(binding = …)`");
        };
        let counters = self.defaults.counters.entry(binding).or_default();
        let start = qualifiers.layout.value("offset").unwrap_or(counters.next_offset);
        let end =
            start.saturating_add(self.module.types.element_count(ty).saturating_mul(COUNTER_SIZE));
        let overlaps = counters
            .taken
            .range(..end)
            .next_back()
            .is_some_and(|(_, &other_end)| other_end > start);
        counters.taken.insert(start, end);
        counters.next_offset = end;
        let offset = LayoutEntry { name: "offset", group: "offset", value: Some(start), span };
        self.module.variables[id].qualifiers.layout.set(offset);
        if start % COUNTER_SIZE != 0 {
            self.error(
                Code::Layout,
                span,
                format!(
                    "an atomic counter's offset must be a multiple of {COUNTER_SIZE}, not {start}"
                ),
            );
        } else if overlaps {
            self.error(
                Code::Layout,
                span,
                format!(
                    "another atomic counter already lies at offset {start} of binding {binding}"
                ),
            );
        } else if self.module.types.is_unsized(ty) {
            self.error(Code::ArraySize, span, "an array of atomic counters needs a size");
        }
    }

    /// The format and the memory qualifiers of what may be an image.
    pub(super) fn check_image_qualifiers(
        &mut self,
        qualifiers: &Qualifiers,
        ty: Type,
        span: Span,
        needs_format: bool,
    ) {
        let format_of =
            |entry: &LayoutEntry| Some((*entry, facts::layout_name(entry.name)?.image_format?));
        let format = qualifiers.layout.entries().iter().find_map(format_of);
        let image = match self.module.types.innermost(ty) {
            Type::Sampler(image) if image.kind == SamplerKind::Image => image,
            Type::Error => return,
            _ => {
                if let Some((entry, _)) = format {
                    self.error(
                        Code::Layout,
                        entry.span,
                        format!("`{}` is only for images", entry.name),
                    );
                }
                return;
            }
        };
        let memory = qualifiers.memory;
        match format {
            Some((entry, scalar)) if scalar != image.scalar => {
                self.error(
                    Code::Layout,
                    entry.span,
                    format!("the format `{}` does not fit `{image}`", entry.name),
                );
            }
            Some((entry, _))
                if self.is_es()
                    && !(memory.readonly || memory.writeonly || entry.name.starts_with("r32")) =>
            {
                self.error(
                    Code::Qualifier,
                    span,
                    format!(
                        "in GLSL ES, an `{}` image must be `readonly` or `writeonly`",
                        entry.name
                    ),
                );
            }
            None if needs_format && self.is_es() => {
                self.error(Code::Layout, span, "an image needs a format, such as `layout(rgba8)`")
            }
            None if needs_format
                && !memory.writeonly
                && !self.has(Feature::FormatlessImageLoads) =>
            {
                self.error(
                    Code::Layout,
                    span,
                    "an image that is not `writeonly` needs a format, such as `layout(rgba8)`",
                );
            }
            _ => {}
        }
    }
}
