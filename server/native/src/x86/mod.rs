//! From operations on [`Place`](crate::layout::Place)s to bytes.

mod arrays;
mod encoder;
mod masks;
mod opcodes;
mod vectors;

pub(crate) use encoder::{Address, Base, Condition, Jump};
pub(crate) use vectors::Emitter;
