//! The command line and the LSP adapter.

fn main() {}
