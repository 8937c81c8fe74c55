//! Builds markdown in which other people's text stays text.

use glsl_lens_manual::escape_markdown;

/// More than this of one piece of the user's text helps nobody in a pop-up.
const MAX_QUOTED_BYTES: usize = 4000;

#[derive(Debug, Default)]
pub(crate) struct Markdown(String);

impl Markdown {
    /// Adds a block that is already markdown. An empty one adds nothing.
    pub(crate) fn push(&mut self, block: impl AsRef<str>) -> &mut Markdown {
        let block = block.as_ref().trim_end();
        if !self.0.is_empty() && !block.is_empty() {
            self.0.push_str("\n\n");
        }
        self.0.push_str(block);
        self
    }

    pub(crate) fn code(&mut self, code: &str) -> &mut Markdown {
        let code = shortened(code);
        let fence = "`".repeat(longest_backtick_run(&code).max(2) + 1);
        self.push(format!("{fence}glsl\n{code}\n{fence}"))
    }

    /// Adds anybody's text, and keeps its line breaks.
    pub(crate) fn text(&mut self, text: &str) -> &mut Markdown {
        for paragraph in shortened(text).split("\n\n") {
            let lines: Vec<String> = paragraph.lines().map(|it| prose(it.trim())).collect();
            self.push(lines.join("  \n"));
        }
        self
    }

    pub(crate) fn rule(&mut self) -> &mut Markdown {
        self.push("---")
    }

    pub(crate) fn finish(&mut self) -> String {
        std::mem::take(&mut self.0)
    }
}

/// One line of anybody's text. Its only markup is code between backticks, which can do no harm.
pub(crate) fn prose(line: &str) -> String {
    if line.matches('`').count() % 2 == 1 || line.contains("``") {
        return escape_markdown(line);
    }
    let pieces = line.split('`').enumerate().map(|(index, piece)| match index % 2 {
        0 => piece.replacen(piece.trim(), &escape_markdown(piece), 1),
        _ => inline_code(piece),
    });
    pieces.collect()
}

/// Anybody's text, as code within a line.
pub(crate) fn inline_code(text: &str) -> String {
    let text = text.replace(['\n', '\r'], " ");
    match longest_backtick_run(&text) {
        0 => format!("`{text}`"),
        run => format!("{0} {text} {0}", "`".repeat(run + 1)),
    }
}

/// `a`, `a or b`, `a, b or c`.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Into<String>>, word: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(Into::into).collect();
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {word} {last}", items.join(", ")) }
}

/// With a capital and a full stop.
pub(crate) fn sentence(phrase: &str) -> String {
    let first = phrase.ceil_char_boundary(1);
    // A phrase may start with a name, whose case must stay.
    let is_prose =
        phrase.split(' ').next().is_some_and(|it| it.chars().all(|c| c.is_lowercase() || c == '-'));
    let initial =
        if is_prose { phrase[..first].to_uppercase() } else { phrase[..first].to_owned() };
    format!("{initial}{}.", &phrase[first..])
}

fn shortened(text: &str) -> String {
    let end = text.floor_char_boundary(MAX_QUOTED_BYTES);
    format!("{}{}", &text[..end], if end < text.len() { " …" } else { "" })
}

fn longest_backtick_run(text: &str) -> usize {
    text.split(|character| character != '`').map(str::len).max().unwrap_or(0)
}
