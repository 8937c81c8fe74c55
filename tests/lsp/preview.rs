//! Starting the preview. What needs its page is tested in browser/.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};

use super::client::{Client, rich_capabilities};

const TOY: &str = "float half_of(float x) { return x / 2.0; }\n\
                   void mainImage(out vec4 color, vec2 pixel) {\n    color = vec4(half_of(1.0));\n}\n";

fn execute(client: &mut Client, command: &Value) -> Value {
    let params = json!({ "command": command["command"], "arguments": command["arguments"] });
    client.request("workspace/executeCommand", params)
}

#[test]
fn entry_points_offer_the_preview() {
    let compute = "#version 430\nlayout(local_size_x = 1) in;\nvoid main() {}";
    let mut client = Client::new(&[("a.glsl", TOY), ("b.comp", compute), ("c.glsl", "float f();")]);
    let mut lenses = |name: &str| {
        client.open(name);
        let params = client.document(name);
        client.request("textDocument/codeLens", params)
    };
    assert_eq!([lenses("b.comp"), lenses("c.glsl")], [json!([]), json!([])]);
    let lens = lenses("a.glsl")[0].clone();
    assert_eq!(lens["range"]["start"], json!({ "line": 1, "character": 5 }));
    assert_eq!(lens["command"]["arguments"][0]["uri"], client.uri("a.glsl"));

    for (line, count) in [(0, 0), (1, 1), (2, 0)] {
        let at = json!({ "line": line, "character": 0 });
        let mut params = client.document("a.glsl");
        params["range"] = json!({ "start": at, "end": at });
        params["context"] = json!({ "diagnostics": [] });
        let actions = client.request("textDocument/codeAction", params);
        let previews =
            actions.as_array().unwrap().iter().filter(|it| it["command"] == "glsl-lens.preview");
        assert_eq!(previews.count(), count, "line {line}");
    }
}

#[test]
fn the_command_serves_one_page_for_a_document_and_asks_the_editor_to_open_it() {
    let mut capabilities = rich_capabilities();
    capabilities["window"]["showDocument"] = json!({ "support": true });
    let mut client = Client::with(&[("a.glsl", TOY)], json!({ "capabilities": capabilities }));
    client.open("a.glsl");
    let uri = client.uri("a.glsl");
    let command =
        |arguments: Value| json!({ "command": "glsl-lens.preview", "arguments": arguments });

    let url = execute(&mut client, &command(json!([{ "uri": uri, "open": false }])))["url"].clone();
    assert!(TcpStream::connect(url.as_str().unwrap().split('/').nth(2).unwrap()).is_ok());
    assert!(client.seen("window/showDocument").is_empty());

    execute(&mut client, &command(json!([{ "uri": uri }])));
    client.wait_until(|client| !client.seen("window/showDocument").is_empty());
    assert_eq!(*client.seen("window/showDocument")[0], json!({ "uri": url, "external": true }));

    for arguments in [json!([]), json!([7]), json!([{ "uri": client.uri("absent.frag") }])] {
        assert!(client.call("workspace/executeCommand", command(arguments))["error"].is_object());
    }
}

/// The address of the preview that each of a document's lenses starts.
fn lens_urls(client: &mut Client, name: &str) -> Vec<String> {
    let lenses = client.request("textDocument/codeLens", client.document(name));
    let start = |lens: &Value| {
        let mut command = lens["command"].clone();
        command["arguments"][0]["open"] = false.into();
        execute(client, &command)["url"].as_str().unwrap().to_owned()
    };
    lenses.as_array().unwrap().iter().map(start).collect()
}

#[test]
fn each_embedded_shader_has_a_page_of_its_own() {
    let mut client = Client::new(&[]);
    client.open_text("a.js", &format!("let a = glsl`{TOY}`, b = glsl`{TOY}`;"));
    let urls = lens_urls(&mut client, "a.js");
    assert!(urls.len() == 2 && urls[0] != urls[1], "{urls:?}");
    client.replace("a.js", "let", "\n\nconst");
    assert_eq!(lens_urls(&mut client, "a.js"), urls);
}

/// Connects as the page does, and hangs up in the middle of what the preview sends.
fn visit_and_vanish(url: &str) {
    let (address, token) = url.trim_start_matches("http://").split_once('/').unwrap();
    let mut socket = TcpStream::connect(address).unwrap();
    let handshake = format!(
        "GET /{token}socket HTTP/1.1\r\nHost: {address}\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\
         Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n"
    );
    socket.write_all(handshake.as_bytes()).unwrap();
    let mut start = [0; 4096];
    socket.read_exact(&mut start).unwrap();
    assert!(start.starts_with(b"HTTP/1.1 101"));
}

#[test]
fn the_server_outlives_a_closed_page_and_a_closed_document() {
    let mut client = Client::new(&[]);
    client.open_text("a.glsl", TOY);
    let url = lens_urls(&mut client, "a.glsl").remove(0);
    visit_and_vanish(&url);
    client.close("a.glsl");
    client.open_text("a.glsl", &TOY.replace("2.0", "4.0"));
    visit_and_vanish(&url);
    assert!(client.hover("a.glsl", "vec4(ha|lf_of").contains("float half_of"));
}
