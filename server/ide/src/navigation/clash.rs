//! Whether a new name is legal, and leaves every name meaning what it did.

use std::ops::Range;

use glsl_lens_base::{LineIndex, Span};
use glsl_lens_facts as facts;
use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::Access;

use crate::names::{Meaning, occurrences_named};
use crate::scope::{self, Binding};

/// Why `meaning`, now spelt `old`, cannot be spelt `new`.
pub(super) fn objection(
    analysis: &Analysis,
    meaning: Meaning,
    old: &str,
    new: &str,
) -> Option<String> {
    let dialect = &analysis.module.dialect;
    let is_identifier = new.starts_with(|it: char| !it.is_ascii_digit())
        && new.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    let is_keyword = facts::keyword(new)
        .is_some_and(|it| it.availability.allows(dialect) || it.reserved.allows(dialect));
    let is_global = !meaning.is_local(analysis) && !matches!(meaning, Meaning::Field(..));
    if !is_identifier {
        Some(format!("`{new}` is not a name: use letters, digits and `_`, and no digit first"))
    } else if is_keyword || new.starts_with("gl_") || new.starts_with("GL_") || new.contains("__") {
        Some(format!("`{new}` is reserved by GLSL"))
    } else if is_global && facts::overloads(new).iter().any(|it| it.availability.allows(dialect)) {
        Some(format!("`{new}` is a built-in function"))
    } else {
        let span = rival(analysis, meaning, old, new)?;
        Some(format!("`{new}` would clash with the `{new}`{}", place(analysis, span)))
    }
}

fn place(analysis: &Analysis, span: Span) -> String {
    let Some(source) = analysis.unit.sources.get(span.file).filter(|_| span.start < span.end)
    else {
        return " that is defined outside the shader".to_owned();
    };
    format!(" at {}:{}", source.name, LineIndex::new(&source.text).line_of(span.start) + 1)
}

/// A place where `new` already means something that would collide with, hide or be hidden by ours.
fn rival(analysis: &Analysis, meaning: Meaning, old: &str, new: &str) -> Option<Span> {
    let (unit, module) = (&analysis.unit, &analysis.module);
    let place_of = |other: Meaning| {
        occurrences_named(analysis, new)
            .find(|it| it.meaning == other)
            .map_or(Span::default(), |it| it.span)
    };
    let bindings = scope::bindings(analysis);
    let mut rivals = bindings.iter().filter(|it| it.name == new);
    if let Some(rival) = rivals.clone().find(|it| matches!(it.meaning, Meaning::Macro(_))) {
        return Some(place_of(rival.meaning));
    }
    match meaning {
        Meaning::Macro(_) => {
            return unit.tokens.iter().find(|it| unit.text(it.symbol) == new).map(|it| it.span);
        }
        Meaning::MacroParameter(index, _) => {
            let definition = &unit.macros[index as usize];
            let body = unit.macro_body(definition).iter().map(|it| it.symbol);
            let mut words = body.chain(definition.parameters.iter().flatten().copied());
            return words
                .any(|it| unit.text(it) == new)
                .then(|| definition.definition.map(|it| it.name))?;
        }
        Meaning::Field(id, _) => {
            if let Some(sibling) = module[id].fields.iter().find(|it| it.name == new) {
                return Some(sibling.span);
            }
        }
        Meaning::Struct(id) if module[id].block.is_some() => {
            let mut others = module.types.structs.values().filter(|it| it.name == new);
            let global = rivals.find(|it| !it.meaning.is_local(analysis));
            return others.next().map(|it| it.span).or(global.map(|it| place_of(it.meaning)));
        }
        _ => {}
    }

    let ours: &Binding<'_> = bindings.iter().find(|it| it.meaning == meaning)?;
    let our_uses = unqualified_uses(analysis, old).filter(|it| it.1 == meaning);
    let our_uses: Vec<u32> = our_uses.map(|it| it.0).collect();
    let is_inside = |inner: &Range<u32>, outer: &Range<u32>| {
        outer.start <= inner.start && inner.end <= outer.end
    };
    let colliding = rivals.find(|other| {
        // Names of one scope stop being visible at the same token.
        let shares_scope = other.visible.end == ours.visible.end
            && other.meaning.is_local(analysis) == meaning.is_local(analysis);
        let hides_ours = is_inside(&other.visible, &ours.visible)
            && our_uses.iter().any(|it| other.visible.contains(it));
        shares_scope || hides_ours
    });
    if let Some(other) = colliding {
        return Some(place_of(other.meaning));
    }
    let (hidden, _) = unqualified_uses(analysis, new).find(|&(token, other)| {
        let binding = bindings.iter().find(|it| it.meaning == other);
        ours.visible.contains(&token)
            && binding.is_none_or(|it| !is_inside(&it.visible, &ours.visible))
    })?;
    Some(unit.tokens[hidden as usize].span)
}

/// The tokens at which a name is looked up in the scope, with what they find.
fn unqualified_uses<'a>(
    analysis: &'a Analysis,
    name: &'a str,
) -> impl Iterator<Item = (u32, Meaning)> {
    let text = |token: u32| {
        analysis.unit.tokens.get(token as usize).map(|it| analysis.unit.text(it.symbol))
    };
    let references = analysis.module.references.iter().filter(|it| it.access != Access::Declare);
    references
        .filter(move |it| {
            text(it.token) == Some(name) && text(it.token.wrapping_sub(1)) != Some(".")
        })
        .map(|it| (it.token, it.target.into()))
}
