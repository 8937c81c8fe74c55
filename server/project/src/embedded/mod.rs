//! GLSL inside the strings of other languages.
//!
//! A shader is cut out by blanking the text around it, so its byte offsets stay the host file's.

mod html;
mod literal;
mod mask;
mod strings;

use std::ops::Range;
use std::path::Path;

use glsl_lens_facts::{Stage, Target};

use crate::guess::Guess;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Language {
    JavaScript,
    Html,
    Cpp,
    Rust,
    Python,
}

/// Each language with its file suffixes and its editors' names for it.
const LANGUAGES: [(Language, &[&str], &[&str]); 5] = [
    (
        Language::JavaScript,
        &["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx"],
        &["javascript", "javascriptreact", "typescript", "typescriptreact"],
    ),
    (Language::Html, &["html", "htm", "vue", "svelte"], &["html", "vue", "svelte"]),
    (
        Language::Cpp,
        &["c", "cc", "cpp", "cxx", "h", "hh", "hpp", "hxx", "inl", "mm"],
        &["c", "cpp"],
    ),
    (Language::Rust, &["rs"], &["rust"]),
    (Language::Python, &["py", "pyw"], &["python"]),
];

/// One shader in a host file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Snippet {
    pub(crate) body: Range<usize>,
    /// Where the host puts text that we cannot know.
    pub(crate) holes: Vec<Range<usize>>,
    /// Escapes and the like, each with the character that it stands for.
    pub(crate) escapes: Vec<(Range<usize>, u8)>,
    pub(crate) stage: Option<Guess<Stage>>,
    /// A stage that the content may overrule.
    pub(crate) stage_hint: Option<Guess<Stage>>,
    pub(crate) target: Option<Guess<Target>>,
}

impl Language {
    pub(crate) fn from_path(path: &Path) -> Option<Language> {
        let suffix = path.extension()?.to_str()?.to_ascii_lowercase();
        LANGUAGES.iter().find(|row| row.1.contains(&suffix.as_str())).map(|row| row.0)
    }

    pub(crate) fn from_id(id: &str) -> Option<Language> {
        LANGUAGES.iter().find(|row| row.2.contains(&id)).map(|row| row.0)
    }

    pub(crate) fn snippets(self, text: &str) -> Vec<Snippet> {
        let marks = ["glsl", "GLSL", "#version", "shader", "vert`", "frag`"];
        match self {
            _ if !marks.iter().any(|mark| text.contains(mark)) => Vec::new(),
            Language::Html => html::snippets(text),
            _ => strings::snippets(self, text, 0),
        }
    }
}
