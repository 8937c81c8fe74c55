//! GitHub Actions' workflow commands, which become annotations on a pull request.

use std::collections::BTreeMap;
use std::io::{self, Write};

use glsl_lens_base::{Diagnostic, Severity, Span};

use super::root::Root;
use super::{Locator, Place, printable};

/// How many annotations of each severity GitHub makes for one step.
const MAX_ANNOTATIONS: usize = 10;

pub(super) fn write(
    out: &mut dyn Write,
    diagnostics: &[Diagnostic],
    troubles: &[String],
    locator: &Locator<'_>,
) -> io::Result<()> {
    let root = Root::find();
    let path = |file: &str| root.relative(file).unwrap_or_else(|| file.to_owned());
    let placed = |span: Span, message: &str| {
        let Place { file, start, .. } = locator.place(span);
        format!("{}:{}:{}: {message}", path(file), start.line, start.column)
    };
    let mut counts: BTreeMap<Severity, usize> = BTreeMap::from([(Severity::Error, troubles.len())]);
    for trouble in troubles {
        writeln!(out, "::error title=glsl-lens::{}", escape_data(&printable(trouble)))?;
    }
    for diagnostic in diagnostics {
        let command = match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "notice",
        };
        let Place { file, start, end } = locator.place(diagnostic.span);
        let file = escape_property(&path(file));
        write!(out, "::{command} file={file},line={},endLine={}", start.line, end.line)?;
        // GitHub takes columns only for an annotation on one line.
        if start.line == end.line {
            write!(out, ",col={},endColumn={}", start.column, end.column)?;
        }
        let count = counts.entry(diagnostic.severity).or_default();
        *count += 1;
        // The rest are seen only in the log, which prints nothing but the message.
        let first = match *count > MAX_ANNOTATIONS {
            true => placed(diagnostic.span, &diagnostic.message),
            false => diagnostic.message.clone(),
        };
        let related = diagnostic.related.iter().map(|it| placed(it.span, &it.message));
        let lines = [first].into_iter().chain(diagnostic.help.clone()).chain(related);
        let message = lines.map(|it| printable(&it)).collect::<Vec<String>>().join("\n");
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
