//! Runs scalar programs on many lanes at once.

mod buffer;
mod row;
mod texture;

pub use buffer::Buffer;
pub use row::{LANES, Mask, Row, first_lanes, lanes_of};
pub use texture::{
    Compare, Filter, Format, Sampling, Swizzle, Texels, Texture, TextureError, TextureKind, Wrap,
};
