//! `location`, `component` and `index` on inputs and outputs.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Numeric, Stage, Target};
use glsl_lens_syntax::ast::TokenRef;
use rustc_hash::FxHashMap;

use super::Checker;
use super::arrayed::is_arrayed;
use crate::hir::{
    Field, Interpolation, Layout, LayoutEntry, Module, Qualifiers, Storage, Type, VariableId,
};

use crate::limits::MAX_DIAGNOSTICS;
use crate::memory::location_count;

/// No implementation has this many, so a variable that needs more is not laid out in full.
const MAX_LOCATIONS: u32 = 4096;

/// What one input or output puts in one location.
pub(crate) struct Slot<'a> {
    pub(crate) location: u32,
    /// One bit for each component.
    pub(crate) components: u8,
    /// The variable or block member that it is a part of.
    pub(crate) name: &'a str,
    pub(crate) ty: Type,
    pub(crate) qualifiers: &'a Qualifiers,
    pub(crate) span: Span,
    /// Whether that variable or member starts here.
    pub(crate) is_first: bool,
}

/// The locations that a variable or a block takes, if it says where.
pub(crate) fn interface_slots(module: &Module, id: VariableId) -> Vec<Slot<'_>> {
    let (variable, types, stage) = (&module[id], &module.types, module.dialect.stage);
    let per_vertex = types.array(variable.ty).filter(|_| is_arrayed(stage, variable));
    let ty = per_vertex.map_or(variable.ty, |array| array.element);
    let parts: Vec<(&str, Type, &Qualifiers, Span)> = match module.block_of(id) {
        Some(block) => module[block]
            .fields
            .iter()
            .map(|it| (&*it.name, it.ty, &it.qualifiers, it.span))
            .collect(),
        None => vec![(&variable.name, ty, &variable.qualifiers, variable.span)],
    };
    let copies = if module.block_of(id).is_some() { types.element_count(ty) } else { 1 };
    let stride = location_count(types, types.innermost(ty));
    let is_vertex_input = stage == Some(Stage::Vertex) && variable.storage == Storage::In;
    let mut slots: Vec<Slot<'_>> = Vec::new();
    for (copy, &(name, ty, qualifiers, span)) in
        (0..copies.min(MAX_LOCATIONS)).flat_map(|copy| parts.iter().map(move |it| (copy, it)))
    {
        let Some(start) = qualifiers.layout.value("location") else { continue };
        let start = start.saturating_add(copy.saturating_mul(stride));
        let masks = column_masks(
            types.innermost(ty).numeric(),
            qualifiers.layout.value("component").unwrap_or(0),
            is_vertex_input,
        );
        let count = match types.innermost(ty).numeric().filter(|_| is_vertex_input) {
            Some(numeric) => types.element_count(ty).saturating_mul(numeric.columns.into()),
            None => location_count(types, ty),
        };
        let room = MAX_LOCATIONS.saturating_sub(slots.len() as u32);
        slots.extend((0..count.min(room)).zip(masks.into_iter().cycle()).map(
            |(offset, components)| Slot {
                location: start.saturating_add(offset),
                components,
                name,
                ty,
                qualifiers,
                span,
                is_first: offset == 0,
            },
        ));
    }
    slots
}

/// The components that one column takes in each of its locations.
fn column_masks(numeric: Option<Numeric>, first_component: u32, one_location: bool) -> Vec<u8> {
    let width = numeric.map_or(4, |it| u32::from(it.rows) * it.scalar.bits().div_ceil(32));
    let mask = ((1_u32 << width) - 1) << first_component.min(3);
    match (mask & 0xf, mask >> 4) {
        (low, high) if width > 4 && !one_location => vec![low as u8, high as u8],
        (low, _) => vec![low as u8],
    }
}

