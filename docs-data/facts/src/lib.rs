//! What GLSL offers, in which stage, version and extension.
//!
//! The facts live in the text files of `data/`, and become static tables at build time.
//! This crate knows no source text and no prose.

mod availability;
mod builtin;
mod dialect;
mod stage;
mod types;

pub use availability::Availability;
pub use builtin::{
    ArraySize, BuiltinStruct, BuiltinType, Direction, Overload, Parameter, Precision, Role,
    Variable,
};
pub use dialect::{Dialect, Extension, ExtensionSet, Profile, Target, Version};
pub use stage::{Stage, Stages};
pub use types::{BasicType, Dimension, Handle, Numeric, Sampler, SamplerKind, Scalar};
