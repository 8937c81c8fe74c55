//! What is drawn to and probed: the window, a multisampled buffer, or textures.

use std::sync::Arc;

use glam::{Vec2, Vec4};
use glsl_lens_pipeline::{Framebuffer, FramebufferLayout};
use glsl_lens_vm::{Filter, Format, Texture, TextureKind};

use super::Fault;
use super::textures::Textures;
use crate::command::SurfaceChoice;
use crate::limits;

/// Attached textures hold the truth, since shaders may write them as images. The framebuffer is
/// filled from them before each use, and copied back after each change.
pub(super) struct Surface {
    framebuffer: Framebuffer,
    textures: Vec<Arc<Texture>>,
    level: usize,
    first_layer: u32,
}

impl Surface {
    pub(super) fn window(size: [u32; 2]) -> Result<Surface, Fault> {
        Surface::plain(FramebufferLayout {
            depth: true,
            ..FramebufferLayout::new(size, Format::Rgba8)
        })
    }

    /// `None` for the window.
    pub(super) fn new(
        choice: &SurfaceChoice,
        textures: &Textures,
    ) -> Result<Option<Surface>, Fault> {
        let surface = match *choice {
            SurfaceChoice::Window => return Ok(None),
            SurfaceChoice::Multisample { format, size, samples } => {
                Surface::plain(FramebufferLayout {
                    samples,
                    ..FramebufferLayout::new(size, format)
                })
            }
            SurfaceChoice::Textures { ref units, level, layer } => {
                let attached = units.iter().map(|&unit| textures.newest(unit));
                Surface::attached(attached.collect::<Result<_, _>>()?, level, layer)
            }
        };
        surface.map(Some)
    }

    fn plain(layout: FramebufferLayout) -> Result<Surface, Fault> {
        let [width, height] = layout.size;
        let factors = [width, height, layout.layers, layout.samples, layout.colors.len() as u32];
        if factors.into_iter().map(u64::from).fold(1, u64::saturating_mul) > limits::SAMPLES {
            let message =
                "a target may have as many samples as a picture of 4096x4096, and no more";
            return Err(Fault::new(message));
        }
        let framebuffer = Framebuffer::new(layout).map_err(Fault::new)?;
        Ok(Surface { framebuffer, textures: Vec::new(), level: 0, first_layer: 0 })
    }

    fn attached(
        textures: Vec<Arc<Texture>>,
        level: usize,
        layer: Option<u32>,
    ) -> Result<Surface, Fault> {
        let mut shared = [u32::MAX; 3];
        for texture in &textures {
            let size = texture
                .size(level)
                .ok_or_else(|| Fault::new(format!("the texture has no level {level}")))?;
            let size = by_layers(texture, size);
            shared = std::array::from_fn(|axis| shared[axis].min(size[axis]));
        }
        let ([width, height, layers], first_layer) = (shared, layer.unwrap_or(0));
        if first_layer >= layers {
            return Err(Fault::new(format!("the texture has no layer {first_layer}")));
        }
        let layout = FramebufferLayout {
            layers: if layer.is_some() { 1 } else { layers },
            colors: textures.iter().map(|texture| texture.format()).collect(),
            ..FramebufferLayout::new([width, height], Format::Rgba8)
        };
        Ok(Surface { textures, level, first_layer, ..Surface::plain(layout)? })
    }

    pub(super) fn size(&self) -> [u32; 2] {
        self.framebuffer.layout().size
    }

    pub(super) fn read(&mut self) -> &Framebuffer {
        let level = self.level;
        self.each_texel(|framebuffer, target, pixel, texture, texel| {
            framebuffer.set_texel(target, pixel, texture.texel(level, texel).unwrap_or_default());
        });
        &self.framebuffer
    }

    pub(super) fn change<T>(&mut self, change: impl FnOnce(&mut Framebuffer) -> T) -> T {
        self.read();
        let (result, level) = (change(&mut self.framebuffer), self.level);
        self.each_texel(|framebuffer, target, pixel, texture, texel| {
            texture.set_texel(level, texel, framebuffer.texel(target, pixel).unwrap_or_default());
        });
        result
    }

    /// Visits each pixel of each colour target, with its texel.
    fn each_texel(
        &mut self,
        visit: impl Fn(&mut Framebuffer, usize, [u32; 3], &Texture, [u32; 3]),
    ) {
        let (size, layers) = (self.size(), self.framebuffer.layout().layers);
        for (target, texture) in self.textures.iter().enumerate() {
            for layer in 0..layers {
                for [x, y] in pixels([0, 0, size[0], size[1]]) {
                    let texel = by_layers(texture, [x, y, self.first_layer + layer]);
                    visit(&mut self.framebuffer, target, [x, y, layer], texture, texel);
                }
            }
        }
    }
}

/// A 1D array has its layers where others have y.
fn by_layers(texture: &Texture, [x, y, z]: [u32; 3]) -> [u32; 3] {
    if texture.kind() == TextureKind::D1Array { [x, z, y] } else { [x, y, z] }
}

/// Those of a rectangle given by x, y, width and height, from the bottom left.
pub(super) fn pixels([x, y, width, height]: [u32; 4]) -> impl Iterator<Item = [u32; 2]> {
    (y..y + height).flat_map(move |y| (x..x + width).map(move |x| [x, y]))
}

/// Stretches the first colour target of one framebuffer over all of another's.
pub(super) fn blit(from: &Framebuffer, to: &mut Framebuffer, filter: Filter) {
    let as_vector = |size: [u32; 2]| Vec2::from(size.map(|side| side as f32));
    let (source_size, [width, height]) = (as_vector(from.layout().size), to.layout().size);
    let nearest = |at: Vec2| {
        let at = at.clamp(Vec2::ZERO, source_size - 1.0);
        from.texel(0, [at.x as u32, at.y as u32, 0]).unwrap_or_default()
    };
    let linear = |at: Vec2| {
        let (first, part) = ((at - 0.5).floor(), (at - 0.5).fract_gl());
        let tap = |offset: Vec2| Vec4::from(nearest(first + offset).map(f32::from_bits));
        let line = |start: Vec2| tap(start).lerp(tap(start + Vec2::X), part.x);
        line(Vec2::ZERO).lerp(line(Vec2::Y), part.y).to_array().map(f32::to_bits)
    };
    for [x, y] in pixels([0, 0, width, height]) {
        let at = (as_vector([x, y]) + 0.5) * source_size / as_vector([width, height]);
        let texel = if filter == Filter::Linear { linear(at) } else { nearest(at) };
        (0..to.layout().colors.len()).for_each(|target| to.set_texel(target, [x, y, 0], texel));
    }
}
