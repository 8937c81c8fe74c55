//! Elements of arrays, vectors and matrices.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Stage};

use crate::check::Checker;
use crate::check::arrayed::is_arrayed;
use crate::hir::{ExprId, ExprKind, Length, Storage, Type};
use crate::limits;

impl Checker<'_> {
    pub(super) fn subscript(&mut self, base: ExprId, index: ExprId, span: Span) -> ExprId {
        let (base_type, index_type, index_span) =
            (self.ty(base), self.ty(index), self.module[index].span);
        let (element, length) = match base_type {
            Type::Array(id) => (self.module[id].element, self.module[id].length),
            Type::Numeric(it) if it.is_matrix() => {
                (Type::vector(it.scalar, it.rows), Length::Fixed(it.columns.into()))
            }
            Type::Numeric(it) if it.is_vector() => {
                (Type::scalar(it.scalar), Length::Fixed(it.rows.into()))
            }
            Type::Cooperative(matrix) => (Type::scalar(matrix.component), Length::Runtime),
            Type::Reference(block) if self.has(Feature::ReferenceArithmetic) => {
                self.check_referent_size(block, span);
                (base_type, Length::Runtime)
            }
            Type::Error => return self.error_expr(span),
            _ => {
                let message = format!(
                    "`{}` cannot be indexed: it is not an array, a vector or a matrix",
                    self.name_of(base_type)
                );
                return self.fail(Diagnostic::error(Code::Index, span, message), span);
            }
        };
        let id = self.new_expr(ExprKind::Index { base, index }, element, span);
        if index_type != Type::Error && !index_type.is_integer_scalar() {
            self.error(
                Code::Index,
                index_span,
                format!("an index must be an integer, not `{}`", self.name_of(index_type)),
            );
            return id;
        }
        if index_type.numeric().is_some_and(|it| it.scalar.bits() == 64)
            && !matches!(base_type, Type::Reference(_))
            && !self.unit.incomplete
        {
            self.require(Feature::WideIndices, index_span);
        }
        match self.module.value(index).map(|values| values[0].to_i128()) {
            Some(_) if matches!(base_type, Type::Reference(_)) => {}
            // The application may give the index or the length another value.
            Some(at)
                if !(0..i128::from(length.fixed().unwrap_or(u32::MAX))).contains(&at)
                    && (self.is_specialized(index)
                        || (at > 0
                            && self
                                .module
                                .types
                                .array(base_type)
                                .is_some_and(|it| it.is_specialized))) => {}
            Some(at) if at < 0 => {
                self.error(Code::Index, index_span, format!("the index {at} is negative"))
            }
            Some(at) => match length {
                Length::Fixed(length) if at >= length.into() => {
                    self.error(
                        Code::Index,
                        index_span,
                        format!("the index {at} is past the end of `{}`", self.name_of(base_type)),
                    );
                }
                Length::Implicit => self.grow_array(base, at, index_span),
                _ => self.part_of_constant(
                    id,
                    base,
                    at as usize * self.module.types.components(element),
                ),
            },
            None if base_type.is_array() && !self.is_doubtful(index) => {
                self.check_computed_index(base, length, index_span)
            }
            None if base_type.numeric().is_some() => self.require_arithmetic(base_type, span),
            None => {}
        }
        id
    }

    /// A constant index tells how long an unsized array is at least.
    fn grow_array(&mut self, array: ExprId, index: i128, span: Span) {
        self.note_lasting_effect();
        let (used_length, builtin) =
            match (&self.module[array].kind, self.module.selected_field(array)) {
                (&ExprKind::Variable(id), _) => {
                    let variable = &mut self.module.variables[id];
                    (&mut variable.used_length, variable.builtin)
                }
                (_, Some((owner, position))) => {
                    let field = &mut self.module.types.structs[owner].fields[position];
                    (&mut field.used_length, field.builtin)
                }
                _ => return,
            };
        let limit = builtin.and_then(|it| it.size_limit);
        let most = limit.map_or(limits::MAX_COMPONENTS as u32, limits::implementation);
        if index < most.into() {
            *used_length = (*used_length).max(index as u32 + 1);
        } else {
            let bound = limit.map_or(most.to_string(), |name| format!("`{name}` ({most})"));
            self.error(
                Code::Index,
                span,
                format!("the index {index} is too large: it must be less than {bound}"),
            );
        }
    }

    fn check_computed_index(&mut self, array: ExprId, length: Length, span: Span) {
        let element = self.module.types.innermost(self.ty(array));
        let root = self.module.root_variable(array).map(|id| &self.module[id]);
        let whole = root.filter(|_| matches!(self.module[array].kind, ExprKind::Variable(_)));
        let block = match element {
            Type::Struct(id) => self.module[id].block,
            _ => None,
        };
        if length == Length::Implicit {
            let is_descriptor = (element.is_opaque()
                || block.is_some_and(|it| !it.is_stage_interface()))
                && self.has(Feature::RuntimeDescriptorArrays);
            let is_sized_by_stage = whole.is_some_and(|it| match self.dialect.stage {
                None => it.storage.is_stage_interface(),
                Some(Stage::Geometry) => {
                    is_arrayed(self.dialect.stage, it)
                        && (self.options.open_world || !self.options.strict)
                }
                stage => is_arrayed(stage, it),
            });
            let is_mask = whole.is_some_and(|it| it.name.starts_with("gl_SampleMask"));
            if !(is_descriptor || is_sized_by_stage || is_mask) {
                let error = Diagnostic::error(
                    Code::Index,
                    span,
                    "an array without a size can only have constant indices",
                );
                let error = error.with_help("declare, or redeclare, the array with a size first");
                return if self.dialect.version.is_some() {
                    self.report(error)
                } else {
                    self.pedantic(error)
                };
            }
        }
        let feature = match (element, block) {
            _ if element.is_image() => Feature::ComputedImageIndex,
            (Type::Sampler(_), _) => Feature::ComputedSamplerIndex,
            (_, Some(Storage::Uniform)) => Feature::ComputedUniformBlockIndex,
            (_, Some(Storage::Buffer)) => Feature::ComputedBufferBlockIndex,
            _ if self.in_stage(Stage::Fragment)
                && whole.is_some_and(|it| it.storage == Storage::Out && it.builtin.is_none()) =>
            {
                Feature::ComputedOutputIndex
            }
            _ => return,
        };
        self.require(feature, span);
    }
}
