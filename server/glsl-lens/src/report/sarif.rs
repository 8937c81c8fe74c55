//! SARIF 2.1.0.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, Path};

use glsl_lens_base::{Code, Diagnostic, Span};
use serde_json::{Value, json};

use super::{Locator, Place, full_message};
use crate::commands::explain::explanation;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub(super) fn write(
    out: &mut dyn Write,
    diagnostics: &[Diagnostic],
    locator: &Locator<'_>,
) -> io::Result<()> {
    let codes: BTreeSet<Code> = diagnostics.iter().map(|it| it.code).collect();
    let log = json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "glsl-lens",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": codes.into_iter().map(rule).collect::<Value>(),
            } },
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": diagnostics.iter().map(|it| result(it, locator)).collect::<Value>(),
        }],
    });
    serde_json::to_writer_pretty(&mut *out, &log)?;
    writeln!(out)
}

/// GitHub's code scanning asks for all of these. It shows the markdown of the help as it is.
fn rule(code: Code) -> Value {
    let help = format!("{}.\n\n{}", code.summary(), explanation(code));
    json!({
        "id": code.name(),
        "shortDescription": message(code.summary()),
        "fullDescription": message(&format!("{}.", code.summary())),
        "help": {
            "text": format!("Run `glsl-lens explain {}` for examples.", code.name()),
            "markdown": help,
        },
    })
}

fn result(diagnostic: &Diagnostic, locator: &Locator<'_>) -> Value {
    let related = diagnostic.related.iter().enumerate().map(|(id, it)| {
        json!({ "id": id, "physicalLocation": location(it.span, locator), "message": message(&it.message) })
    });
    json!({
        "ruleId": diagnostic.code.name(),
        "level": diagnostic.severity.name(),
        "message": message(&full_message(diagnostic)),
        "locations": [{ "physicalLocation": location(diagnostic.span, locator) }],
        "relatedLocations": related.collect::<Value>(),
    })
}

fn location(span: Span, locator: &Locator<'_>) -> Value {
    let Place { file, start, end } = locator.place(span);
    json!({
        "artifactLocation": { "uri": uri(file) },
        "region": { "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column },
    })
}

/// In SARIF's plain text `{0}` is a placeholder and `[a](b)` a link.
fn message(text: &str) -> Value {
    let text = text.replace('{', "{{").replace('}', "}}");
    json!({ "text": if text.contains("](") { text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]") } else { text } })
}

fn uri(file: &str) -> String {
    let is_absolute = Path::new(file).is_absolute();
    let encode = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) => {
            char::from(byte).to_string()
        }
        b':' if is_absolute => ":".to_owned(),
        _ => format!("%{byte:02X}"),
    };
    let path: String = file.replace(MAIN_SEPARATOR, "/").bytes().map(encode).collect();
    if is_absolute { format!("file:///{}", path.trim_start_matches('/')) } else { path }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_become_a_link_or_a_placeholder() {
        assert_eq!(message(r"\[a](1) {0}")["text"], r"\\\[a\](1) {{0}}");
    }

    #[test]
    fn rules_have_what_code_scanning_requires() {
        let rule = rule(Code::Overload);
        for key in ["shortDescription", "fullDescription", "help"] {
            assert!(rule[key]["text"].as_str().is_some_and(|it| !it.is_empty()), "{key}");
        }
        assert!(rule["help"]["markdown"].as_str().unwrap().contains("```glsl"));
    }
}
