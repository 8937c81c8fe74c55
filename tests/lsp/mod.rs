//! The language server, driven over its standard streams as an editor drives it.

pub(crate) mod client;
mod diagnostics;
mod features;
mod protocol;
mod settings;
