//! Mends what real clients send and the protocol's types reject.
//!
//! A notification that does not parse is dropped without a word, and a dropped edit would leave
//! the server's text wrong from then on.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::{Map, Value, json};
use tower_lsp_server::ls_types::Uri;

const NEVER_RAW_IN_URIS: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

pub(super) fn parse(body: &[u8]) -> Option<Value> {
    let parse_mended = |_| {
        // One `?` for each stray byte keeps columns as the client counts them.
        let text: String = body
            .utf8_chunks()
            .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| '?')))
            .collect();
        serde_json::from_str(&without_lone_surrogates(&text))
    };
    let mut message: Value = serde_json::from_slice(body).or_else(parse_mended).ok()?;
    let method = message["method"].as_str().unwrap_or_default().to_owned();
    if let Some(members) = message.as_object_mut() {
        let params = mend_params(&method, members.remove("params"));
        members.extend(params.map(|it| ("params".to_owned(), it)));
    }
    Some(message)
}

fn mend_params(method: &str, params: Option<Value>) -> Option<Value> {
    let mut params = match (method, params) {
        ("shutdown", _) => return None,
        ("initialized", _) => return Some(json!({})),
        ("workspace/didChangeConfiguration", params) => {
            return Some(json!({ "settings": params.unwrap_or_default()["settings"] }));
        }
        ("initialize", Some(Value::Object(params))) => return Some(initialize(params)),
        (_, params) => params?,
    };
    mend(&mut params);
    if method.starts_with("textDocument/did")
        && let Some(Value::Object(document)) = params.get_mut("textDocument")
    {
        let version = document.get("version").and_then(Value::as_i64).unwrap_or_default();
        document.insert("version".to_owned(), (version as i32).into());
        document.entry("languageId").or_insert("".into());
    }
    // Other servers' diagnostics come along here, and we read none.
    if let Some(diagnostics) = params.pointer_mut("/context/diagnostics") {
        *diagnostics = json!([]);
    }
    Some(params)
}

/// One value that the types do not know, such as a newer kind of markup, would fail the whole
/// request. So it keeps only what we read, and the capabilities pass as untyped `experimental`.
fn initialize(params: Map<String, Value>) -> Value {
    let params = Value::Object(params);
    let uri = |text: &Value| escaped_uri(text.as_str()?).parse::<Uri>().ok();
    let folders = params["workspaceFolders"].as_array().into_iter().flatten();
    let folders = folders.filter_map(|it| Some(json!({ "uri": uri(&it["uri"])?, "name": "" })));
    json!({
        "processId": params["processId"].as_u64().and_then(|it| u32::try_from(it).ok()),
        "rootPath": params["rootPath"].as_str(),
        "rootUri": uri(&params["rootUri"]),
        "workspaceFolders": folders.collect::<Value>(),
        "initializationOptions": params["initializationOptions"],
        "capabilities": { "experimental": params["capabilities"] },
    })
}

fn escaped_uri(uri: &str) -> String {
    let escaped = utf8_percent_encode(uri, NEVER_RAW_IN_URIS).to_string();
    let mut parts = escaped.split('%');
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |uri, part| {
        let is_escape = part.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
        uri + if is_escape { "%" } else { "%25" } + part
    })
}

/// An editor whose strings are UTF-16 can hold, and send, half of a pair.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut result = String::with_capacity(json.len());
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        result.push_str(&rest[..at]);
        rest = &rest[at..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => (12, false),
            (Some(0xd800..=0xdfff), _) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        result.push_str(if is_lone { "\u{fffd}" } else { &rest[..length] });
        rest = &rest[length..];
    }
    result + rest
}

fn mend(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(mend),
        Value::Object(members) => {
            for (key, member) in members {
                match (key.as_str(), &*member) {
                    ("uri", Value::String(uri)) => *member = escaped_uri(uri).into(),
                    ("rangeLength", _) => *member = Value::Null,
                    // The cast clamps. Clients say "the end" with the largest number they have.
                    ("line" | "character", Value::Number(number)) => {
                        *member = (number.as_f64().unwrap_or_default() as u32).into();
                    }
                    _ => mend(member),
                }
            }
        }
        _ => {}
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn broken_text_keeps_its_width() {
        let parsed = parse(b"[\"\\ud83d\\ude00 \\ud83d \\ude00 \\\\ud83d caf\xe9\"]");
        assert_eq!(parsed, Some(json!(["😀 \u{fffd} \u{fffd} \\ud83d caf?"])));
    }

    #[test]
    fn raw_uris_and_wild_numbers_become_legal() {
        let sent = json!({"params": [{"uri": "file:///é %20%", "line": -1, "character": 1e300}]});
        let mended = json!({"uri": "file:///%C3%A9%20%20%25", "line": 0, "character": u32::MAX});
        assert_eq!(parse(sent.to_string().as_bytes()).unwrap()["params"][0], mended);
    }
}
