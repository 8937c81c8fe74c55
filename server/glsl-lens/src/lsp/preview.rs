//! The preview's share of the protocol.

use glsl_lens_project::Workspace;
use serde_json::Value;
use tower_lsp_server::jsonrpc::{Error, Result};
use tower_lsp_server::ls_types::{CodeLens, Command, InlayHint};

use super::requests::File;
use super::session::Session;

pub(super) const COMMANDS: &[&str] = &[];

/// The previews that are running.
#[derive(Default)]
pub(super) struct Previews {}

impl Previews {
    /// A buffer, a file on disk or a setting has changed. This must not block.
    pub(super) fn changed(&mut self, _workspace: &Workspace) {}
}

impl Session {
    pub(super) fn execute_preview_command(
        &mut self,
        command: &str,
        _arguments: &[Value],
    ) -> Result<Value> {
        Err(Error::invalid_params(format!("there is no command `{command}`")))
    }

    pub(super) fn preview_lenses(&self, _file: &File) -> Vec<CodeLens> {
        Vec::new()
    }

    pub(super) fn preview_actions(
        &self,
        _file: &File,
        _range: std::ops::Range<u32>,
    ) -> Vec<Command> {
        Vec::new()
    }

    pub(super) fn preview_hints(
        &self,
        _file: &File,
        _range: std::ops::Range<u32>,
    ) -> Vec<InlayHint> {
        Vec::new()
    }

    /// Markdown that goes before the usual hover.
    pub(super) fn preview_hover(&self, _file: &File, _offset: u32) -> Option<String> {
        None
    }
}
