//! Declarations without a name: `layout(triangles) in;`, `layout(std140) uniform;`.

use glsl_lens_base::{Code, Diagnostic, Fix};
use glsl_lens_facts::{self as facts, Feature, Role, Stage, Subject};
use glsl_lens_syntax::ast::{self, TokenRef};
use rustc_hash::FxHashMap;

use super::Checker;
use super::bindings::Counters;
use super::layout::interface_of;
use super::qualifiers::Kind;
use super::xfb::Captures;
use crate::hir::{Layout, LayoutEntry, Storage};
use crate::limits;

/// What earlier declarations hand on to later ones.
#[derive(Default)]
pub(super) struct Defaults {
    pub(super) uniform: Layout,
    pub(super) buffer: Layout,
    /// `stream` and `xfb_buffer`.
    pub(super) output: Layout,
    pub(super) counters: FxHashMap<u32, Counters>,
    pub(super) captures: Captures,
}

impl Checker<'_> {
    pub(super) fn empty_declaration(&mut self) {
        if !self.has(Feature::StraySemicolons) {
            let (feature, span) = (Feature::StraySemicolons, self.span(TokenRef(0)));
            let error =
                self.unavailable(Code::Syntax, feature.description(), feature.availability(), span);
            let fix = Fix::replace("Remove the `;`", span, "").safe();
            self.pedantic(Diagnostic { fixes: vec![fix], ..error });
        }
    }

    pub(super) fn default_declaration(&mut self, list: &[ast::Qualifier]) {
        let mut written = self.read_qualifiers(list);
        let Some(&first) = written.words.first() else { return };
        // `layout(primitive_culling);` is the one that has no storage.
        let storage = self.written_storage(&written).or(written
            .qualifiers
            .layout
            .has("primitive_culling")
            .then_some(Storage::In));
        let (Some(storage), Some(interface)) = (storage, storage.and_then(interface_of)) else {
            return self.error(Code::Declaration, first.span, "these qualifiers apply to nothing");
        };
        if !self.scopes.is_global() {
            return self.error(
                Code::Declaration,
                first.span,
                "a default layout belongs outside functions",
            );
        }
        self.allow_only(&written, &[Kind::Layout, Kind::Storage], "a declaration without a name");
        if let Some(word) = written
            .word(Kind::Storage)
            .filter(|_| written.qualifiers.layout.has("primitive_culling"))
        {
            self.refuse(word, "`layout(primitive_culling);`");
        }
        let layout = &mut written.qualifiers.layout;
        self.place_layout(layout, Ok((interface, Subject::Default)), "");
        if storage == Storage::Out {
            self.check_stream(layout);
            for entry in ["stream", "xfb_buffer"].iter().filter_map(|name| layout.entry(name)) {
                self.defaults.output.set(*entry);
            }
            let mut own = layout.clone();
            own.inherit(&self.defaults.output, |_| true);
            self.record_stride(&own);
        }
        for &entry in layout.entries() {
            match storage {
                Storage::Uniform => self.defaults.uniform.set(entry),
                Storage::Buffer => self.defaults.buffer.set(entry),
                _ if entry.name == "stream" || entry.name.starts_with("xfb_") => {}
                _ => self.set_stage_layout(storage, entry),
            }
        }
        if storage == Storage::In {
            self.check_work_group(layout);
        }
    }

    fn set_stage_layout(&mut self, storage: Storage, entry: LayoutEntry) {
        self.check_stage_value(entry);
        let stage = &mut self.module.layout;
        let layout = if storage == Storage::In { &mut stage.input } else { &mut stage.output };
        match layout.of_group(entry.group).copied() {
            Some(old) if (old.name, old.value) != (entry.name, entry.value) => {
                let message = format!("`{entry}` contradicts the earlier `{old}`");
                self.report(
                    Diagnostic::error(Code::Layout, entry.span, message)
                        .with_related(old.span, "declared here"),
                );
            }
            Some(_) => {}
            None => {
                layout.set(entry);
                self.size_all_arrayed();
            }
        }
        let input = &self.module.layout.input;
        if entry.name.ends_with("_coverage")
            && input.has("inner_coverage")
            && input.has("post_depth_coverage")
        {
            self.error(
                Code::Layout,
                entry.span,
                "`inner_coverage` and `post_depth_coverage` exclude each other",
            );
        }
    }

    fn check_stage_value(&mut self, entry: LayoutEntry) {
        let Some(value) = entry.value else { return };
        let axis = |index: usize| match facts::variables("gl_MaxComputeWorkGroupSize")
            .first()
            .map(|it| it.role)
        {
            Some(Role::Constant(sizes)) if self.in_stage(Stage::Compute) => sizes[index] as u32,
            _ => u32::MAX,
        };
        let (least, most) = match entry.name {
            "vertices" => (1, limits::implementation("gl_MaxPatchVertices")),
            "invocations" => (1, limits::implementation("MAX_GEOMETRY_SHADER_INVOCATIONS")),
            "max_vertices" if self.in_stage(Stage::Geometry) => {
                (0, limits::implementation("gl_MaxGeometryOutputVertices"))
            }
            "local_size_x" => (1, axis(0)),
            "local_size_y" => (1, axis(1)),
            "local_size_z" => (1, axis(2)),
            _ => return,
        };
        if value < least {
            self.error(
                Code::Layout,
                entry.span,
                format!("`{}` must be at least {least}", entry.name),
            );
        }
        self.check_at_most(entry.name, value.into(), most.into(), entry.span);
    }

    /// In Vulkan no other shader of the stage can ask for the early tests.
    pub(super) fn check_coverage_has_early_tests(&mut self) {
        let input = &self.module.layout.input;
        let coverage =
            input.entry("post_depth_coverage").filter(|_| !input.has("early_fragment_tests"));
        if let Some(entry) =
            coverage.filter(|_| !self.has(Feature::ImpliedEarlyTests) && !self.options.open_world)
        {
            self.error(
                Code::Layout,
                entry.span,
                "`post_depth_coverage` needs `layout(early_fragment_tests) in;`",
            );
        }
    }

    /// A declaration of the size gives all three axes: one that it leaves out is 1.
    fn check_work_group(&mut self, declared: &Layout) {
        const AXES: [&str; 3] = ["local_size_x", "local_size_y", "local_size_z"];
        let Some(first) = AXES.iter().find_map(|axis| declared.entry(axis)) else { return };
        let size = |layout: &Layout| AXES.map(|axis| u64::from(layout.value(axis).unwrap_or(1)));
        let own = size(declared);
        let earlier =
            self.module.layout.input.entries().iter().filter(|it| AXES.contains(&it.name));
        let is_first = earlier.clone().all(|it| declared.entries().contains(it));
        let adds_axis =
            earlier.clone().any(|it| declared.entries().contains(it) && it.value != Some(1));
        let omits_axis = earlier.clone().any(|it| !declared.has(it.name) && it.value != Some(1));
        if !is_first && (adds_axis || omits_axis) && !self.is_vulkan() {
            let message =
                "this work group size differs from the earlier one: an axis that is left out is 1";
            self.error(Code::Layout, first.span, message);
        }
        // In Vulkan the device sets this limit, and the compiler does not know it.
        if self.in_stage(Stage::Compute) && !self.is_vulkan() {
            let most = limits::implementation("MAX_COMPUTE_WORK_GROUP_INVOCATIONS");
            let invocations = own.into_iter().fold(1, u64::saturating_mul);
            self.check_at_most(
                "local_size_x * local_size_y * local_size_z",
                invocations,
                most.into(),
                first.span,
            );
        }
    }
}
