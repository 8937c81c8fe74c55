//! What every format is reduced to, before anything is known about its meaning.

use super::tex;
use crate::markdown::{self, escape_markdown};
use crate::table;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Block {
    Heading(String),
    Paragraph(String),
    /// An item of a list.
    Item(String),
    Code(String),
    Table(Vec<Vec<String>>),
}

impl Block {
    /// With tidy spacing and no control characters. `None` when nothing is left.
    pub(crate) fn tidied(self) -> Option<Block> {
        let block = match self {
            Block::Heading(text) => Block::Heading(one_line(&text)),
            Block::Paragraph(text) => match text.trim_start().strip_prefix('•') {
                Some(item) => Block::Item(prose(item)),
                None => Block::Paragraph(prose(&text)),
            },
            Block::Item(text) => Block::Item(prose(&text)),
            Block::Code(code) => Block::Code(dedented(&code)),
            Block::Table(rows) => Block::Table(
                rows.iter().map(|row| row.iter().map(|cell| one_line(cell)).collect()).collect(),
            ),
        };
        (!block.text().trim().is_empty()).then_some(block)
    }

    pub(crate) fn text(&self) -> String {
        match self {
            Block::Heading(text) | Block::Paragraph(text) | Block::Code(text) => text.clone(),
            Block::Item(text) => format!("• {text}"),
            Block::Table(rows) => {
                rows.iter().map(|row| row.join("\t")).collect::<Vec<_>>().join("\n")
            }
        }
    }

    pub(crate) fn markdown(&self) -> String {
        match self {
            Block::Heading(text) => format!("#### {}", escape_markdown(text)),
            Block::Paragraph(text) => escape_markdown(text),
            Block::Item(text) => format!("- {}", escape_markdown(text)),
            Block::Code(code) => markdown::code_block(code),
            Block::Table(rows) => {
                let escaped =
                    |row: &Vec<String>| row.iter().map(|it| escape_markdown(it)).collect();
                table::markdown(&rows.iter().map(escaped).collect::<Vec<_>>())
            }
        }
    }
}

/// Controls could drive a terminal; the others are soft hyphens, direction marks and MathML's
/// invisible operators.
fn is_visible(character: char) -> bool {
    !character.is_control()
        && !matches!(
            character,
            '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
        )
}

pub(crate) fn one_line(text: &str) -> String {
    let visible: String = text.chars().filter(|&it| it.is_whitespace() || is_visible(it)).collect();
    visible.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn prose(text: &str) -> String {
    one_line(&tex::spell_out(&without_placeholders(text)))
}

/// docs.gl's sources have holes such as `{$examples}` that its site fills in.
fn without_placeholders(text: &str) -> String {
    let mut parts = text.split("{$");
    let mut kept = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.trim_start_matches(|it: char| it.is_ascii_lowercase()).strip_prefix('}') {
            Some(rest) => kept.push_str(rest),
            None => kept.extend(["{$", part]),
        }
    }
    kept
}

fn dedented(code: &str) -> String {
    let visible = |line: &str| -> String {
        let spaced = line.replace('\t', "    ").replace(char::is_whitespace, " ");
        spaced.trim_end().chars().filter(|&it| is_visible(it)).collect()
    };
    let lines: Vec<String> = code.lines().map(visible).collect();
    let indent = |line: &String| line.find(|it| it != ' ');
    let margin = lines.iter().filter_map(indent).min().unwrap_or(0);
    let lines: Vec<&str> = lines.iter().map(|it| it.get(margin..).unwrap_or("")).collect();
    lines.join("\n").trim_matches('\n').to_owned()
}
