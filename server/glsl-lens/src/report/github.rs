//! GitHub Actions' workflow commands, which become annotations on a pull request.

use std::io::{self, Write};

use glsl_lens_base::{Diagnostic, Severity};

use super::{Locator, Place, full_message};

pub(super) fn write(
    out: &mut dyn Write,
    diagnostics: &[Diagnostic],
    locator: &Locator<'_>,
) -> io::Result<()> {
    for diagnostic in diagnostics {
        let command = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "notice",
        };
        let Place { file, start, end } = locator.place(diagnostic.span);
        let file = escape_property(&file.replace(std::path::MAIN_SEPARATOR, "/"));
        write!(out, "::{command} file={file},line={},endLine={}", start.line, end.line)?;
        // GitHub takes columns only for an annotation on one line.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        let mut message = full_message(diagnostic);
        for related in &diagnostic.related {
            let Place { file, start, .. } = locator.place(related.span);
            message += &format!("\n{file}:{}:{}: {}", start.line, start.column, related.message);
        }
        writeln!(out, ",title=glsl-lens ({})::{}", diagnostic.code.name(), escape_data(&message))?;
    }
    Ok(())
}

fn escape_data(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape_data(text).replace(':', "%3A").replace(',', "%2C")
}
