//! What the inputs and outputs of each stage may be.

use glsl_lens_base::{Code, Diagnostic, Fix, Span};
use glsl_lens_facts::{Feature, Scalar, Stage};

use super::Checker;
use super::arrayed::is_arrayed;
use super::qualifiers::{Kind, Written};
use crate::hir::{Interpolation, Qualifiers, Storage, Type, Variable};

impl Checker<'_> {
    /// "a vertex shader's input"
    pub(super) fn interface_noun(&self, storage: Storage) -> String {
        match (self.dialect.stage, storage) {
            (Some(stage), Storage::In) => format!("a {} shader's input", stage.name()),
            (Some(stage), Storage::Out) => format!("a {} shader's output", stage.name()),
            _ => storage.noun().to_owned(),
        }
    }

    /// Vertex inputs and fragment outputs meet the application, not another stage.
    pub(super) fn meets_application(&self, storage: Storage) -> bool {
        matches!(
            (self.dialect.stage, storage),
            (Some(Stage::Vertex), Storage::In) | (Some(Stage::Fragment), Storage::Out)
        )
    }

    /// The qualifiers that only make sense between stages, on anything at file scope.
    pub(super) fn check_interface_qualifiers(&mut self, written: &Written<'_>, storage: Storage) {
        let is_between_stages = storage.is_stage_interface() && !self.meets_application(storage);
        for &word in &written.words {
            let allowed = match (word.text, self.dialect.stage, storage) {
                ("patch", Some(stage), _) => {
                    matches!(
                        (stage, storage),
                        (Stage::TessControl, Storage::Out) | (Stage::TessEvaluation, Storage::In)
                    )
                }
                ("perprimitiveEXT", Some(stage), _) => {
                    matches!(
                        (stage, storage),
                        (Stage::Mesh, Storage::Out) | (Stage::Fragment, Storage::In)
                    )
                }
                ("pervertexEXT", Some(stage), _) => {
                    (stage, storage) == (Stage::Fragment, Storage::In)
                }
                ("centroid" | "sample", ..) if written.qualifiers.per_vertex => false,
                ("invariant", ..) => self.may_be_invariant(storage),
                _ if matches!(word.kind, Kind::Interpolation | Kind::Auxiliary) => {
                    is_between_stages
                }
                _ => true,
            };
            if !allowed {
                self.refuse(word, &self.interface_noun(storage));
            }
        }
        let interpolation = written.word(Kind::Interpolation);
        if let Some(word) = interpolation.filter(|_| {
            written.named("varying").is_some() && !self.has(Feature::VaryingWithDirection)
        }) {
            self.refuse(word, "a `varying`: use `in` or `out`");
        }
        if let Some(word) = interpolation.filter(|it| written.qualifiers.patch && it.text != "flat")
        {
            self.refuse(word, "a `patch` variable");
        }
    }

    pub(super) fn may_be_invariant(&self, storage: Storage) -> bool {
        match storage {
            Storage::Out if self.in_stage(Stage::Fragment) => {
                self.has(Feature::InvariantFragmentOutputs)
            }
            Storage::Out => true,
            Storage::In => !self.in_stage(Stage::Vertex) && self.has(Feature::InvariantInputs),
            _ => false,
        }
    }

    /// Reports `in` or `out` in a stage that has none of its own. Returns whether it has.
    pub(super) fn check_stage_has_interface(&mut self, storage: Storage, span: Span) -> bool {
        let allowed = match self.dialect.stage {
            Some(Stage::Mesh) => storage == Storage::Out,
            Some(stage) => stage <= Stage::Geometry || stage == Stage::Fragment,
            None => true,
        };
        if let Some(stage) = self.dialect.stage.filter(|_| !allowed) {
            let message = format!("a {} shader cannot declare {}", stage.name(), storage.noun());
            self.error(Code::Declaration, span, message);
        }
        allowed
    }

    pub(super) fn check_is_array_if_arrayed(&mut self, variable: &Variable) {
        if is_arrayed(self.dialect.stage, variable)
            && !variable.ty.is_array()
            && variable.ty != Type::Error
        {
            let message = format!(
                "{} must be an array, with an element for each vertex",
                self.interface_noun(variable.storage)
            );
            let error = Diagnostic::error(Code::ArraySize, variable.span, message);
            let fix = (!variable.name.is_empty())
                .then(|| Fix::replace("Add `[]`", variable.span.after(), "[]"));
            self.report(Diagnostic { fixes: fix.into_iter().collect(), ..error });
        }
    }

    pub(super) fn check_interface_type(&mut self, variable: &Variable, written: &Written<'_>) {
        let Variable { ty, storage, span, .. } = *variable;
        if !self.check_stage_has_interface(storage, span) {
            return;
        }
        self.check_is_array_if_arrayed(variable);
        let per_vertex =
            self.module.types.array(ty).filter(|_| is_arrayed(self.dialect.stage, variable));
        let ty = per_vertex.map_or(ty, |array| array.element);
        if let Some(what) = self.forbidden_in_interface(ty, storage) {
            return self.error(
                Code::Declaration,
                span,
                format!("{} cannot be {what}", self.interface_noun(storage)),
            );
        }
        let types = &self.module.types;
        let is_vertex_input = storage == Storage::In && self.in_stage(Stage::Vertex);
        let needs = [
            (Feature::IntegerInterface, types.contains_scalar(ty, Scalar::is_integer)),
            (Feature::StructInterface, matches!(types.innermost(ty), Type::Struct(_))),
            (Feature::VertexInputArrays, is_vertex_input && ty.is_array()),
            (
                Feature::DoubleVertexInputs,
                is_vertex_input && types.contains_scalar(ty, |it| it == Scalar::Double),
            ),
        ];
        if needs.into_iter().all(|(feature, needed)| !needed || self.require(feature, span)) {
            let keyword = written.word(Kind::Auxiliary).or(written.word(Kind::Storage));
            self.check_flat(
                ty,
                storage,
                &variable.qualifiers,
                span,
                keyword.map_or(span, |it| it.span),
            );
        }
    }

    /// What is wrong with a type as an input or output, in every version.
    pub(super) fn forbidden_in_interface(
        &self,
        ty: Type,
        storage: Storage,
    ) -> Option<&'static str> {
        let types = &self.module.types;
        let element = types.innermost(ty);
        let is_struct = matches!(element, Type::Struct(_));
        let is_fragment_output = storage == Storage::Out && self.in_stage(Stage::Fragment);
        let is_restricted =
            self.is_es() && (self.in_stage(Stage::Vertex) || self.in_stage(Stage::Fragment));
        let has_compound_member = match element {
            Type::Struct(id) => self.module[id]
                .fields
                .iter()
                .any(|it| matches!(it.ty, Type::Struct(_) | Type::Array(_))),
            _ => false,
        };
        let faults = [
            (types.contains_scalar(ty, |it| it == Scalar::Bool), "or hold a `bool`"),
            (is_struct && self.meets_application(storage), "a struct"),
            (is_fragment_output && element.numeric().is_some_and(|it| it.is_matrix()), "a matrix"),
            (
                is_fragment_output && types.contains_scalar(ty, |it| it.bits() == 64),
                "of a 64-bit type",
            ),
            (is_fragment_output && element.is_opaque(), "opaque"),
            (is_restricted && types.dimensions(ty).count() > 1, "an array of arrays in GLSL ES"),
            (is_restricted && is_struct && ty.is_array(), "an array of structs in GLSL ES"),
            (
                is_restricted && has_compound_member,
                "a struct that holds an array or a struct in GLSL ES",
            ),
        ];
        faults.into_iter().find(|fault| fault.0).map(|fault| fault.1)
    }

    /// Integers and doubles cannot be interpolated. `keyword` is where `flat` would go.
    pub(super) fn check_flat(
        &mut self,
        ty: Type,
        storage: Storage,
        qualifiers: &Qualifiers,
        span: Span,
        keyword: Span,
    ) {
        let is_interpolated = match (self.dialect.stage, storage) {
            (Some(Stage::Fragment), Storage::In) => !qualifiers.per_vertex,
            (Some(Stage::Vertex), Storage::Out) => !self.has(Feature::SmoothIntegerOutputs),
            _ => false,
        };
        let is_discrete = |ty: Type| match ty {
            Type::Numeric(numeric) => {
                numeric.scalar.is_integer() || numeric.scalar == Scalar::Double
            }
            _ => ty.is_opaque(),
        };
        if !is_interpolated
            || qualifiers.interpolation == Some(Interpolation::Flat)
            || !self.module.types.contains(ty, &is_discrete)
        {
            return;
        }
        let message = format!(
            "{} of type `{}` must be `flat`",
            self.interface_noun(storage),
            self.name_of(ty)
        );
        let error = Diagnostic::error(Code::Qualifier, span, message)
            .with_help("integers and doubles cannot be interpolated");
        let fix = Fix::replace("Add `flat`", keyword.before(), "flat ").safe();
        self.report(if qualifiers.interpolation.is_none() { error.with_fix(fix) } else { error });
    }

    pub(super) fn check_invariant_pragma(&mut self) {
        let Some(span) = self.unit.invariant_all else { return };
        if self.in_stage(Stage::Fragment) && self.is_es() && !self.has(Feature::InvariantInputs) {
            self.error(
                Code::Qualifier,
                span,
                "`invariant(all)` is not allowed in a fragment shader of this version",
            );
        }
    }
}
