//! An outside page's version table.

use crate::markdown::escape_markdown;
use crate::table;

/// OpenGL has had fewer versions than this; a row with more numbers is no table head.
const MAX_VERSIONS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Support {
    Yes,
    No,
    /// The mark was lost, as happens when a page is copied or converted.
    Unknown,
}

impl Support {
    pub(crate) fn from_mark(mark: &str) -> Support {
        match mark.trim().trim_end_matches('\u{fe0f}') {
            // The last is the first, after a trip through Windows-1252.
            "✔" | "✓" | "√" | "✅" | "Y" | "y" | "Yes" | "yes" | "âœ”" => Support::Yes,
            "-" | "‐" | "–" | "—" | "−" | "✘" | "✗" | "N" | "n" | "No" | "no" => {
                Support::No
            }
            _ => Support::Unknown,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ticks {
    /// As in `#version`: 330.
    pub versions: Vec<u16>,
    /// A label such as `abs (genIType)`, and one mark for each version.
    pub rows: Vec<(String, Vec<Support>)>,
}

impl Ticks {
    /// `None` when no row lists versions.
    pub(super) fn from_rows(rows: &[Vec<String>]) -> Option<Ticks> {
        let (head, versions) = rows.iter().enumerate().find_map(|(index, row)| {
            let versions = version_numbers(&row.join(" "));
            (1..=MAX_VERSIONS).contains(&versions.len()).then_some((index, versions))
        })?;
        let marks_of = |cells: &[String]| -> Vec<Support> {
            if cells.len() == versions.len() {
                cells.iter().map(|it| Support::from_mark(it)).collect()
            } else {
                // With a cell missing, nobody can say which column the others belong to.
                vec![Support::Unknown; versions.len()]
            }
        };
        let rows = rows[head + 1..]
            .iter()
            .filter_map(|row| row.split_first())
            .map(|(label, cells)| (label.clone(), marks_of(cells)))
            .collect();
        Some(Ticks { versions, rows })
    }

    /// The lowest version that any row ticks.
    pub(super) fn since(&self) -> Option<u16> {
        let marks = self.rows.iter().flat_map(|(_, marks)| marks.iter().zip(&self.versions));
        marks.filter(|(mark, _)| **mark == Support::Yes).map(|(_, &version)| version).min()
    }

    pub(super) fn markdown(&self) -> String {
        if self.since().is_none() {
            return "Versions: unknown, since this copy's table has no ticks.".to_owned();
        }
        let numbers = self.versions.iter().map(|it| format!("{}.{:02}", it / 100, it % 100));
        let mut rows: Vec<Vec<String>> =
            vec![std::iter::once("Version".to_owned()).chain(numbers).collect()];
        for (label, marks) in &self.rows {
            let marks = marks.iter().map(|mark| match mark {
                Support::Yes => "✔".to_owned(),
                Support::No => "-".to_owned(),
                Support::Unknown => "?".to_owned(),
            });
            rows.push(std::iter::once(escape_markdown(label)).chain(marks).collect());
        }
        table::markdown(&rows)
    }
}

/// Finds each `1.10`, even where the cells ran together as in `1.101.201.30`.
pub(crate) fn version_numbers(text: &str) -> Vec<u16> {
    let number = |window: &[u8]| match *window {
        [major @ b'1'..=b'9', b'.', minor @ b'0'..=b'9', b'0'] => {
            Some(u16::from(major - b'0') * 100 + u16::from(minor - b'0') * 10)
        }
        _ => None,
    };
    text.as_bytes().windows(4).filter_map(number).collect()
}
