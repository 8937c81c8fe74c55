//! The language server: the only code that knows LSP types.
//!
//! [`transport`] reads messages, and [`server`] queues a job for each. One [`worker`] thread runs
//! the jobs in order on the [`session`], so a request always sees the edits before it. Whenever
//! the queue is empty, the [`schedule`] has another thread diagnose a snapshot, so a burst of edits
//! costs one or two analyses.

mod capabilities;
mod diagnostics;
mod document;
mod editor;
mod lifetime;
mod pages;
mod position;
mod preview;
mod requests;
mod schedule;
mod server;
mod session;
mod settings;
mod transport;
mod uri;
mod watch;
mod worker;

use std::io;

use glsl_lens_project::Workspace;
use tower_lsp_server::LspService;

use self::server::Server;
use self::transport::Ending;

/// Serves one editor on the standard streams, and ends the process with it.
pub(crate) fn serve(workspace: Workspace) -> io::Result<std::convert::Infallible> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let ending = runtime.block_on(async {
        let (service, socket) = LspService::new(|client| Server::new(client, workspace));
        transport::serve(service, socket).await
    });
    // Returning would wait for threads that are reading, analysing or drawing.
    std::process::exit(if ending == Ending::AfterShutdown { 0 } else { 1 })
}
