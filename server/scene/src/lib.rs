//! Everything around a shader that it takes to get a picture: meshes, textures, a camera, the values
//! that hosts supply, default partner stages, and passes that feed each other.
//!
//! A [`Scene`] is loaded once and drawn for each [`Shot`]. It can also trace one pixel, and say why
//! a picture is blank. This crate knows nothing of terminals, LSP or the web.

mod asset;
mod assets;
mod blank;
mod camera;
mod error;
mod inspection;
pub mod limits;
mod mesh;
mod names;
mod outline;
mod pass;
mod picture;
mod place;
mod plan;
mod scene;
mod setup;
mod shot;
#[cfg(test)]
mod tests;
mod value;

pub use asset::AssetError;
pub use assets::Assets;
pub use blank::Blank;
pub use camera::Orbit;
pub use error::{Finding, SceneError};
pub use glsl_lens_vm::Cancel;
pub use inspection::{Inspection, Named, Problem, Site, Step, Vertex};
pub use mesh::{Mesh, Shape};
pub use outline::Outline;
pub use pass::entry_points;
pub use picture::{Difference, Pattern, Picture, Pixels, to_bytes};
pub use place::Place;
pub use scene::Scene;
pub use setup::{MeshSource, Setup, TextureSource, UniformValue, parse_size};
pub use shot::{FRAME_SECONDS, Mouse, Shot};
pub use value::{Component, value_text};
