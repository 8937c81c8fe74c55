//! What the preprocessor's and the parser's messages share.

use std::fmt::Write;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Feature;

/// The user's text, short enough for a message and with nothing that a terminal would act on.
pub(crate) fn excerpt(text: &str, length: usize) -> String {
    let mut result = String::new();
    for (count, character) in text.chars().enumerate() {
        if count == length {
            result.push('…');
            break;
        } else if character.is_control() {
            let _ = write!(result, "{}", character.escape_default());
        } else {
            result.push(character);
        }
    }
    result
}

/// The user's text between backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text, 60))
}

/// The error for a feature that the dialect lacks.
pub(crate) fn needs(feature: Feature, span: Span) -> Diagnostic {
    let message = format!("{} needs {}", feature.description(), feature.availability());
    Diagnostic::error(Code::Version, span, message)
}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = excerpt(word, 80).to_lowercase();
    let distance = |candidate: &str| strsim::osa_distance(&word, &candidate.to_lowercase());
    let (distance, best) = candidates.into_iter().map(|it| (distance(it), it)).min()?;
    (distance <= (word.len() / 3).clamp(1, 2)).then_some(best)
}
