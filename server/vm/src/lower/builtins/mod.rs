//! The built-in functions, by name. Each is lowered here once, for all back ends.

mod bits;
mod componentwise;
mod geometry;
mod invocations;
mod memory;
mod texture;

use glsl_lens_base::Span;
use glsl_lens_facts::{Direction, Overload};
use glsl_lens_sema::hir::{ExprId, Type};

use super::Lowerer;
use super::number::{Number, Words};
use super::place::Place;
use super::tensor::Tensor;
use crate::limits::{Result, refuse};

/// One call of a built-in function.
#[derive(Clone, Copy)]
struct Use<'a> {
    /// Without the suffix of an extension.
    name: &'static str,
    overload: &'static Overload,
    arguments: &'a [ExprId],
    result: Type,
    span: Span,
}

impl Use<'_> {
    fn refuse<T>(self) -> Result<T> {
        refuse(format_args!("`{}`", self.overload.name), self.span)
    }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn builtin(
        &mut self,
        overload: &'static Overload,
        arguments: &[ExprId],
        result: Type,
        span: Span,
    ) -> Result<Words> {
        let suffixes = ["ARB", "EXT", "OES", "KHR", "NV", "AMD"];
        let name =
            suffixes.iter().find_map(|it| overload.name.strip_suffix(it)).unwrap_or(overload.name);
        let call = Use { name, overload, arguments, result, span };
        if let Some(Type::Sampler(sampler)) = arguments.first().map(|&it| self.module()[it].ty) {
            return self.texture_function(call, sampler);
        }
        if name.starts_with("atomic") {
            return self.atomic_function(call);
        }
        if name == "debugPrintf" {
            return Ok(Words::new());
        }

        let (mut inputs, mut outputs): (Vec<Tensor>, Vec<(Place, ExprId)>) = Default::default();
        for (&argument, parameter) in arguments.iter().zip(overload.parameters) {
            match (self.module()[argument].ty, parameter.direction) {
                (Type::Numeric(_), Direction::In) => inputs.push(self.tensor(argument)?),
                (Type::Numeric(_), _) => outputs.push((self.place(argument)?, argument)),
                _ => return call.refuse(),
            }
        }
        if !outputs.is_empty() {
            return self.function_with_outputs(call, &inputs, outputs);
        }
        if let Some(words) = self.invocation_function(call, &inputs) {
            return Ok(words);
        }
        let value = result.numeric().filter(|_| !inputs.is_empty()).and_then(|ty| {
            let pure = geometry::lower(name, &inputs).or_else(|| bits::pack(name, &inputs[0], ty));
            pure.or_else(|| {
                each_component(ty.components(), &inputs, |parts| {
                    componentwise::lower(name, parts, ty.scalar)
                })
            })
        });
        let Some(value) = value else { return call.refuse() };
        if !name.contains("Bits") && !name.contains("pack") {
            self.observe_operation(name, &inputs, &value, span);
        }
        Ok(value.words())
    }

    fn function_with_outputs(
        &mut self,
        call: Use,
        inputs: &[Tensor<'a>],
        outputs: Vec<(Place, ExprId)>,
    ) -> Result<Words> {
        let count = inputs.first().map_or(1, |it| it.parts.len());
        let nth = |number: usize| {
            each_component(count, inputs, |parts| {
                Some(componentwise::split(call.name, parts)?[number])
            })
        };
        let (Some(first), Some(second)) = (nth(0), nth(1)) else { return call.refuse() };
        for ((place, argument), value) in outputs.into_iter().rev().zip([&second, &first]) {
            let words = value.convert(self.numeric_type(argument)?.scalar).words();
            self.assign(&place, &words, self.module()[argument].span)?;
        }
        Ok(if call.result == Type::Void { Words::new() } else { first.words() })
    }
}

/// Applies a function to each component of the inputs, of which some may be scalars.
fn each_component<'a>(
    count: usize,
    inputs: &[Tensor<'a>],
    function: impl Fn(&[Number<'a>]) -> Option<Number<'a>>,
) -> Option<Tensor<'a>> {
    let at = |index: usize| -> Option<Vec<Number>> {
        inputs
            .iter()
            .map(|it| (it.ty.is_scalar() || index < it.parts.len()).then(|| it.at(index)))
            .collect()
    };
    (0..count)
        .map(|index| function(&at(index)?))
        .collect::<Option<Vec<Number>>>()
        .map(Tensor::from_iter)
}
