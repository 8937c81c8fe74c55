//! Printing diagnostics, for people and for machines.

mod github;
mod json;
mod root;
mod sarif;
mod text;

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};

use glsl_lens_base::{Diagnostic, FileId, LineColumn, LineIndex, SourceFile, Sources, Span};
pub(crate) use text::printable;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// With excerpts of the source
    #[default]
    Text,
    /// One line each: file:line:column: severity[code]: message
    Short,
    /// One array
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

/// `troubles` say which files could not be checked. Only the formats for CI have a place for them.
pub(crate) fn write(
    out: &mut dyn Write,
    format: Format,
    diagnostics: &[Diagnostic],
    troubles: &[String],
    sources: &Sources,
) -> io::Result<()> {
    let locator = Locator::new(diagnostics, sources);
    let mut out = BufWriter::new(out);
    match format {
        Format::Text => text::write(&mut out, diagnostics, &locator)?,
        Format::Short => text::write_short(&mut out, diagnostics, &locator)?,
        Format::Json => json::write(&mut out, diagnostics, &locator)?,
        Format::Sarif => sarif::write(&mut out, diagnostics, troubles, &locator)?,
        Format::Github => github::write(&mut out, diagnostics, troubles, &locator)?,
    }
    out.flush()
}

/// For commands whose results are something else.
pub(crate) fn print_to_stderr(diagnostics: &[Diagnostic], sources: &Sources) {
    // With stderr gone there is nowhere left to complain.
    let _ = write(&mut anstream::stderr().lock(), Format::Text, diagnostics, &[], sources);
}

/// A span as people count it.
struct Place<'a> {
    file: &'a str,
    start: LineColumn,
    end: LineColumn,
}

/// The lines of the files that some diagnostics point into.
struct Locator<'a>(BTreeMap<FileId, (&'a SourceFile, LineIndex)>);

impl<'a> Locator<'a> {
    fn new(diagnostics: &[Diagnostic], sources: &'a Sources) -> Locator<'a> {
        let mut files = BTreeMap::new();
        let spans =
            diagnostics.iter().flat_map(|it| it.related.iter().map(|it| it.span).chain([it.span]));
        for file in spans.filter_map(|span| sources.get(span.file)) {
            files.entry(file.id).or_insert_with(|| (file, LineIndex::new(&file.text)));
        }
        Locator(files)
    }

    fn place(&self, span: Span) -> Place<'a> {
        let Some((file, lines)) = self.0.get(&span.file) else {
            let start = LineColumn { line: 1, column: 1 };
            return Place { file: "<unknown>", start, end: start };
        };
        let [start, end] = [span.start, span.end].map(|at| lines.line_column(&file.text, at));
        Place { file: &file.name, start, end }
    }
}
