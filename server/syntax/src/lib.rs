//! Text to tokens to a tree: the preprocessor, the adapter to glsl-lang's parser, and repair.
//!
//! It knows no types or scopes, and does no I/O: included files come through a trait.

pub mod ast;
