//! The language server, driven over its standard streams as an editor drives it.

mod capabilities;
pub(crate) mod client;
mod diagnostics;
mod endurance;
mod features;
mod preview;
mod protocol;
mod settings;
