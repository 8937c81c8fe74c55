//! What GLSL offers, in which stage, version and extension.
//!
//! The facts live in the text files of `data/`, and become static tables at build time.
//! This crate knows no source text and no prose.

mod availability;
mod builtin;
mod dialect;
mod extension;
mod feature;
mod foreign;
mod keyword;
mod layout;
mod name_index;
mod stage;
mod successor;
mod tables;
#[cfg(test)]
mod tests;
mod types;
mod version;

pub use availability::{Availability, Remedies};
pub use builtin::{
    ArraySize, BuiltinStruct, BuiltinType, Direction, Overload, Parameter, Precision, Role,
    Variable, all_builtin_structs, all_variables, builtin_struct, function_names, limit, overloads,
    variables,
};
pub use dialect::{Dialect, Target};
pub use extension::{Extension, ExtensionSet};
pub use foreign::{Translation, translation, translations};
pub use keyword::{Keyword, KeywordKind, all_keywords, keyword};
pub use layout::{Interface, LayoutName, LayoutUse, Subject, all_layout_names, layout_name};
pub use stage::{Stage, Stages};
pub use successor::successor;
pub use tables::Feature;
pub use types::{BasicType, Dimension, Handle, Numeric, Sampler, SamplerKind, Scalar};
pub use version::{Profile, Version, VersionError};
