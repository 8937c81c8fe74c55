//! What a grammar alone cannot colour: the sort of each name, and the code that `#if` leaves out.

use glsl_lens_base::Span;
use glsl_lens_facts::Role;
use glsl_lens_project::{Analysis, FileAnalysis};
use glsl_lens_sema::hir::{Access, Storage};
use glsl_lens_syntax::DirectiveKind;

use crate::kind::Kind;
use crate::names::{Meaning, occurrences};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SemanticToken {
    pub span: Span,
    pub kind: Kind,
    pub is_declaration: bool,
    pub is_readonly: bool,
    pub is_builtin: bool,
}

/// In order, and with no overlaps.
pub fn semantic_tokens(file: &FileAnalysis) -> Vec<SemanticToken> {
    let mut tokens: Vec<SemanticToken> = Vec::new();
    for shader in &file.shaders {
        let written = occurrences(shader).filter(|it| it.span.file == file.file && !it.is_pasted);
        tokens.extend(written.map(|it| SemanticToken {
            span: it.span,
            kind: Kind::of(shader, it.meaning),
            is_declaration: it.access == Access::Declare,
            is_readonly: is_readonly(shader, it.meaning),
            is_builtin: it.meaning.is_builtin(shader),
        }));
    }
    tokens.sort_by_key(|token| token.span);
    tokens.dedup_by(|later, earlier| later.span.start < earlier.span.end);
    tokens
}

fn is_readonly(analysis: &Analysis, meaning: Meaning) -> bool {
    let module = &analysis.module;
    let (storage, qualifiers, builtin) = match meaning {
        Meaning::Variable(id) => {
            (Some(module[id].storage), &module[id].qualifiers, module[id].builtin)
        }
        Meaning::Field(id, index) => {
            (module[id].block, &module[id].fields[index as usize].qualifiers, None)
        }
        _ => return false,
    };
    qualifiers.is_const
        || matches!(storage, Some(Storage::In | Storage::Uniform))
        || builtin.is_some_and(|it| matches!(it.role, Role::Constant(_)))
}

/// The lines that none of the file's stages reads.
pub fn inactive_regions(file: &FileAnalysis) -> Vec<Span> {
    let units = || file.shaders.iter().map(|shader| &shader.unit);
    let mut regions: Vec<Span> = units()
        .flat_map(|unit| &unit.inactive)
        .copied()
        .filter(|it| it.file == file.file)
        .collect();
    if regions.is_empty() {
        return regions;
    }
    // A region that one stage, or the second reading of a guarded header, skips may be read elsewhere.
    let tokens = units().flat_map(|unit| &unit.tokens).map(|token| token.span);
    let directives = units().flat_map(|unit| &unit.directives);
    let directives = directives.filter(|it| {
        !matches!(it.kind, DirectiveKind::Elif | DirectiveKind::Else | DirectiveKind::Endif)
    });
    let read = tokens.chain(directives.map(|it| it.span)).filter(|it| it.file == file.file);
    let mut read: Vec<u32> = read.map(|span| span.start).collect();
    read.sort_unstable();
    regions.retain(|region| {
        let next = read.get(read.partition_point(|&at| at < region.start));
        next.is_none_or(|&at| at >= region.end)
    });
    for region in &mut regions {
        region.end = region.start + file.sources.text(*region).trim_end().len() as u32;
    }
    regions.retain(|region| region.start < region.end);
    regions.sort_by_key(|it| (it.start, std::cmp::Reverse(it.end)));
    regions.dedup_by(|later, earlier| earlier.contains(*later));
    regions
}
