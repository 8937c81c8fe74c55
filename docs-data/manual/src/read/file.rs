//! Reads a file's text, and never more of it than a page could need.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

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
    let text =
        glsl_lens_base::decode(&bytes).map_err(|it| ReadError::NotText(it.to_string()))?.text;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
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
