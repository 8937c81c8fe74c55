//! The web server. It has the page's own files and one WebSocket, all under a random token.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::Router;
use axum::extract::ws::rejection::WebSocketUpgradeRejection;
use axum::extract::ws::{Message, WebSocket, WebSocketUpgrade};
use axum::http::{HeaderName, Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Redirect, Response};
use axum::serve::ListenerExt;
use tokio::sync::oneshot;

use crate::hub::{Event, Hub};
use crate::protocol::{Command, MAX_COMMAND_BYTES, MAX_UPLOAD_BYTES, Upload};

macro_rules! page_files {
    ($($media_type:literal: $($name:literal)*;)*) => {
        &[$($(($name, $media_type, include_str!(concat!("../page/", $name))),)*)*]
    };
}

const FILES: &[(&str, &str, &str)] = page_files! {
    "text/html; charset=utf-8": "index.html";
    "image/svg+xml": "logo.svg";
    "text/css; charset=utf-8": "base.css" "panel.css" "stage.css";
    "text/javascript; charset=utf-8": "connection.js" "dom.js" "gestures.js" "inspector.js" "main.js"
        "notices.js" "settings.js" "steps.js" "tabs.js" "transport.js" "uniforms.js" "values.js"
        "viewport.js";
};

/// There is no `frame-ancestors`, because editors frame the page from origins of their own. Only
/// who has the token can frame it.
const HEADERS: [(HeaderName, &str); 4] = [
    (
        header::CONTENT_SECURITY_POLICY,
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
         connect-src 'self'; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'",
    ),
    (header::REFERRER_POLICY, "no-referrer"),
    (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
    (header::CACHE_CONTROL, "no-store"),
];

pub(crate) struct Server {
    url: String,
    /// Dropping it ends the server's thread, and with it every connection.
    _running: oneshot::Sender<()>,
}

impl Server {
    pub(crate) fn start(port: u16, hub: Arc<Hub>) -> io::Result<Server> {
        let mut random = [0; 16];
        getrandom::fill(&mut random).map_err(|error| io::Error::other(error.to_string()))?;
        let token = format!("{:032x}", u128::from_le_bytes(random));

        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        listener.set_nonblocking(true)?;
        let url = format!("http://{}/{token}/", listener.local_addr()?);
        let router = Router::new().fallback(async move |method: Method, uri: Uri, upgrade| {
            (HEADERS, respond(&token, &method, uri.path(), upgrade, hub))
        });
        let (running, stopped) = oneshot::channel();
        let serve = async move {
            let listener = tokio::net::TcpListener::from_std(listener)?;
            // Small messages must not wait for the acknowledgement of a frame.
            let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
            tokio::select! {
                result = axum::serve(listener, router) => result,
                _ = stopped => Ok(()),
            }
        };
        std::thread::Builder::new().name("preview server".to_owned()).spawn(|| {
            tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(serve)
        })?;
        Ok(Server { url, _running: running })
    }

    pub(crate) fn url(&self) -> &str {
        &self.url
    }
}

fn respond(
    token: &str,
    method: &Method,
    path: &str,
    upgrade: Result<WebSocketUpgrade, WebSocketUpgradeRejection>,
    hub: Arc<Hub>,
) -> Response {
    let mut segments = path.splitn(3, '/').skip(1);
    if !is_same_secret(segments.next().unwrap_or_default(), token) {
        return StatusCode::FORBIDDEN.into_response();
    }
    if method != Method::GET && method != Method::HEAD {
        return StatusCode::METHOD_NOT_ALLOWED.into_response();
    }
    let name = match segments.next() {
        None => return Redirect::temporary(&format!("{token}/")).into_response(),
        Some("socket") => {
            let accept = |upgrade: WebSocketUpgrade| {
                let upgrade =
                    upgrade.max_message_size(MAX_UPLOAD_BYTES).max_frame_size(MAX_UPLOAD_BYTES);
                upgrade.on_upgrade(async move |socket| {
                    hub.post(Event::Joined);
                    converse(socket, &hub).await;
                    hub.post(Event::Left);
                })
            };
            return upgrade.map(accept).into_response();
        }
        Some("") => "index.html",
        Some(name) => name,
    };
    match FILES.iter().find(|file| file.0 == name) {
        Some(&(_, media_type, text)) => {
            ([(header::CONTENT_TYPE, media_type)], text).into_response()
        }
        None => StatusCode::NOT_FOUND.into_response(),
    }
}

/// Takes the same time wherever the first difference is.
fn is_same_secret(given: &str, secret: &str) -> bool {
    let differences = given.bytes().zip(secret.bytes()).fold(0, |bits, (a, b)| bits | a ^ b);
    given.len() == secret.len() && std::hint::black_box(differences) == 0
}

/// Talks with one page until it leaves or breaks the protocol.
async fn converse(mut socket: WebSocket, hub: &Hub) -> Option<()> {
    let (mut status, mut inspection) = (hub.status.subscribe(), hub.inspection.subscribe());
    let mut frame = hub.frame.subscribe();
    status.mark_changed();
    inspection.mark_changed();
    frame.mark_changed();
    // One frame is on its way at most, so a slow page gets the newest and skips the others.
    let mut is_ready = true;
    loop {
        let message = tokio::select! {
            biased;
            received = socket.recv() => {
                match received?.ok()? {
                    Message::Text(text) if text.len() > MAX_COMMAND_BYTES => return None,
                    Message::Text(text) => match serde_json::from_str(&text) {
                        Ok(Command::Ack) => is_ready = true,
                        Ok(command) => hub.post(Event::Command(command)),
                        Err(_) => {}
                    },
                    Message::Binary(bytes) => {
                        let (upload, start) = Upload::decode(&bytes)?;
                        hub.post(Event::Upload(upload, bytes.slice(start..)));
                    }
                    Message::Close(_) | Message::Ping(_) | Message::Pong(_) => {}
                }
                continue;
            }
            _ = status.changed() => Message::Text(status.borrow_and_update().clone()),
            _ = inspection.changed() => Message::Text(inspection.borrow_and_update().clone()),
            _ = frame.changed(), if is_ready => Message::Binary(frame.borrow_and_update().clone()),
        };
        match &message {
            Message::Text(text) if text.is_empty() => continue,
            Message::Binary(bytes) if bytes.is_empty() => continue,
            Message::Binary(_) => {
                is_ready = false;
                hub.post(Event::Taken);
            }
            _ => {}
        }
        socket.send(message).await.ok()?;
    }
}
