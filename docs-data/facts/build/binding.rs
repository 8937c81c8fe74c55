//! The `for` lines, which repeat signatures with other types.

use crate::Result;
use crate::condition::Condition;
use crate::context::Context;
use crate::source;

/// One round of a `for` line.
pub(crate) struct Binding {
    /// Each placeholder with its text.
    words: Vec<(String, String)>,
    pub(crate) condition: Condition,
}

impl Binding {
    pub(crate) fn fill(&self, line: &str) -> String {
        source::replace_words(line, |word| Some(&self.words.iter().find(|it| it.0 == word)?.1))
    }
}

/// Reads `T/S in vec2/float dvec2/double:availability $more`.
pub(crate) fn read(context: &Context, text: &str) -> Result<Vec<Binding>> {
    let (placeholders, items) = text.split_once(" in ").ok_or("expected `for T in types`")?;
    read_items(context, placeholders, items)
}

/// Every round of `inner` within every round of `outer`.
pub(crate) fn nest(outer: &[Binding], inner: &[Binding]) -> Vec<Binding> {
    let both = |outer: &Binding, inner: &Binding| Binding {
        words: [outer.words.as_slice(), &inner.words].concat(),
        condition: outer.condition.and(&inner.condition),
    };
    outer.iter().flat_map(|outer| inner.iter().map(move |inner| both(outer, inner))).collect()
}

fn read_items(context: &Context, placeholders: &str, items: &str) -> Result<Vec<Binding>> {
    let mut bindings = Vec::new();
    for item in source::words(items)? {
        if item.starts_with('$') {
            bindings.extend(read_items(context, placeholders, context.definition(&item)?)?);
            continue;
        }
        let (parts, narrower) = source::split_off(&item, ":");
        if parts.split('/').count() < placeholders.split('/').count() {
            return Err(format!("`{item}` has too few parts for `{placeholders}`"));
        }
        let pairs = placeholders.split('/').zip(parts.split('/'));
        let words = pairs.map(|(word, part)| (word.to_owned(), part.to_owned())).collect();
        let condition = context.narrow(&Condition::always(), narrower)?;
        bindings.push(Binding { words, condition });
    }
    Ok(bindings)
}
