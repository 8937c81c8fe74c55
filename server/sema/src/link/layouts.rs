//! What a program and each of its stages must declare once, and only one way.

use glsl_lens_base::{Code, Diagnostic};
use glsl_lens_facts::{Feature, Stage, Target};

use super::{Global, Link, StageShaders};
use crate::check::{interface_slots, is_arrayed, location_overlaps, vertices_in};
use crate::hir::{Callee, ExprKind, Layout, LayoutEntry, Length, Module, Storage};
use crate::limits;

/// The groups of layout names that a stage needs: whether on `in`, the group, and an example.
fn required(stage: Stage) -> &'static [(Storage, &'static str, &'static str)] {
    match stage {
        Stage::TessControl => &[(Storage::Out, "vertices", "layout(vertices = 3) out;")],
        Stage::TessEvaluation => &[(Storage::In, "primitive", "layout(triangles) in;")],
        Stage::Geometry => &[
            (Storage::In, "primitive", "layout(triangles) in;"),
            (Storage::Out, "primitive", "layout(triangle_strip) out;"),
            (Storage::Out, "max_vertices", "layout(max_vertices = 3) out;"),
        ],
        Stage::Mesh => &[
            (Storage::Out, "primitive", "layout(triangles) out;"),
            (Storage::Out, "max_vertices", "layout(max_vertices = 64) out;"),
            (Storage::Out, "max_primitives", "layout(max_primitives = 64) out;"),
        ],
        _ => &[],
    }
}

