//! Which call each step belongs to. A trace has only places, but GLSL has no recursion, so the
//! order of the places and the call graph tell.

use glsl_lens_sema::hir::{FunctionId, Module};
use rustc_hash::FxHashSet;

use super::{Inspection, Site};

/// A running call: its function, its index among the inspection's calls, and its first site.
type Frame = (FunctionId, usize, usize);

fn is_result(site: &Site) -> bool {
    site.name.split(['.', '[']).next() == Some("return")
}

/// Whether `caller` may call `callee`, directly or through others.
fn reaches(module: &Module, caller: FunctionId, callee: FunctionId) -> bool {
    let (mut seen, mut waiting) = (FxHashSet::default(), vec![caller]);
    while let Some(function) = waiting.pop() {
        waiting
            .extend(module[function].calls.iter().map(|call| call.0).filter(|&it| seen.insert(it)));
    }
    seen.contains(&callee)
}

impl Inspection {
    /// The steps of `entry` itself are in no call.
    pub(super) fn find_calls(&mut self, module: &Module, entry: Option<FunctionId>) {
        let function_of = |site: &Site| {
            let found = module.functions.iter().find(|(_, it)| it.extent.contains(site.place.span));
            found.map(|(id, _)| id).filter(|&id| Some(id) != entry)
        };
        let functions: Vec<Option<FunctionId>> = self.sites.iter().map(function_of).collect();
        let mut stack: Vec<Frame> = Vec::new();
        let mut previous: Option<usize> = None;
        for step in &mut self.steps {
            let site = &self.sites[step.site];
            // A struct is returned in several steps.
            let is_same_store =
                |last: usize| last < step.site && self.sites[last].place.span == site.place.span;
            if previous.is_some_and(|last| is_result(&self.sites[last]) && !is_same_store(last)) {
                stack.pop();
            }
            previous = Some(step.site);
            let Some(function) = functions[step.site] else {
                stack.clear();
                continue;
            };
            if let Some(depth) = stack.iter().position(|frame| frame.0 == function) {
                // A function without a result ends unseen, and then gets its first parameter again.
                let parameters = &module[function].parameters;
                let is_entered = stack[depth].2 == step.site
                    && parameters.iter().any(|&it| module[it].span == site.place.span);
                stack.truncate(if is_entered { depth } else { depth + 1 });
            }
            if stack.last().is_none_or(|frame| frame.0 != function) {
                while stack.pop_if(|frame| !reaches(module, frame.0, function)).is_some() {}
                stack.push((function, self.calls.len(), step.site));
                self.calls.push(module[function].name.to_string());
            }
            step.calls = stack.iter().map(|frame| frame.1).collect();
        }
    }
}
