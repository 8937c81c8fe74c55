//! The names that the shader, its includes or its host declare.

use glsl_lens_base::{SourceKind, Span};
use glsl_lens_manual as manual;
use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::{FunctionId, Storage, StructId, VariableId};

use super::memory;
use crate::assumptions::assumptions;
use crate::cursor::Cursor;
use crate::describe;
use crate::doc_comment::doc_comment;
use crate::markdown::{Markdown, inline_code, sentence};
use crate::names::{Meaning, is_hosts};

pub(super) fn describe(cursor: &Cursor<'_>, meaning: Meaning) -> Option<String> {
    let (analysis, module) = (cursor.analysis, &cursor.analysis.module);
    let mut markdown = Markdown::default();
    match meaning {
        Meaning::Variable(id) => variable(&mut markdown, analysis, id),
        Meaning::Function(id) => function(&mut markdown, analysis, id),
        Meaning::Struct(id) => {
            markdown.code(&struct_body(analysis, id, "")).push(memory::of_block(module, id));
        }
        Meaning::Field(id, index) => {
            markdown.code(&describe::field(analysis, id, index));
            let owner = inline_code(describe::struct_head(analysis, id).trim());
            markdown.push(format!("Member of {owner}. {}", memory::of_field(module, id, index)));
        }
        Meaning::Macro(index) => macro_use(&mut markdown, cursor, index),
        Meaning::MacroParameter(index, _) => {
            let head = describe::macro_head(&analysis.unit, &analysis.unit.macros[index as usize]);
            markdown.code(cursor.word_text()).push(format!("Parameter of the macro `{head}`."));
        }
        Meaning::BuiltinFunction => return None,
    }
    let declared_at = meaning.span(analysis).filter(|_| !meaning.is_builtin(analysis));
    let origin = declared_at.and_then(|span| origin(cursor, span));
    let comment = doc_comment(analysis, meaning);
    if let Some(comment) = &comment {
        markdown.rule().text(comment);
    }
    if let (Meaning::Variable(id), Some(host)) = (meaning, analysis.host)
        && origin.is_none()
        && matches!(module[id].storage, Storage::Uniform | Storage::In)
        && let Some(description) = host.describe(&module[id].name)
    {
        markdown.text(&format!("Set by {}: {description}", host.title));
    }
    // With no `#version` to hover, the entry point tells what was assumed.
    if analysis.unit.version_span.is_none() && is_entry_point(analysis, meaning) {
        markdown.rule().push("This shader is checked as:").push(assumptions(analysis));
    }
    Some(markdown.push(origin.unwrap_or_default()).finish())
}

/// `main`, or the function that the host's own `main` calls.
fn is_entry_point(analysis: &Analysis, meaning: Meaning) -> bool {
    let Some(main) = analysis.module.definition("main") else { return false };
    let mut calls = analysis.module[main].calls.iter();
    meaning == Meaning::Function(main)
        || calls.any(|&(callee, at)| meaning == Meaning::Function(callee) && is_hosts(analysis, at))
}

/// Where a declaration comes from, when that is not the file at hand.
fn origin(cursor: &Cursor<'_>, span: Span) -> Option<String> {
    let source = cursor.analysis.unit.sources.get(span.file).filter(|it| it.id != cursor.file())?;
    let name = source.name.rsplit(['/', '\\']).next().unwrap_or_default();
    Some(match cursor.analysis.host {
        Some(host) if source.kind == SourceKind::Host => {
            format!("Provided by {}.", manual::escape_markdown(&host.title))
        }
        _ => format!("Declared in {}.", inline_code(name)),
    })
}

fn variable(markdown: &mut Markdown, analysis: &Analysis, id: VariableId) {
    let module = &analysis.module;
    let variable = &module[id];
    if let Some(block) = module.block_of(id) {
        let typed = describe::typed_name(module, variable.ty, &variable.name);
        let instance = typed.split_once(' ').map_or("", |it| it.1);
        markdown
            .code(&struct_body(analysis, block, instance))
            .push(memory::of_block(module, block));
        return;
    }
    let mut declaration = describe::variable(analysis, id);
    let has_lasting_value = variable.qualifiers.is_const || variable.storage == Storage::Uniform;
    if let Some(value) =
        variable.initializer.filter(|_| has_lasting_value).and_then(|it| module.value_text(it))
    {
        declaration += &format!(" = {value}");
    }
    markdown.code(&declaration);
    if let Some(owner) = module.functions.values().find(|it| it.parameters.contains(&id)) {
        markdown.push(format!("Parameter of `{}`.", owner.name));
    }
}

fn function(markdown: &mut Markdown, analysis: &Analysis, id: FunctionId) {
    let module = &analysis.module;
    markdown.code(&module.signature(id));
    let others =
        module.functions.iter().filter(|&(other, it)| other != id && it.name == module[id].name);
    match others.count() {
        0 => {}
        1 => _ = markdown.push("It has 1 other overload."),
        count => _ = markdown.push(format!("It has {count} other overloads.")),
    }
}

fn struct_body(analysis: &Analysis, id: StructId, instance: &str) -> String {
    let module = &analysis.module;
    let members: Vec<String> = (module[id].fields.iter())
        .map(|field| format!("{};", describe::typed_name(module, field.ty, &field.name)))
        .collect();
    let width = members.iter().map(String::len).max().unwrap_or(0);
    let offsets = memory::fixed_offsets(module, id);
    let mut text = format!("{} {{\n", describe::struct_head(analysis, id));
    for (index, member) in members.iter().enumerate() {
        text += &match offsets.get(index) {
            Some(offset) => format!("    {member:width$} // offset {offset}\n"),
            None => format!("    {member}\n"),
        };
    }
    format!("{text}}} {instance}").trim_end().to_owned()
}

fn macro_use(markdown: &mut Markdown, cursor: &Cursor<'_>, index: u32) {
    let (unit, module) = (&cursor.analysis.unit, &cursor.analysis.module);
    let definition = &unit.macros[index as usize];
    markdown.code(&describe::macro_definition(unit, definition));
    if let Some(used) =
        unit.macro_uses.iter().find(|it| it.name == cursor.word && it.definition == index)
        && let Some(expansion) = unit.expansion_text(used).filter(|it| !it.is_empty())
    {
        if expansion != unit.spell(unit.macro_body(definition)) {
            markdown.push("Expands to").code(&expansion);
        }
        // Every part of the expansion has the use's span, so the last one made is the whole, as
        // long as the expansion is one operand.
        let is_operand = expansion.starts_with('(') && expansion.ends_with(')');
        let whole =
            module.exprs.iter().rfind(|(_, it)| it.span == used.span).filter(|_| is_operand);
        if let Some(value) = whole.and_then(|(id, _)| module.value_text(id)) {
            markdown.push(format!("Its value is {}.", inline_code(&value)));
        }
    }
    if definition.definition.is_none() {
        match manual::entry(unit.text(definition.name), manual::Kind::Directive) {
            Some(entry) => {
                markdown.push(sentence(entry.summary())).rule().push(entry.body_markdown(None))
            }
            None => markdown.push("Defined by the compiler, the host or the settings."),
        };
    }
}
