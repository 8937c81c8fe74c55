//! The language server, driven over its standard streams as an editor drives it.

pub(crate) mod client;
mod diagnostics;
mod features;
mod preview;
mod protocol;
mod settings;
