//! The signatures of the call that the cursor is in, with the one that applies.

use std::ops::Range;

use glsl_lens_facts as facts;
use glsl_lens_facts::{BasicType, KeywordKind, Numeric, Overload};
use glsl_lens_manual as manual;
use glsl_lens_sema::hir::{Definition, Type};
use glsl_lens_syntax::TokenKind;

use crate::cursor::Cursor;
use crate::describe;
use crate::doc_comment::doc_comment;
use crate::lexeme::{Lexeme, split_arguments, unclosed_bracket};
use crate::markdown::sentence;
use crate::names::{Meaning, callee_at};
use crate::scope;
use crate::shape::{Shape, widest_operand};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    pub signatures: Vec<Signature>,
    pub active_signature: usize,
    pub active_parameter: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    /// In ASCII, as all of GLSL's names are.
    pub label: String,
    /// Bytes of the label.
    pub parameters: Vec<Range<usize>>,
    /// Plain text.
    pub documentation: Option<String>,
}

/// One way to make the call. Several share a label when a built-in is generic.
struct Form {
    label: String,
    types: Vec<Option<Type>>,
    /// Whether the checker chose it.
    is_chosen: bool,
    documentation: Option<String>,
}

pub fn signature_help(cursor: &Cursor<'_>) -> Option<SignatureHelp> {
    let (open, forms) = enclosing_call(cursor).filter(|_| !cursor.in_comment)?;
    let written: Vec<&[Lexeme<'_>]> =
        split_arguments(&cursor.before[open + 1..], |it| it.kind).collect();
    let active_parameter = written.len() - 1;
    let types: Vec<Option<Type>> = written[..active_parameter]
        .iter()
        .map(|it| widest_operand(cursor, it)?.checked())
        .collect();
    let best = forms.iter().min_by_key(|form| {
        let misfits = types
            .iter()
            .zip(&form.types)
            .filter(|(given, wanted)| given.is_some() && given != wanted);
        (form.types.len() <= active_parameter, !form.is_chosen, misfits.count())
    })?;
    let mut signatures: Vec<Signature> = Vec::new();
    for form in &forms {
        if signatures.iter().all(|known| known.label != form.label) {
            let (label, documentation) = (form.label.clone(), form.documentation.clone());
            signatures.push(Signature {
                parameters: parameter_ranges(&label),
                label,
                documentation,
            });
        }
    }
    let active_signature = signatures.iter().position(|it| it.label == best.label)?;
    Some(SignatureHelp { signatures, active_signature, active_parameter })
}

/// The innermost open parenthesis that follows something callable.
fn enclosing_call(cursor: &Cursor<'_>) -> Option<(usize, Vec<Form>)> {
    let ends_statement = |it: &Lexeme<'_>| matches!(it.text, ";" | "{" | "}");
    let statement = cursor.before.iter().rposition(ends_statement).map_or(0, |at| at + 1);
    let mut end = cursor.before.len();
    loop {
        end = statement + unclosed_bracket(&cursor.before[statement..end])?;
        let (name, earlier) = cursor.before[..end].split_last()?;
        if cursor.before[end].kind != TokenKind::LeftParen || !name.kind.is_word() {
            continue;
        }
        let is_declared = earlier.last().is_some_and(|it| {
            it.kind.is_word()
                && !matches!(it.text, "return" | "else" | "do" | "case")
                && !cursor.in_directive
        });
        return Some((end, forms(cursor, name))).filter(|_| !is_declared);
    }
}

fn forms(cursor: &Cursor<'_>, name: &Lexeme<'_>) -> Vec<Form> {
    let (analysis, module, dialect) = (cursor.analysis, &cursor.analysis.module, cursor.dialect());
    let chosen = callee_at(analysis, name.span(cursor.file()));
    let mut forms: Vec<Form> = Vec::new();
    let mut bindings = scope::visible(analysis, cursor.token);
    bindings.retain(|binding| binding.name == name.text);
    for meaning in bindings.iter().rev().map(|binding| binding.meaning) {
        let (label, types) = match meaning {
            Meaning::Function(id) => (
                module.signature(id),
                module[id].parameters.iter().map(|&it| Some(module[it].ty)).collect(),
            ),
            Meaning::Struct(id) => {
                let fields = &module[id].fields;
                let list: Vec<String> =
                    fields.iter().map(|it| describe::typed_name(module, it.ty, &it.name)).collect();
                (
                    format!("{}({})", name.text, list.join(", ")),
                    fields.iter().map(|it| Some(it.ty)).collect(),
                )
            }
            Meaning::Macro(index) => {
                let definition = &analysis.unit.macros[index as usize];
                let Some(parameters) = &definition.parameters else { continue };
                forms.clear();
                (describe::macro_head(&analysis.unit, definition), vec![None; parameters.len()])
            }
            _ => continue,
        };
        let is_chosen =
            chosen.map(Meaning::from) == Some(meaning) || matches!(meaning, Meaning::Macro(_));
        forms.push(Form { label, types, is_chosen, documentation: doc_comment(analysis, meaning) });
    }
    let summary = manual::entry(name.text, manual::Kind::Function).map(|it| sentence(it.summary()));
    let overloads =
        facts::overloads(name.text).iter().filter(|it| it.availability.allows(&dialect));
    forms.extend(overloads.map(|overload: &Overload| Form {
        label: overload.generic.to_owned(),
        types: overload.parameters.iter().map(|it| Shape::from(it.ty).checked()).collect(),
        is_chosen: matches!(chosen, Some(Definition::BuiltinFunction(it)) if std::ptr::eq(it, overload)),
        documentation: summary.clone(),
    }));
    if let Some(KeywordKind::Type(BasicType::Numeric(numeric))) =
        facts::keyword(name.text).map(|it| it.kind)
    {
        forms.extend(constructors(cursor, name.text, numeric));
    }
    forms
}

/// The usual ways to build a vector or a matrix.
fn constructors(cursor: &Cursor<'_>, name: &str, numeric: Numeric) -> Vec<Form> {
    let form = |parameters: Vec<(u8, String)>, documentation: Option<&str>| {
        let ty = |size: u8| Type::vector(numeric.scalar, size);
        let list: Vec<String> = parameters
            .iter()
            .map(|(size, name)| describe::typed_name(&cursor.analysis.module, ty(*size), name))
            .collect();
        Form {
            label: format!("{name}({})", list.join(", ")),
            types: parameters.iter().map(|it| Some(ty(it.0))).collect(),
            is_chosen: false,
            documentation: documentation.map(str::to_owned),
        }
    };
    if numeric.is_matrix() {
        let (columns, rows) = (numeric.columns, numeric.rows);
        let cells = (0..columns)
            .flat_map(|column| (0..rows).map(move |row| (1, format!("c{column}r{row}"))));
        return vec![
            form((0..columns).map(|it| (rows, format!("column{it}"))).collect(), None),
            form(cells.collect(), Some("The values fill one column after another.")),
            form(vec![(1, "diagonal".to_owned())], Some("All other components are zero.")),
        ];
    }
    // Each bit of `joins` says whether two neighbouring components come from one argument.
    let splits = (0..(1_u8 << (numeric.rows - 1)) - 1).map(|joins| {
        let mut parts: Vec<(u8, String)> = Vec::new();
        for (index, letter) in "xyzw".chars().take(usize::from(numeric.rows)).enumerate() {
            match parts.last_mut() {
                Some(part) if joins & (1 << (index - 1)) != 0 => {
                    *part = (part.0 + 1, format!("{}{letter}", part.1))
                }
                _ => parts.push((1, letter.to_string())),
            }
        }
        form(parts, None)
    });
    let filled = numeric
        .is_vector()
        .then(|| form(vec![(1, "all".to_owned())], Some("Every component gets this value.")));
    splits.chain(filled).collect()
}

fn parameter_ranges(label: &str) -> Vec<Range<usize>> {
    let (Some(open), Some(close)) = (label.find('('), label.rfind(')')) else { return Vec::new() };
    let mut start = open + 1;
    let pieces = label[start..close].split(',').map(|piece| {
        // Optional parameters are written `[, float bias]`.
        let text = piece.trim_start_matches([' ', '[']).trim_end_matches([' ', '[']);
        let text = if text.contains('[') { text } else { text.trim_end_matches([' ', ']']) };
        let at = start + piece.find(text).unwrap_or(0);
        start += piece.len() + 1;
        at..at + text.len()
    });
    pieces.filter(|range| !range.is_empty()).collect()
}
