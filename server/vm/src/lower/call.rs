//! Calls of the shader's own functions, all of which are inlined.

use glsl_lens_base::{Code, Diagnostic, Span};
use glsl_lens_facts::Direction;
use glsl_lens_ir::{Op, Value};
use glsl_lens_sema::hir::{Callee, ExprId, FunctionId, Storage, Type};

use super::Lowerer;
use super::flow::Jump;
use super::number::Words;
use super::place::Place;
use super::summary::directions;
use crate::limits::{Limit, Result, refuse};
use crate::link::InModule;

impl Lowerer<'_, '_> {
    pub(super) fn call(
        &mut self,
        callee: Callee,
        arguments: &[ExprId],
        ty: Type,
        span: Span,
    ) -> Result<Words> {
        let module = self.module();
        let (prototype, selector) = match callee {
            Callee::Builtin(overload) => return self.builtin(overload, arguments, ty, span),
            Callee::Function(function) => (function, None),
            Callee::Subroutine(expr) => match module[expr].ty {
                Type::Subroutine(function) => (function, Some(self.expression(expr)?[0])),
                _ => return refuse("a shader with errors", span),
            },
        };

        let mut inputs: Vec<Option<Words>> = Vec::with_capacity(arguments.len());
        let mut outputs: Vec<(Place, ExprId, Type)> = Vec::new();
        let parameters = module[prototype].parameters.iter().map(|&it| module[it].ty);
        for ((&argument, parameter), direction) in
            arguments.iter().zip(parameters).zip(directions(module, callee))
        {
            if direction == Direction::In {
                inputs.push(Some(self.expression(argument)?));
                continue;
            }
            let place = self.place(argument)?;
            let words = (direction == Direction::InOut).then(|| self.load(&place)).transpose()?;
            inputs.push(words.map(|words| self.converted(words, module[argument].ty, parameter)));
            outputs.push((place, argument, parameter));
        }

        self.span = span;
        let mut words = match selector {
            Some(selector) => self.dispatch(
                selector,
                &self.linked.implementations((self.module, prototype)),
                &inputs,
            )?,
            None => {
                let Some(function) = self.linked.definition((self.module, prototype)) else {
                    let message =
                        format!("`{}` is called, but has no definition", module[prototype].name);
                    return Err(Box::new(Diagnostic::error(Code::LinkFunction, span, message)));
                };
                self.inline(function, inputs)?
            }
        };
        for (place, argument, parameter) in outputs {
            let count = self.linked.shape(self.module, parameter).words as usize;
            let given = self.converted(
                words.drain(..count.min(words.len())).collect(),
                parameter,
                module[argument].ty,
            );
            self.assign(&place, &given, module[argument].span)?;
        }
        // Modules that were not linked may disagree about a struct, or about the result's type.
        words.resize(self.linked.shape(self.module, ty).words as usize, Value::ZERO);
        Ok(words)
    }

    /// Calls the one of these subroutines that `selector` names.
    fn dispatch(
        &mut self,
        selector: Value,
        candidates: &[usize],
        inputs: &[Option<Words>],
    ) -> Result<Words> {
        let Some((&first, rest)) = candidates.split_first() else {
            return refuse("a subroutine that no function implements", self.span);
        };
        let is_first = self.code.op(Op::IEq, selector, self.code.word(first as u32));
        self.branch(if rest.is_empty() { Value::ALL } else { is_first }, &mut |this, holds| {
            match holds {
                true => this.inline(this.linked.subroutines[first], inputs.to_vec()),
                false => this.dispatch(selector, rest, inputs),
            }
        })
    }

    /// Gives the words of the `out` and `inout` parameters, and then those of the result.
    pub(super) fn inline(
        &mut self,
        callee: InModule<FunctionId>,
        inputs: Vec<Option<Words>>,
    ) -> Result<Words> {
        let module = self.linked.modules[callee.0];
        let function = &module[callee.1];
        if self.calls.iter().any(|it| it.0 == callee) {
            let message = format!("`{}` calls itself, which GLSL does not allow", function.name);
            return Err(Box::new(Diagnostic::error(Code::Recursion, self.span, message)));
        }
        let caller = std::mem::replace(&mut self.module, callee.0);
        let words = self.scoped(|this| {
            let shape = this.linked.shape(callee.0, function.result);
            Limit::VALUE.check(shape.words as usize, function.span)?;
            let result = Place {
                label: this.observer.label("return", function.span),
                ..this.allocate_cells(shape)
            };
            for (&parameter, words) in function.parameters.iter().zip(inputs) {
                this.define(parameter, words.as_deref())?;
            }
            this.calls.push((callee, result.clone()));
            this.with_target(Jump::Return, |this| {
                this.block(function.body.as_deref().unwrap_or_default())
            })?;
            this.calls.pop();

            let mut words = Words::new();
            for &parameter in &function.parameters {
                if module[parameter].storage != Storage::Parameter(Direction::In) {
                    words.extend(this.load(&this.variables[&(callee.0, parameter)].clone())?);
                }
            }
            words.extend(this.load(&result)?);
            Ok(words)
        });
        self.module = caller;
        words
    }
}
