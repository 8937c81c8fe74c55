//! SARIF 2.1.0.

use std::io::{self, Write};
use std::path::Path;

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_project::normalize_path;
use serde_json::{Value, json};

use super::root::Root;
use super::{Locator, Place};
use crate::commands::explain::explanation;
use crate::path_uri;

const ROOT_ID: &str = "%SRCROOT%";
const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

pub(super) fn write(
    out: &mut dyn Write,
    diagnostics: &[Diagnostic],
    troubles: &[String],
    locator: &Locator<'_>,
) -> io::Result<()> {
    let root = Root::find();
    let location = |span: Span| location(locator.place(span), &root);
    let notifications =
        troubles.iter().map(|it| json!({ "level": "error", "message": message(it) }));
    let log = json!({
        "$schema": SCHEMA,
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "glsl-lens",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": Code::ALL.iter().copied().map(rule).collect::<Value>(),
            } },
            "invocations": [{
                "executionSuccessful": troubles.is_empty(),
                "toolExecutionNotifications": notifications.collect::<Value>(),
            }],
            // Joining nothing gives the final slash that a base must have.
            "originalUriBaseIds": { ROOT_ID: { "uri": file_uri(&root.path().join("")) } },
            "columnKind": "unicodeCodePoints",
            "newlineSequences": ["\r\n", "\n", "\r"],
            "results": diagnostics.iter().map(|it| result(it, &location)).collect::<Value>(),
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

fn result(diagnostic: &Diagnostic, location: &dyn Fn(Span) -> Value) -> Value {
    let related = || diagnostic.related.iter().zip(1..);
    let places = related().map(|(it, id)| {
        json!({ "id": id, "physicalLocation": location(it.span), "message": message(&it.message) })
    });
    // GitHub shows a related place only where the message links to it.
    let links = related().map(|(it, id)| format!("[{}]({id})", link_text(&it.message)));
    let lines = [&diagnostic.message].into_iter().chain(&diagnostic.help).map(|it| plain_text(it));
    json!({
        "ruleId": diagnostic.code.name(),
        "level": diagnostic.severity.name(),
        "message": { "text": lines.chain(links).collect::<Vec<String>>().join("\n") },
        "locations": [{ "physicalLocation": location(diagnostic.span) }],
        "relatedLocations": places.collect::<Value>(),
    })
}

fn location(Place { file, start, end }: Place<'_>, root: &Root) -> Value {
    let artifact = match root.relative(file) {
        Some(path) => json!({ "uri": path_uri::escape(&path), "uriBaseId": ROOT_ID }),
        None => json!({ "uri": file_uri(&normalize_path(Path::new(file))) }),
    };
    json!({
        "artifactLocation": artifact,
        "region": { "startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column },
    })
}

fn file_uri(path: &Path) -> String {
    path_uri::absolute(&path.to_string_lossy(), cfg!(windows))
}

fn message(text: &str) -> Value {
    json!({ "text": plain_text(text) })
}

/// In SARIF's plain text `{0}` is a placeholder and `[a](b)` a link.
fn plain_text(text: &str) -> String {
    if text.contains("](") { link_text(text) } else { without_placeholders(text) }
}

fn link_text(text: &str) -> String {
    without_placeholders(text).replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")
}

fn without_placeholders(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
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
        for &code in Code::ALL {
            for key in ["shortDescription", "fullDescription", "help"] {
                let length = rule(code)[key]["text"].as_str().unwrap().len();
                assert!((1..=1024).contains(&length), "{code:?} {key}");
            }
        }
        assert!(rule(Code::Overload)["help"]["markdown"].as_str().unwrap().contains("```glsl"));
    }
}
