//! A parsed unit to a typed module and its diagnostics: names, types, constants, flow, linking.
//!
//! It does no I/O, and knows nothing of editors or of running shaders.

pub mod hir;
