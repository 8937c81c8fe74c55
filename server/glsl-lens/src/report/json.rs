//! One JSON array, with one finding on each line.

use std::io::{self, Write};

use glsl_lens_base::Diagnostic;
use serde::Serialize;

use super::{Locator, Place};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Finding<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    severity: &'a str,
    code: &'a str,
    message: &'a str,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    help: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<Related<'a>>,
}

#[derive(Serialize)]
struct Related<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    message: &'a str,
}

pub(super) fn write(
    out: &mut dyn Write,
    diagnostics: &[Diagnostic],
    locator: &Locator<'_>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    for (index, diagnostic) in diagnostics.iter().enumerate() {
        let related = diagnostic.related.iter().map(|it| {
            let Place { file, start, .. } = locator.place(it.span);
            Related { file, line: start.line, column: start.column, message: &it.message }
        });
        let Place { file, start, end } = locator.place(diagnostic.span);
        let finding = Finding {
            file,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            severity: diagnostic.severity.name(),
            code: diagnostic.code.name(),
            message: &diagnostic.message,
            help: &diagnostic.help,
            related: related.collect(),
        };
        out.write_all(if index == 0 { b"" } else { b",\n " })?;
        serde_json::to_writer(&mut *out, &finding)?;
    }
    out.write_all(b"]\n")
}
