//! What a name is, and what holds for it here.

pub(crate) mod builtin;
mod directive;
mod memory;
mod own;
mod versions;

use glsl_lens_base::Span;
use glsl_lens_manual::PageIndex;
use glsl_lens_project::Analysis;
use glsl_lens_sema::hir::{Definition, ExprKind, Type};

use crate::cursor::Cursor;
use crate::markdown::Markdown;
use crate::names::{Meaning, callee_at};
use crate::shape::Shape;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub markdown: String,
}

pub fn hover(cursor: &Cursor<'_>, pages: &PageIndex) -> Option<Hover> {
    if cursor.in_comment {
        return None;
    }
    directive::hover(cursor).or_else(|| {
        let (name, here) = (cursor.word_text(), builtin::Here::new(cursor, pages));
        let markdown = match cursor.meaning() {
            Some(meaning) if is_in_manual(cursor.analysis, meaning) => {
                match callee_at(cursor.analysis, cursor.word) {
                    Some(Definition::BuiltinFunction(overload)) => here.page(name, Some(overload)),
                    _ => here.page(name, None),
                }
            }
            Some(meaning) => own::describe(cursor, meaning),
            None if cursor.layout_list().is_some() => here.layout_page(name),
            None if cursor.before_dot().is_some() => {
                member(cursor).or_else(|| here.member_page(name))
            }
            None if matches!(cursor.directive(), Some("pragma" | "error")) => None,
            None => here.page(name, None).or_else(|| undefined_macro(cursor)),
        };
        Some(Hover { span: cursor.word, markdown: markdown? })
    })
}

/// What hover would say about a name of the shader's own, or a member of a built-in struct.
pub(crate) fn describe_meaning(cursor: &Cursor<'_>, meaning: Meaning) -> Option<String> {
    own::describe(cursor, meaning)
}

fn is_in_manual(analysis: &Analysis, meaning: Meaning) -> bool {
    match meaning {
        Meaning::Macro(_) => false,
        Meaning::Field(id, index) => {
            meaning.is_builtin(analysis)
                && analysis.module[id].fields[index as usize].name.starts_with("gl_")
        }
        _ => meaning.is_builtin(analysis),
    }
}

/// Says why a branch is skipped.
fn undefined_macro(cursor: &Cursor<'_>) -> Option<String> {
    let name = cursor.word_text();
    let is_tested = matches!(cursor.directive()?, "if" | "elif" | "ifdef" | "ifndef");
    (is_tested && name.starts_with(|it: char| !it.is_ascii_digit())).then(|| {
        format!("`{name}` is not defined. If your program defines it, add it to `defines` in `glsl-lens.toml`.")
    })
}

/// A swizzle, or `length`.
fn member(cursor: &Cursor<'_>) -> Option<String> {
    let (module, name) = (&cursor.analysis.module, cursor.word_text());
    let base = Shape::of(cursor, cursor.before_dot()?)?.checked()?;
    let mut markdown = Markdown::default();
    if name == "length" {
        let what = match base {
            Type::Array(_) => "elements",
            _ if base.numeric()?.is_matrix() => "columns",
            _ => "components",
        };
        markdown.code("int length()");
        markdown.push(format!("The number of {what} of this `{}`.", module.type_name(base)));
        return Some(markdown.finish());
    }
    let (ty, lanes) = module.exprs.values().find_map(|expr| match expr.kind {
        ExprKind::Swizzle { lanes, .. } if expr.span.after() == cursor.word.after() => {
            Some((expr.ty, lanes))
        }
        _ => None,
    })?;
    let picked: Vec<String> = lanes.as_slice().iter().map(u8::to_string).collect();
    let plural = if picked.len() == 1 { "" } else { "s" };
    markdown.code(&format!("{} {name}", module.type_name(ty)));
    markdown.push(format!(
        "Component{plural} {} of a `{}`.",
        picked.join(", "),
        module.type_name(base)
    ));
    Some(markdown.finish())
}
