//! The 8-bit and 16-bit types that can be stored and converted, but not computed with.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Scalar};

use super::Checker;
use crate::hir::Type;

fn arithmetic_feature(scalar: Scalar) -> Option<Feature> {
    match scalar {
        Scalar::Int8 | Scalar::Uint8 => Some(Feature::Int8Arithmetic),
        Scalar::Int16 | Scalar::Uint16 => Some(Feature::Int16Arithmetic),
        Scalar::Float16 => Some(Feature::Float16Arithmetic),
        _ => None,
    }
}

impl Checker<'_> {
    /// With a storage extension alone, such a type may only lie in a block.
    pub(super) fn require_arithmetic(&mut self, ty: Type, span: Span) {
        if let Some(feature) = self.missing_arithmetic(ty).filter(|_| !self.unit.incomplete) {
            self.require(feature, span);
        }
    }

    fn missing_arithmetic(&self, ty: Type) -> Option<Feature> {
        match self.module.types.innermost(ty) {
            Type::Numeric(numeric) => {
                arithmetic_feature(numeric.scalar).filter(|&it| !self.has(it))
            }
            Type::Struct(id) => {
                self.module[id].fields.iter().find_map(|it| self.missing_arithmetic(it.ty))
            }
            _ => None,
        }
    }

    /// Reports an operator on `bfloat16_t` or an 8-bit float.
    pub(super) fn refuse_compact_float(&mut self, scalar: Scalar, span: Span) {
        if scalar.is_compact_float() {
            let error =
                Diagnostic::error(Code::Operator, span, format!("`{scalar}` has no arithmetic"));
            self.report(error.with_help("convert it to `float` first"));
        }
    }
}