impl Checker<'_> {
    /// Members without a location follow the one before.
    pub(super) fn assign_member_locations(
        &mut self,
        fields: &mut [(TokenRef, Field)],
        block: &Layout,
    ) {
        let mut next: Option<LayoutEntry> = block.entry("location").copied();
        let has_own = |(_, field): &(TokenRef, Field)| field.qualifiers.layout.has("location");
        if next.is_none()
            && fields.iter().any(has_own)
            && let Some((_, field)) = fields.iter().find(|it| !has_own(it))
        {
            let message = format!(
                "`{}` needs a `location`: either the block or all of its members must have one",
                field.name
            );
            return self.error(Code::Layout, field.span, message);
        }
        for (_, field) in fields {
            let layout = &mut field.qualifiers.layout;
            if let Some(entry) = layout.entry("location").copied().or(next) {
                layout.set(entry);
                let after = entry
                    .value
                    .map(|it| it.saturating_add(location_count(&self.module.types, field.ty)));
                next = Some(LayoutEntry { value: after, ..entry });
            }
            self.check_component(&field.qualifiers.layout, field.ty);
        }
    }

    pub(super) fn check_location(&mut self, id: VariableId) {
        let variable = self.module[id].clone();
        let layout = &variable.qualifiers.layout;
        self.check_component(layout, variable.ty);
        if let Some(index) = layout.entry("index") {
            if !layout.has("location") {
                self.error(Code::Layout, index.span, "`index` needs a `location` beside it");
            }
            self.check_at_most("index", index.value.unwrap_or(0).into(), 1, index.span);
        }
        let block = self.module.block_of(id).map(|block| &self.module[block]);
        let by_member = block.and_then(|it| {
            it.fields.iter().find_map(|it| it.qualifiers.layout.entry("location").copied())
        });
        let own_dimensions = self.module.types.dimensions(variable.ty).count();
        let is_array_of_blocks =
            own_dimensions > usize::from(is_arrayed(self.dialect.stage, &variable));
        match (layout.entry("location"), by_member) {
            (None, Some(entry)) if is_array_of_blocks => {
                self.error(
                    Code::Layout,
                    entry.span,
                    "the members of an array of blocks cannot have locations of their own",
                );
            }
            (None, None)
                if self.is_vulkan() && !self.in_host && !self.has(Feature::LooseUniforms) =>
            {
                let message =
                    format!("in Vulkan, {} needs `layout(location = …)`", variable.storage.noun());
                self.pedantic(Diagnostic::error(Code::Layout, variable.span, message));
            }
            _ => {}
        }
    }

    fn check_component(&mut self, layout: &Layout, ty: Type) {
        let Some(&LayoutEntry { value: Some(first), span, .. }) = layout.entry("component") else {
            return;
        };
        let element = self.module.types.innermost(ty);
        let fault = match element.numeric().filter(|it| !it.is_matrix()) {
            _ if !layout.has("location") => "`component` needs a `location` beside it".to_owned(),
            None if element == Type::Error => return,
            None => "`component` is only for scalars, vectors and arrays of them".to_owned(),
            Some(numeric) => {
                let size = numeric.scalar.bits().div_ceil(32);
                if first.saturating_add(u32::from(numeric.rows) * size) > 4 {
                    format!("a `{numeric}` does not fit in a location from component {first} on")
                } else if first % size != 0 {
                    format!("a `{numeric}` must start at component 0 or 2")
                } else {
                    return;
                }
            }
        };
        self.error(Code::Layout, span, fault);
    }
}

pub(crate) fn location_overlaps(module: &Module) -> Vec<Diagnostic> {
    let dialect = &module.dialect;
    // Desktop OpenGL lets vertex inputs alias.
    let inputs_may_alias = dialect.stage.is_none_or(|it| it == Stage::Vertex)
        && !dialect.is_es()
        && dialect.target == Target::OpenGl;
    let mut taken: FxHashMap<(Storage, u32, u32), Vec<Slot<'_>>> = FxHashMap::default();
    let mut errors: Vec<Diagnostic> = Vec::new();
    for &id in &module.globals {
        let storage = module[id].storage;
        if errors.len() == MAX_DIAGNOSTICS || taken.len() > MAX_LOCATIONS as usize * 4 {
            break;
        }
        if storage != Storage::Out && (storage != Storage::In || inputs_may_alias) {
            continue;
        }
        for slot in interface_slots(module, id) {
            let key = (storage, slot.qualifiers.layout.value("index").unwrap_or(0), slot.location);
            let neighbours = taken.entry(key).or_default();
            if let Some(error) = neighbours.iter().find_map(|other| clash(module, &slot, other)) {
                errors.push(error);
                break;
            }
            neighbours.push(slot);
        }
    }
    errors
}

fn clash(module: &Module, slot: &Slot<'_>, other: &Slot<'_>) -> Option<Diagnostic> {
    let kind = |slot: &Slot<'_>| {
        let scalar = module
            .types
            .innermost(slot.ty)
            .numeric()
            .map(|it| (it.scalar.is_float(), it.scalar.bits()));
        let interpolation = slot.qualifiers.interpolation.unwrap_or(Interpolation::Smooth);
        (scalar, interpolation, slot.qualifiers.sampling, slot.qualifiers.patch)
    };
    let Slot { name, location, .. } = slot;
    let message = if slot.components & other.components != 0 {
        format!("`{name}` overlaps `{}` at location {location}", other.name)
    } else if kind(slot) != kind(other) {
        format!(
            "`{name}` shares location {location} with `{}`, so their scalar types and interpolation must agree",
            other.name
        )
    } else {
        return None;
    };
    Some(
        Diagnostic::error(Code::Layout, slot.span, message)
            .with_related(other.span, "declared here"),
    )
}
