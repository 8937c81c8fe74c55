//! Constructors.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::{Feature, Handle, Numeric, Sampler, SamplerKind, Scalar};
use smallvec::SmallVec;

use crate::check::Checker;
use crate::constant::{self, Operand, Values};
use crate::display::count;
use crate::hir::{ArrayType, ExprId, ExprKind, Length, Type};
use crate::limits::MAX_CONSTANT_COMPONENTS;

/// The two forms of a 64-bit address or handle.
fn is_address(ty: Type) -> bool {
    ty == Type::scalar(Scalar::Uint64) || ty == Type::vector(Scalar::Uint, 2)
}

fn can_construct(from: Scalar, to: Scalar) -> bool {
    !(from == Scalar::Bool && to.is_compact_float()
        || to == Scalar::Bool && from.is_compact_float())
}

impl Checker<'_> {
    pub(super) fn construct(&mut self, ty: Type, arguments: Vec<ExprId>, span: Span) -> ExprId {
        let types: SmallVec<[Type; 4]> =
            arguments.iter().map(|&argument| self.ty(argument)).collect();
        if ty == Type::Error || types.contains(&Type::Error) {
            let ty = if self.module.types.is_unsized(ty) { Type::Error } else { ty };
            return self.new_expr(ExprKind::Construct(arguments.into()), ty, span);
        }
        let fault = match ty {
            _ if self.is_handle_conversion(ty, &types) => {
                let is_whole =
                    |ty: Type| matches!(ty, Type::Reference(_)) || ty.is_integer_scalar();
                let value =
                    self.module[arguments[0]].value.filter(|_| is_whole(ty) && is_whole(types[0]));
                let id = self.new_expr(ExprKind::Construct(arguments.into()), ty, span);
                self.module.exprs[id].value = value;
                return id;
            }
            Type::Numeric(numeric) => match self.numeric_fault(numeric, &types, span) {
                Some(fault) => fault,
                None => {
                    let operands: Option<SmallVec<[Operand<'_>; 4]>> =
                        arguments.iter().map(|&it| self.operand(it)).collect();
                    let values = operands.map(|operands| constant::construct(numeric, &operands));
                    return self.folded(ExprKind::Construct(arguments.into()), ty, span, values);
                }
            },
            Type::Cooperative(matrix) => {
                return self.construct_cooperative(matrix, arguments, span);
            }
            Type::Array(_) | Type::Struct(_) if !self.is_unassignable_opaque(ty) => {
                self.require_arithmetic(ty, span);
                return self.aggregate(ty, arguments, span);
            }
            Type::Sampler(sampler) if sampler.kind == SamplerKind::Combined && self.is_vulkan() => {
                let texture = Sampler { kind: SamplerKind::Texture, shadow: false, ..sampler };
                format!("`{sampler}` is made of a `{texture}` and a `sampler`")
            }
            Type::Sampler(sampler) if sampler.kind == SamplerKind::Texture && types.len() > 1 => {
                format!("in Vulkan, `{sampler}` is a type: look up a texel with `texture(…)`")
            }
            _ => format!("`{}` cannot be constructed from these arguments", self.name_of(ty)),
        };
        let placeholder = self.fail(Diagnostic::error(Code::Constructor, span, fault), span);
        let ty = if ty.numeric().is_some() { ty } else { Type::Error };
        self.new_expr(ExprKind::Construct([placeholder].into()), ty, span)
    }

    /// Constructors between handles, references and their addresses.
    fn is_handle_conversion(&self, to: Type, from: &[Type]) -> bool {
        match (to, from) {
            (
                Type::Sampler(combined),
                &[Type::Sampler(texture), Type::Handle(Handle::Sampler | Handle::SamplerShadow)],
            ) => {
                combined.kind == SamplerKind::Combined
                    && texture == Sampler { kind: SamplerKind::Texture, shadow: false, ..combined }
            }
            (Type::Reference(_), &[Type::Reference(_)]) => true,
            (Type::Reference(_), &[other]) | (other, &[Type::Reference(_)]) => {
                other == Type::scalar(Scalar::Uint64)
                    || (is_address(other) && self.has(Feature::ReferenceVectors))
            }
            (Type::Handle(Handle::AccelerationStructure), &[other]) => is_address(other),
            (Type::Sampler(_), &[other]) | (other, &[Type::Sampler(_)]) => {
                (is_address(other) || to == from[0]) && self.has(Feature::BindlessHandles)
            }
            _ => false,
        }
    }

    fn numeric_fault(&mut self, ty: Numeric, arguments: &[Type], span: Span) -> Option<String> {
        let wanted = ty.components();
        let mut given = 0;
        for &argument in arguments {
            let Some(numeric) = argument.numeric().filter(|it| can_construct(it.scalar, ty.scalar))
            else {
                return Some(format!(
                    "`{ty}` cannot be constructed from `{}`",
                    self.name_of(argument)
                ));
            };
            if given >= wanted {
                return Some(format!(
                    "too many arguments: `{ty}` has only {}",
                    count(wanted, "component")
                ));
            }
            if ty.is_matrix() && numeric.is_matrix() {
                self.require(Feature::MatrixFromMatrix, span);
                return (arguments.len() > 1).then(|| {
                    "a matrix that is made from a matrix takes no other argument".to_owned()
                });
            }
            given += numeric.components();
        }
        // With storage alone, a small type only converts to and from the 32-bit type of its shape.
        let is_conversion = matches!(arguments, [Type::Numeric(from)] if from.with_scalar(ty.scalar) == ty && from.scalar != Scalar::Bool);
        if !is_conversion {
            self.require_arithmetic(Type::Numeric(ty), span);
        }
        (given < wanted && given != 1)
            .then(|| format!("`{ty}` needs {}, but gets {given}", count(wanted, "component")))
    }

    /// Builds an array or a struct from one value for each element or member.
    pub(super) fn aggregate(&mut self, ty: Type, mut parts: Vec<ExprId>, span: Span) -> ExprId {
        let ty = match self.module.types.array(ty).zip(parts.first()) {
            Some((array, &first)) => {
                let element = self.sized_like(array.element, self.ty(first));
                let length = array.length.fixed().unwrap_or(parts.len() as u32);
                self.module.types.array_of(element, Length::Fixed(length))
            }
            None => ty,
        };
        let (wanted, noun) = self.part_count(ty);
        if wanted != parts.len() || parts.is_empty() {
            let message = format!(
                "`{}` has {}, but {} given",
                self.name_of(ty),
                count(wanted, noun),
                match parts.len() {
                    1 => "1 is".to_owned(),
                    given => format!("{given} are"),
                }
            );
            return self.fail(Diagnostic::error(Code::Constructor, span, message), span);
        }
        for (index, part) in parts.iter_mut().enumerate() {
            *part = self.coerce(*part, self.part_type(ty, index));
        }
        let values = parts.iter().map(|&part| self.module.value(part)).collect::<Option<Vec<_>>>();
        let values: Option<Values> = values.map(|parts| {
            parts.into_iter().flatten().copied().take(MAX_CONSTANT_COMPONENTS + 1).collect()
        });
        self.folded(ExprKind::Construct(parts.into()), ty, span, values)
    }

    /// How many parts a type has in an initialiser list, and what they are called.
    pub(super) fn part_count(&self, ty: Type) -> (usize, &'static str) {
        match ty {
            Type::Array(id) => (self.module[id].length.fixed().unwrap_or(0) as usize, "element"),
            Type::Struct(id) => (self.module[id].fields.len(), "member"),
            Type::Numeric(matrix) if matrix.is_matrix() => (matrix.columns.into(), "column"),
            Type::Numeric(vector) if vector.is_vector() => (vector.rows.into(), "component"),
            _ => (0, "part"),
        }
    }

    pub(super) fn part_type(&self, ty: Type, index: usize) -> Type {
        match ty {
            Type::Array(id) => self.module[id].element,
            Type::Struct(id) => {
                self.module[id].fields.get(index).map_or(Type::Error, |field| field.ty)
            }
            Type::Numeric(matrix) if matrix.is_matrix() => Type::vector(matrix.scalar, matrix.rows),
            Type::Numeric(vector) if vector.is_vector() => Type::scalar(vector.scalar),
            _ => Type::Error,
        }
    }

    /// Fills the sizes that a type leaves open from those of a value's type.
    pub(super) fn sized_like(&mut self, ty: Type, value: Type) -> Type {
        match (self.module.types.array(ty), self.module.types.array(value)) {
            (Some(open), Some(sized)) => {
                let element = self.sized_like(open.element, sized.element);
                let length =
                    if open.length == Length::Implicit { sized.length } else { open.length };
                self.module.types.intern(ArrayType { element, length, ..open })
            }
            (Some(_), None) if value == Type::Error && self.module.types.is_unsized(ty) => {
                Type::Error
            }
            _ => ty,
        }
    }
}
