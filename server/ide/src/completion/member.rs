//! What can follow a dot: members, swizzles and `length`.

use glsl_lens_facts::{Feature, Numeric};
use glsl_lens_sema::hir::Type;

use super::candidate::{Candidate, Rank, Source};
use crate::cursor::Cursor;
use crate::lexeme::Lexeme;
use crate::names::Meaning;
use crate::shape::Shape;

const SWIZZLE_SETS: [&str; 3] = ["xyzw", "rgba", "stpq"];

pub(super) fn candidates<'a>(cursor: &Cursor<'a>, base: &[Lexeme<'_>]) -> Vec<Candidate<'a>> {
    let (module, dialect) = (&cursor.analysis.module, cursor.dialect());
    let length = |feature: Feature| {
        let candidate = Candidate::new("length", Rank::Rare, Source::Length);
        feature.availability().allows(&dialect).then_some(candidate)
    };
    match Shape::of(cursor, base) {
        Some(Shape::Checked(Type::Struct(id) | Type::Reference(id))) => {
            let fields = module[id].fields.iter().zip(0..).filter_map(|(field, index)| {
                let source = match field.builtin {
                    Some(it) if !it.availability.allows(&dialect) => return None,
                    Some(it) => Source::Variable(it),
                    None => Source::Own(Meaning::Field(id, index)),
                };
                Some(Candidate::new(field.name.as_str(), Rank::Own, source))
            });
            fields.collect()
        }
        Some(Shape::BuiltinStruct(it)) => {
            let members = it.members.iter().filter(|it| it.availability.allows(&dialect));
            members.map(|it| Candidate::new(it.name, Rank::Own, Source::Variable(it))).collect()
        }
        Some(Shape::BuiltinArray(_) | Shape::Checked(Type::Array(_))) => {
            length(Feature::ArrayLength).into_iter().collect()
        }
        Some(Shape::Checked(Type::Numeric(numeric))) => {
            let swizzles_scalars = Feature::ScalarSwizzles.availability().allows(&dialect);
            let mut found = Vec::new();
            if numeric.is_vector() || (numeric.is_scalar() && swizzles_scalars) {
                found = swizzles(
                    numeric,
                    &cursor.text[cursor.word.start as usize..cursor.offset as usize],
                );
            }
            found.extend(length(Feature::VectorLength).filter(|_| !numeric.is_scalar()));
            found
        }
        _ => Vec::new(),
    }
}

/// The components, their usual runs, and each way to go on from what is typed.
fn swizzles(vector: Numeric, typed: &str) -> Vec<Candidate<'static>> {
    let mut found: Vec<Candidate<'static>> = Vec::new();
    for (set, rank) in SWIZZLE_SETS.into_iter().zip([Rank::Own, Rank::Common, Rank::Builtin]) {
        let letters = &set[..usize::from(vector.rows)];
        let mut names: Vec<String> = letters.chars().map(String::from).collect();
        names.extend((2..=letters.len()).map(|count| letters[..count].to_owned()));
        if (1..=4).contains(&typed.len()) && typed.chars().all(|it| letters.contains(it)) {
            names.push(typed.to_owned());
            names.extend(
                letters.chars().map(|next| format!("{typed}{next}")).filter(|it| it.len() <= 4),
            );
        }
        for name in names {
            if found.iter().all(|known| known.label != name) {
                let ty = Type::vector(vector.scalar, name.len() as u8);
                found.push(Candidate::new(name, rank, Source::Swizzle(ty)));
            }
        }
    }
    found
}
