//! What can be written here: only what exists in this stage and version, nearest first.

mod candidate;
mod code;
mod directive;
mod layout;
mod matching;
mod member;

use std::path::PathBuf;

use glsl_lens_base::Span;
use glsl_lens_manual::PageIndex;

use self::candidate::Candidate;
use crate::cursor::Cursor;
use crate::kind::Kind;

pub use matching::{Match, match_quality};

/// A list this short is sent whole, for editors that forgive typing slips.
const SHORT_LIST: usize = 100;
/// Nobody scrolls this far. Typing on narrows the list.
const LONG_LIST: usize = 1000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Completions {
    /// What an item replaces. It ends at the cursor.
    pub replaces: Span,
    /// The best comes first.
    pub items: Vec<Completion>,
    /// Some were left out, so the editor should ask again as the user types.
    pub is_partial: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: Kind,
    /// Its type or signature.
    pub detail: Option<String>,
    /// One line of plain text.
    pub summary: Option<&'static str>,
    pub is_deprecated: bool,
}

/// `include_folders` is asked only inside the path of an `#include`.
pub fn complete(cursor: &Cursor<'_>, include_folders: &dyn Fn() -> Vec<PathBuf>) -> Completions {
    let (start, candidates) = candidates(cursor, include_folders);
    let typed = &cursor.text[start as usize..cursor.offset as usize];
    let mut ranked: Vec<(Match, Candidate<'_>)> =
        candidates.into_iter().map(|it| (match_quality(typed, &it.label), it)).collect();
    ranked.sort_by_key(|(quality, candidate)| (*quality, candidate.rank));
    let matches = ranked.partition_point(|it| it.0 != Match::None);
    let kept = matches.clamp(SHORT_LIST, LONG_LIST);
    Completions {
        replaces: Span::new(cursor.file(), start, cursor.offset),
        is_partial: kept < ranked.len(),
        items: ranked.into_iter().take(kept).map(|(_, it)| it.into_completion(cursor)).collect(),
    }
}

/// Whether the mark that was just typed calls for a list: most `(`, `<` and `/` do not.
pub fn invites_completion(cursor: &Cursor<'_>) -> bool {
    let takes_fixed_words = matches!(cursor.directive(), None | Some("include" | "pragma"));
    cursor.before_dot().is_some()
        || cursor.layout_list().is_some()
        || (cursor.in_directive && takes_fixed_words)
}

/// The markdown for one item of the list that [`complete`] gives at this cursor.
pub fn completion_documentation(
    cursor: &Cursor<'_>,
    label: &str,
    pages: &PageIndex,
) -> Option<String> {
    let (_, candidates) = candidates(cursor, &Vec::new);
    candidates.iter().find(|it| it.label == label)?.documentation(cursor, pages)
}

/// With the offset at which the text that they replace starts.
fn candidates<'a>(
    cursor: &Cursor<'a>,
    include_folders: &dyn Fn() -> Vec<PathBuf>,
) -> (u32, Vec<Candidate<'a>>) {
    if let Some(found) = directive::with_own_start(cursor, include_folders) {
        return found;
    }
    let in_number = cursor.word_text().starts_with(|it: char| it.is_ascii_digit() || it == '.');
    let found = if cursor.in_comment || in_number {
        Vec::new()
    } else if let Some(base) = cursor.before_dot() {
        member::candidates(cursor, base)
    } else if cursor.in_directive {
        directive::candidates(cursor)
    } else if let Some(open) = cursor.layout_list() {
        layout::candidates(cursor, open)
    } else {
        code::candidates(cursor)
    };
    (cursor.word.start, found)
}
