//! Messages between standard streams and the service.
//!
//! The library's own transport ends at the first malformed message, drops what arrives while
//! `initialize` runs, and makes edits and cancellations wait for a free slot. This one does not.

mod frame;
mod mend;

use std::borrow::Cow;
use std::io::{self, Write};
use std::panic::AssertUnwindSafe;
use std::sync::mpsc as std_mpsc;
use std::thread;

use futures_util::{FutureExt, SinkExt, StreamExt};
use serde::Serialize;
use serde_json::Value;
use tokio::sync::mpsc;
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::{ClientSocket, ExitedError, LanguageServer, LspService};
use tower_service::Service;

enum Incoming {
    Request(Request),
    Response(Response),
    /// With the answer that it gets.
    Malformed(Response),
}

/// How the conversation ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    AfterShutdown,
    Abrupt,
}

/// Serves until `exit`, or until the client closes its end.
pub(super) async fn serve<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
) -> Ending {
    let mut incoming = spawn_reader();
    let output = Output::spawn();
    let (mut to_client, mut from_client) = socket.split();
    tokio::spawn({
        let output = output.clone();
        async move {
            while let Some(request) = to_client.next().await {
                output.send(&without_null_params(&request));
            }
        }
    });

    let mut ending = Ending::Abrupt;
    while let Some(message) = incoming.recv().await {
        let request = match message {
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => request,
            Incoming::Response(response) => {
                from_client.send(response).await.ok();
                continue;
            }
            Incoming::Malformed(response) => {
                output.send(&response);
                continue;
            }
        };
        let is_shutdown = request.method() == "shutdown";
        let runs_alone = is_shutdown || request.method() == "initialize";
        let id = request.id().cloned();
        let mut handler = Box::pin(answer(service.call(request), id, output.clone()));
        if runs_alone {
            if handler.await && is_shutdown {
                ending = Ending::AfterShutdown;
            }
        } else if handler.as_mut().now_or_never().is_none() {
            // That first poll queued the handler's work, so work keeps the order of the messages.
            tokio::spawn(handler);
        }
    }
    // Answers that are ready still go out.
    tokio::task::yield_now().await;
    output.finish();
    ending
}

/// Sends the response, if the message was a request, and tells whether it is a success.
async fn answer(
    handler: impl Future<Output = Result<Option<Response>, ExitedError>>,
    id: Option<Id>,
    output: Output,
) -> bool {
    let (response, otherwise) = match AssertUnwindSafe(handler).catch_unwind().await {
        // The library leaves an unknown request that starts with `$/` unanswered.
        Ok(result) => (result.ok().flatten(), Error::method_not_found()),
        Err(_) => (None, Error::internal_error()),
    };
    let response = response.or_else(|| Some(Response::from_error(id?, otherwise)));
    response.inspect(|it| output.send(it)).is_some_and(|it| it.is_ok())
}

/// The library gives a request that has no parameters `null` ones, which JSON-RPC forbids.
fn without_null_params(request: &Request) -> Cow<'_, Request> {
    match request.id().filter(|_| request.params().is_some_and(Value::is_null)) {
        Some(id) => Cow::Owned(Request::build(request.method().to_owned()).id(id.clone()).finish()),
        None => Cow::Borrowed(request),
    }
}

fn spawn_reader() -> mpsc::UnboundedReceiver<Incoming> {
    let (sender, receiver) = mpsc::unbounded_channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = frame::read(&mut input) {
            if sender.send(decode(&body)).is_err() {
                break;
            }
        }
    });
    receiver
}

fn decode(body: &[u8]) -> Incoming {
    let Some(message) = mend::parse(body) else {
        return Incoming::Malformed(Response::from_error(Id::Null, Error::parse_error()));
    };
    let mut id = Id::Null;
    let decoded = if message.get("method").is_some() {
        id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
        serde_json::from_value(message).map(Incoming::Request)
    } else {
        serde_json::from_value(message).map(Incoming::Response)
    };
    decoded.unwrap_or(Incoming::Malformed(Response::from_error(id, Error::invalid_request())))
}

/// Standard output, written by a thread of its own so that a slow client holds nothing up.
#[derive(Clone)]
struct Output(std_mpsc::Sender<Outgoing>);

enum Outgoing {
    Message(Vec<u8>),
    /// Dropped once all before it is written.
    Marker(std_mpsc::Sender<()>),
}

impl Output {
    fn spawn() -> Output {
        let (sender, receiver) = std_mpsc::channel();
        thread::spawn(move || {
            for outgoing in receiver {
                match outgoing {
                    Outgoing::Message(body) => {
                        let mut stdout = io::stdout().lock();
                        if frame::write(&mut stdout, &body).and_then(|()| stdout.flush()).is_err() {
                            // Nobody is listening any more.
                            std::process::exit(1);
                        }
                    }
                    Outgoing::Marker(marker) => drop(marker),
                }
            }
        });
        Output(sender)
    }

    fn send(&self, message: &impl Serialize) {
        if let Ok(body) = serde_json::to_vec(message) {
            self.0.send(Outgoing::Message(body)).ok();
        }
    }

    /// Waits for what was sent to be written, but not for a client that has stopped reading.
    fn finish(self) {
        let (marker, written) = std_mpsc::channel();
        self.0.send(Outgoing::Marker(marker)).ok();
        written.recv_timeout(std::time::Duration::from_secs(1)).ok();
    }
}
