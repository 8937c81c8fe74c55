//! A man page that somebody else wrote.

mod assemble;
mod block;
pub(crate) mod section;
mod tex;
pub(crate) mod ticks;

use std::path::PathBuf;

pub(crate) use assemble::assemble;
pub(crate) use block::{Block, one_line};
pub use ticks::{Support, Ticks};

use crate::markdown::{code_block, escape_markdown};
use crate::text::markdown_to_text;

/// All its text is plain, and free of control characters.
#[derive(Clone, Debug, Default)]
pub struct Page {
    pub source: PathBuf,
    /// Those of its title, then those of its declarations.
    pub names: Vec<String>,
    pub summary: String,
    pub declarations: Vec<String>,
    pub versions: Vec<Ticks>,
    /// The lines under the version table.
    pub notes: Vec<String>,
    pub see_also: Vec<String>,
    /// The blocks that it declares, and their other members.
    pub(crate) members: Vec<String>,
    parameters: Vec<Block>,
    body: Vec<Block>,
}

impl Page {
    /// Plain text, with an empty line between paragraphs.
    pub fn description(&self) -> String {
        self.body.iter().map(Block::text).collect::<Vec<_>>().join("\n\n")
    }

    /// The lowest version that its table ticks. `None` means unknown.
    pub fn since(&self) -> Option<u16> {
        self.versions.iter().filter_map(Ticks::since).min()
    }

    pub fn markdown(&self) -> String {
        let name = self.names.first().map_or("", String::as_str);
        let mut parts = vec![
            format!("**{}** — {}", escape_markdown(name), escape_markdown(&self.summary)),
            escape_markdown(&format!("From {}", self.source.display())),
        ];
        if !self.declarations.is_empty() {
            parts.push(code_block(&self.declarations.join("\n")));
        }
        parts.extend(self.parameters.iter().chain(&self.body).map(Block::markdown));
        parts.extend(self.versions.iter().map(Ticks::markdown));
        parts.extend(self.notes.iter().map(|it| escape_markdown(it)));
        if !self.see_also.is_empty() {
            parts.push(escape_markdown(&format!("See also: {}", self.see_also.join(", "))));
        }
        parts.join("\n\n")
    }

    pub fn text(&self, width: usize) -> String {
        markdown_to_text(&self.markdown(), width)
    }
}
