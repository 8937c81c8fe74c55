//! Reads a file's text, and never more of it than a page could need.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};
use flate2::read::MultiGzDecoder;

use super::ReadError;

pub(super) const MAX_BYTES: usize = 2 << 20;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// The text has `\n` line ends.
pub(super) fn read_text(path: &Path) -> Result<String, ReadError> {
    // Asked first, because opening a pipe waits for a writer.
    if !path.metadata()?.is_file() {
        return Err(ReadError::NotAFile);
    }
    let mut bytes = read_bounded(File::open(path)?)?;
    if bytes.starts_with(&GZIP_MAGIC) && bytes.len() <= MAX_BYTES {
        bytes = read_bounded(MultiGzDecoder::new(bytes.as_slice())).map_err(ReadError::Gzip)?;
    }
    if bytes.len() > MAX_BYTES {
        return Err(ReadError::TooLarge);
    }
    Ok(decode(&bytes)?.replace("\r\n", "\n").replace('\r', "\n"))
}

/// A page is never written back, so it can be read more freely than a shader. Where the bytes are
/// not UTF-8, a declared encoding counts, and one stray byte does not spoil every tick and dash.
fn decode(bytes: &[u8]) -> Result<String, ReadError> {
    let guess = glsl_lens_base::decode(bytes).map_err(|it| ReadError::NotText(it.to_string()))?;
    let is_utf16 = bytes.iter().take(4).any(|&it| it == 0);
    if is_utf16 || str::from_utf8(bytes).is_ok() {
        return Ok(guess.text);
    }
    let lossy = String::from_utf8_lossy(bytes);
    let lost = lossy.matches(char::REPLACEMENT_CHARACTER).count();
    let kept = lossy.chars().filter(|it| !it.is_ascii()).count() - lost;
    Ok(match declared_encoding(&lossy).filter(|&it| it != UTF_8) {
        Some(encoding) => encoding.decode(bytes).0.into_owned(),
        None if kept > lost => lossy.into_owned(),
        None => guess.text,
    })
}

/// From `<?xml encoding="…"?>` or `<meta charset="…">`.
fn declared_encoding(text: &str) -> Option<&'static Encoding> {
    let head = &text[..text.floor_char_boundary(1024)];
    let (_, value) = head.split_once("encoding=").or_else(|| head.split_once("charset="))?;
    let label = value.split(['"', '\'', '>']).find(|it| !it.is_empty())?;
    // UTF-16 cannot be true of text that was legible without it.
    Some(Encoding::for_label(label.as_bytes())?.output_encoding())
}

fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The file that a page refers to, if it lies in the page's folder or below. A page must not
/// be able to show the user's other files.
pub(super) fn companion(folder: &Path, reference: &str) -> Option<PathBuf> {
    let stays_inside = |it: Component| matches!(it, Component::Normal(_) | Component::CurDir);
    Path::new(reference).components().all(stays_inside).then(|| folder.join(reference))
}
