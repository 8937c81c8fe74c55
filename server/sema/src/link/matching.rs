//! Comparing types and blocks of different shaders.

use crate::hir::{Field, Interpolation, Length, Module, Qualifiers, Struct, StructId, Type};
use crate::memory::{self, Packing};

/// A type with the shader that it belongs to.
#[derive(Clone, Copy)]
pub(super) struct Typed<'a> {
    pub(super) module: &'a Module,
    pub(super) ty: Type,
    /// The length that it has at least, if it is an unsized array.
    pub(super) used_length: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    /// An unsized array takes any size that holds what is used.
    WithinStage,
    /// An unsized array has the size that is used, and a struct's name does not count.
    BetweenStages,
}

impl<'a> Typed<'a> {
    pub(super) fn new(module: &'a Module, ty: Type) -> Typed<'a> {
        Typed { module, ty, used_length: 0 }
    }

    fn of_field(module: &'a Module, field: &Field) -> Typed<'a> {
        Typed { module, ty: field.ty, used_length: field.used_length }
    }

    pub(super) fn name(self) -> String {
        self.module.type_name(self.ty)
    }

    /// Blocks count as equal here: their members are compared apart.
    pub(super) fn matches(self, other: Typed<'_>, rule: Rule) -> bool {
        let (ours, theirs) = (self.module, other.module);
        match (self.ty, other.ty) {
            (Type::Error, _) | (_, Type::Error) => true,
            (Type::Array(a), Type::Array(b)) => {
                let (a, b) = (ours[a], theirs[b]);
                let lengths_fit = match (a.length, b.length, rule) {
                    (Length::Implicit, Length::Implicit, Rule::WithinStage) => true,
                    (Length::Implicit, Length::Implicit, Rule::BetweenStages) => {
                        self.used_length.max(1) == other.used_length.max(1)
                    }
                    (Length::Implicit, Length::Fixed(length), _) => {
                        fits(self.used_length, length, rule)
                    }
                    (Length::Fixed(length), Length::Implicit, _) => {
                        fits(other.used_length, length, rule)
                    }
                    _ => a.length == b.length,
                };
                lengths_fit
                    && Typed::new(ours, a.element).matches(Typed::new(theirs, b.element), rule)
            }
            (Type::Struct(a), Type::Struct(b)) => {
                let (a, b) = (&ours[a], &theirs[b]);
                let same_field = |(a, b): (&Field, &Field)| {
                    a.name == b.name
                        && Typed::of_field(ours, a).matches(Typed::of_field(theirs, b), rule)
                };
                let same_fields = || {
                    a.fields.len() == b.fields.len()
                        && a.fields.iter().zip(&b.fields).all(same_field)
                };
                a.block.is_some() == b.block.is_some()
                    && (a.block.is_some()
                        || ((a.name == b.name || rule != Rule::WithinStage) && same_fields()))
            }
            (Type::Reference(a), Type::Reference(b)) => ours[a].name == theirs[b].name,
            (Type::Subroutine(a), Type::Subroutine(b)) => ours[a].name == theirs[b].name,
            (a, b) => a == b,
        }
    }
}

fn fits(used: u32, length: u32, rule: Rule) -> bool {
    if rule == Rule::WithinStage { used <= length } else { used.max(1) == length }
}

/// The first way in which the members of two blocks differ. `qualifiers` compares those of a pair.
pub(super) fn member_difference(
    (ours, a): (&Module, &Struct),
    (theirs, b): (&Module, &Struct),
    rule: Rule,
    qualifiers: impl Fn(&Qualifiers, &Qualifiers) -> Option<&'static str>,
) -> Option<String> {
    if a.fields.len() != b.fields.len() {
        return Some(format!(
            "it has {} here and {} there",
            crate::display::count(a.fields.len(), "member"),
            b.fields.len()
        ));
    }
    a.fields.iter().zip(&b.fields).find_map(|(a, b)| {
        let (own, other) = (Typed::of_field(ours, a), Typed::of_field(theirs, b));
        if a.name != b.name {
            Some(format!("it has the member `{}` here where the other has `{}`", a.name, b.name))
        } else if !own.matches(other, if a.builtin.is_some() { Rule::WithinStage } else { rule }) {
            Some(type_difference(&format!("the member `{}`", a.name), own, other))
        } else {
            qualifiers(&a.qualifiers, &b.qualifiers)
                .map(|what| format!("the member `{}` differs in {what}", a.name))
        }
    })
}

pub(super) fn type_difference(subject: &str, own: Typed<'_>, other: Typed<'_>) -> String {
    match (own.name(), other.name()) {
        (own, other) if own == other => format!("{subject} is a different `{own}` there"),
        (own, other) => format!("{subject} is `{own}` here and `{other}` there"),
    }
}

pub(super) fn interpolation(qualifiers: &Qualifiers) -> Interpolation {
    qualifiers.interpolation.unwrap_or(Interpolation::Smooth)
}

/// The first way in which two blocks lie differently in memory.
pub(super) fn memory_difference(
    ours: (&Module, StructId),
    theirs: (&Module, StructId),
) -> Option<String> {
    let describe = |(module, id): (&Module, StructId)| {
        let (block, types) = (&module[id], &module.types);
        let packing = ["std140", "std430", "scalar", "packed"]
            .into_iter()
            .find(|name| block.qualifiers.layout.has(name));
        let has_matrix = |field: &&Field| {
            types.contains(field.ty, &|ty| ty.numeric().is_some_and(|it| it.is_matrix()))
        };
        let orders: Vec<bool> = block
            .fields
            .iter()
            .filter(has_matrix)
            .map(|field| memory::is_row_major(field, false))
            .collect();
        (
            packing.unwrap_or("shared"),
            orders,
            memory::field_offsets(types, id, Packing::of(block), false),
        )
    };
    let (own, other) = (describe(ours), describe(theirs));
    if own.0 != other.0 {
        Some(format!("it is `{}` here and `{}` there", own.0, other.0))
    } else if own.1 != other.1 {
        Some("a matrix is `row_major` in only one".to_owned())
    } else {
        (own.2 != other.2).then(|| "its members lie at other offsets".to_owned())
    }
}
