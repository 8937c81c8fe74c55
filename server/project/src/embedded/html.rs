//! Shaders in `<script>` elements.

use super::{Language, Snippet, strings};
use crate::guess::{Guess, stage_from_identifier};

pub(super) fn snippets(text: &str) -> Vec<Snippet> {
    let lower = text.to_ascii_lowercase();
    let find = |from: usize, what: &str| lower[from..].find(what).map(|at| from + at);
    let mut found = Vec::new();
    let mut at = 0;
    while let Some(open) = find(at, "<") {
        at = open + 1;
        if lower[open..].starts_with("<!--") {
            at = find(open, "-->").unwrap_or(text.len());
        } else if lower[open..].starts_with("<script") {
            let Some(start) = find(open, ">").map(|end| end + 1) else { break };
            at = find(start, "</script").unwrap_or(text.len());
            let tag = &lower[open..start];
            let kind = attribute(tag, "type").unwrap_or_default();
            if kind.starts_with("x-shader") || kind.contains("glsl") {
                let stage = stage_from_identifier(kind);
                let stage_hint = attribute(tag, "id").and_then(stage_from_identifier);
                found.push(Snippet {
                    body: start..at,
                    stage: stage.map(|it| Guess::new(it, format!("the script's type is `{kind}`"))),
                    stage_hint: stage_hint.map(|it| Guess::new(it, "the script's id says so")),
                    ..Snippet::default()
                });
            } else {
                found.extend(strings::snippets(Language::JavaScript, &text[..at], start));
            }
        }
    }
    found
}

fn attribute<'t>(tag: &'t str, name: &str) -> Option<&'t str> {
    tag.match_indices(name).filter(|(at, _)| tag[..*at].ends_with(char::is_whitespace)).find_map(
        |(at, _)| {
            let value = tag[at + name.len()..].trim_start().strip_prefix('=')?.trim_start();
            value.trim_start_matches(['"', '\'']).split(['"', '\'', '>', ' ']).next()
        },
    )
}
