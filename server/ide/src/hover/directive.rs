//! Directives: what `#version` made us assume, what `#include` found, and the pages of the rest.

use glsl_lens_base::Span;
use glsl_lens_manual as manual;

use super::Hover;
use crate::assumptions::assumptions;
use crate::cursor::Cursor;
use crate::markdown::{Markdown, inline_code, sentence};

pub(super) fn hover(cursor: &Cursor<'_>) -> Option<Hover> {
    let unit = &cursor.analysis.unit;
    let touches = |span: &Span| span.touches(cursor.file(), cursor.offset);
    let mut markdown = Markdown::default();
    if let Some(span) = unit.version_span.filter(touches) {
        markdown.push("This shader is checked as:").push(assumptions(cursor.analysis));
        if let Some(entry) = manual::entry("#version", manual::Kind::Directive) {
            markdown.rule().push(entry.markdown());
        }
        return Some(Hover { span, markdown: markdown.finish() });
    }
    if let Some(include) = unit.includes.iter().find(|it| touches(&it.path_span)) {
        let source = unit.sources.get(include.file?)?;
        markdown.push(format!("Includes {}.", inline_code(&source.name)));
        return Some(Hover { span: include.path_span, markdown: markdown.finish() });
    }
    let names_directive = cursor.in_directive && cursor.before.len() == 1;
    let name = format!("#{}", cursor.word_text());
    let entry = manual::entry(&name, manual::Kind::Directive).filter(|_| names_directive)?;
    markdown.code(&name).push(sentence(entry.summary())).rule().push(entry.body_markdown(None));
    Some(Hover { span: cursor.word, markdown: markdown.finish() })
}
