//! How the components of a value lie in a store of words.

use std::rc::Rc;

use glsl_lens_facts::{Numeric, Scalar};
use glsl_lens_sema::hir::{Length, Module, StructId, Type, Value};
use glsl_lens_sema::memory::{self, Packing};

use crate::word_count;

/// A type, with every array's length known. Offsets and strides are in words.
#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(crate) kind: Kind,
    /// Of the value alone, without padding. It saturates.
    pub(crate) words: u32,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Numeric {
        ty: Numeric,
        column_stride: u32,
        row_stride: u32,
    },
    /// One word that names a resource or a subroutine.
    Opaque(Type),
    /// The length is 0 when the buffer decides it.
    Array {
        element: Rc<Shape>,
        length: u32,
        stride: u32,
    },
    Struct(StructId, Vec<Member>),
    Void,
}

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) offset: u32,
    pub(crate) shape: Rc<Shape>,
}

/// A part of a value that is neither an array nor a struct.
pub(crate) struct Leaf<'a> {
    pub(crate) name: &'a str,
    pub(crate) shape: &'a Shape,
    pub(crate) offset: u32,
    /// The elements from this one to the end of its innermost array.
    pub(crate) remaining: u32,
}

pub(crate) fn scalar_words(scalar: Scalar) -> u32 {
    if scalar.bits() == 64 { 2 } else { 1 }
}

impl Shape {
    pub(crate) fn numeric(ty: Numeric) -> Rc<Shape> {
        let row_stride = scalar_words(ty.scalar);
        Shape::strided(ty, row_stride * u32::from(ty.rows), row_stride)
    }

    pub(crate) fn strided(ty: Numeric, column_stride: u32, row_stride: u32) -> Rc<Shape> {
        let words = word_count(ty) as u32;
        Rc::new(Shape { kind: Kind::Numeric { ty, column_stride, row_stride }, words })
    }

    pub(crate) fn array(element: Rc<Shape>, length: u32, stride: u32) -> Rc<Shape> {
        let words = element.words.saturating_mul(length);
        Rc::new(Shape { kind: Kind::Array { element, length, stride }, words })
    }

    pub(crate) fn structure(id: StructId, members: Vec<Member>) -> Rc<Shape> {
        let words = members.iter().map(|it| it.shape.words).fold(0, u32::saturating_add);
        Rc::new(Shape { kind: Kind::Struct(id, members), words })
    }

    /// The shape without gaps. `part` gives those of its members, by name, and of its elements.
    pub(crate) fn packed(
        module: &Module,
        ty: Type,
        implicit_length: u32,
        mut part: impl FnMut(Type, Option<&str>) -> Rc<Shape>,
    ) -> Rc<Shape> {
        match ty {
            Type::Numeric(numeric) => Shape::numeric(numeric),
            Type::Array(id) => {
                let element = part(module[id].element, None);
                let stride = element.words;
                Shape::array(
                    element,
                    module[id].length.fixed().unwrap_or(implicit_length.max(1)),
                    stride,
                )
            }
            Type::Struct(id) => {
                let mut next: u32 = 0;
                let members = module[id].fields.iter().map(|field| {
                    let (shape, offset) = (part(field.ty, Some(&field.name)), next);
                    next = next.saturating_add(shape.words);
                    Member { offset, shape }
                });
                Shape::structure(id, members.collect())
            }
            Type::Void => Rc::new(Shape { kind: Kind::Void, words: 0 }),
            _ => Rc::new(Shape { kind: Kind::Opaque(ty), words: 1 }),
        }
    }

    /// The shape in a buffer.
    pub(crate) fn in_buffer(
        module: &Module,
        ty: Type,
        packing: Packing,
        row_major: bool,
    ) -> Rc<Shape> {
        let stride = || memory::layout_of(&module.types, ty, packing, row_major).stride / 4;
        match ty {
            Type::Numeric(matrix) if matrix.is_matrix() && row_major => {
                Shape::strided(matrix, scalar_words(matrix.scalar), stride())
            }
            Type::Numeric(matrix) if matrix.is_matrix() => {
                Shape::strided(matrix, stride(), scalar_words(matrix.scalar))
            }
            Type::Array(id) => {
                let element = Shape::in_buffer(module, module[id].element, packing, row_major);
                let length = match module[id].length {
                    Length::Fixed(length) => length,
                    Length::Implicit | Length::Runtime => 0,
                };
                Shape::array(element, length, stride())
            }
            Type::Struct(id) => {
                let offsets = memory::field_offsets(&module.types, id, packing, row_major);
                let members = module[id].fields.iter().zip(offsets).map(|(field, offset)| {
                    let row_major = memory::is_row_major(field, row_major);
                    Member {
                        offset: offset / 4,
                        shape: Shape::in_buffer(module, field.ty, packing, row_major),
                    }
                });
                Shape::structure(id, members.collect())
            }
            _ => Shape::packed(module, ty, 1, |_, _| unreachable!("a leaf has no parts")),
        }
    }

