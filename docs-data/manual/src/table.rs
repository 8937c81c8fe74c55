//! Markdown tables: written, lined up for editors that show their source, and set as plain text.

use crate::text::{inline_text, wrapped};

/// A wider cell pushes its own row out of line, and does not widen the whole column.
const MAX_PADDED_WIDTH: usize = 48;
/// In a narrower column, "1.10 to 4.60" would break.
const NARROWEST: usize = 12;
const TEXT_GAP: &str = "  ";

/// The cells are markdown already. The first row is the head.
pub(crate) fn markdown(rows: &[Vec<String>]) -> String {
    let mut widths = widths(rows, |cell| shown_width(cell).min(MAX_PADDED_WIDTH));
    // Nothing follows the last column, so it needs no padding.
    if let Some(last) = widths.last_mut() {
        *last = 0;
    }
    let padded = |cell: &str, width: usize| {
        format!("| {cell}{} ", " ".repeat(width.saturating_sub(shown_width(cell))))
    };
    let mut lines: Vec<String> = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let columns = if index == 0 { widths.len() } else { row.len() };
        let cell = |at: usize| padded(row.get(at).map_or("", String::as_str), widths[at]);
        lines.push((0..columns).map(cell).collect::<String>() + "|");
        if index == 0 {
            let rule = |width: &usize| format!("|{}", "-".repeat(width.max(&1) + 2));
            lines.push(widths.iter().map(rule).collect::<String>() + "|");
        }
    }
    lines.join("\n")
}

/// Lines up the tables in a piece of our own prose.
pub(crate) fn line_up(prose: &str) -> String {
    let lines: Vec<&str> = prose.lines().collect();
    let part = |lines: &[&str]| match lines {
        [line] => (*line).to_owned(),
        table => markdown(&parse(table)),
    };
    let parts = lines.chunk_by(|a, b| a.starts_with('|') && b.starts_with('|'));
    parts.map(part).collect::<Vec<_>>().join("\n")
}

/// Wraps the cells of the widest columns until the table fits, or no word can move.
pub(crate) fn text(lines: &[&str], width: usize) -> Vec<String> {
    let plain = |row: Vec<String>| row.iter().map(|cell| inline_text(cell)).collect();
    let rows: Vec<Vec<String>> = parse(lines).into_iter().map(plain).collect();
    let length = |text: &str| text.chars().count().min(MAX_PADDED_WIDTH);
    let least = widths(&rows, |cell| cell.split(' ').map(length).max().unwrap_or(0));
    let full = widths(&rows, length);
    let capped =
        |cap: usize| full.iter().zip(&least).map(move |(&full, &least)| full.min(cap).max(least));
    let fits = |&cap: &usize| capped(cap).map(|it| it + TEXT_GAP.len()).sum::<usize>() <= width;
    let widths: Vec<usize> =
        capped((NARROWEST..=MAX_PADDED_WIDTH).rfind(fits).unwrap_or(NARROWEST)).collect();

    let mut out = Vec::new();
    for row in &rows {
        let mut lines: Vec<String> = Vec::new();
        let mut margin = 0;
        for (cell, &width) in row.iter().zip(&widths) {
            for (index, piece) in wrapped(cell, width, "").iter().enumerate() {
                lines.resize(lines.len().max(index + 1), String::new());
                let padding = margin - lines[index].chars().take(margin).count();
                lines[index].extend([&" ".repeat(padding), TEXT_GAP, piece]);
            }
            // Far to the right, lining up would only cost memory.
            margin = (margin + TEXT_GAP.len() + width).min(4 * MAX_PADDED_WIDTH);
        }
        out.extend(lines);
    }
    out
}

fn shown_width(cell: &str) -> usize {
    inline_text(cell).chars().count()
}

fn widths(rows: &[Vec<String>], measure: impl Fn(&str) -> usize) -> Vec<usize> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = measure(cell).max(*width));
    }
    widths
}

fn parse(lines: &[&str]) -> Vec<Vec<String>> {
    let cells = |line: &&str| -> Vec<String> {
        let mut previous = ' ';
        let is_border = |it: char| std::mem::replace(&mut previous, it) != '\\' && it == '|';
        line.split_terminator(is_border).skip(1).map(|cell| cell.trim().to_owned()).collect()
    };
    lines.iter().filter(|it| !it.starts_with("|--")).map(cells).collect()
}
