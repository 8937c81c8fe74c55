//! OpenGL's fixed functions around the vm: draw calls in, framebuffers out.
//!
//! [`Program::draw`] sends vertices through the shader `stages`. `raster` clips the primitives that
//! come out and sorts them into bands of the picture, and `fragment` shades each band on one thread
//! of the current rayon pool. The picture does not depend on the number of threads.
//!
//! Window coordinates count from the bottom left. This crate knows no source text and does no I/O.

mod compatibility;
mod counters;
mod draw;
mod fragment;
mod framebuffer;
mod inspect;
mod program;
mod raster;
mod stages;
mod state;
#[cfg(test)]
mod tests;
mod topology;
mod workers;

pub use counters::{ClipPlane, Counters};
pub use draw::{Attribute, Draw, DrawError};
pub use framebuffer::{Framebuffer, FramebufferError, FramebufferLayout};
pub use inspect::{Corner, Fate, Inspection, NamedValue};
pub use program::{BoundShader, Program};
pub use state::{
    Blend, Equation, Face, Factor, MAX_CLIP_DISTANCES, PolygonMode, ProvokingVertex, State,
    Viewport,
};
pub use topology::Topology;
