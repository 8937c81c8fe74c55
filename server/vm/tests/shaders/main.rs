//! Shader text in, values out. Whatever runs a shader here runs it on every back end.

mod builtins;
mod control_flow;
mod differential;
mod division;
mod interface;
mod limits;
mod memory;
mod random;
mod stages;
mod support;
mod textures;
mod trace;
