//! The names of parameters, shown before the arguments of calls.

use std::ops::Range;

use glsl_lens_project::{Analysis, FileAnalysis};
use glsl_lens_sema::hir::{Access, Definition, Reference};
use glsl_lens_syntax::{Token, TokenKind};

use crate::lexeme::split_arguments;

/// `x`, `y` and `a` explain nothing about a built-in's arguments.
const SHORTEST_BUILTIN_NAME: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ParameterHint {
    /// The start of the argument.
    pub offset: u32,
    pub name: String,
}

pub fn parameter_hints(file: &FileAnalysis, range: Range<u32>) -> Vec<ParameterHint> {
    let mut hints: Vec<ParameterHint> = Vec::new();
    for shader in &file.shaders {
        for reference in shader.module.references.iter().filter(|it| it.access == Access::Read) {
            let name = shader.unit.tokens[reference.token as usize];
            if name.span.file == file.file && name.span.start <= range.end && !name.is_from_macro()
            {
                hints.extend(of_call(shader, reference).into_iter().flatten());
            }
        }
    }
    hints.retain(|hint| (range.start..=range.end).contains(&hint.offset));
    hints.sort();
    hints.dedup_by_key(|hint| hint.offset);
    hints
}

fn of_call(analysis: &Analysis, callee: &Reference) -> Option<Vec<ParameterHint>> {
    let (unit, module) = (&analysis.unit, &analysis.module);
    let (open, rest) = unit.tokens[callee.token as usize + 1..].split_first()?;
    if open.kind != TokenKind::LeftParen {
        return None;
    }
    let names: Vec<&str> = match callee.target {
        Definition::Function(id) => {
            module[id].parameters.iter().map(|&it| &*module[it].name).collect()
        }
        Definition::Struct(id) => module[id].fields.iter().map(|it| &*it.name).collect(),
        Definition::BuiltinFunction(overload) => {
            let names = overload.parameters.iter().map(|it| it.name);
            names
                .map(|it| if it.len() < SHORTEST_BUILTIN_NAME || it == "sampler" { "" } else { it })
                .collect()
        }
        _ => return None,
    };
    if names.len() < 2 {
        return None;
    }
    let mut depth: i32 = 1;
    let length = rest.iter().position(|token| {
        depth += i32::from(token.kind.is_opener()) - i32::from(token.kind.is_closer());
        depth == 0 || token.kind == TokenKind::Semicolon
    })?;
    let arguments = split_arguments(&rest[..length], |token: &Token| token.kind).zip(names);
    let hints = arguments.filter_map(|(argument, name)| {
        let (first, last) = (argument.first()?.span, argument.last()?.span);
        let written = unit.sources.text(first.cover(last));
        let says_it_already = written.to_ascii_lowercase().ends_with(&name.to_ascii_lowercase());
        (!says_it_already && first.file == open.span.file)
            .then(|| ParameterHint { offset: first.start, name: name.to_owned() })
    });
    Some(hints.collect())
}
