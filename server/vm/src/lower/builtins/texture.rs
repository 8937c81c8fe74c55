//! Functions of samplers and images. A lookup's name says which arguments it has, in every
//! generation of GLSL: `texture2DProjLod` as well as `textureProjGradOffset`.

use glsl_lens_facts::{Dimension, Numeric, Sampler, SamplerKind, Scalar, Stage};
use glsl_lens_ir::{Level, Lookup, LookupKind, Routine, Value, coordinate_count, spatial_axes};
use glsl_lens_sema::hir::Type;

use super::Use;
use super::memory::atomic_operation;
use crate::limits::Result;
use crate::lower::Lowerer;
use crate::lower::number::{Number, Words};
use crate::lower::tensor::Tensor;

/// The arguments after the sampler, each as its components.
struct Arguments<'a>(std::vec::IntoIter<Vec<Number<'a>>>);

impl<'a> Arguments<'a> {
    /// The next one, or nothing when there is none or it is not wanted.
    fn next_if(&mut self, wanted: bool) -> Vec<Number<'a>> {
        if wanted { self.0.next().unwrap_or_default() } else { Vec::new() }
    }

    fn word_if(&mut self, wanted: bool) -> Value {
        word_at(&self.next_if(wanted), 0)
    }
}

fn word_at(numbers: &[Number], index: usize) -> Value {
    numbers.get(index).map_or(Value::ZERO, |it| it.low)
}

