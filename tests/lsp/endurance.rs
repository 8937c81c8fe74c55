//! A long session of random edits.

use serde_json::json;

use super::client::{Client, position};
use super::protocol::SHADER;

/// A small seeded generator, so that a failure can be repeated.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn offset(&mut self, text: &str, from: usize, reach: usize) -> usize {
        let offset = text.floor_char_boundary(from + self.below(reach + 1));
        offset - usize::from(text[..offset].ends_with('\r'))
    }
}

fn resident_kilobytes(client: &Client) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{}/status", client.process.id())).ok()?;
    status.split_once("VmRSS:")?.1.split_whitespace().next()?.parse().ok()
}

#[test]
fn ten_thousand_random_edits_leave_the_text_equal_and_memory_flat() {
    const PIECES: [&str; 16] = [
        "vec3 v",
        " = ",
        "gain",
        ".",
        "(",
        ")",
        "{",
        "}",
        ";\n",
        "\r\n",
        "é😀",
        "/*",
        "*/",
        "\n#if 0\n",
        "\n#endif\n",
        "mix(1.0, ",
    ];
    const REQUESTS: [&str; 6] = [
        "hover",
        "completion",
        "signatureHelp",
        "definition",
        "documentHighlight",
        "semanticTokens/full",
    ];
    let mut client = Client::new(&[]);
    let (mut text, mut random, mut early_memory) = (SHADER.to_owned(), Random(1), None);
    client.open_text("a.frag", &text);
    for round in 0..10_000 {
        let start = random.offset(&text, 0, text.len());
        let end = random.offset(&text, start, if text.len() > 400 { 30 } else { 3 }).max(start);
        let piece = PIECES[random.below(PIECES.len())];
        let range = json!({ "start": position(&text, start), "end": position(&text, end) });
        client.change("a.frag", json!([{ "range": range, "text": piece }]));
        text.replace_range(start..end, piece);
        if round % 5 == 0 {
            let mut params = client.document("a.frag");
            params["position"] = position(&text, start + piece.len());
            client.request(
                &format!("textDocument/{}", REQUESTS[random.below(REQUESTS.len())]),
                params,
            );
        }
        if round == 2000 {
            early_memory = resident_kilobytes(&client);
        }
    }
    let findings = client.seen("textDocument/publishDiagnostics");
    assert!(findings.iter().all(|it| !it.to_string().contains("\"internal\"")));
    if let Some((early, late)) = early_memory.zip(resident_kilobytes(&client)) {
        assert!(late < early + 8 * 1024, "{early} kB grew to {late} kB");
    }

    // No request returns the text, but hover quotes a macro's definition, comments and all.
    let insert = |offset: usize, new: &str| {
        let at = position(&text, offset);
        json!({ "range": { "start": at, "end": at }, "text": new })
    };
    let stars: Vec<usize> = text.rmatch_indices('*').map(|it| it.0 + 1).collect();
    let mut changes = vec![insert(text.len(), " */ 1")];
    changes.extend(stars.iter().map(|&after_star| insert(after_star, "_")));
    changes.push(insert(0, "#define WHOLE /* "));
    client.change("a.frag", changes.into());
    let mut params = client.document("a.frag");
    params["position"] = json!({ "line": 0, "character": 9 });
    let hover = client.request("textDocument/hover", params);
    let expected = format!("#define WHOLE /* {} */ 1\n", text.replace('*', "*_"));
    assert!(
        hover["contents"]["value"].as_str().unwrap().contains(&expected),
        "{hover}\n{expected}"
    );
}
