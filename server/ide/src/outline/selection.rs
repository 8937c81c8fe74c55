//! The ranges that a selection grows through: word, expressions, brackets, statements, item.

use glsl_lens_base::Span;
use glsl_lens_syntax::Token;
use glsl_lens_syntax::ast::{ItemKind, Stmt, StmtKind, TokenRange};

use crate::cursor::Cursor;

/// The smallest comes first, and each holds the one before it.
pub fn selection_ranges(cursor: &Cursor<'_>) -> Vec<Span> {
    let (unit, module) = (&cursor.analysis.unit, &cursor.analysis.module);
    let touches = |span: &Span| span.contains(cursor.word);
    let mut spans: Vec<Span> = vec![cursor.word];
    spans.extend(module.exprs.values().map(|it| it.span).filter(touches));
    spans.extend(unit.directives.iter().flat_map(|it| [it.arguments, it.span]).filter(touches));
    spans.extend(unit.macro_uses.iter().map(|it| it.span).filter(touches));
    spans.extend(unit.comments.iter().copied().filter(touches));
    for item in &unit.items {
        let tokens = &unit.tokens[item.tokens.start as usize..item.tokens.end as usize];
        let Some(whole) = span_of(tokens).filter(touches) else { continue };
        spans.push(whole);
        let mut ranges: Vec<TokenRange> = bracket_ranges(tokens);
        if let ItemKind::Function(prototype, body) = &item.ast.kind {
            ranges.push(prototype.range);
            body.statements.iter().for_each(|it| statement_ranges(it, &mut ranges));
        }
        let span =
            |range: TokenRange| span_of(tokens.get(range.start as usize..range.end as usize)?);
        spans.extend(ranges.into_iter().filter_map(span).filter(touches));
    }
    spans.sort_by_key(|span| span.end - span.start);
    spans.dedup_by(|outer, inner| outer == inner || !outer.contains(*inner));
    spans
}

fn span_of(tokens: &[Token]) -> Option<Span> {
    Some(tokens.first()?.span.cover(tokens.last()?.span))
}

/// The inside of each pair of brackets, and the pair.
fn bracket_ranges(tokens: &[Token]) -> Vec<TokenRange> {
    let mut open: Vec<u32> = Vec::new();
    let mut ranges: Vec<TokenRange> = Vec::new();
    for (token, index) in tokens.iter().zip(0..) {
        if token.kind.is_opener() {
            open.push(index);
        } else if let Some(start) = open.pop_if(|_| token.kind.is_closer()) {
            ranges.push(TokenRange { start: start + 1, end: index });
            ranges.push(TokenRange { start, end: index + 1 });
        }
    }
    ranges
}

fn statement_ranges(statement: &Stmt, ranges: &mut Vec<TokenRange>) {
    ranges.push(statement.range);
    let children: Vec<&Stmt> = match &statement.kind {
        StmtKind::Block(body) | StmtKind::Switch { body, .. } => body.statements.iter().collect(),
        StmtKind::If { then, otherwise, .. } => {
            [&**then].into_iter().chain(otherwise.as_deref()).collect()
        }
        StmtKind::While { body, .. } | StmtKind::DoWhile { body, .. } => vec![body],
        StmtKind::For { init, body, .. } => vec![init, body],
        _ => Vec::new(),
    };
    children.into_iter().for_each(|child| statement_ranges(child, ranges));
}
