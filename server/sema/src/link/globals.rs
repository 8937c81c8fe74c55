//! Globals, uniforms and blocks that several shaders declare must agree.

use std::collections::BTreeMap;

use glsl_lens_base::{Code, Span};
use glsl_lens_facts::{self as facts, Feature, Handle};
use rustc_hash::FxHashMap;

use super::matching::{self, Rule, Typed};
use super::{Global, Link, StageShaders};
use crate::hir::{Qualifiers, Storage, Type};
use crate::memory::uniform_location_count;

fn is_shared_by_stages(global: &Global<'_>) -> bool {
    let is_subroutine =
        matches!(global.module.types.innermost(global.variable().ty), Type::Subroutine(_));
    matches!(global.variable().storage, Storage::Uniform | Storage::Buffer) && !is_subroutine
}

impl<'a> Global<'a> {
    pub(super) fn typed(self) -> Typed<'a> {
        Typed {
            module: self.module,
            ty: self.variable().ty,
            used_length: self.variable().used_length,
        }
    }
}

impl Link {
    pub(super) fn check_stage_globals(&mut self, stage: &StageShaders<'_>) {
        if stage.shaders.len() > 1 {
            self.compare_namesakes(stage.globals().filter(|it| !is_shared_by_stages(it)));
        }
        let is_subroutine =
            |it: &Global<'_>| it.variable().storage == Storage::Uniform && !is_shared_by_stages(it);
        self.check_uniform_locations(stage.globals().filter(is_subroutine));
    }

    pub(super) fn check_uniforms(&mut self, stages: &[StageShaders<'_>]) {
        let uniforms = || stages.iter().flat_map(StageShaders::globals).filter(is_shared_by_stages);
        // Vulkan matches resources by set and binding, and lets them alias.
        if stages.iter().all(|stage| stage.has(Feature::LooseUniforms)) {
            self.compare_namesakes(uniforms());
            self.check_member_names(uniforms());
            self.check_uniform_locations(uniforms());
            self.check_counter_offsets(uniforms());
        }
    }

    fn compare_namesakes<'a>(&mut self, globals: impl Iterator<Item = Global<'a>>) {
        let mut seen: FxHashMap<(&str, Option<Storage>), Vec<Global<'a>>> = FxHashMap::default();
        for global in
            globals.filter(|it| !(it.variable().builtin.is_some() && it.block().is_some()))
        {
            let earlier =
                seen.entry((global.name(), global.block().and_then(|it| it.block))).or_default();
            let mut others =
                earlier.iter().filter(|other| !std::ptr::eq(other.module, global.module));
            if let Some((why, other)) =
                others.find_map(|&other| Some((difference(global, other)?, other)))
            {
                let message = format!(
                    "the shaders of this program disagree about `{}`: {why}",
                    global.name()
                );
                self.conflict(Code::LinkUniform, global.span(), message, other.span());
            }
            earlier.push(global);
        }
    }

    /// A member of a block without an instance name is a global name of the whole program.
    fn check_member_names<'a>(&mut self, uniforms: impl Iterator<Item = Global<'a>>) {
        let mut owners: FxHashMap<&str, (Option<&str>, Span)> = FxHashMap::default();
        for global in uniforms {
            let names: Vec<(&str, Span)> = match global.block() {
                Some(block) if global.variable().name.is_empty() => {
                    block.fields.iter().map(|it| (&*it.name, it.span)).collect()
                }
                Some(_) => continue,
                None => vec![(global.name(), global.span())],
            };
            let owner = global.block().map(|block| &*block.name);
            for (name, span) in names {
                let (first_owner, first) = *owners.entry(name).or_insert((owner, span));
                if first_owner != owner {
                    self.conflict(
                        Code::LinkUniform,
                        span,
                        format!("`{name}` is not in the same block in every shader"),
                        first,
                    );
                }
            }
        }
    }

    fn check_uniform_locations<'a>(&mut self, uniforms: impl Iterator<Item = Global<'a>>) {
        let place = |it: Global<'a>| {
            let start = it.variable().qualifiers.layout.value("location")?;
            Some((it, 0, start, uniform_location_count(&it.module.types, it.variable().ty)))
        };
        self.check_ranges(uniforms.filter_map(place), "location");
    }

    fn check_counter_offsets<'a>(&mut self, uniforms: impl Iterator<Item = Global<'a>>) {
        let place = |it: Global<'a>| {
            let (types, variable) = (&it.module.types, it.variable());
            let layout = Some(&variable.qualifiers.layout)
                .filter(|_| types.innermost(variable.ty) == Type::Handle(Handle::AtomicUint))?;
            Some((
                it,
                layout.value("binding")?,
                layout.value("offset")?,
                types.element_count(variable.ty).saturating_mul(4),
            ))
        };
        self.check_ranges(uniforms.filter_map(place), "offset");
    }

    /// Each item is a uniform with its space, its start and its length.
    fn check_ranges<'a>(
        &mut self,
        items: impl Iterator<Item = (Global<'a>, u32, u32, u32)>,
        unit: &str,
    ) {
        let mut taken: BTreeMap<(u32, u32), (u32, Global<'a>)> = BTreeMap::new();
        for (global, space, start, length) in items {
            let end = start.saturating_add(length);
            match taken.range((space, 0)..(space, end)).next_back() {
                Some((&(_, other_start), &(other_end, other)))
                    if other_end > start && other.name() != global.name() =>
                {
                    let message = format!(
                        "`{}` and `{}` both take {unit} {}",
                        global.name(),
                        other.name(),
                        start.max(other_start)
                    );
                    self.conflict(Code::LinkUniform, global.span(), message, other.span());
                }
                _ => _ = taken.insert((space, start), (end, global)),
            }
        }
    }
}

