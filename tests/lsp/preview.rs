//! Starting the preview. What needs its page is tested in browser/.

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
    assert_eq!(lens["command"]["arguments"], json!([client.uri("a.glsl")]));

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

    let url = execute(&mut client, &command(json!([uri, { "open": false }])))["url"].clone();
    assert!(TcpStream::connect(url.as_str().unwrap().split('/').nth(2).unwrap()).is_ok());
    assert_eq!(execute(&mut client, &command(json!([{ "uri": uri, "open": false }])))["url"], url);
    assert!(client.seen("window/showDocument").is_empty());

    execute(&mut client, &command(json!([uri])));
    client.wait_until(|client| !client.seen("window/showDocument").is_empty());
    assert_eq!(*client.seen("window/showDocument")[0], json!({ "uri": url, "external": true }));

    for arguments in [json!([]), json!([7]), json!([client.uri("absent.frag")])] {
        assert!(client.call("workspace/executeCommand", command(arguments))["error"].is_object());
    }
}
