//! The words that every layer shares: source files, spans and diagnostics.
//!
//! It knows nothing about GLSL's grammar and does no I/O.

mod cancel;
mod code;
mod decode;
mod diagnostic;
mod line_index;
mod lookalike;
mod source;
mod splice;
mod stack;

pub use cancel::{Cancellation, catch_panic, checkpoint};
pub use code::Code;
pub use decode::{DecodeError, Decoded, EncodeError, Encoding, decode};
pub use diagnostic::{Diagnostic, Edit, Fix, Related, Severity};
pub use line_index::{LineColumn, LineIndex};
pub use lookalike::lookalike;
pub use source::{FileId, SourceFile, SourceKind, Sources, Span};
pub use splice::Splice;
pub use stack::{STACK_SIZE, with_deep_stack};
