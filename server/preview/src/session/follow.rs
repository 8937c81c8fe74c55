//! Keeps a watched variable through edits.

use std::ops::Range;

use glsl_lens_base::{FileId, Sources};

use crate::protocol::Watch;

pub(super) fn watch(watch: Watch, old: &Sources, new: &Sources) -> Option<Watch> {
    let [file, start, end] = watch.span;
    let (old, new) = (old.get(FileId(file))?, new.get(FileId(file))?);
    let moved = range(start as usize..end as usize, &old.text, &new.text)?;
    Some(Watch { span: [file, moved.start as u32, moved.end as u32], ..watch })
}

/// Where a range of `old` is in `new`. Inside the changed part, it is the nearest equal word.
fn range(range: Range<usize>, old: &str, new: &str) -> Option<Range<usize>> {
    let text = old.get(range.clone())?;
    let prefix = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let suffix = old.bytes().rev().zip(new.bytes().rev()).take_while(|(a, b)| a == b).count();
    let start = if range.end <= prefix {
        range.start
    } else if old.len() - range.start <= suffix {
        new.len() - (old.len() - range.start)
    } else {
        let is_word = |it: char| it.is_ascii_alphanumeric() || it == '_';
        let stands_alone = |&at: &usize| {
            !new[..at].ends_with(is_word) && !new[at + text.len()..].starts_with(is_word)
        };
        let places = new.match_indices(text).map(|(at, _)| at).filter(stands_alone);
        places.min_by_key(|at| at.abs_diff(range.start))?
    };
    Some(start..start + text.len())
}

#[cfg(test)]
mod tests {
    use super::range;

    #[test]
    fn a_range_follows_its_text() {
        let old = "a = 1; d = 2; z = 3;";
        assert_eq!(range(7..8, old, "a = 1; d = 25; z = 3;"), Some(7..8));
        assert_eq!(range(7..8, old, "a = 100; d = 2; z = 3;"), Some(9..10));
        assert_eq!(range(7..8, old, "add = 1;  d = 2; z = 4;"), Some(10..11));
        assert_eq!(range(7..8, old, "a = 1; z = 3;"), None);
        assert_eq!(range(70..80, old, old), None);
    }
}
