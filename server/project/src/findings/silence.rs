//! `// glsl-lens: ignore`, with or without codes, at the end of a line or alone above it.

use glsl_lens_base::{Code, Diagnostic, LineIndex, Sources};

const MARK: &str = "glsl-lens:";

pub(super) fn apply(diagnostics: &mut Vec<Diagnostic>, sources: &Sources) {
    for file in sources.iter() {
        if diagnostics.iter().all(|it| it.span.file != file.id) || !file.text.contains(MARK) {
            continue;
        }
        let index = LineIndex::new(&file.text);
        let line = |number: u32| &file.text[index.line_range(number)];
        diagnostics.retain(|diagnostic| {
            let number = index.line_of(diagnostic.span.start);
            let above =
                number.checked_sub(1).map(line).filter(|it| it.trim_start().starts_with('/'));
            let mut lines = above.into_iter().chain([line(number)]);
            diagnostic.span.file != file.id || !lines.any(|it| silences(it, diagnostic.code))
        });
    }
}

fn silences(line: &str, code: Code) -> bool {
    let Some((_, rest)) = line.split_once(MARK) else { return false };
    let Some(rest) = rest.trim_start().strip_prefix("ignore") else { return false };
    // What follows ` -- ` is the author's reason.
    let list = rest.split(" --").next().unwrap_or(rest);
    let mut names = list
        .split(|it: char| !it.is_alphanumeric() && it != '-')
        .filter(|it| !it.is_empty())
        .peekable();
    names.peek().is_none() || names.any(|name| name == code.name())
}
