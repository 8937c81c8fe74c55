//! The formats that people read.

use std::io::{self, Write};

use annotate_snippets::{Annotation, AnnotationKind, Level, Origin, Renderer, Snippet};
use glsl_lens_base::{Diagnostic, Severity, Span};

use super::{Locator, Place};

/// How much of a long span is shown.
const MAX_LINES: u32 = 4;
/// Lines longer than this are generated code, and an excerpt of them helps nobody.
const MAX_EXCERPT: usize = 4000;

pub(super) fn write(
    out: &mut dyn Write,
    diagnostics: &[Diagnostic],
    locator: &Locator<'_>,
) -> io::Result<()> {
    for diagnostic in diagnostics {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let title = level.primary_title(printable(&diagnostic.message)).id(diagnostic.code.name());
        let mut group = annotate_snippets::Group::with_title(title);
        let related = diagnostic.related.iter().map(|it| (it.span, Some(it.message.as_str())));
        for (span, label) in [(diagnostic.span, None)].into_iter().chain(related) {
            let Place { file, start, .. } = locator.place(span);
            let origin = || {
                Origin::path(printable(file))
                    .line(start.line as usize)
                    .char_column(start.column as usize)
            };
            group = match excerpt(locator, span, label) {
                Some(snippet) => group.element(snippet),
                None => group.element(origin()),
            };
        }
        let fix =
            diagnostic.fixes.first().filter(|_| diagnostic.help.is_empty()).map(|it| &it.title);
        let help = diagnostic.help.iter().chain(fix).map(|it| Level::HELP.message(printable(it)));
        writeln!(out, "{}\n", Renderer::styled().render(&[group.elements(help)]))?;
    }
    Ok(())
}

/// The lines under a span. With a label, the span is a related place.
fn excerpt<'a>(
    locator: &Locator<'_>,
    span: Span,
    label: Option<&str>,
) -> Option<Snippet<'a, Annotation<'a>>> {
    let (file, lines) = locator.0.get(&span.file)?;
    let first = lines.line_of(span.start);
    let last = lines.line_of(span.end).clamp(first, first + MAX_LINES - 1);
    let start = lines.line_range(first).start;
    let text = file.text[start..lines.line_range(last).end].trim_end_matches(['\r', '\n']);
    if text.len() > MAX_EXCERPT {
        return None;
    }
    let [from, to] = [span.start, span.end.max(span.start)]
        .map(|at| text.floor_char_boundary(at as usize - start));
    // The renderer does not take a lone CR for a line end.
    let text = if text.contains('\n') { text.to_owned() } else { text.replace('\r', "\n") };
    let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
    let snippet = Snippet::source(text).line_start(first as usize + 1).path(printable(&file.name));
    Some(snippet.annotation(kind.span(from..to).label(label.map(printable))))
}

pub(super) fn write_short(
    out: &mut dyn Write,
    diagnostics: &[Diagnostic],
    locator: &Locator<'_>,
) -> io::Result<()> {
    for diagnostic in diagnostics {
        let Place { file, start, .. } = locator.place(diagnostic.span);
        let (file, message) = (printable(file), printable(&diagnostic.message));
        let (severity, code) = (diagnostic.severity.name(), diagnostic.code.name());
        writeln!(out, "{file}:{}:{}: {severity}[{code}]: {message}", start.line, start.column)?;
    }
    Ok(())
}

/// Keeps users' text from steering the terminal or starting a line of its own.
pub(crate) fn printable(text: &str) -> String {
    let show =
        |it: char| if it.is_control() { it.escape_default().to_string() } else { it.to_string() };
    text.chars().map(show).collect()
}
