//! From primitives in clip coordinates to shapes in bands of the picture.

mod builder;
mod clip;
mod scene;
mod setup;
mod shape;

pub(crate) use builder::SceneBuilder;
pub(crate) use scene::{Interpolation, Scene};
pub(crate) use setup::MAX_POINT_SIZE;
pub(crate) use shape::{Bounds, Coverage, sample_offsets};