    pub(crate) fn as_numeric(&self) -> Option<Numeric> {
        match self.kind {
            Kind::Numeric { ty, .. } => Some(ty),
            _ => None,
        }
    }

    /// Visits the type and offset of each component, in the order of the value.
    pub(crate) fn for_each_component(&self, offset: u32, visit: &mut impl FnMut(Scalar, u32)) {
        match self.kind {
            Kind::Numeric { ty, column_stride, row_stride } => {
                for column in 0..u32::from(ty.columns) {
                    for row in 0..u32::from(ty.rows) {
                        visit(
                            ty.scalar,
                            offset.wrapping_add(column * column_stride + row * row_stride),
                        );
                    }
                }
            }
            Kind::Opaque(_) => visit(Scalar::Uint, offset),
            Kind::Array { ref element, length, stride } => (0..length).for_each(|index| {
                element.for_each_component(offset.wrapping_add(index.wrapping_mul(stride)), visit);
            }),
            Kind::Struct(_, ref members) => members.iter().for_each(|member| {
                member.shape.for_each_component(offset.wrapping_add(member.offset), visit);
            }),
            Kind::Void => {}
        }
    }

    /// Visits the leaves, with their names as OpenGL writes them.
    pub(crate) fn for_each_leaf(
        &self,
        module: &Module,
        name: &str,
        offset: u32,
        visit: &mut impl FnMut(Leaf),
    ) {
        match self.kind {
            Kind::Array { ref element, length, stride } => {
                for index in 0..length {
                    let (name, offset) = (&format!("{name}[{index}]"), offset + index * stride);
                    match element.kind {
                        Kind::Array { .. } | Kind::Struct(..) => {
                            element.for_each_leaf(module, name, offset, visit)
                        }
                        _ => {
                            visit(Leaf { name, shape: element, offset, remaining: length - index })
                        }
                    }
                }
            }
            Kind::Struct(id, ref members) => {
                for (member, field) in members.iter().zip(&module[id].fields) {
                    let name = member_name(name, &field.name);
                    member.shape.for_each_leaf(module, &name, offset + member.offset, visit);
                }
            }
            _ => visit(Leaf { name, shape: self, offset, remaining: 1 }),
        }
    }

    /// The words of a constant of this shape.
    pub(crate) fn encode(&self, values: &[Value]) -> Vec<u32> {
        let (mut words, mut values) = (Vec::with_capacity(values.len()), values.iter());
        self.for_each_component(0, &mut |scalar, _| {
            words.extend(encode(scalar, values.next().copied().unwrap_or(Value::Uint(0))));
        });
        words
    }
}

pub(crate) fn member_name(owner: &str, member: &str) -> String {
    if owner.is_empty() { member.into() } else { format!("{owner}.{member}") }
}

/// The words of one component.
pub(crate) fn encode(scalar: Scalar, value: Value) -> impl Iterator<Item = u32> {
    let bits: u64 = match value {
        Value::Float(number) if scalar == Scalar::Double => number.to_bits(),
        Value::Float(number) => (number as f32).to_bits().into(),
        Value::Int(number) => number as u64,
        Value::Uint(number) => number,
        Value::Bool(truth) => truth.into(),
    };
    [bits as u32, (bits >> 32) as u32].into_iter().take(scalar_words(scalar) as usize)
}

/// A number as a component of this type.
pub(crate) fn value_of(scalar: Scalar, number: f64) -> Value {
    match scalar {
        Scalar::Bool => Value::Bool(number != 0.0),
        _ if scalar.is_float() => Value::Float(number),
        _ if number < 0.0 => Value::Int(number as i64),
        _ => Value::Uint(number as u64),
    }
}

/// The component in one or two words, low half first.
pub fn decode(scalar: Scalar, words: &[u32]) -> Value {
    let bits = words.iter().rev().fold(0, |bits: u64, &word| bits << 32 | u64::from(word));
    match scalar {
        Scalar::Bool => Value::Bool(bits != 0),
        Scalar::Double => Value::Float(f64::from_bits(bits)),
        Scalar::Int64 => Value::Int(bits as i64),
        _ if scalar.is_float() => Value::Float(f32::from_bits(bits as u32).into()),
        _ if scalar.is_signed() => Value::Int((bits as i32).into()),
        _ => Value::Uint(bits),
    }
}
