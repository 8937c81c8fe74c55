//! Compiles the checked modules of one stage, and runs them on batches of invocations.
//!
//! [`Shader::compile`] gives a shader and its [`Interface`]. [`Bindings`] hold what stays the same
//! for a draw. Each thread then fills the input rows of its own [`Executor`], runs it, and reads
//! the output rows.
//!
//! This crate knows no source text, no primitives and no framebuffer, and does no I/O.

mod backend;
mod bindings;
mod executor;
mod interface;
mod limits;
mod link;
mod lower;
mod shader;
mod shape;
mod trace;

pub use backend::Backend;
pub use bindings::Bindings;
pub use executor::{Executor, RunError};
pub use glsl_lens_machine::{
    Buffer, Cancel, Compare, Emitted, Filter, Format, Isa, LANES, Mask, Row, Sampling, Swizzle,
    Texels, Texture, TextureError, TextureKind, Wrap, first_lanes, lanes_of,
};
pub use interface::*;
pub use shader::{Options, Shader};
pub use shape::decode;
pub use trace::{Problem, Step, Trace};
