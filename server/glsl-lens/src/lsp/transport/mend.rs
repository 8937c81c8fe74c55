//! Mends what real clients send and the protocol's types reject.
//!
//! A notification that does not parse is dropped without a word, and a dropped edit would leave
//! the server's text wrong from then on.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use serde_json::Value;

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
    if let Some(params) = message.get_mut("params") {
        mend(params);
    }
    Some(message)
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
                    ("uri" | "rootUri", Value::String(uri)) => {
                        *member = utf8_percent_encode(uri, NEVER_RAW_IN_URIS).to_string().into();
                    }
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
    use serde_json::json;

    use super::*;

    #[test]
    fn broken_text_keeps_its_width() {
        let parsed = parse(b"[\"\\ud83d\\ude00 \\ud83d \\ude00 \\\\ud83d caf\xe9\"]");
        assert_eq!(parsed, Some(json!(["😀 \u{fffd} \u{fffd} \\ud83d caf?"])));
    }

    #[test]
    fn raw_uris_and_wild_numbers_become_legal() {
        let sent = json!({"params": [{"uri": "file:///é %20", "line": -1, "character": 1e300}]});
        let mended = json!({"uri": "file:///%C3%A9%20%20", "line": 0, "character": u32::MAX});
        assert_eq!(parse(sent.to_string().as_bytes()).unwrap()["params"][0], mended);
    }
}
