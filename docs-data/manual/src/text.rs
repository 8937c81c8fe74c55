//! Lays out the markdown that we write as plain text, for terminals and plain editors.

use crate::table;

/// Headings become capitals, code is indented, tables are aligned and prose wraps at `width`.
pub fn markdown_to_text(markdown: &str, width: usize) -> String {
    let mut out: Vec<String> = Vec::new();
    let mut lines = markdown.lines().peekable();
    while let Some(line) = lines.next() {
        if line.starts_with("```") {
            let fence = &line[..line.len() - line.trim_start_matches('`').len()];
            let code = lines.by_ref().take_while(|it| *it != fence);
            out.extend(code.map(|it| format!("    {it}").trim_end().to_owned()));
        } else if line.starts_with('|') {
            let mut rows = vec![line];
            rows.extend(std::iter::from_fn(|| lines.next_if(|it| it.starts_with('|'))));
            out.extend(table::text(&rows, width));
        } else if let Some(title) = heading(line) {
            out.push(inline_text(title).to_uppercase());
        } else if line.is_empty() || line == "---" {
            out.push(line.to_owned());
        } else {
            let mut paragraph = line.to_owned();
            while let Some(more) = lines.next_if(|it| continues_paragraph(it)) {
                paragraph.push(' ');
                paragraph.push_str(more);
            }
            let hanging = if line.starts_with("- ") { "  " } else { "" };
            out.extend(wrapped(&inline_text(&paragraph), width, hanging));
        }
    }
    out.join("\n")
}

fn heading(line: &str) -> Option<&str> {
    line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')
}

fn continues_paragraph(line: &str) -> bool {
    let starts_block = ["- ", "|", "```"].iter().any(|start| line.starts_with(start));
    !line.is_empty() && !starts_block && heading(line).is_none()
}

/// Drops backticks, `**` and the backslashes of escapes.
pub(crate) fn inline_text(markdown: &str) -> String {
    let mut text = String::with_capacity(markdown.len());
    let mut in_code = false;
    let mut characters = markdown.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '`' => in_code = !in_code,
            '\\' if !in_code => {
                text.push(characters.next_if(char::is_ascii_punctuation).unwrap_or('\\'));
            }
            '*' if !in_code && characters.next_if_eq(&'*').is_some() => {}
            _ => text.push(character),
        }
    }
    text
}

pub(crate) fn wrapped(text: &str, width: usize, hanging: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    let mut column = 0;
    for word in text.split_whitespace() {
        let length = word.chars().count();
        match lines.last_mut() {
            Some(line) if column + 1 + length <= width => {
                line.push(' ');
                line.push_str(word);
                column += 1 + length;
            }
            last => {
                let indent = if last.is_some() { hanging } else { "" };
                lines.push(format!("{indent}{word}"));
                column = indent.len() + length;
            }
        }
    }
    lines
}