fn difference(own: Global<'_>, other: Global<'_>) -> Option<String> {
    let (a, b) = (own.variable(), other.variable());
    if a.builtin.is_none() && a.storage != b.storage {
        return Some(format!("it is {} here and {} there", a.storage.noun(), b.storage.noun()));
    }
    if !own.typed().matches(other.typed(), Rule::WithinStage) {
        return Some(matching::type_difference("it", own.typed(), other.typed()));
    }
    if a.builtin.is_some() {
        return None;
    }
    // GLSL ES 1.00 lets the precisions differ unless both shaders use the uniform.
    let is_old = own.module.dialect.version.is_some_and(|it| it.number == 100);
    let precision_counts = own.module.dialect.is_es()
        && (!is_old || (a.first_use().is_some() && b.first_use().is_some()));
    if let Some(what) = qualifier_difference(&a.qualifiers, &b.qualifiers, precision_counts) {
        return Some(format!("it differs in {what}"));
    }
    if let (Some(own_value), Some(other_value)) = (a.initializer, b.initializer) {
        let values = (own.module.value(own_value), other.module.value(other_value));
        if values.0.is_none() || values.0 != values.1 {
            return Some("it has two initialisers that are not the same constant".to_owned());
        }
    }
    let (own_id, other_id) = (own.module.block_of(own.id)?, other.module.block_of(other.id)?);
    if a.name.is_empty() != b.name.is_empty()
        || (a.storage.is_stage_interface() && a.name != b.name)
    {
        return Some("its instance name differs".to_owned());
    }
    let members = |a: &Qualifiers, b: &Qualifiers| qualifier_difference(a, b, false);
    matching::member_difference(
        (own.module, own.block()?),
        (other.module, other.block()?),
        Rule::WithinStage,
        members,
    )
    .or_else(|| matching::memory_difference((own.module, own_id), (other.module, other_id)))
}

fn qualifier_difference(
    a: &Qualifiers,
    b: &Qualifiers,
    precision_counts: bool,
) -> Option<&'static str> {
    let both_give_other =
        |name: &str| a.layout.value(name).zip(b.layout.value(name)).is_some_and(|(a, b)| a != b);
    let component = |it: &Qualifiers| {
        it.layout.value("location").map(|_| it.layout.value("component").unwrap_or(0))
    };
    let format = |it: &Qualifiers| {
        it.layout
            .entries()
            .iter()
            .map(|entry| entry.name)
            .find(|name| facts::layout_name(name).is_some_and(|it| it.image_format.is_some()))
    };
    let differences = [
        (both_give_other("location"), "`location`"),
        (component(a).zip(component(b)).is_some_and(|(a, b)| a != b), "`component`"),
        (both_give_other("binding"), "`binding`"),
        (both_give_other("offset"), "`offset`"),
        (format(a) != format(b), "its format"),
        (a.is_const != b.is_const, "`const`"),
        (a.invariant != b.invariant, "`invariant`"),
        (a.patch != b.patch, "`patch`"),
        (
            matching::interpolation(a) != matching::interpolation(b) || a.sampling != b.sampling,
            "its interpolation",
        ),
        (a.memory != b.memory, "its memory qualifiers"),
        (precision_counts && a.precision != b.precision, "its precision"),
    ];
    differences.into_iter().find(|it| it.0).map(|it| it.1)
}
