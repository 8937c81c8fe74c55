//! What `man` prints, and text copied from a web page.

use crate::page::section::{Section, is_identifier, name_line};
use crate::page::ticks::version_numbers;
use crate::page::{Block, Support};

/// An unindented line shorter than this was not wrapped: it ends its paragraph.
const SHORTEST_WRAPPED_LINE: usize = 50;

pub(super) fn blocks(text: &str) -> Vec<Block> {
    // A fault in DocBook's stylesheets leaves this heading at the end of a declaration.
    let text = without_styling(text).replace(".SH \"DESCRIPTION\"", "\nDESCRIPTION");
    let lines: Vec<&str> = text.lines().filter(|it| !is_page_furniture(it)).collect();
    let mut blocks = Vec::new();
    let mut section = Section::Name;
    let mut rest = &lines[..];
    while let Some(&first) = rest.first() {
        let taken = if first.trim().is_empty() {
            1
        } else if let Some(title) = heading(first) {
            section = title;
            blocks.push(Block::Heading(first.to_owned()));
            1
        } else if is_ruled(first) {
            let length = rest.iter().take_while(|it| is_ruled(it)).count();
            blocks.push(Block::Table(ruled_table(&rest[..length])));
            length
        } else if section == Section::Versions && is_table_title(first) {
            1
        } else if section == Section::Versions && is_version_head(first) {
            let (rows, length) = bare_table(rest);
            blocks.push(Block::Table(rows));
            length
        } else {
            let length = 1 + rest.windows(2).take_while(|it| continues(it[0], it[1])).count();
            blocks.push(paragraph(&rest[..length]));
            length
        };
        rest = &rest[taken..];
    }
    blocks
}

/// `man` makes text bold by overstriking it, or with a terminal's escape sequences.
fn without_styling(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\u{8}' => _ = plain.pop(),
            '\u{1b}' if characters.next_if_eq(&'[').is_some() => {
                characters.find(|it| ('@'..='~').contains(it));
            }
            '\u{a0}' => plain.push(' '),
            _ => plain.push(character),
        }
    }
    plain
}

/// The header and footer that `man` prints, and docs.gl's last line.
fn is_page_furniture(line: &str) -> bool {
    (indent(line) == 0 && line.contains("   ") && line.trim_end().ends_with("(3G)"))
        || line.starts_with("Think you can improve this page?")
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn heading(line: &str) -> Option<Section> {
    // A parameter may be called `name`.
    Section::titled(line).filter(|_| !line.trim_start().starts_with(char::is_lowercase))
}

fn is_code(line: &str) -> bool {
    let line = line.trim();
    line.ends_with([';', '{', '}']) || line.starts_with("//")
}

fn continues(previous: &str, line: &str) -> bool {
    let (last, text) = (previous.trim(), line.trim());
    if text.is_empty() || text.starts_with('•') || heading(line).is_some() || is_ruled(line) {
        return false;
    }
    if is_identifier(last) {
        return false;
    }
    if is_code(previous) && (is_code(line) || text.ends_with(',')) {
        return true;
    }
    let is_wrapped = last.len() >= SHORTEST_WRAPPED_LINE
        && !last.ends_with(['.', ':', ';'])
        && name_line(last).is_none();
    indent(previous) > 0 || is_wrapped || last.ends_with([',', '('])
}

fn paragraph(lines: &[&str]) -> Block {
    let text = lines.iter().map(|it| it.trim_end()).collect::<Vec<_>>().join("\n");
    let is_all_code = lines.iter().all(|it| is_code(it) || it.trim_end().ends_with([',', '(']));
    if is_all_code && lines.last().is_some_and(|it| is_code(it)) && !text.contains(": ") {
        return Block::Code(text);
    }
    // groff marks the hyphens that it adds itself with U+2010.
    let mut parts = text.split("‐\n");
    let first = parts.next().unwrap_or_default();
    Block::Paragraph(std::iter::once(first).chain(parts.map(str::trim_start)).collect())
}

fn is_ruled(line: &str) -> bool {
    let line = line.trim();
    is_rule(line) || (line.starts_with(['│', '|']) && line.ends_with(['│', '|']))
}

fn is_rule(line: &str) -> bool {
    let line = line.trim();
    line.starts_with(['┌', '├', '└']) || line.starts_with("+--") || line.starts_with("|--")
}

/// A table in boxes. A long label wraps, so a row is everything between two rules.
fn ruled_table(lines: &[&str]) -> Vec<Vec<String>> {
    let is_boxed = lines.first().is_some_and(|it| is_rule(it));
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut starts_row = true;
    for line in lines {
        if !is_rule(line) {
            let cells = line.trim().split_terminator(['│', '|']).skip(1);
            match rows.last_mut().filter(|_| !starts_row) {
                Some(row) => {
                    row.iter_mut().zip(cells).for_each(|(it, more)| it.extend([" ", more]))
                }
                None => rows.push(cells.map(str::to_owned).collect()),
            }
        }
        starts_row = is_rule(line) || !is_boxed;
    }
    rows
}

fn is_table_title(line: &str) -> bool {
    line.trim_end().ends_with("Shading Language Version")
}

/// `Function Name 1.10 1.20`, as against the note `Versions 1.10 to 1.40 - …`.
fn is_version_head(line: &str) -> bool {
    let numbers = line.trim_start_matches(|it: char| !it.is_ascii_digit()).replace("Version", "");
    version_numbers(&numbers).len() > 1 && !numbers.contains(char::is_alphabetic)
}

/// A copied table, whose cells are parted by tabs or spaces. Returns its rows and its line count.
fn bare_table(lines: &[&str]) -> (Vec<Vec<String>>, usize) {
    let is_row = |line: &&&str| !line.trim_end().ends_with('.') && heading(line).is_none();
    let length = 1 + lines.iter().skip(1).take_while(is_row).count();
    let rows = lines[..length].iter().filter(|it| !it.trim().is_empty());
    (rows.map(|it| bare_row(it)).collect(), length)
}

fn bare_row(line: &str) -> Vec<String> {
    if line.contains('\t') {
        return line.split('\t').map(str::to_owned).collect();
    }
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_mark = |word: &&&str| Support::from_mark(word) != Support::Unknown;
    let (label, marks) =
        words.split_at(words.len() - words.iter().rev().take_while(is_mark).count());
    std::iter::once(label.join(" ")).chain(marks.iter().map(|it| (*it).to_owned())).collect()
}
