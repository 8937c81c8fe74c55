//! The `Content-Length` framing of messages.

use std::io::{self, BufRead, Read, Write};

/// A longer message is skipped, and answered as malformed.
const MAX_BODY: u64 = 256 << 20;
const MAX_HEADER: u64 = 64 << 10;
const LENGTH_HEADER: &str = "content-length:";

/// The next body, or `None` at the end of the input. Anything that is no frame is skipped.
pub(super) fn read(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length: Option<u64> = None;
    let mut line = Vec::new();
    let length = loop {
        line.clear();
        input.take(MAX_HEADER).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let header = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The rest of a body whose length was wrong may stand before the header.
        match (header.rsplit_once(LENGTH_HEADER), length) {
            (Some((_, number)), _) => length = number.trim().parse().ok(),
            (None, Some(length)) if header.trim().is_empty() => break length,
            (None, _) => {}
        }
    };
    let mut body = Vec::new();
    let mut frame = input.take(length);
    let count = match length {
        0..=MAX_BODY => io::copy(&mut frame, &mut body),
        _ => io::copy(&mut frame, &mut io::sink()),
    };
    (count.ok()? == length).then_some(body)
}

pub(super) fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    let header = format!("Content-Length: {}\r\n\r\n", body.len());
    output.write_all(&[header.as_bytes(), body].concat())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bodies(mut input: &[u8]) -> Vec<String> {
        std::iter::from_fn(|| read(&mut input)).map(|it| String::from_utf8(it).unwrap()).collect()
    }

    #[test]
    fn other_headers_and_any_case_are_accepted() {
        assert_eq!(bodies(b"content-length: 2\r\nContent-Type: x\r\nA: b\r\n\r\n{}"), ["{}"]);
    }

    #[test]
    fn reading_goes_on_after_a_broken_frame() {
        let input = b"noise\r\n\r\nContent-Length: x\r\n\r\n{}Content-Length: 1\r\n\r\n[0]\
                      Content-Length: 2\r\n\r\n{}Content-Length: 9\r\n\r\ncut";
        assert_eq!(bodies(input), ["[", "{}"]);
    }
}
