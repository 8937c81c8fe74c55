//! What the storage classes of Vulkan's extensions may hold, and how many of each there may be.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Sampler, SamplerKind, Scalar, Stage};

use super::Checker;
use super::qualifiers::Written;
use crate::hir::{Callee, ExprKind, Module, Storage, Type, Variable};
use crate::limits;

/// The storages that share one set of locations, by the parameter that picks from it.
const RAY_DATA: [(&str, &[Storage]); 3] = [
    ("payload", &[Storage::RayPayload, Storage::IncomingRayPayload]),
    ("callable", &[Storage::CallableData, Storage::IncomingCallableData]),
    ("attributeLocation", &[Storage::HitObjectAttribute]),
];

/// The array of indices that goes with each output primitive of a mesh shader.
const MESH_INDICES: [(&str, &str); 3] = [
    ("points", "gl_PrimitivePointIndicesEXT"),
    ("lines", "gl_PrimitiveLineIndicesEXT"),
    ("triangles", "gl_PrimitiveTriangleIndicesEXT"),
];

fn globals(module: &Module) -> impl Iterator<Item = &Variable> {
    module.globals.iter().map(|&id| &module[id])
}

fn location(variable: &Variable) -> Option<u32> {
    variable.qualifiers.layout.value("location")
}

fn texels(module: &Module, ty: Type, kind: SamplerKind) -> Option<Sampler> {
    match module.types.innermost(ty) {
        Type::Sampler(sampler) if sampler.kind == kind => Some(sampler),
        _ => None,
    }
}

fn clash(
    code: Code,
    first: &Variable,
    second: &Variable,
    message: impl Into<String>,
) -> Diagnostic {
    Diagnostic::error(code, second.span, message)
        .with_related(first.span, "the other is declared here")
}

impl Checker<'_> {
    /// Reports a type that a variable or a member of this storage cannot have. Returns whether it can.
    pub(super) fn check_storable(&mut self, ty: Type, storage: Storage, span: Span) -> bool {
        if !self.is_vulkan() || ty == Type::Error {
            return true;
        }
        let types = &self.module.types;
        let is_attachment = texels(&self.module, ty, SamplerKind::Attachment).is_some();
        let is_plain = matches!(storage, Storage::Local | Storage::Global);
        let fits = match storage {
            Storage::TileImage => is_attachment,
            _ if is_attachment => false,
            Storage::In | Storage::Out if types.contains_scalar(ty, Scalar::is_compact_float) => {
                false
            }
            _ => is_plain || !types.contains(ty, &|it| matches!(it, Type::Cooperative(_))),
        };
        if !fits {
            let message = format!("{} cannot be of type `{}`", storage.noun(), self.name_of(ty));
            self.error(Code::Declaration, span, message);
        } else if storage.is_stage_interface() {
            self.require_arithmetic(ty, span);
        }
        fits
    }

    pub(super) fn refuse_nonuniform(&mut self, written: &Written<'_>, subject: &str) {
        if let Some(word) = written.named("nonuniformEXT") {
            self.refuse(word, subject);
        }
    }

    /// The rules that take all of the globals.
    pub(super) fn check_storage_classes(&mut self) {
        let module = &self.module;
        let mut errors: Vec<Diagnostic> = Vec::new();
        check_shared_blocks(module, &mut errors);
        if self.in_stage(Stage::Mesh) {
            errors.extend(wrong_mesh_indices(module));
        }
        check_single(module, "task payload", |it| it.storage == Storage::TaskPayload, &mut errors);
        if self.is_vulkan() {
            check_single(
                module,
                "`shaderRecordEXT` block",
                |it| it.qualifiers.layout.has("shaderRecordEXT"),
                &mut errors,
            );
            check_ray_locations(module, &mut errors);
            check_tile_images(module, &mut errors);
            if !self.options.open_world && self.reporter.is_clean() {
                check_ray_arguments(module, &mut errors);
            }
        }
        errors.into_iter().for_each(|error| self.report(error));
    }
}

fn check_single(
    module: &Module,
    noun: &str,
    test: impl Fn(&Variable) -> bool,
    errors: &mut Vec<Diagnostic>,
) {
    let mut all = globals(module).filter(|it| test(it));
    if let (Some(first), Some(second)) = (all.next(), all.next()) {
        errors.push(clash(
            Code::Declaration,
            first,
            second,
            format!("a stage can have only one {noun}"),
        ));
    }
}

