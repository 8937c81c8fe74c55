//! What stays the same for all invocations of a draw.

use std::sync::Arc;

use glsl_lens_machine::{BoundTexture, Resources};

use crate::shape::{encode, value_of};
use crate::{Buffer, Sampling, Shader, Texture, Uniform, word_count};

/// The uniforms and resources of one shader. Indices are those of its [`Interface`](crate::Interface).
///
/// Uniforms start with their initialisers, or zero. An unbound texture reads as (0, 0, 0, 1), and
/// an unbound buffer as zeros.
#[derive(Clone, Debug)]
pub struct Bindings {
    shader: Shader,
    pub(crate) resources: Resources,
}

impl Bindings {
    pub fn new(shader: &Shader) -> Bindings {
        let interface = shader.interface();
        let resources = Resources {
            uniforms: shader.0.uniforms.clone(),
            textures: vec![None; interface.textures.len()],
            buffers: vec![
                Buffer::default();
                interface.blocks.len() + shader.0.counter_bindings.len()
            ],
        };
        Bindings { shader: shader.clone(), resources }
    }

    /// Sets a uniform from the bits of its components, and goes on into the next elements of its array.
    pub fn set_words(&mut self, uniform: &Uniform, words: &[u32]) {
        let count = words.len().min(word_count(uniform.ty) * uniform.remaining);
        self.resources.uniforms[uniform.offset..][..count].copy_from_slice(&words[..count]);
    }

    /// As [`Bindings::set_words`], with each number converted to the uniform's scalar type.
    pub fn set_numbers(&mut self, uniform: &Uniform, numbers: &[f64]) {
        let scalar = uniform.ty.scalar;
        let words: Vec<u32> =
            numbers.iter().flat_map(|&it| encode(scalar, value_of(scalar, it))).collect();
        self.set_words(uniform, &words);
    }

    pub fn words(&self, uniform: &Uniform) -> &[u32] {
        &self.resources.uniforms[uniform.offset..][..word_count(uniform.ty)]
    }

    /// An image uses the base level of `sampling`, and nothing else of it.
    pub fn set_texture(&mut self, index: usize, texture: Arc<Texture>, sampling: Sampling) {
        self.resources.textures[index] = Some(BoundTexture { texture, sampling });
    }

    pub fn unset_texture(&mut self, index: usize) {
        self.resources.textures[index] = None;
    }

    pub fn set_block(&mut self, index: usize, buffer: Buffer) {
        self.resources.buffers[index] = buffer;
    }

    /// Sets the buffer of all counters with this binding.
    pub fn set_counters(&mut self, binding: u32, buffer: Buffer) {
        if let Some(index) = self.shader.0.counter_bindings.iter().position(|&it| it == binding) {
            self.resources.buffers[self.shader.interface().blocks.len() + index] = buffer;
        }
    }

    pub fn set_subroutine(&mut self, uniform: usize, subroutine: usize) {
        let offset = self.shader.interface().subroutine_uniforms[uniform].offset;
        self.resources.uniforms[offset] = subroutine as u32;
    }
}
