//! Paths as URIs, for the language server and for SARIF.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/');

/// For a relative path with forward slashes.
pub(crate) fn escape(path: &str) -> String {
    utf8_percent_encode(path, ESCAPED).to_string()
}

/// The `file:` URI of an absolute path.
pub(crate) fn absolute(path: &str, windows: bool) -> String {
    if !windows {
        return format!("file://{}", escape(path));
    }
    let path = path.replace(r"\\?\UNC\", r"\\").replace(r"\\?\", "").replace('\\', "/");
    match path.split_once(':') {
        Some((drive, rest)) => format!("file:///{drive}:{}", escape(rest)),
        None => format!("file:{}", escape(&path)),
    }
}
