//! What the session shares with the server, the file watcher and the editor.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};

use axum::body::Bytes;
use axum::extract::ws::Utf8Bytes;
use glsl_lens_project::Workspace;
use glsl_lens_scene::Cancel;
use tokio::sync::watch;

use crate::protocol::{Command, Upload};

pub(crate) enum Event {
    Command(Command),
    Upload(Upload, Bytes),
    Edited(Box<Workspace>),
    Saved(Vec<PathBuf>),
    Joined,
    Left,
    /// A page has taken the newest frame, so another one is worth drawing.
    Taken,
    Stop,
}

/// What it takes to interrupt a piece of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Urgency {
    None,
    /// One of a stream, as from a drag. If these interrupted every frame, none would finish.
    Continuous,
    Discrete,
}

impl Event {
    fn urgency(&self) -> Urgency {
        match self {
            Event::Joined | Event::Taken => Urgency::None,
            Event::Command(command) => command.urgency(),
            _ => Urgency::Discrete,
        }
    }
}

/// Each channel to the pages keeps its newest message alone.
pub(crate) struct Hub {
    events: Sender<Event>,
    work: Mutex<(Cancel, Urgency)>,
    pub(crate) status: watch::Sender<Utf8Bytes>,
    pub(crate) inspection: watch::Sender<Utf8Bytes>,
    pub(crate) frame: watch::Sender<Bytes>,
}

impl Hub {
    pub(crate) fn new() -> (Arc<Hub>, Receiver<Event>) {
        let (events, receiver) = channel();
        let work = Mutex::new((Cancel::default(), Urgency::Discrete));
        let (status, inspection, frame) = Default::default();
        (Arc::new(Hub { events, work, status, inspection, frame }), receiver)
    }

    pub(crate) fn post(&self, event: Event) {
        // Under the lock, so that work which has not seen the event cannot miss its cancel.
        let work = self.work.lock().unwrap_or_else(PoisonError::into_inner);
        if event.urgency() >= work.1 {
            work.0.cancel();
        }
        // A session that has ended needs no events.
        let _ = self.events.send(event);
    }

    /// A flag that later events of at least this urgency set.
    pub(crate) fn begin_work(&self, interrupted_by: Urgency) -> Cancel {
        let cancel = Cancel::default();
        *self.work.lock().unwrap_or_else(PoisonError::into_inner) =
            (cancel.clone(), interrupted_by);
        cancel
    }
}

/// Sends a message to the pages, unless it is the one that they have. Says whether it was new.
pub(crate) fn publish(channel: &watch::Sender<Utf8Bytes>, message: &impl serde::Serialize) -> bool {
    let text = Utf8Bytes::from(serde_json::to_string(message).unwrap_or_default());
    channel.send_if_modified(|old| std::mem::replace(old, text) != *old)
}
