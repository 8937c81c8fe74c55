//! Turning a snippet into GLSL text that has the host file's byte offsets.

use std::ops::Range;

use super::Snippet;
use crate::scan::is_word_byte;

/// Stands for a hole inside a statement. Nothing declares it, so it fits any type.
const PLACEHOLDER: &[u8] = b"_h";

const VERSION: &[u8] = b"#version ";

impl Snippet {
    pub(crate) fn glsl(&self, text: &str) -> String {
        let start = self.body.start;
        let mut bytes = vec![b' '; start];
        bytes.extend_from_slice(&text.as_bytes()[self.body.clone()]);
        for (place, meaning) in &self.escapes {
            bytes[place.clone()].fill(b' ');
            bytes[place.end - 1] = *meaning;
        }
        for hole in self.holes.iter().filter(|hole| !hole.is_empty()) {
            fill_hole(&mut bytes[start..], hole.start - start..hole.end - start);
        }
        // GLSL ES wants `#version` on the first line, and hosts trim their strings for it.
        let blank = bytes[start..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        bytes[start..start + blank].fill(b' ');
        String::from_utf8(bytes).unwrap_or_default()
    }
}

fn fill_hole(bytes: &mut [u8], hole: Range<usize>) {
    // In `vec${n}` and `${n}.0` the hole is a part of a token.
    let is_part = |&&byte: &&u8| is_word_byte(byte) || byte == b'.';
    let start = hole.start - bytes[..hole.start].iter().rev().take_while(is_part).count();
    let end = hole.end + bytes[hole.end..].iter().take_while(is_part).count();
    bytes[start..end].fill(b' ');

    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let is_blank = |byte: &&u8| matches!(byte, b' ' | b'\t');
    let before = bytes[..start].iter().rev().take(400).find(|it| !is_blank(it)).copied();
    let after = bytes[end..].iter().find(|it| !is_blank(it)).copied();
    let starts_statement = before.is_none_or(|it| is_break(&it) || b";{}".contains(&it));
    let ends_statement =
        after.is_none_or(|it| is_break(&it) || is_word_byte(it) || b"}$/;".contains(&it));
    if bytes[..start].ends_with(VERSION) {
        let directive = start - VERSION.len();
        let line_end = bytes[end..].iter().position(is_break).map_or(bytes.len(), |it| end + it);
        bytes[directive..line_end].fill(b' ');
    } else if !(starts_statement && ends_statement) && end - start >= PLACEHOLDER.len() {
        bytes[start..start + PLACEHOLDER.len()].copy_from_slice(PLACEHOLDER);
    }
}
