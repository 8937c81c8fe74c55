//! Compiles scalar programs to AVX2 or AVX-512 code, and runs it.
//!
//! A program is cut into blocks at its calls. Each block becomes one leaf function that computes a
//! group of lanes, a few vectors wide, and takes that group's own way through the skips and loops
//! in the block. Rust code runs the groups in turn, and does what concerns the whole batch: the
//! calls, and the skips and loops around calls.
//!
//! The machine code reaches memory at constant offsets, and in two arrays at indices that it clamps
//! to their lengths. Whatever else a shader indexes goes through the machine's checked routines.
//!
//! This crate knows no GLSL. It builds on every processor, and offers a [`Target`] only on x86-64.

mod compile;
mod layout;
mod pages;
mod run;
mod target;
mod x86;

pub use run::Native;
pub use target::Target;
