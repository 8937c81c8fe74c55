//! Each function that a stage calls has exactly one definition.

use glsl_lens_base::{Code, Span};
use rustc_hash::FxHashMap;

use super::{Link, StageShaders};
use crate::check::find_cycles;
use crate::hir::{Function, Module};

/// A name with its parameters' types, which means the same in every shader.
fn key(module: &Module, function: &Function) -> String {
    let types: Vec<String> =
        function.parameters.iter().map(|&id| module.type_name(module[id].ty)).collect();
    format!("{}({})", function.name, types.join(", "))
}

impl Link {
    pub(super) fn check_functions(&mut self, stage: &StageShaders<'_>) {
        let mut definitions: Vec<(&Module, &Function)> = Vec::new();
        let mut index_of: FxHashMap<String, usize> = FxHashMap::default();
        for module in stage.shaders.iter().map(|it| it.module) {
            for function in
                module.functions.values().filter(|it| it.body.is_some() && !it.name.is_empty())
            {
                let key = key(module, function);
                match index_of.get(&key).map(|&index| definitions[index]) {
                    Some((other_module, _)) if std::ptr::eq(module, other_module) => {}
                    Some((_, other)) => self.conflict(
                        Code::LinkFunction,
                        function.span,
                        format!("`{key}` is defined twice in this stage"),
                        other.span,
                    ),
                    None => {
                        index_of.insert(key, definitions.len());
                        definitions.push((module, function));
                    }
                }
            }
        }
        if !stage.is_whole() {
            return;
        }
        let Some(&main) = index_of.get("main()") else {
            return self.error(
                Code::LinkFunction,
                stage.place(),
                format!("the {} stage has no `main`", stage.stage.name()),
            );
        };
        let calls = |caller: usize| -> Vec<(usize, Span)> {
            let (module, function) = definitions[caller];
            function
                .calls
                .iter()
                .filter_map(|&(callee, span)| {
                    Some((*index_of.get(&key(module, &module[callee]))?, span))
                })
                .collect()
        };
        for (_, callee, span) in find_cycles(definitions.len(), calls) {
            self.error(
                Code::Recursion,
                span,
                format!(
                    "this call leads back to `{}`, through another shader",
                    definitions[callee].1.name
                ),
            );
        }
        self.check_calls_from(main, &definitions, &index_of);
    }

    fn check_calls_from(
        &mut self,
        main: usize,
        definitions: &[(&Module, &Function)],
        index_of: &FxHashMap<String, usize>,
    ) {
        let mut is_reached = vec![false; definitions.len()];
        let mut waiting = vec![main];
        while let Some(caller) = waiting.pop() {
            if std::mem::replace(&mut is_reached[caller], true) {
                continue;
            }
            let (module, function) = definitions[caller];
            for &(callee, span) in &function.calls {
                let (declared, key) = (&module[callee], key(module, &module[callee]));
                let Some(&index) = index_of.get(&key) else {
                    self.conflict(
                        Code::LinkFunction,
                        span,
                        format!("no shader of this stage defines `{key}`"),
                        declared.span,
                    );
                    continue;
                };
                let (other_module, defined) = definitions[index];
                let (own, other) =
                    (module.type_name(declared.result), other_module.type_name(defined.result));
                if own != other {
                    self.conflict(
                        Code::LinkFunction,
                        declared.span,
                        format!("`{key}` returns `{own}` here and `{other}` there"),
                        defined.span,
                    );
                }
                waiting.push(index);
            }
        }
    }
}
