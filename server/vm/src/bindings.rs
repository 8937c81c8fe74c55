//! What stays the same for all invocations of a draw.

use std::sync::Arc;

use crate::{Buffer, Sampling, Shader, Texture, Uniform};

/// The uniforms and resources of one shader. Indices are those of its [`Interface`](crate::Interface).
///
/// Uniforms start with their initialisers, or zero. An unbound texture reads as (0, 0, 0, 1), and
/// an unbound buffer as zeros.
#[derive(Clone, Debug)]
pub struct Bindings {}

impl Bindings {
    pub fn new(_shader: &Shader) -> Bindings {
        Bindings {}
    }
    /// Sets a uniform from the bits of its components, and goes on into the next elements of its array.
    pub fn set_words(&mut self, _uniform: &Uniform, _words: &[u32]) {}
    /// As [`Bindings::set_words`], with each number converted to the uniform's scalar type.
    pub fn set_numbers(&mut self, _uniform: &Uniform, _numbers: &[f64]) {}
    pub fn words(&self, _uniform: &Uniform) -> &[u32] {
        &[]
    }
    /// An image uses the base level of `sampling`, and nothing else of it.
    pub fn set_texture(&mut self, _index: usize, _texture: Arc<Texture>, _sampling: Sampling) {}
    pub fn set_sampler(&mut self, _index: usize, _sampling: Sampling) {}
    pub fn set_block(&mut self, _index: usize, _buffer: Buffer) {}
    /// Sets the buffer of all counters with this binding.
    pub fn set_counters(&mut self, _binding: u32, _buffer: Buffer) {}
    pub fn set_subroutine(&mut self, _uniform: usize, _subroutine: usize) {}
}
