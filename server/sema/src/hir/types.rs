//! Types. Equal types of one module compare equal.

use std::ops::Range;

use glsl_lens_base::Span;
use glsl_lens_facts as facts;
use glsl_lens_facts::{BasicType, Handle, Numeric, Sampler, SamplerKind, Scalar};
use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::{FunctionId, Qualifiers, Storage};

pub type StructId = Idx<Struct>;
pub type ArrayId = Idx<ArrayType>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// The type of what could not be understood. It fits everywhere, so one slip is one error.
    Error,
    Void,
    Numeric(Numeric),
    Sampler(Sampler),
    Handle(Handle),
    /// A struct or a block.
    Struct(StructId),
    Array(ArrayId),
    /// A pointer to a `buffer_reference` block.
    Reference(StructId),
    Subroutine(FunctionId),
    Cooperative(CooperativeMatrix),
    /// A string literal, which only `debugPrintfEXT` takes.
    String,
}

impl Type {
    pub const BOOL: Type = Type::scalar(Scalar::Bool);
    pub const INT: Type = Type::scalar(Scalar::Int);

    pub const FLOAT: Type = Type::scalar(Scalar::Float);

    pub const fn scalar(scalar: Scalar) -> Type {
        Type::Numeric(Numeric::scalar(scalar))
    }

    pub const fn vector(scalar: Scalar, size: u8) -> Type {
        Type::Numeric(Numeric::vector(scalar, size))
    }

    pub fn numeric(self) -> Option<Numeric> {
        match self {
            Type::Numeric(numeric) => Some(numeric),
            _ => None,
        }
    }

    pub fn is_integer_scalar(self) -> bool {
        self.numeric().is_some_and(|numeric| numeric.is_scalar() && numeric.scalar.is_integer())
    }

    pub fn is_image(self) -> bool {
        matches!(self, Type::Sampler(sampler) if sampler.kind == SamplerKind::Image)
    }

    pub fn is_array(self) -> bool {
        matches!(self, Type::Array(_))
    }

    /// The opaque types that a shader holds in variables of its own.
    pub fn is_ray_state(self) -> bool {
        matches!(self, Type::Handle(Handle::RayQuery | Handle::HitObject))
    }

    pub fn is_opaque(self) -> bool {
        matches!(self, Type::Sampler(_) | Type::Handle(_))
    }
}

/// A `coopmat<…>`. A specialisation constant counts with its default value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CooperativeMatrix {
    pub component: Scalar,
    pub scope: u8,
    pub rows: u16,
    pub columns: u16,
    /// The value of a `gl_MatrixUse…` constant.
    pub role: u8,
}

