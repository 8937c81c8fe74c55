//! Texture and image units, and the test patterns that fill them.

use std::collections::BTreeMap;
use std::sync::Arc;

use glsl_lens_facts::{Dimension, Sampler, SamplerKind};
use glsl_lens_pipeline::{BoundShader, Program};
use glsl_lens_vm::{
    Compare, Filter, Format, Sampling, Swizzle, Texels, Texture, TextureError, TextureKind, Wrap,
};

use super::resources::Units;
use super::{Budget, Fault};
use crate::build::FIXED_FUNCTION_TEXTURED;
use crate::command::{Color, NewTexture, Parameter, Pattern, TextureCommand, TextureTarget};

/// Red, green, blue, white, yellow, magenta, cyan and black.
const COLORS: [Color; 8] = [
    [1.0, 0.0, 0.0, 1.0],
    [0.0, 1.0, 0.0, 1.0],
    [0.0, 0.0, 1.0, 1.0],
    [1.0, 1.0, 1.0, 1.0],
    [1.0, 1.0, 0.0, 1.0],
    [1.0, 0.0, 1.0, 1.0],
    [0.0, 1.0, 1.0, 1.0],
    [0.0, 0.0, 0.0, 1.0],
];

struct Bound {
    texture: Arc<Texture>,
    sampling: Sampling,
}

#[derive(Default)]
pub(super) struct Textures {
    bound: BTreeMap<(u32, TextureTarget), Bound>,
    /// The texture that was made last on each unit.
    newest: BTreeMap<u32, Arc<Texture>>,
    images: BTreeMap<u32, Arc<Texture>>,
    active_unit: u32,
    is_es: bool,
    /// Whether depths read as red alone, and not as grey.
    red_depths: bool,
}

impl Textures {
    pub(super) fn new(is_es: bool, is_core: bool) -> Textures {
        Textures { is_es, red_depths: is_core, ..Textures::default() }
    }

    pub(super) fn apply(
        &mut self,
        command: &TextureCommand,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        match *command {
            TextureCommand::Create(new) => {
                let texel_bytes = if new.format.format == Format::Rgba8 { 4 } else { 16 };
                budget.spend(
                    new.size
                        .iter()
                        .fold(2 * texel_bytes, |all: u64, &it| all.saturating_mul(it.into())),
                )?;
                let texture = Arc::new(create(&new).map_err(Fault::new)?);
                self.active_unit = new.unit;
                self.newest.insert(new.unit, texture.clone());
                self.bound.insert(
                    (new.unit, new.target),
                    Bound { texture, sampling: self.sampling(&new) },
                );
            }
            // As in OpenGL, parameters for a target without a texture go nowhere.
            TextureCommand::Parameter(target, parameter) => {
                let bound = self.bound.get_mut(&(self.active_unit, target));
                bound.into_iter().for_each(|bound| set(&mut bound.sampling, parameter));
            }
            TextureCommand::Image(unit) => _ = self.images.insert(unit, self.newest(unit)?),
        }
        Ok(())
    }

    pub(super) fn newest(&self, unit: u32) -> Result<Arc<Texture>, Fault> {
        self.newest
            .get(&unit)
            .cloned()
            .ok_or_else(|| Fault::new(format!("unit {unit} has no texture")))
    }

    pub(super) fn bind(&self, program: &mut Program, units: &Units) {
        let textured = self.bound.get(&(0, TextureTarget::D2)).is_some_and(Bound::is_complete);
        program.set_uniform(FIXED_FUNCTION_TEXTURED, &[f64::from(textured)]);
        for BoundShader { shader, bindings } in program.stages_mut() {
            for (index, uniform) in shader.interface().textures.iter().enumerate() {
                let given = units.get(&(shader.stage(), uniform.name.clone())).copied();
                match self.find(uniform.ty, given.or(uniform.binding).unwrap_or(0)) {
                    Some((texture, sampling)) => {
                        bindings.set_texture(index, texture.clone(), sampling)
                    }
                    None => bindings.unset_texture(index),
                }
            }
        }
    }

    fn find(&self, ty: Sampler, unit: u32) -> Option<(&Arc<Texture>, Sampling)> {
        let target = match (ty.dimension, ty.arrayed) {
            _ if ty.kind == SamplerKind::Image => {
                return Some((self.images.get(&unit)?, Sampling::default()));
            }
            _ if ty.multisample => return None,
            (Dimension::D1, false) => TextureTarget::D1,
            (Dimension::D1, true) => TextureTarget::D1Array,
            (Dimension::D2, false) => TextureTarget::D2,
            (Dimension::D2, true) => TextureTarget::D2Array,
            (Dimension::D3, _) => TextureTarget::D3,
            (Dimension::Rect, _) => TextureTarget::Rect,
            (Dimension::Cube, false) => TextureTarget::Cube,
            (Dimension::Cube, true) => TextureTarget::CubeArray,
            (Dimension::Buffer | Dimension::External, _) => return None,
        };
        let bound = self.bound.get(&(unit, target)).filter(|it| it.is_complete())?;
        Some((&bound.texture, bound.sampling))
    }

