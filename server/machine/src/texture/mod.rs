//! Textures: their texels, and how lookups filter them.

mod sampling;
mod storage;

pub use sampling::{Compare, Filter, Sampling, Swizzle, Wrap};
pub use storage::{Format, Texels, Texture, TextureError, TextureKind};
