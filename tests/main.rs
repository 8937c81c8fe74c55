//! End-to-end tests: they run the built binary as a user or an editor does.

mod check;

mod command_line;

mod doc;

mod doc_examples;

mod explain;

mod fmt;

mod limits;

mod lsp;

mod preview;

mod released;

mod render;

#[cfg(unix)]
mod rewriting;

mod support;

mod test_command;
