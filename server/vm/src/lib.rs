//! Compiles the checked modules of one stage, and runs them on batches of invocations.
//!
//! [`Shader::compile`] gives a shader and its [`Interface`]. [`Bindings`] hold what stays the same
//! for a draw. Each thread then fills the input rows of its own [`Executor`], runs it, and reads
//! the output rows.
//!
//! This crate knows no source text, no primitives and no framebuffer, and does no I/O.

mod bindings;
mod executor;
mod interface;
mod shader;
mod trace;

pub use bindings::Bindings;
pub use executor::{Cancel, Emitted, Executor, RunError};
pub use glsl_lens_machine::{
    Buffer, Compare, Filter, Format, LANES, Mask, Row, Sampling, Swizzle, Texels, Texture,
    TextureError, TextureKind, Wrap, first_lanes, lanes_of,
};
pub use interface::*;
pub use shader::{Backend, Options, Shader};
pub use trace::{Problem, Step, Trace};