    /// The parameters that a new texture starts with.
    fn sampling(&self, new: &NewTexture) -> Sampling {
        let plain = Sampling {
            magnify: Filter::Nearest,
            minify: Filter::Nearest,
            mipmap: None,
            wrap: [Wrap::ClampToEdge; 3],
            ..Sampling::default()
        };
        match new.pattern {
            Pattern::Zeros => {
                let max_level = new.levels.saturating_sub(1);
                Sampling { minify: Filter::Nearest, max_level, ..Sampling::default() }
            }
            Pattern::Levels => Sampling { mipmap: Some(Filter::Nearest), ..plain },
            Pattern::Cells { .. } if !self.is_es => {
                Sampling { wrap: [Wrap::ClampToBorder; 3], border: COLORS[0], ..plain }
            }
            Pattern::DepthRamp => {
                let rest = if self.red_depths { Swizzle::Zero } else { Swizzle::Red };
                Sampling {
                    compare: Compare::Greater,
                    swizzle: [Swizzle::Red, rest, rest, Swizzle::One],
                    ..plain
                }
            }
            _ => plain,
        }
    }
}

impl Bound {
    /// A texture that lacks levels which its filter needs reads as if it were not there.
    fn is_complete(&self) -> bool {
        let (levels, Sampling { base_level, max_level, mipmap, .. }) =
            (self.texture.level_count(), self.sampling);
        let has_all = self.texture.next_size().is_none() || (max_level as usize) < levels;
        (base_level as usize) < levels && (mipmap.is_none() || has_all && base_level <= max_level)
    }
}

fn set(sampling: &mut Sampling, parameter: Parameter) {
    match parameter {
        Parameter::Compare(compare) => sampling.compare = compare,
        Parameter::DepthMode(swizzle) => sampling.swizzle = swizzle,
        Parameter::Minify(texels, levels) => (sampling.minify, sampling.mipmap) = (texels, levels),
        Parameter::Magnify(filter) => sampling.magnify = filter,
        Parameter::Wrap(axis, wrap) => sampling.wrap[axis] = wrap,
        Parameter::RedSource(source) => sampling.swizzle[0] = source,
        Parameter::LodBias(bias) => sampling.lod_bias = bias,
        Parameter::BaseLevel(level) => sampling.base_level = level,
        Parameter::MaxLevel(level) => sampling.max_level = level,
        Parameter::Border(color) => sampling.border = color,
    }
}

fn create(new: &NewTexture) -> Result<Texture, TextureError> {
    let kind = match new.target {
        TextureTarget::D1 => TextureKind::D1,
        TextureTarget::D1Array => TextureKind::D1Array,
        TextureTarget::D2 | TextureTarget::Rect => TextureKind::D2,
        TextureTarget::D2Array | TextureTarget::Cube | TextureTarget::CubeArray => {
            TextureKind::D2Array
        }
        TextureTarget::D3 => TextureKind::D3,
    };
    if new.size.contains(&0) {
        return Err(TextureError::Size(new.size));
    }
    let mut texture = with_texels(new, 0, new.size, |texels| Texture::new(kind, new.size, texels))?;
    for level in 1..new.levels {
        let Some(size) = texture.next_size() else { break };
        with_texels(new, level, size, |texels| texture.push_level(texels))?;
    }
    Ok(texture)
}

fn with_texels<T>(
    new: &NewTexture,
    level: u32,
    size: [u32; 3],
    take: impl FnOnce(Texels) -> T,
) -> T {
    let [width, height, _] = size;
    let position = |index: u32| [index % width, index / width % height, index / width / height];
    let colors = (0..size.iter().product()).map(|index| {
        let color = color(new, level, position(index));
        std::array::from_fn(
            |it| if it < new.format.channels { color[it] } else { f64::from(it == 3) },
        )
    });
    match new.format.format {
        Format::Rgba8 => take(Texels::Rgba8(&convert(colors, |it| (it * 255.0).round() as u8))),
        Format::Float => take(Texels::Float(&convert(colors, |it| it as f32))),
        Format::Integer => take(Texels::Integer(&convert(colors, |it| it as u32))),
    }
}

fn convert<T>(colors: impl Iterator<Item = [f64; 4]>, channel: impl Fn(f64) -> T) -> Vec<[T; 4]> {
    colors.map(|color| color.map(&channel)).collect()
}

fn color(new: &NewTexture, level: u32, [x, y, z]: [u32; 3]) -> [f64; 4] {
    let [width, height, _] = new.size;
    let listed = |index: u32| COLORS[index as usize % COLORS.len()];
    let color = match new.pattern {
        Pattern::Zeros => [0.0; 4],
        Pattern::Cells { colors, size } => {
            colors[(x / size[0].max(1) % 2 + y / size[1].max(1) % 2 * 2) as usize]
        }
        Pattern::Quarters => listed(u32::from(x >= width / 2) + 2 * u32::from(y >= height / 2)),
        Pattern::Texels => listed(x + width * (y + height * z)),
        Pattern::Layers => listed(if new.target == TextureTarget::D1Array { y } else { z } % 4),
        Pattern::Levels => listed(level),
        Pattern::Coordinates([b, a]) => {
            let integers = match new.format.channels {
                1 => [y.wrapping_mul(b).wrapping_add(x).wrapping_add(a); 4],
                2 => [x.wrapping_add(b), y.wrapping_add(a), 0, 0],
                _ => [x, y, b, a],
            };
            return integers.map(f64::from);
        }
        Pattern::DepthRamp => [x as f32 / (width - 1).max(1) as f32; 4],
    };
    color.map(f64::from)
}
