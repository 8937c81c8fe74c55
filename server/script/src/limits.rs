//! How much one script may ask for. `docs/shader-tests.md` lists these for users.

pub(crate) const SECTIONS: usize = 1000;

/// The sections that hold a shader.
pub(crate) const SHADERS: usize = 32;

pub(crate) const INCLUDE_PATHS: usize = 32;

/// Those of a list count each time that it is called.
pub(crate) const COMMANDS: usize = 100_000;

/// The samples of a framebuffer, in all its layers and colour targets.
pub(crate) const SAMPLES: u64 = 4096 * 4096;

/// The bytes of all textures and buffers.
pub(crate) const BYTES: u64 = 1 << 30;

/// The errors that end a script, and the warnings after which no more are shown. A file that is
/// no script should not get an error for every line.
pub(crate) const FINDINGS: usize = 100;