impl<'a> Lowerer<'a, '_> {
    pub(super) fn texture_function(&mut self, call: Use, sampler: Sampler) -> Result<Words> {
        let name = call.name;
        if name.starts_with("sparse") || name.contains("Clamp") || sampler.scalar.bits() == 64 {
            return call.refuse();
        }
        let handle = self.expression(call.arguments[0])?[0];
        let mut all: Vec<Vec<Number>> = Vec::new();
        for &argument in &call.arguments[1..] {
            let Type::Numeric(Numeric { scalar, .. }) =
                self.module().types.innermost(self.module()[argument].ty)
            else {
                return call.refuse();
            };
            all.push(
                self.expression(argument)?
                    .iter()
                    .map(|&word| self.code.number(scalar, &[word]))
                    .collect(),
            );
        }
        let mut arguments = Arguments(all.into_iter());
        let mut words = match name {
            "textureQueryLevels" => {
                self.run(Routine::TextureSize, &[handle, Value::ZERO])[3..].into()
            }
            "textureSamples" | "imageSamples" => {
                self.run(Routine::TextureSize, &[handle, Value::ZERO])[4..].into()
            }
            _ if name.contains("Size") => {
                let mut size = self.run(Routine::TextureSize, &[handle, arguments.word_if(true)]);
                if sampler.dimension == Dimension::Cube {
                    size[2] = (self.code.number(Scalar::Uint, &size[2..]) / 6.0).low;
                }
                size
            }
            "subpassLoad" => {
                let pixel =
                    self.builtin_input(call, "gl_FragCoord", Numeric::vector(Scalar::Float, 4));
                let [x, y] = [0, 1].map(|axis| pixel.at(axis).convert(Scalar::Int).low);
                self.run(
                    Routine::Fetch(sampler, 4),
                    &[handle, x, y, Value::ZERO, Value::ZERO, arguments.word_if(true)],
                )
            }
            _ if sampler.kind == SamplerKind::Image => {
                self.image_function(call, sampler, handle, arguments)?
            }
            _ if name.starts_with("texelFetch") => self.fetch(name, sampler, handle, arguments),
            _ if name.starts_with("texture") || name.starts_with("shadow") => {
                self.lookup(call, sampler, handle, arguments)
            }
            _ => return call.refuse(),
        };
        words.truncate(call.result.numeric().map_or(0, Numeric::components));
        Ok(words)
    }

    fn image_function(
        &mut self,
        call: Use,
        sampler: Sampler,
        handle: Value,
        mut arguments: Arguments<'a>,
    ) -> Result<Words> {
        let position = arguments.next_if(true);
        let [x, y, z] = [0, 1, 2].map(|axis| word_at(&position, axis));
        let mut words = vec![handle, x, y, z, arguments.word_if(sampler.multisample)];
        let data: Vec<Number> = arguments.0.flatten().collect();
        let routine = match call.name {
            "imageLoad" => Routine::ImageLoad,
            "imageStore" => {
                words.extend([0, 1, 2, 3].map(|component| word_at(&data, component)));
                Routine::ImageStore
            }
            name => {
                let operation = name
                    .strip_prefix("imageAtomic")
                    .and_then(|it| atomic_operation(it, sampler.scalar, &data));
                let Some((atomic, operands)) = operation else { return call.refuse() };
                words.extend(operands);
                Routine::ImageAtomic(atomic)
            }
        };
        Ok(self.run(routine, &words))
    }

    fn fetch(
        &mut self,
        name: &str,
        sampler: Sampler,
        handle: Value,
        mut arguments: Arguments<'a>,
    ) -> Words {
        let mut position = arguments.next_if(true);
        let has_levels = !sampler.multisample
            && !matches!(sampler.dimension, Dimension::Rect | Dimension::Buffer);
        let (level, sample) =
            (arguments.word_if(has_levels), arguments.word_if(sampler.multisample));
        for (coordinate, offset) in
            position.iter_mut().zip(arguments.next_if(name.contains("Offset")))
        {
            *coordinate = *coordinate + offset;
        }
        let [x, y, z] = [0, 1, 2].map(|axis| word_at(&position, axis));
        self.run(Routine::Fetch(sampler, 4), &[handle, x, y, z, level, sample])
    }

    fn lookup(
        &mut self,
        call: Use,
        mut sampler: Sampler,
        handle: Value,
        mut arguments: Arguments<'a>,
    ) -> Words {
        let has = |part: &str| call.name.contains(part);
        let kind = match call.result {
            _ if has("Query") => LookupKind::QueryLod,
            _ if has("Gather") => LookupKind::Gather,
            Type::Numeric(result) if result.is_scalar() => LookupKind::Comparison,
            _ => LookupKind::Color,
        };
        if kind == LookupKind::QueryLod {
            (sampler.arrayed, sampler.shadow) = (false, false);
        }
        let mut point = Tensor::from_iter(arguments.next_if(true));
        if has("Proj") {
            let divisor = point.at(point.parts.len() - 1);
            point = point.map(|part| part / divisor);
        }
        let count = coordinate_count(sampler);
        // The reference is the third coordinate or a later one, unless it is an argument itself.
        let inner = point.parts.get(count.max(2)).map(|it| it.low);
        let reference = sampler.shadow.then(|| inner.unwrap_or_else(|| arguments.word_if(true)));
        let has_lod = has("Lod") && kind != LookupKind::QueryLod;
        let lod = arguments.word_if(has_lod);
        let gradients = [arguments.next_if(has("Grad")), arguments.next_if(has("Grad"))].concat();
        let offsets = arguments.next_if(has("Offset"));
        // A bias, or the component to gather.
        let last = arguments.word_if(true);
        let level = match self.linked.stage {
            _ if has("Grad") => Level::Gradient,
            Stage::Fragment if !has_lod && kind != LookupKind::Gather => Level::Implicit,
            _ => Level::Explicit,
        };

        let routine = Routine::Lookup(Lookup {
            sampler,
            kind,
            level,
            has_offset: !offsets.is_empty(),
            components: 4,
        });
        let mut words = vec![handle];
        words.extend((0..count).map(|axis| word_at(&point.parts, axis)));
        words.push(if has_lod { lod } else { last });
        words.extend(reference.into_iter().chain(gradients.iter().map(|it| it.low)));
        let mut run = |offset: &[Number]| {
            let offset =
                (0..spatial_axes(sampler)).take(offset.len()).map(|axis| word_at(offset, axis));
            self.run(routine, &words.iter().copied().chain(offset).collect::<Vec<Value>>())
        };
        // With four offsets, each gives the first texel of its footprint, which a gather puts last.
        if has("Offsets") {
            offsets.chunks(2).map(|offset| run(offset)[3]).collect()
        } else {
            run(&offsets)
        }
    }
}
