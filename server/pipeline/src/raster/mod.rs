//! From primitives in clip coordinates to shapes in bands of the picture.

mod clip;
mod scene;
mod setup;
mod shape;

pub(crate) use scene::{Interpolation, Scene};
pub(crate) use setup::{MAX_POINT_SIZE, Setup};
pub(crate) use shape::{Bounds, Coverage, sample_offsets};
