//! The live preview: a page on the loopback interface, and a session that redraws a scene for it.
//!
//! The session has its own threads, so no call here waits for a shader. This crate knows nothing of
//! LSP or terminals, and leaves what a scene is and how to draw it to `glsl-lens-scene`.

pub mod annotations;
mod hub;
mod paint;
mod protocol;
mod server;
mod session;
mod watcher;

use std::io;
use std::sync::Arc;

use glsl_lens_base::{FileId, STACK_SIZE};
use glsl_lens_project::Workspace;
use glsl_lens_scene::{Inspection, Place, Setup};

use crate::hub::{Event, Hub};
use crate::server::Server;
use crate::session::Session;

/// The editor whose buffers are drawn. It is called on the session's thread, and must not block.
pub trait Editor: Send + 'static {
    /// The inspected pixel has new values, or none is inspected any more.
    fn inspected(&self, inspection: Option<Arc<Inspection>>);
    /// The user clicked a line number.
    fn reveal(&self, place: &Place);
}

pub struct Options {
    /// One program. A single file brings its partners.
    pub files: Vec<FileId>,
    pub setup: Setup,
    /// Zero takes any free port.
    pub port: u16,
    pub editor: Option<Box<dyn Editor>>,
}

/// Serves until it is dropped.
pub struct Preview {
    hub: Arc<Hub>,
    server: Server,
}

impl Preview {
    pub fn start(workspace: Workspace, options: Options) -> io::Result<Preview> {
        let (hub, events) = Hub::new();
        let server = Server::start(options.port, hub.clone())?;
        let pool = rayon::ThreadPoolBuilder::new()
            .stack_size(STACK_SIZE)
            .thread_name(|index| format!("preview {index}"))
            .build()
            .map_err(io::Error::other)?;
        let shared = hub.clone();
        // The pool outlives its handle for as long as this job runs.
        pool.spawn(move || Session::new(shared, workspace, options).run(&events));
        Ok(Preview { hub, server })
    }

    pub fn url(&self) -> &str {
        self.server.url()
    }

    /// Redraws from this snapshot, if it differs in anything that the scene read.
    pub fn update(&self, workspace: Workspace) {
        self.hub.post(Event::Edited(Box::new(workspace)));
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        self.hub.post(Event::Stop);
    }
}
