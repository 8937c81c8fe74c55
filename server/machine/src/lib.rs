//! Runs scalar programs on many lanes at once: the interpreter, and what all back ends share,
//! namely the environment of a run, the routines, buffers and textures.
//!
//! This crate knows no GLSL beyond the kinds of samplers, and does no I/O.

mod buffer;
mod denormals;
mod environment;
mod fuel;
mod interpreter;
mod routines;
mod row;
mod simd;
mod texture;

pub use buffer::Buffer;
pub use denormals::run_flushing_denormals;
pub use environment::{
    Batch, BoundTexture, Code, Emitted, Emitter, Environment, Frame, Progress, Record, Recorder,
    Resources,
};
pub use fuel::{Cancel, Fuel, Stop};
pub use interpreter::Interpreter;
pub use routines::call;
pub use row::{LANES, Mask, Row, first_lanes, lanes_of};
pub use simd::Isa;
pub use texture::{
    Compare, Filter, Format, Sampling, Swizzle, Texels, Texture, TextureError, TextureKind, Wrap,
};
