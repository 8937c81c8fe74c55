mod conditionals;
mod files;
mod grammar;
mod limits;
mod macros;
mod outline;
mod properties;
mod repair;
mod text;
mod versions;

use glsl_lens_base::{Edit, LineIndex};

use crate::{Options, Unit, parse_text};

fn strict() -> Options {
    Options { strict: true, ..Options::default() }
}

/// The tokens, apart by spaces.
fn tokens(unit: &Unit) -> String {
    unit.tokens.iter().map(|token| unit.text(token.symbol)).collect::<Vec<_>>().join(" ")
}

fn preprocess(text: &str, options: &Options) -> Unit {
    let root = glsl_lens_base::SourceFile::new(Default::default(), "shader", text);
    crate::preprocess(root, options, &mut crate::NoIncludes)
}

#[track_caller]
fn check_tokens(text: &str, expected: &str) {
    let unit = preprocess(text, &Options::default());
    assert_eq!(unit.diagnostics, []);
    assert_eq!(tokens(&unit), expected);
}

/// Each line that ends in `// error: words` (or `warning`, or `note`) has one such diagnostic with
/// those words in its message, and there are no others.
#[track_caller]
fn check_with(text: &str, options: &Options) -> Unit {
    let unit = parse_text(text, options);
    let lines = LineIndex::new(text);
    let mut found: Vec<(usize, &str, &str)> = (unit.diagnostics.iter())
        .map(|it| (lines.line_of(it.span.start) as usize, it.severity.name(), &*it.message))
        .collect();
    found.sort();
    let marks = text.lines().enumerate().filter_map(|(number, line)| {
        let (severity, words) = line.rsplit_once("// ")?.1.split_once(": ")?;
        Some((number, severity, words))
    });
    let marks: Vec<_> = marks.collect();
    let fits = found.len() == marks.len()
        && found.iter().zip(&marks).all(|(found, mark)| {
            (found.0, found.1) == (mark.0, mark.1) && found.2.contains(mark.2)
        });
    assert!(fits, "in:\n{text}\nfound (lines from 0): {found:#?}");
    unit
}

#[track_caller]
fn check(text: &str) -> Unit {
    check_with(text, &Options::default())
}

#[track_caller]
fn check_strict(text: &str) -> Unit {
    check_with(text, &strict())
}

/// The text has one diagnostic, whose first fix gives a text that has none.
#[track_caller]
fn check_fix(text: &str, fixed: &str) {
    let unit = parse_text(text, &Options::default());
    let [diagnostic] = &unit.diagnostics[..] else { panic!("{text}\n{:#?}", unit.diagnostics) };
    let fix = diagnostic.fixes.first().unwrap_or_else(|| panic!("no fix: {diagnostic:#?}"));
    assert_eq!(Edit::apply(text, &fix.edits), fixed, "{}", diagnostic.message);
    assert_eq!(parse_text(fixed, &Options::default()).diagnostics, []);
}