impl Link {
    pub(super) fn check_versions_and_kinds(&mut self, stages: &[StageShaders<'_>]) {
        let shaders = stages.iter().flat_map(|stage| &stage.shaders);
        let mut versions = shaders.filter_map(|it| {
            Some((it.module.dialect.version?, it.unit.version_span.unwrap_or(it.place())))
        });
        if let Some((first, first_span)) = versions.next()
            && let Some((other, span)) = versions.find(|(it, _)| {
                (it.is_es() || first.is_es()) && *it != first && it.number.min(first.number) < 310
                    || it.is_es() != first.is_es()
            })
        {
            self.conflict(
                Code::LinkLayout,
                span,
                format!("{other} cannot be linked with {first}"),
                first_span,
            );
        }
        if let (Some(compute), [first, _, ..]) =
            (stages.iter().find(|it| it.stage == Stage::Compute), stages)
        {
            self.conflict(
                Code::LinkLayout,
                compute.place(),
                "a compute shader cannot be linked with other stages".to_owned(),
                first.place(),
            );
        }
    }

    pub(super) fn check_stage_layout(&mut self, stage: &StageShaders<'_>) {
        let input = self.merged_layout(stage, |module| &module.layout.input);
        let output = self.merged_layout(stage, |module| &module.layout.output);
        let mut missing: Vec<&str> = required(stage.stage)
            .iter()
            .filter(|(storage, group, _)| {
                (if *storage == Storage::In { &input } else { &output }).of_group(group).is_none()
            })
            .map(|row| row.2)
            .collect();
        if stage.stage == Stage::Compute
            && !input.entries().iter().any(|it| it.name.starts_with("local_size_"))
        {
            missing.push("layout(local_size_x = 64) in;");
        }
        for example in missing.into_iter().filter(|_| stage.is_whole()) {
            let message =
                format!("the {} stage needs a declaration such as `{example}`", stage.stage.name());
            self.error(Code::LinkLayout, stage.place(), message);
        }
        if !stage.has(Feature::EarlyOverlapErrors) {
            self.diagnostics
                .extend(stage.shaders.iter().flat_map(|it| location_overlaps(it.module)));
        }
        match stage.stage {
            Stage::Geometry => {
                self.check_arrayed_lengths(stage, Storage::In, vertices_in(&input));
                self.check_streams(stage, &output);
            }
            Stage::TessControl => {
                self.check_arrayed_lengths(stage, Storage::Out, output.value("vertices"))
            }
            Stage::Vertex => self.check_location_range(stage, Storage::In, "gl_MaxVertexAttribs"),
            Stage::Fragment => {
                self.check_location_range(stage, Storage::Out, "gl_MaxDrawBuffers");
                self.check_output_locations(stage);
            }
            _ => {}
        }
    }

    fn merged_layout(
        &mut self,
        stage: &StageShaders<'_>,
        of: impl Fn(&Module) -> &Layout,
    ) -> Layout {
        let mut merged = Layout::default();
        for layout in stage.shaders.iter().map(|it| of(it.module)) {
            let mut entries = layout.entries().to_vec();
            // A declaration of the work group's size gives 1 to the axes that it leaves out.
            if let Some(&given) =
                entries.iter().find(|it| it.value.is_some() && it.name.starts_with("local_size_"))
            {
                let absent = ["local_size_x", "local_size_y", "local_size_z"]
                    .into_iter()
                    .filter(|axis| !layout.has(axis));
                entries.extend(absent.map(|name| LayoutEntry {
                    name,
                    group: name,
                    value: Some(1),
                    ..given
                }));
            }
            for entry in entries {
                match merged.of_group(entry.group).copied() {
                    Some(old) if (old.name, old.value) != (entry.name, entry.value) => {
                        self.conflict(
                            Code::LinkLayout,
                            entry.span,
                            format!("`{entry}` contradicts `{old}` in another shader"),
                            old.span,
                        );
                    }
                    Some(_) => {}
                    None => merged.set(entry),
                }
            }
        }
        merged
    }

    fn check_arrayed_lengths(
        &mut self,
        stage: &StageShaders<'_>,
        storage: Storage,
        vertices: Option<u32>,
    ) {
        let Some(vertices) = vertices.filter(|_| stage.is_whole()) else { return };
        for global in stage.globals().filter(|it| {
            it.variable().storage == storage && is_arrayed(Some(stage.stage), it.variable())
        }) {
            let variable = global.variable();
            let fits = match global.module.types.array(variable.ty).map(|it| it.length) {
                Some(Length::Fixed(length)) => length == vertices,
                _ => variable.used_length <= vertices,
            };
            if !fits {
                self.error(
                    Code::LinkLayout,
                    variable.span,
                    format!(
                        "`{}` does not fit the {vertices} vertices of this stage's layout",
                        variable.name
                    ),
                );
            }
        }
    }

    fn check_streams(&mut self, stage: &StageShaders<'_>, output: &Layout) {
        let Some(primitive) = output.of_group("primitive").filter(|it| it.name != "points") else {
            return;
        };
        for module in stage.shaders.iter().map(|it| it.module) {
            let other_stream = module.exprs.values().find(|expr| match &expr.kind {
                ExprKind::Call { callee: Callee::Builtin(overload), arguments }
                    if overload.name.contains("Stream") =>
                {
                    module.value(arguments[0]).is_some_and(|stream| stream[0].to_bool())
                }
                _ => false,
            });
            if let Some(call) = other_stream {
                self.conflict(
                    Code::LinkLayout,
                    call.span,
                    "streams other than 0 need the output primitive `points`".to_owned(),
                    primitive.span,
                );
            }
        }
    }

    fn check_location_range(&mut self, stage: &StageShaders<'_>, storage: Storage, limit: &str) {
        let count = limits::implementation(limit);
        for global in stage.globals().filter(|it| {
            it.variable().storage == storage && it.module.dialect.target == Target::OpenGl
        }) {
            if let Some(slot) =
                interface_slots(global.module, global.id).iter().find(|it| it.location >= count)
            {
                self.error(
                    Code::Limit,
                    slot.span,
                    format!(
                        "`{}` takes location {}, but `{limit}` is {count}",
                        slot.name, slot.location
                    ),
                );
            }
        }
    }

    fn check_output_locations(&mut self, stage: &StageShaders<'_>) {
        let is_own_output = |it: &Global<'_>| {
            it.variable().storage == Storage::Out && it.variable().builtin.is_none()
        };
        let outputs: Vec<Global<'_>> =
            stage.globals().filter(is_own_output).filter(|it| it.module.dialect.is_es()).collect();
        if let (Some(output), [_, _, ..]) = (
            outputs.iter().find(|it| !it.variable().qualifiers.layout.has("location")),
            &outputs[..],
        ) {
            let error = Diagnostic::error(
                Code::LinkLayout,
                output.span(),
                format!("`{}` needs a `location`", output.name()),
            );
            self.diagnostics
                .push(error.with_help("in GLSL ES, a shader with several outputs must place each"));
        }
    }
}
