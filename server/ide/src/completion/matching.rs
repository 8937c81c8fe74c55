//! How well a name fits what was typed.

/// The best comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    Prefix,
    PrefixInOtherCase,
    /// The letters come in order, from the start of one of the name's words: `fc` in `gl_FragCoord`.
    Scattered,
    None,
}

pub fn match_quality(typed: &str, name: &str) -> Match {
    let (typed, name) = (typed.as_bytes(), name.as_bytes());
    if name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed)) {
        return if name.starts_with(typed) { Match::Prefix } else { Match::PrefixInOtherCase };
    }
    let starts_word = |at: usize| {
        at == 0
            || !name[at - 1].is_ascii_alphabetic()
            || !name[at].is_ascii_lowercase() && name[at - 1].is_ascii_lowercase()
    };
    let first =
        (0..name.len()).find(|&at| name[at].eq_ignore_ascii_case(&typed[0]) && starts_word(at));
    let mut rest = name[first.unwrap_or(name.len())..].iter();
    match typed.iter().all(|letter| rest.any(|it| it.eq_ignore_ascii_case(letter))) {
        true => Match::Scattered,
        false => Match::None,
    }
}
