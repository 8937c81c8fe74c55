//! From a name to its declaration and its other places, across includes, macros and stages.

mod clash;
mod counterpart;
mod rename;
mod search;

use glsl_lens_base::{FileId, Span};
use glsl_lens_project::{Analysis, FileAnalysis, Workspace};
use glsl_lens_sema::hir::{Access, Type};

use self::search::Search;
use crate::cursor::Cursor;
use crate::names::{Meaning, is_hosts, occurrences, occurrences_named};
use crate::shape::value_type;

pub use rename::{RenameError, prepare_rename, rename};

/// One place where a name is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub span: Span,
    pub access: Access,
}

/// What a search beyond one file needs.
#[derive(Clone, Copy)]
pub struct Reach<'a> {
    pub workspace: &'a Workspace,
    /// Asked between files. Once it says yes, the result is worthless.
    pub is_cancelled: &'a dyn Fn() -> bool,
}

/// A function's body, a name's declaration or the start of an included file. From the declaration
/// of an input or an output, it leads to the other stage's.
pub fn definition(cursor: &Cursor<'_>, workspace: &Workspace) -> Option<Span> {
    let analysis = cursor.analysis;
    let mut includes = analysis.unit.includes.iter();
    if let Some(include) = includes.find(|it| it.path_span.touches(cursor.file(), cursor.offset)) {
        return Some(Span::new(include.file?, 0, 0));
    }
    let meaning = cursor.meaning()?;
    let own = defining_span(analysis, meaning)?;
    if is_hosts(analysis, own) {
        let name = analysis.unit.sources.text(own);
        let asked = analysis.inputs.places.iter().find(|it| it.0 == name);
        return Some(asked.map_or(own, |it| it.1));
    }
    let lacks_body = matches!(meaning, Meaning::Function(id) if analysis.module[id].body.is_none());
    if own != cursor.word && !lacks_body {
        return Some(own);
    }
    let partners = counterpart::partners(workspace, cursor.file());
    let mut shaders = partners.iter().flat_map(|partner| counterpart::linked_shaders(partner));
    let elsewhere = shaders.find_map(|other| {
        defining_span(other, counterpart::counterpart(analysis, meaning, other)?)
            .filter(|&it| it != own)
    });
    elsewhere.or(Some(own))
}

/// The first declaration: for a function, its prototype.
pub fn declaration(cursor: &Cursor<'_>) -> Option<Span> {
    first_declaration(cursor.analysis, cursor.meaning()?)
}

/// The struct or block that is the type of what is under the cursor.
pub fn type_definition(cursor: &Cursor<'_>) -> Option<Span> {
    let module = &cursor.analysis.module;
    let ty = module.types.innermost(value_type(cursor.analysis, cursor.meaning()?)?);
    let (Type::Struct(id) | Type::Reference(id)) = ty else { return None };
    Some(module[id].span).filter(|_| !module[id].is_builtin)
}

fn first_declaration(analysis: &Analysis, meaning: Meaning) -> Option<Span> {
    let declarations =
        occurrences(analysis).filter(|it| it.meaning == meaning && it.access == Access::Declare);
    declarations.map(|it| it.span).find(|&span| !is_hosts(analysis, span))
}

fn defining_span(analysis: &Analysis, meaning: Meaning) -> Option<Span> {
    let Some(token) = meaning.declaring_token(analysis) else {
        return first_declaration(analysis, meaning);
    };
    analysis.unit.macro_origin(token).or(meaning.span(analysis))
}

/// Every place, in any file, that means what the name under the cursor means.
pub fn references(cursor: &Cursor<'_>, reach: Reach<'_>) -> Vec<Usage> {
    Search::run(cursor, reach).map(|search| search.usages()).unwrap_or_default()
}

/// The same within the cursor's file. `file` is the analysis that the cursor is in.
pub fn highlights(cursor: &Cursor<'_>, file: &FileAnalysis) -> Vec<Usage> {
    let (name, id) = (cursor.word_text(), cursor.file());
    let guess = cursor.meaning();
    let mut usages: Vec<Usage> = Vec::new();
    let others = file.shaders.iter().filter(|&it| !std::ptr::eq(it, cursor.analysis));
    for shader in others.chain([cursor.analysis]) {
        let named: Vec<_> = occurrences_named(shader, name)
            .filter(|it| it.span.file == id && !it.is_pasted)
            .collect();
        let mut meanings: Vec<Meaning> =
            named.iter().filter(|it| it.span == cursor.word).map(|it| it.meaning).collect();
        meanings.extend(guess.filter(|_| std::ptr::eq(shader, cursor.analysis)));
        let same = named.iter().filter(|it| meanings.contains(&it.meaning));
        usages.extend(same.map(|it| Usage { span: it.span, access: it.access }));
    }
    sorted(usages)
}

/// The paths of `#include`s, with the files that they found.
pub fn include_links(file: &FileAnalysis) -> Vec<(Span, FileId)> {
    let includes = file.shaders.iter().flat_map(|shader| &shader.unit.includes);
    let own = includes.filter(|it| it.path_span.file == file.file);
    let mut links: Vec<(Span, FileId)> =
        own.filter_map(|it| Some((it.path_span, it.file?))).collect();
    links.sort();
    links.dedup_by_key(|link| link.0);
    links
}

/// Each place once. Where a macro both reads and writes its argument, the write counts.
fn sorted(mut usages: Vec<Usage>) -> Vec<Usage> {
    usages.sort_by_key(|it| (it.span, it.access == Access::Read));
    usages.dedup_by_key(|it| it.span);
    usages
}
