//! Rules about what the whole shader reads and writes.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Stage};
use smallvec::SmallVec;

use super::Checker;
use crate::hir::{ExprId, ExprKind, Module, Storage, Type, Variable};
use crate::limits;
use crate::record::Write;

/// A place, its base and so on. A write through a buffer reference only reads the reference.
pub(super) fn written_parts(module: &Module, place: ExprId) -> SmallVec<[ExprId; 4]> {
    let selects_from_reference = |part: ExprId| match module[part].kind {
        ExprKind::Field { base, .. } => matches!(module[base].ty, Type::Reference(_)),
        _ => false,
    };
    let mut parts: SmallVec<[ExprId; 4]> = module.access_path(place).collect();
    if let Some(last) = parts.iter().position(|&part| selects_from_reference(part)) {
        parts.truncate(last + 1);
    }
    parts
}

impl Checker<'_> {
    /// Whether a name is read is known only once the assignment or call around it is.
    pub(super) fn record_uses(&mut self) {
        let module = &mut self.module;
        let index = |id: ExprId| id.into_raw().into_u32() as usize;
        let mut is_read = vec![true; module.exprs.len()];
        for at in 0..module.record.writes.len() {
            let (place, write) = module.record.writes[at];
            let span = module[place].span;
            for part in written_parts(module, place) {
                is_read[index(part)] &= write == Write::Update;
                if let ExprKind::Variable(id) = module[part].kind {
                    module.variables[id].first_write.get_or_insert(span);
                } else if let Some((owner, field)) = module.selected_field(part) {
                    module.types.structs[owner].fields[field].first_write.get_or_insert(span);
                }
            }
        }
        let mut reads: Vec<ExprId> = Vec::new();
        for (id, expr) in module.exprs.iter() {
            match expr.kind {
                ExprKind::Variable(_) | ExprKind::Field { .. } => reads.push(id),
                ExprKind::Length(array) => {
                    module.access_path(array).for_each(|part| is_read[index(part)] = false)
                }
                _ => {}
            }
        }
        reads.retain(|&id| is_read[index(id)]);
        self.record_reads(reads);
    }

    fn record_reads(&mut self, reads: Vec<ExprId>) {
        let mut write_only: Vec<(Span, String)> = Vec::new();
        for id in reads {
            let span = self.module[id].span;
            if let ExprKind::Variable(variable) = self.module[id].kind {
                self.module.variables[variable].first_read.get_or_insert(span);
            } else if let Some((owner, index)) = self.module.selected_field(id) {
                let types = &mut self.module.types;
                let is_image = types.innermost(types.structs[owner].fields[index].ty).is_image();
                let field = &mut types.structs[owner].fields[index];
                field.first_read.get_or_insert(span);
                if field.qualifiers.memory.writeonly && !is_image {
                    write_only.push((
                        span,
                        format!("`{}` is `writeonly`, so it cannot be read", field.name),
                    ));
                }
            }
        }
        for (span, message) in write_only {
            self.error(Code::Qualifier, span, message);
        }
    }

    fn builtin_named(&self, name: &str) -> Option<&Variable> {
        self.builtins.variables.get(name).map(|&id| &self.module[id])
    }

    /// A fragment shader writes its colours in one way only.
    pub(super) fn check_exclusive_outputs(&mut self) {
        if !self.in_stage(Stage::Fragment) {
            return;
        }
        let globals = self.module.globals.iter().map(|&id| &self.module[id]);
        let written = globals
            .filter(|it| it.storage == Storage::Out)
            .filter_map(|it| Some((it, it.first_write?)));
        let way = |variable: &Variable| match &*variable.name {
            "gl_FragColor" | "gl_SecondaryFragColorEXT" => Some(0),
            "gl_FragData" | "gl_SecondaryFragDataEXT" => Some(1),
            _ => variable.builtin.is_none().then_some(2),
        };
        let mut colors = written.filter(|it| way(it.0).is_some());
        let Some((first, first_write)) = colors.next() else { return };
        if let Some((other, write)) = colors.find(|it| way(it.0) != way(first)) {
            let message =
                format!("a shader cannot write both `{}` and `{}`", first.name, other.name);
            let (earlier, later) = (first_write.min(write), first_write.max(write));
            self.report(
                Diagnostic::error(Code::BuiltinUsage, later, message)
                    .with_related(earlier, "the other is written here"),
            );
        }
    }

    pub(super) fn check_depth_after_early_tests(&mut self) {
        let write = self.builtin_named("gl_FragDepth").and_then(|it| it.first_write);
        let early = self.module.layout.input.entry("early_fragment_tests");
        if let (Some(write), Some(early), false) =
            (write, early, self.has(Feature::DepthAfterEarlyTests))
        {
            let message =
                "`gl_FragDepth` cannot be written when the depth is tested before the shader runs";
            let error = Diagnostic::error(Code::BuiltinUsage, write, message);
            self.report(error.with_related(early.span, "the early test is asked for here"));
        }
    }

    pub(super) fn check_last_frag_data(&mut self) {
        let coherent = self
            .builtin_named("gl_LastFragData")
            .filter(|it| !it.qualifiers.layout.has("noncoherent"));
        if let Some(span) = coherent.map(|it| it.span) {
            self.require(Feature::CoherentFetch, span);
        }
    }

    pub(super) fn check_distance_counts(&mut self) {
        let length = |variable: &Variable| {
            let declared =
                self.module.types.array(variable.ty).and_then(|array| array.length.fixed());
            declared.unwrap_or(variable.used_length)
        };
        let (Some(clip), Some(cull)) =
            (self.builtin_named("gl_ClipDistance"), self.builtin_named("gl_CullDistance"))
        else {
            return;
        };
        let (count, most) = (
            length(clip) + length(cull),
            limits::implementation("gl_MaxCombinedClipAndCullDistances"),
        );
        if count > most {
            self.error(Code::Limit, cull.span, format!("there are {count} clip and cull distances, but at most {most} may be used together"));
        }
    }
}
