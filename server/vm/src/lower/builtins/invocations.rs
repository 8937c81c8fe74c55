//! Functions that concern other invocations or the pipeline: derivatives, interpolation, votes,
//! barriers and emitted vertices.

use glsl_lens_facts::{Numeric, Scalar, Stage};
use glsl_lens_ir::{Op, Routine, Value};
use glsl_lens_machine::LANES;
use glsl_lens_sema::hir::{Interpolation, Sampling};

use super::Use;
use crate::lower::Lowerer;
use crate::lower::number::{Number, Words};
use crate::lower::tensor::Tensor;
use crate::{CENTROID_OFFSET, SAMPLE_POSITIONS};

const VEC2: Numeric = Numeric::vector(Scalar::Float, 2);
const VEC4: Numeric = Numeric::vector(Scalar::Float, 4);

/// The differences across the quad in x and in y. Coarse ones are the same in all its lanes.
fn derivatives(x: Number, is_coarse: bool) -> [Number; 2] {
    let along_x = x.unary(Op::QuadRight) - x.unary(Op::QuadLeft);
    let along_y = x.unary(Op::QuadTop) - x.unary(Op::QuadBottom);
    if is_coarse {
        [along_x.unary(Op::QuadBottom), along_y.unary(Op::QuadLeft)]
    } else {
        [along_x, along_y]
    }
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn invocation_function(
        &mut self,
        call: Use,
        inputs: &[Tensor<'a>],
    ) -> Option<Words> {
        let first = inputs.first().map_or(Value::ZERO, |it| it.at(0).low);
        let slopes = |x: Number<'a>| derivatives(x, call.name.ends_with("Coarse"));
        Some(match call.name {
            "dFdx" | "dFdxFine" | "dFdxCoarse" => inputs[0].map(|x| slopes(x)[0]).words(),
            "dFdy" | "dFdyFine" | "dFdyCoarse" => inputs[0].map(|x| slopes(x)[1]).words(),
            "fwidth" | "fwidthFine" | "fwidthCoarse" => {
                inputs[0].map(|x| slopes(x)[0].abs() + slopes(x)[1].abs()).words()
            }
            "interpolateAtCentroid" | "interpolateAtSample" | "interpolateAtOffset" => {
                self.interpolate(call, inputs).words()
            }
            "helperInvocation" => self.run(Routine::IsHelper, &[]),
            "ftransform" => {
                let ty = Numeric::matrix(Scalar::Float, 4, 4);
                let matrix = self.builtin_uniform(call, "gl_ModelViewProjectionMatrix", ty);
                matrix.product(&self.builtin_input(call, "gl_Vertex", VEC4)).words()
            }

            "EmitVertex" | "EmitStreamVertex" => {
                self.write_outputs();
                self.run(Routine::EmitVertex, &[first])
            }
            "EndPrimitive" | "EndStreamPrimitive" => self.run(Routine::EndPrimitive, &[first]),

            "barrier" | "controlBarrier" if self.has_several_batches() => {
                self.run(Routine::Barrier, &[])
            }
            // The lanes of a batch run in step, and memory is always up to date.
            name if name.contains("arrier") || name == "assume" => Words::new(),
            // A pixel's fragments are shaded in order, by one thread.
            "beginInvocationInterlock" | "endInvocationInterlock" => Words::new(),

            "anyInvocation" | "subgroupAny" => self.run(Routine::Any, &[first]),
            "allInvocations" | "subgroupAll" => self.in_all_lanes(inputs[0].at(0)),
            "allInvocationsEqual" | "subgroupAllEqual" => {
                let words = self.of_first_lane(&inputs[0]);
                let same = Tensor::new(self.code, inputs[0].ty, &words)
                    .zip(&inputs[0], |a, b| a.equals(b));
                self.in_all_lanes(same.fold(|a, b| a.logic(Op::MaskAnd, b)))
            }
            "readFirstInvocation" | "subgroupBroadcastFirst" => self.of_first_lane(&inputs[0]),
            _ => return None,
        })
    }

    fn has_several_batches(&self) -> bool {
        let invocations: usize =
            self.linked.interface.local_size().map(|it| it as usize).iter().product();
        self.linked.stage == Stage::Compute && invocations > LANES
    }

    fn in_all_lanes(&mut self, truth: Number<'a>) -> Words {
        let some_false = self.run(Routine::Any, &[(!truth).low]);
        (!self.code.number(Scalar::Bool, &some_false)).words().collect()
    }

    fn of_first_lane(&mut self, value: &Tensor<'a>) -> Words {
        value.words().into_iter().map(|word| self.run(Routine::First, &[word])[0]).collect()
    }

    pub(super) fn builtin_input(&mut self, call: Use, name: &str, ty: Numeric) -> Tensor<'a> {
        let slots = self.linked.builtin_input(name, ty, call.span)..;
        let words: Words =
            slots.take(ty.components()).map(|slot| self.code.builder().input(slot)).collect();
        Tensor::new(self.code, ty, &words)
    }

    fn builtin_uniform(&mut self, call: Use, name: &str, ty: Numeric) -> Tensor<'a> {
        let offsets = self.linked.builtin_uniform(name, ty, call.span)..;
        let words: Words =
            offsets.take(ty.components()).map(|it| self.code.builder().uniform(it)).collect();
        Tensor::new(self.code, ty, &words)
    }

    /// An input times `gl_FragCoord.w` is linear on the screen, so the quad tells all about it.
    fn interpolate(&mut self, call: Use, inputs: &[Tensor<'a>]) -> Tensor<'a> {
        let (module, interpolant) = (self.module(), call.arguments[0]);
        let members = module
            .access_path(interpolant)
            .filter_map(|it| module.field(it))
            .map(|it| &it.qualifiers);
        let all: Vec<_> = members
            .chain(module.root_variable(interpolant).map(|it| &module[it].qualifiers))
            .collect();
        let weight = match all.iter().find_map(|it| it.interpolation) {
            Some(Interpolation::Flat) => return inputs[0].clone(),
            Some(Interpolation::NoPerspective) => self.code.constant(Scalar::Float, 1.0),
            _ => self.builtin_input(call, "gl_FragCoord", VEC4).at(3),
        };
        let wanted = match call.name {
            "interpolateAtCentroid" => self.builtin_input(call, CENTROID_OFFSET, VEC2),
            "interpolateAtSample" => self.sample_offset(call, inputs[1].at(0)),
            _ => inputs[1].convert(Scalar::Float),
        };
        let given = match all.iter().find_map(|it| it.sampling) {
            Some(Sampling::Centroid) => self.builtin_input(call, CENTROID_OFFSET, VEC2),
            Some(Sampling::Sample) => {
                self.builtin_input(call, "gl_SamplePosition", VEC2).map(|it| it - 0.5)
            }
            None => weight.constant(0.0).into(),
        };
        let offset = wanted.zip(&given, |a, b| a - b);
        let change = |x: Number<'a>| Tensor::from_iter(derivatives(x, false)).dot(&offset);
        inputs[0].map(|x| x + (change(x * weight) - x * change(weight)) / (weight + change(weight)))
    }

    fn sample_offset(&mut self, call: Use, sample: Number<'a>) -> Tensor<'a> {
        let count = self.builtin_uniform(call, "gl_NumSamples", Numeric::scalar(Scalar::Int)).at(0);
        let along = |axis: usize| {
            let offsets =
                (0..).zip(SAMPLE_POSITIONS).map(|(number, it)| (number, f64::from(it[axis]) - 0.5));
            offsets.fold(self.code.constant(Scalar::Float, 0.0), |rest, (number, offset)| {
                let is_it = sample.equals(f64::from(number)).logic(Op::MaskAnd, count.equals(4.0));
                is_it.choose(rest.constant(offset), rest)
            })
        };
        (0..2).map(along).collect()
    }
}
