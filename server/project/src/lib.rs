//! The one front end: files, settings, includes, stages, hosts and embedded shaders.
//!
//! It knows nothing of LSP, terminals or drawing.

mod disk;
pub mod settings;

pub use disk::{
    MAX_FILE_SIZE, ReadError, normalize_path, read_bytes, read_stdin, read_text, write_atomically,
};
pub use settings::Settings;