/// Shared blocks all lie over one another, which leaves no room for anything else.
fn check_shared_blocks(module: &Module, errors: &mut Vec<Diagnostic>) {
    let shared =
        || module.globals.iter().copied().filter(|&id| module[id].storage == Storage::Shared);
    let blocks = || shared().filter(|&id| module.block_of(id).is_some()).map(|id| &module[id]);
    for array in blocks().filter(|it| it.ty.is_array()) {
        errors.push(Diagnostic::error(
            Code::Declaration,
            array.span,
            "a `shared` block cannot be an array",
        ));
    }
    if let (Some(block), Some(loose)) =
        (blocks().next(), shared().find(|&id| module.block_of(id).is_none()))
    {
        let message = "beside a `shared` block, every shared variable must be in a block";
        errors.push(clash(Code::Declaration, block, &module[loose], message));
    }
}

fn wrong_mesh_indices(module: &Module) -> Option<Diagnostic> {
    let (primitive, right) = MESH_INDICES.into_iter().find(|it| module.layout.output.has(it.0))?;
    let mut others = MESH_INDICES.into_iter().filter(|it| it.1 != right);
    let write = others.find_map(|it| module[module.global(it.1)?].first_write)?;
    let message = format!("a mesh of `{primitive}` has its indices in `{right}`");
    Some(Diagnostic::error(Code::BuiltinUsage, write, message))
}

fn check_ray_locations(module: &Module, errors: &mut Vec<Diagnostic>) {
    for (_, storages) in RAY_DATA {
        let all = globals(module).filter(|it| storages.contains(&it.storage));
        let mut placed: Vec<(u32, &Variable)> =
            all.filter_map(|it| Some((location(it)?, it))).collect();
        placed.sort_by_key(|it| it.0);
        for pair in placed.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            let message =
                format!("{} already has location {}", pair[0].1.storage.noun(), pair[0].0);
            errors.push(clash(Code::Layout, pair[0].1, pair[1].1, message));
        }
    }
}

/// A call names its payload or its data by a location, which something must have.
fn check_ray_arguments(module: &Module, errors: &mut Vec<Diagnostic>) {
    for expr in module.exprs.values() {
        let ExprKind::Call { callee: Callee::Builtin(overload), arguments } = &expr.kind else {
            continue;
        };
        for (parameter, &argument) in overload.parameters.iter().zip(arguments) {
            let Some((_, storages)) = RAY_DATA.iter().find(|it| it.0 == parameter.name) else {
                continue;
            };
            let Some(wanted) =
                module.value(argument).and_then(|it| it.first()).map(|it| it.to_i128())
            else {
                continue;
            };
            let mut locations =
                globals(module).filter(|it| storages.contains(&it.storage)).filter_map(location);
            if !locations.any(|it| i128::from(it) == wanted) {
                let message = format!(
                    "`{}` needs {} with `layout(location = {wanted})`",
                    overload.name,
                    storages[0].noun()
                );
                errors.push(Diagnostic::error(Code::BuiltinUsage, module[argument].span, message));
            }
        }
    }
}

fn check_tile_images(module: &Module, errors: &mut Vec<Diagnostic>) {
    let locations = |it: &Variable| {
        location(it).map(|first| first..first.saturating_add(module.types.element_count(it.ty)))
    };
    let most = limits::implementation("gl_MaxDrawBuffers");
    let mut placed: Vec<&Variable> = Vec::new();
    for image in globals(module).filter(|it| it.storage == Storage::TileImage) {
        let Some(attachment) = texels(module, image.ty, SamplerKind::Attachment) else { continue };
        let Some(own) = locations(image) else {
            errors.push(Diagnostic::error(
                Code::Layout,
                image.span,
                "a tile image needs `layout(location = …)`",
            ));
            continue;
        };
        let overlaps = |other: &Variable| {
            locations(other).is_some_and(|it| it.start < own.end && own.start < it.end)
        };
        let is_other_kind = |it: Scalar| {
            (it.is_float(), it.is_signed())
                != (attachment.scalar.is_float(), attachment.scalar.is_signed())
        };
        let is_unfit = |it: &&Variable| {
            it.storage == Storage::Out
                && overlaps(it)
                && module.types.contains_scalar(it.ty, is_other_kind)
        };
        if own.end > most {
            let message = format!(
                "the locations of a tile image must be less than `gl_MaxDrawBuffers` ({most})"
            );
            errors.push(Diagnostic::error(Code::Limit, image.span, message));
        } else if let Some(other) = placed.iter().find(|it| overlaps(it)) {
            errors.push(clash(Code::Layout, other, image, "another tile image has this location"));
        } else if let Some(output) = globals(module).find(is_unfit) {
            let message = format!(
                "`{attachment}` does not fit the `{}` output at its location",
                module.type_name(output.ty)
            );
            errors.push(clash(Code::TypeMismatch, output, image, message));
        } else if let Some(input) =
            globals(module).find(|it| texels(module, it.ty, SamplerKind::SubpassInput).is_some())
        {
            errors.push(clash(
                Code::Declaration,
                input,
                image,
                "a shader cannot have both tile images and subpass inputs",
            ));
        } else {
            placed.push(image);
        }
    }
}
