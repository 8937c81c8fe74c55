//! The one front end: files, settings, includes, stages, hosts and embedded shaders.
//!
//! A [`Workspace`] turns a file into a [`FileAnalysis`], so the editor, `check` and the renderer
//! cannot disagree about a shader. It knows nothing of LSP, terminals or drawing.

mod analysis;
mod analyzer;
mod disk;
mod embedded;
mod files;
mod findings;
mod fixer;
mod guess;
mod hosts;
mod includes;
mod index;
mod memo;
mod programs;
mod reader;
mod scan;
pub mod settings;
mod survey;
#[cfg(test)]
mod tests;
mod walk;
mod workspace;

pub use analysis::{Analysis, Assumption, FileAnalysis, Report};
pub use disk::{
    MAX_FILE_SIZE, ReadError, normalize_path, read_bytes, read_stdin, read_text, write_atomically,
};
pub use fixer::Fixer;
pub use hosts::{Channel, Host, HostInputs, UniformHint};
pub use programs::Program;
pub use settings::{CONFIG_NAME, Settings};
pub use walk::{find_files, find_shaders, is_shader};
pub use workspace::Workspace;
