//! The formatter: text in, text or edits out.
//!
//! It only changes the white space between tokens, and checks that before it answers. It reads the
//! raw tokens and must not know the preprocessor or the grammar, so every branch of an `#if` is
//! formatted, and so is broken code. Its only I/O is the reading of `.editorconfig`.

mod alignment;
mod breaks;
mod document;
mod indent;
mod layout;
mod options;
mod spacing;
mod structure;
#[cfg(test)]
mod tests;
mod verify;

use std::ops::Range;

use self::document::Document;
pub use self::options::{Braces, Indent, Options, Settings};

/// The most bytes that a formatted text may grow by, or its own size if that is more.
const GROWTH: usize = 16 << 20;

/// Each pass reads the alignment that the one before wrote. Real code is at rest after one.
const PASSES: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error(
        "brackets or statements are nested more than {} deep",
        glsl_lens_syntax::limits::NESTING
    )]
    TooDeep,
    #[error("the text is too large to format")]
    TooLarge,
    #[error("formatting would change the code, which is a bug in glsl-lens")]
    WouldChangeCode,
    #[error("formatting does not come to rest, which is a bug in glsl-lens")]
    Unstable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    /// In bytes.
    pub range: Range<usize>,
    pub text: String,
}

/// The formatted text. It has the same tokens, comments and directives, and formats to itself.
pub fn format(text: &str, options: &Options) -> Result<String, FormatError> {
    let mut seen = vec![text.to_owned()];
    while let Some(current) = seen.last().filter(|_| seen.len() <= PASSES) {
        let broken = breaks::place_braces(&Document::new(current)?, options);
        let next = layout::lay_out(&Document::new(broken.as_deref().unwrap_or(current))?, options)?;
        if let Some(start) = seen.iter().position(|earlier| *earlier == next) {
            // Should the passes go round in a circle, each text in it leads to this same one.
            let result = seen.drain(start..).min().unwrap_or(next);
            return verify::same_code(text, &result)
                .then_some(result)
                .ok_or(FormatError::WouldChangeCode);
        }
        seen.push(next);
    }
    Err(FormatError::Unstable)
}

/// The edits that format a text, or the lines that a range of it touches. They are in order.
pub fn edits(
    text: &str,
    range: Option<Range<usize>>,
    options: &Options,
) -> Result<Vec<TextEdit>, FormatError> {
    let formatted = format(text, options)?;
    let (old, new) = (Document::new(text)?, Document::new(&formatted)?);
    let parts = old.parts().zip(new.parts());
    let mut edits: Vec<TextEdit> =
        parts.filter_map(|(old, new)| difference(text, old, &formatted[new])).collect();
    if let Some(range) = range {
        let lines = whole_lines(text, range);
        edits.retain(|edit| lines.start <= edit.range.end && edit.range.end <= lines.end);
    }
    let mut edited = String::with_capacity(formatted.len());
    let mut copied = 0;
    for edit in &edits {
        edited.extend([&text[copied..edit.range.start], &edit.text]);
        copied = edit.range.end;
    }
    edited.push_str(&text[copied..]);
    verify::same_code(text, &edited).then_some(edits).ok_or(FormatError::WouldChangeCode)
}

/// The edit that turns `text[range]` into `new`, less the whole lines that they start with alike.
fn difference(text: &str, range: Range<usize>, new: &str) -> Option<TextEdit> {
    let old = &text[range.clone()];
    let same = old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count();
    let kept =
        old.as_bytes()[..same].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    (old != new)
        .then(|| TextEdit { range: range.start + kept..range.end, text: new[kept..].to_owned() })
}

/// From the start of the range's first line to the end of its last. A range that ends at the start
/// of a line does not hold that line.
fn whole_lines(text: &str, range: Range<usize>) -> Range<usize> {
    let start = text.floor_char_boundary(range.start);
    let selected = &text[start..text.floor_char_boundary(range.end).max(start)];
    let is_to_end = start + selected.len() == text.len();
    let end =
        if is_to_end { text.len() } else { start + selected.trim_end_matches(['\n', '\r']).len() };
    let first = text[..start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
    first..text[end..].find(['\n', '\r']).map_or(text.len(), |at| end + at)
}
