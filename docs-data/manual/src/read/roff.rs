//! roff with the `man` macros and `tbl` tables. Macros that a page defines are not run.

use super::roff_escape::unescape;
use crate::page::Block;

pub(super) fn is_roff(text: &str) -> bool {
    text.lines().filter_map(request).any(|(name, _)| matches!(name, "TH" | "SH"))
}

/// The page that a file of nothing but `.so` stands for.
pub(super) fn redirection(text: &str) -> Option<&str> {
    let first = text.lines().find(|it| !it.trim().is_empty() && !it.starts_with(".\\\""))?;
    request(first).filter(|it| it.0 == "so").map(|it| it.1)
}

pub(super) fn blocks(text: &str) -> Vec<Block> {
    // DocBook's stylesheets forget the line break after a variable's declaration.
    let text = text.replace(";.SH ", ";\n.SH ").replace(";.PP\n", ";\n.PP\n");
    let mut reader = Reader::default();
    let mut lines = printed_lines(&text).into_iter();
    while let Some(line) = lines.next() {
        match request(line) {
            Some(("TS", _)) => {
                reader.end_paragraph();
                let source = lines.by_ref().take_while(|it| !it.starts_with(".TE"));
                reader.blocks.push(Block::Table(table(source)));
            }
            Some((name, rest)) => reader.request(name, rest),
            None if line.trim().is_empty() && !reader.is_code => reader.end_paragraph(),
            None => reader.print(&unescape(line)),
        }
    }
    reader.end_paragraph();
    reader.blocks
}

/// Splits `.SH "NAME"`.
fn request(line: &str) -> Option<(&str, &str)> {
    let line = line.strip_prefix(['.', '\''])?.trim();
    let (name, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    Some((name, rest.trim_start()))
}

/// Leaves out macro definitions, and the branches that a terminal does not take.
fn printed_lines(text: &str) -> Vec<&str> {
    let mut printed = Vec::new();
    let mut took_branch = false;
    let mut lines = text.lines();
    while let Some(line) = lines.next() {
        let (is_taken, body) = match request(line) {
            Some(("de" | "de1" | "am" | "ig", _)) => {
                lines.find(|it| it.trim_end() == "..");
                continue;
            }
            Some(("if" | "ie", rest)) => {
                let (condition, body) = rest.split_once(' ').unwrap_or((rest, ""));
                took_branch = matches!(condition, "n" | "!t" | "\\n(.g");
                (took_branch, body)
            }
            Some(("el", body)) => (!took_branch, body),
            _ => {
                printed.push(line);
                continue;
            }
        };
        if is_taken {
            printed.extend(Some(body.trim()).filter(|it| !it.is_empty() && !it.starts_with("\\{")));
        } else if body.contains("\\{") && !body.contains("\\}") {
            let mut depth = 1;
            lines.find(|it| {
                depth += it.matches("\\{").count();
                depth = depth.saturating_sub(it.matches("\\}").count());
                depth == 0
            });
        }
    }
    printed
}

#[derive(Default)]
struct Reader {
    blocks: Vec<Block>,
    paragraph: String,
    is_code: bool,
    /// What the next printed line is, when it stands alone: a heading or a list's term.
    lone_line: Option<fn(String) -> Block>,
}

impl Reader {
    fn request(&mut self, name: &str, rest: &str) {
        match name {
            "SH" | "SS" => {
                self.set_code(false);
                self.lone_line = Some(Block::Heading);
                if !rest.is_empty() {
                    self.print(&arguments(rest).join(" "));
                }
            }
            "TP" => {
                self.end_paragraph();
                self.lone_line = Some(Block::Paragraph);
            }
            "IP" => {
                self.end_paragraph();
                self.print(arguments(rest).first().map_or("", String::as_str));
            }
            "nf" | "EX" => self.set_code(true),
            "fi" | "EE" => self.set_code(false),
            "br" if self.is_code => {}
            "PP" | "P" | "LP" | "HP" | "RS" | "RE" | "sp" | "br" => self.end_paragraph(),
            _ => font_macro(name, rest).iter().for_each(|it| self.print(it)),
        }
    }

    fn print(&mut self, line: &str) {
        match self.lone_line.take() {
            Some(block) => self.blocks.push(block(line.to_owned())),
            None => self.paragraph.extend([line, "\n"]),
        }
    }

    fn set_code(&mut self, is_code: bool) {
        self.end_paragraph();
        self.is_code = is_code;
    }

    fn end_paragraph(&mut self) {
        let text = std::mem::take(&mut self.paragraph);
        if !text.is_empty() {
            self.blocks.push(if self.is_code { Block::Code(text) } else { Block::Paragraph(text) });
        }
    }
}

/// What `.B`, `.BI` and their kin print.
fn font_macro(name: &str, rest: &str) -> Option<String> {
    match name {
        "B" | "I" | "SM" | "SB" => Some(arguments(rest).join(" ")),
        "BI" | "IB" | "BR" | "RB" | "IR" | "RI" => Some(arguments(rest).concat()),
        _ => None,
    }
}

fn arguments(text: &str) -> Vec<String> {
    let (mut is_quoted, mut previous) = (false, ' ');
    let is_gap = |character: char| {
        let is_escaped = std::mem::replace(&mut previous, character) == '\\';
        is_quoted ^= character == '"' && !is_escaped;
        character == ' ' && !is_quoted && !is_escaped
    };
    text.split(is_gap)
        .filter(|it| !it.is_empty())
        .map(|it| unescape(it.trim_matches('"')))
        .collect()
}

fn table<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<Vec<String>> {
    let mut rows: Vec<Vec<String>> = Vec::new();
    let mut separator = '\t';
    let mut in_format = true;
    // Between `T{` and `T}` a cell runs over several lines.
    let mut row = String::new();
    let mut in_cell = false;
    for line in lines {
        if in_format {
            let option = line.split_once("tab(").and_then(|it| it.1.chars().next());
            separator = option.unwrap_or(separator);
            in_format = !line.trim_end().ends_with('.');
        } else if let Some((name, rest)) = request(line) {
            in_format = name == "T&";
            row.extend(font_macro(name, rest).map(|it| it + " "));
        } else if in_cell && !line.starts_with("T}") {
            row.extend([&unescape(line), " "]);
        } else if !matches!(line.trim(), "_" | "=") {
            let line = line.strip_prefix("T}").unwrap_or(line).trim_end_matches(' ');
            in_cell = line.ends_with("T{");
            // A line break parts the cells, since the text of a long one may hold the separator.
            row.push_str(&unescape(line.trim_end_matches("T{")).replace(separator, "\n"));
            if !in_cell {
                rows.push(std::mem::take(&mut row).split('\n').map(str::to_owned).collect());
            }
        }
    }
    rows
}
