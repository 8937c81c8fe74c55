//! Precision qualifiers and their defaults.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Dimension, Feature, Handle, Precision, SamplerKind, Scalar, Stage};
use glsl_lens_syntax::ast::{self, TokenRef};

use super::Checker;
use super::qualifiers::{Kind, Written, precision_named};
use crate::hir::Type;

/// The `precision` statements in force, oldest first, each with the depth of its scope.
#[derive(Default)]
pub(super) struct DefaultPrecisions(Vec<(Type, Precision, usize)>);

impl DefaultPrecisions {
    pub(super) fn forget_deeper_than(&mut self, depth: usize) {
        while self.0.pop_if(|entry| entry.2 > depth).is_some() {}
    }

    fn set(&mut self, ty: Type, precision: Precision, depth: usize) {
        self.0.retain(|entry| (entry.0, entry.2) != (ty, depth));
        self.0.insert(self.0.partition_point(|entry| entry.2 <= depth), (ty, precision, depth));
    }
}

/// The type whose `precision` statement covers this one.
fn governing_type(ty: Type) -> Option<Type> {
    match ty {
        Type::Numeric(numeric) => match numeric.scalar {
            Scalar::Float => Some(Type::FLOAT),
            Scalar::Int | Scalar::Uint => Some(Type::INT),
            _ => None,
        },
        Type::Handle(Handle::AccelerationStructure | Handle::RayQuery | Handle::HitObject) => None,
        _ => ty.is_opaque().then_some(ty),
    }
}

impl Checker<'_> {
    pub(super) fn precision_statement(&mut self, word: TokenRef, spec: &ast::TypeSpec) {
        self.require(Feature::PrecisionStatements, self.span(word));
        let (ty, span) = (self.type_spec(spec), self.span(spec.range));
        let Some(precision) = precision_named(self.text(word)) else {
            return self.error(
                Code::Precision,
                self.span(word),
                "expected `lowp`, `mediump` or `highp`",
            );
        };
        if governing_type(ty) == Some(ty) {
            self.check_counter_precision(ty, precision, span);
            self.precisions.set(ty, precision, self.scopes.depth());
        } else if ty != Type::Error {
            let message = format!("`{}` cannot have a default precision", self.name_of(ty));
            let error = Diagnostic::error(Code::Precision, span, message);
            self.report(error.with_help("a default is for `float`, `int` or an opaque type, and covers vectors and matrices"));
        }
    }

    /// The precision of a declaration. Reports one that is misplaced, or missing in GLSL ES.
    pub(super) fn precision_of(
        &mut self,
        written: &Written<'_>,
        ty: Type,
        span: Span,
    ) -> Option<Precision> {
        if written.qualifiers.precision.is_none() && !self.is_es() {
            return None;
        }
        let element = self.module.types.innermost(ty);
        let governing = governing_type(element);
        if let (Some(precision), Some(word)) =
            (written.qualifiers.precision, written.word(Kind::Precision))
        {
            let is_sized = element.numeric().is_some_and(|it| it.scalar != Scalar::Bool)
                && self.has(Feature::SizedConversions);
            if governing.is_none() && element != Type::Error && !is_sized {
                let message = format!("`{}` cannot have a precision", self.name_of(element));
                self.error(Code::Precision, word.span, message);
            }
            self.check_counter_precision(element, precision, word.span);
            return Some(precision);
        }
        let governing = governing?;
        let declared =
            self.precisions.0.iter().rev().find(|entry| entry.0 == governing).map(|entry| entry.1);
        declared
            .or_else(|| self.predeclared_precision(governing))
            .or_else(|| self.missing_precision(governing, span))
    }

    fn predeclared_precision(&self, ty: Type) -> Option<Precision> {
        match ty {
            Type::FLOAT => (!self.in_stage(Stage::Fragment)).then_some(Precision::High),
            Type::INT if self.in_stage(Stage::Fragment) => Some(Precision::Medium),
            Type::Sampler(sampler) => {
                let is_plain = sampler.scalar == Scalar::Float
                    && !(sampler.arrayed || sampler.shadow || sampler.multisample);
                let is_common = matches!(
                    sampler.dimension,
                    Dimension::D2 | Dimension::Cube | Dimension::External
                );
                (is_plain
                    && is_common
                    && matches!(sampler.kind, SamplerKind::Combined | SamplerKind::Texture))
                .then_some(Precision::Low)
            }
            _ => Some(Precision::High),
        }
    }

    fn missing_precision(&mut self, ty: Type, span: Span) -> Option<Precision> {
        if self.in_host || self.options.open_world {
            return None;
        }
        let name = self.name_of(ty);
        let statement = format!("precision highp {name};");
        let fix = self.insert_after_header(format!("Add `{statement}`"), &statement, true).safe();
        let error = Diagnostic::error(
            Code::Precision,
            span,
            format!("`{name}` has no default precision here"),
        );
        self.report(
            error.with_help(format!("put `{statement}` at the top of the shader")).with_fix(fix),
        );
        // One statement mends them all, so say it once.
        self.note_lasting_effect();
        self.precisions.set(ty, Precision::High, 0);
        Some(Precision::High)
    }

    fn check_counter_precision(&mut self, ty: Type, precision: Precision, span: Span) {
        if ty == Type::Handle(Handle::AtomicUint) && precision != Precision::High && self.is_es() {
            self.error(Code::Precision, span, "`atomic_uint` can only be `highp`");
        }
    }
}
