//! The way back to the editor, from any thread.

use std::sync::Arc;

use tokio::runtime::Handle;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::{Diagnostic, MessageType, Uri};

use super::capabilities::Capabilities;

#[derive(Clone, Debug)]
pub(super) struct Editor {
    client: Client,
    runtime: Handle,
    pub(super) can: Arc<Capabilities>,
}

impl Editor {
    /// Must be called on the runtime.
    pub(super) fn new(client: Client) -> Editor {
        Editor { client, runtime: Handle::current(), can: Arc::default() }
    }

    /// Talks to the client without waiting for it, since it may be waiting for us.
    pub(super) fn spawn<F>(&self, talk: impl FnOnce(Client) -> F)
    where
        F: Future<Output: Send> + Send + 'static,
    {
        self.runtime.spawn(talk(self.client.clone()));
    }

    /// Returns once the message is queued, so that an old list never overtakes a new one.
    pub(super) fn publish(&self, uri: Uri, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        let version = version.filter(|_| self.can.diagnostic_versions);
        self.runtime.block_on(self.client.publish_diagnostics(uri, diagnostics, version));
    }

    pub(super) fn show_warning(&self, message: String) {
        let message = format!("glsl-lens: {message}");
        self.spawn(
            |client| async move { client.show_message(MessageType::WARNING, message).await },
        );
    }

    pub(super) fn log_warning(&self, message: String) {
        self.spawn(|client| async move { client.log_message(MessageType::WARNING, message).await });
    }

    pub(super) fn refresh_diagnostics(&self) {
        if self.can.refreshes_diagnostics {
            self.spawn(|client| async move { client.workspace_diagnostic_refresh().await });
        }
    }

    pub(super) fn refresh_inlay_hints(&self) {
        if self.can.refreshes_inlay_hints {
            self.spawn(|client| async move { client.inlay_hint_refresh().await });
        }
    }

    /// Has the editor ask again for all that it draws over the text.
    pub(super) fn refresh_decorations(&self) {
        self.refresh_inlay_hints();
        if self.can.refreshes_semantic_tokens {
            self.spawn(|client| async move { client.semantic_tokens_refresh().await });
        }
        if self.can.refreshes_code_lenses {
            self.spawn(|client| async move { client.code_lens_refresh().await });
        }
    }
}
