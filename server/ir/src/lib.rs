//! The scalar form of a shader.