impl From<BasicType> for Type {
    fn from(basic: BasicType) -> Type {
        match basic {
            BasicType::Void => Type::Void,
            BasicType::Numeric(numeric) => Type::Numeric(numeric),
            BasicType::Sampler(sampler) => Type::Sampler(sampler),
            BasicType::Handle(handle) => Type::Handle(handle),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ArrayType {
    pub element: Type,
    pub length: Length,
    /// Whether a specialisation constant gives the length.
    pub is_specialized: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Length {
    /// A specialisation constant counts with its default value.
    Fixed(u32),
    /// `[]`, sized at link time: by another shader, by the stage's layout or by `used_length`.
    Implicit,
    /// `[]` at the end of a buffer block, sized by the buffer.
    Runtime,
}

impl Length {
    pub fn fixed(self) -> Option<u32> {
        match self {
            Length::Fixed(length) => Some(length),
            Length::Implicit | Length::Runtime => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Struct {
    /// Empty when it has none.
    pub name: SmolStr,
    pub fields: Vec<Field>,
    /// For an interface block, its storage.
    pub block: Option<Storage>,
    /// A block's own qualifiers, with the defaults that were in force.
    pub qualifiers: Qualifiers,
    pub is_builtin: bool,
    /// Its name, or else the `struct` keyword.
    pub span: Span,
    /// The tokens of the unit that can see its name.
    pub visible: Range<u32>,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: SmolStr,
    pub ty: Type,
    /// With those that it inherits from its block: interpolation, memory, matrix order, location.
    pub qualifiers: Qualifiers,
    pub builtin: Option<&'static facts::Variable>,
    pub span: Span,
    /// For a [`Length::Implicit`] array, the highest constant index plus one.
    pub used_length: u32,
    pub first_read: Option<Span>,
    pub first_write: Option<Span>,
}

impl Field {
    pub(crate) fn new(name: &str, ty: Type, qualifiers: Qualifiers, span: Span) -> Field {
        let (builtin, first_read, first_write) = (None, None, None);
        Field {
            name: name.into(),
            ty,
            qualifiers,
            builtin,
            span,
            used_length: 0,
            first_read,
            first_write,
        }
    }
}

#[derive(Debug, Default)]
pub struct Types {
    pub structs: Arena<Struct>,
    pub arrays: Arena<ArrayType>,
    array_ids: FxHashMap<ArrayType, ArrayId>,
}

impl Types {
    pub(crate) fn array_of(&mut self, element: Type, length: Length) -> Type {
        self.intern(ArrayType { element, length, is_specialized: false })
    }

    pub(crate) fn intern(&mut self, array: ArrayType) -> Type {
        if array.element == Type::Error {
            return Type::Error;
        }
        Type::Array(*self.array_ids.entry(array).or_insert_with(|| self.arrays.alloc(array)))
    }

    pub fn array(&self, ty: Type) -> Option<ArrayType> {
        match ty {
            Type::Array(id) => Some(self.arrays[id]),
            _ => None,
        }
    }

    /// The lengths of an array type, outermost first.
    pub fn dimensions(&self, ty: Type) -> impl Iterator<Item = Length> {
        std::iter::successors(self.array(ty), |array| self.array(array.element)).map(|it| it.length)
    }

    /// How many innermost elements it has. An unsized dimension counts as one.
    pub fn element_count(&self, ty: Type) -> u32 {
        self.dimensions(ty).map(|length| length.fixed().unwrap_or(1)).fold(1, u32::saturating_mul)
    }

    /// How many scalars and handles it holds.
    pub fn components(&self, ty: Type) -> usize {
        let each = match self.innermost(ty) {
            Type::Numeric(numeric) => numeric.components(),
            Type::Struct(id) => (self.structs[id].fields.iter())
                .fold(0, |sum: usize, field| sum.saturating_add(self.components(field.ty))),
            _ => 1,
        };
        each.saturating_mul(self.element_count(ty) as usize)
    }

    /// Whether the type, or an element or member at any depth, passes the test.
    pub fn contains(&self, ty: Type, test: &impl Fn(Type) -> bool) -> bool {
        test(ty)
            || match ty {
                Type::Array(id) => self.contains(self.arrays[id].element, test),
                Type::Struct(id) => {
                    self.structs[id].fields.iter().any(|field| self.contains(field.ty, test))
                }
                _ => false,
            }
    }

    pub fn contains_scalar(&self, ty: Type, test: impl Fn(Scalar) -> bool) -> bool {
        self.contains(ty, &|ty| ty.numeric().is_some_and(|numeric| test(numeric.scalar)))
    }

    pub fn contains_opaque(&self, ty: Type) -> bool {
        self.contains(ty, &Type::is_opaque)
    }

    /// Whether any of its own dimensions lacks a size.
    pub fn is_unsized(&self, ty: Type) -> bool {
        self.dimensions(ty).any(|length| length.fixed().is_none())
    }

    /// The type without its array dimensions.
    pub fn innermost(&self, mut ty: Type) -> Type {
        while let Some(array) = self.array(ty) {
            ty = array.element;
        }
        ty
    }
}
