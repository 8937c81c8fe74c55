//! The scalar form of a shader: its instructions, a builder that folds them, and the passes.
//!
//! This crate knows no GLSL syntax, no types beyond words and masks, and no processor.
//! [`Program`] states the rules that lowering keeps and back ends rely on.

mod builder;
mod fold;
mod lane_function;
pub mod math;
mod op;
mod passes;
mod program;
mod routine;

pub use builder::Builder;
pub use lane_function::{Function, LaneFunction};
pub use op::{Class, Op, SIGN};
pub use passes::{Liveness, Optimized, expand_compound, optimize};
pub use program::{Call, Inst, Program, Value};
pub use routine::{
    Atomic, BUFFER_SHIFT, Effect, Level, Lookup, LookupKind, Routine, Space, coordinate_count,
    spatial_axes,
};
