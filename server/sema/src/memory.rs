//! Where the members of a block lie in its buffer, and how many locations a type takes.

use glsl_lens_facts::Numeric;

use crate::hir::{Field, Struct, StructId, Type, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Packing {
    Std140,
    Std430,
    Scalar,
}

impl Packing {
    /// `shared` and `packed` leave the layout to the implementation, and ours is std140.
    pub fn of(block: &Struct) -> Packing {
        match &block.qualifiers.layout {
            layout if layout.has("std430") => Packing::Std430,
            layout if layout.has("scalar") => Packing::Scalar,
            _ => Packing::Std140,
        }
    }

    /// The alignment of an array or a struct whose parts have the given one.
    fn aggregate_align(self, align: u32) -> u32 {
        if self == Packing::Std140 { align.max(16) } else { align }
    }
}

/// In bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TypeLayout {
    /// An unsized array counts with one element.
    pub size: u32,
    pub align: u32,
    /// From one array element, matrix column (or row, if row-major) or component to the next.
    pub stride: u32,
}

pub fn layout_of(types: &Types, ty: Type, packing: Packing, row_major: bool) -> TypeLayout {
    match ty {
        Type::Numeric(matrix) if matrix.is_matrix() => {
            let (count, length) = if row_major {
                (matrix.rows, matrix.columns)
            } else {
                (matrix.columns, matrix.rows)
            };
            let vector = vector_layout(Numeric::vector(matrix.scalar, length), packing);
            array_layout(vector, count.into(), packing)
        }
        Type::Numeric(vector) => vector_layout(vector, packing),
        Type::Array(id) => {
            let array = types.arrays[id];
            let element = layout_of(types, array.element, packing, row_major);
            array_layout(element, array.length.fixed().unwrap_or(1), packing)
        }
        Type::Struct(id) => {
            let (mut end, mut align) = (0, 1);
            for placed in place_fields(types, id, packing, row_major) {
                end = placed.offset.saturating_add(placed.layout.size).max(end);
                align = placed.layout.align.max(align);
            }
            let align = packing.aggregate_align(align);
            let size = if packing == Packing::Scalar { end } else { round_up(end, align) };
            TypeLayout { size, align, stride: size }
        }
        // Buffer references and bindless handles are 64-bit addresses.
        _ => TypeLayout { size: 8, align: 8, stride: 8 },
    }
}

pub fn field_offsets(types: &Types, id: StructId, packing: Packing, row_major: bool) -> Vec<u32> {
    place_fields(types, id, packing, row_major).map(|placed| placed.offset).collect()
}

/// Whether a member's matrices are row-major, given whether those around it are.
pub fn is_row_major(field: &Field, outer: bool) -> bool {
    let layout = &field.qualifiers.layout;
    layout.has("row_major") || (outer && !layout.has("column_major"))
}

pub(crate) struct PlacedField {
    pub(crate) offset: u32,
    pub(crate) layout: TypeLayout,
}

pub(crate) fn place_fields(
    types: &Types,
    id: StructId,
    packing: Packing,
    row_major: bool,
) -> impl Iterator<Item = PlacedField> {
    let mut next = 0;
    types.structs[id].fields.iter().map(move |field| {
        let layout = layout_of(types, field.ty, packing, is_row_major(field, row_major));
        let asked = &field.qualifiers.layout;
        let align = layout.align.max(asked.value("align").unwrap_or(1));
        let offset = round_up(asked.value("offset").unwrap_or(next), align);
        next = offset.saturating_add(layout.size);
        PlacedField { offset, layout }
    })
}

fn vector_layout(vector: Numeric, packing: Packing) -> TypeLayout {
    let (stride, rows) = (vector.scalar.bits() / 8, u32::from(vector.rows));
    let align = if packing == Packing::Scalar { stride } else { stride * rows.next_power_of_two() };
    TypeLayout { size: stride * rows, align, stride }
}

fn array_layout(element: TypeLayout, length: u32, packing: Packing) -> TypeLayout {
    let align = packing.aggregate_align(element.align);
    let stride = round_up(element.size, align);
    TypeLayout { size: stride.saturating_mul(length), align, stride }
}

fn round_up(value: u32, align: u32) -> u32 {
    value.checked_next_multiple_of(align).unwrap_or(u32::MAX)
}

/// The locations that an input or output of this type takes. A `dvec3` or `dvec4` takes two.
pub fn location_count(types: &Types, ty: Type) -> u32 {
    sum_over_leaves(types, ty, &|leaf| match leaf {
        Type::Numeric(numeric) => {
            let wide = numeric.scalar.bits() == 64 && numeric.rows > 2;
            u32::from(numeric.columns) << u32::from(wide)
        }
        _ => 1,
    })
}

/// The locations that a uniform of this type takes.
pub fn uniform_location_count(types: &Types, ty: Type) -> u32 {
    sum_over_leaves(types, ty, &|_| 1)
}

/// The bytes that transform feedback captures of this type.
pub(crate) fn captured_size(types: &Types, ty: Type) -> u32 {
    sum_over_leaves(types, ty, &|leaf| {
        leaf.numeric().map_or(8, |numeric| numeric.components() as u32 * numeric.scalar.bits() / 8)
    })
}

fn sum_over_leaves(types: &Types, ty: Type, weight: &impl Fn(Type) -> u32) -> u32 {
    let each = match types.innermost(ty) {
        Type::Struct(id) => (types.structs[id].fields.iter())
            .map(|field| sum_over_leaves(types, field.ty, weight))
            .fold(0, u32::saturating_add),
        leaf => weight(leaf),
    };
    each.saturating_mul(types.element_count(ty))
}
