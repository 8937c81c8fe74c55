//! GLSL has no recursion.

use glsl_lens_base::{Code, Diagnostic, Span};
use la_arena::RawIdx;

use super::Checker;
use crate::hir::FunctionId;

/// The calls that close a cycle, each with its caller and its callee. Functions are `0..count`.
pub(crate) fn find_cycles(
    count: usize,
    calls: impl Fn(usize) -> Vec<(usize, Span)>,
) -> Vec<(usize, usize, Span)> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Waiting,
        Open,
        Done,
    }
    let mut visits = vec![Visit::Waiting; count];
    let mut cycles: Vec<(usize, usize, Span)> = Vec::new();
    let mut path: Vec<(usize, std::vec::IntoIter<(usize, Span)>)> = Vec::new();
    for root in 0..count {
        if visits[root] == Visit::Waiting {
            visits[root] = Visit::Open;
            path.push((root, calls(root).into_iter()));
        }
        while let Some((caller, rest)) = path.last_mut() {
            match rest.next() {
                Some((callee, span)) if visits[callee] == Visit::Open => {
                    cycles.push((*caller, callee, span))
                }
                Some((callee, _)) if visits[callee] == Visit::Waiting => {
                    visits[callee] = Visit::Open;
                    path.push((callee, calls(callee).into_iter()));
                }
                Some(_) => {}
                None => {
                    visits[*caller] = Visit::Done;
                    path.pop();
                }
            }
        }
    }
    cycles
}

impl Checker<'_> {
    pub(super) fn check_recursion(&mut self) {
        let id = |index: usize| FunctionId::from_raw(RawIdx::from(index as u32));
        let calls = |caller: usize| {
            let calls = self.module[id(caller)].calls.iter();
            calls.map(|&(callee, span)| (callee.into_raw().into_u32() as usize, span)).collect()
        };
        for (caller, callee, span) in find_cycles(self.module.functions.len(), calls) {
            let (caller, callee) = (&self.module[id(caller)], &self.module[id(callee)]);
            let message = match caller.span == callee.span {
                true => format!("`{}` calls itself", caller.name),
                false => format!(
                    "`{0}` calls `{1}`, which leads back to `{0}`",
                    caller.name, callee.name
                ),
            };
            self.report(
                Diagnostic::error(Code::Recursion, span, message)
                    .with_help("GLSL has no recursion: use a loop"),
            );
        }
    }
}
