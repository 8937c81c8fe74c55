//! URIs to paths, and back.
//!
//! Clients spell one file in many ways, so files are known by their decoded path.

use std::path::{Path, PathBuf};

use percent_encoding::percent_decode_str;
use tower_lsp_server::ls_types::Uri;

use crate::path_uri;

/// The file that a `file:` URI names.
pub(super) fn to_path(uri: &Uri) -> Option<PathBuf> {
    path_text(uri, cfg!(windows)).map(PathBuf::from)
}

/// A name for a document that is no file. It ends as the URI's path does, so that the suffix
/// still tells the stage.
pub(super) fn virtual_name(uri: &Uri) -> String {
    let path = uri.path().as_str();
    format!("{}{}", uri.as_str().replacen(path, "", 1), decode(path))
}

pub(super) fn from_path(path: &Path) -> Option<Uri> {
    path_uri::absolute(path.to_str().filter(|_| path.is_absolute())?, cfg!(windows)).parse().ok()
}

fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

fn path_text(uri: &Uri, windows: bool) -> Option<String> {
    if !uri.scheme().as_str().eq_ignore_ascii_case("file") {
        return None;
    }
    let path = decode(uri.path().as_str());
    let host = uri.authority().map(|it| it.host()).filter(|it| !["", "localhost"].contains(it));
    let path = match (host, path.as_bytes()) {
        (Some(host), _) => format!("//{}{path}", decode(host)),
        (None, [b'/', drive, b':', ..]) if windows => {
            format!("{}{}", drive.to_ascii_uppercase() as char, &path[2..])
        }
        (None, [b'/', ..]) => path,
        (None, _) => return None,
    };
    Some(if windows { path.replace('/', "\\") } else { path })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(uri: &str, windows: bool) -> Option<String> {
        path_text(&uri.parse().unwrap(), windows)
    }

    #[test]
    fn spellings_of_one_file_agree() {
        assert_eq!(path("file:///c%3A/a.frag", true).unwrap(), r"C:\a.frag");
        assert_eq!(path("file:///C:/a.frag", true).unwrap(), r"C:\a.frag");
        assert_eq!(path("file://localhost/caf%C3%A9%20x/a", false).unwrap(), "/café x/a");
        assert_eq!(path("file:/caf%c3%a9%20x/a", false).unwrap(), "/café x/a");
    }

    #[test]
    fn windows_paths_survive_the_round_trip() {
        for (path_text, uri) in
            [(r"C:\a b\c.frag", "file:///C:/a%20b/c.frag"), (r"\\host\s\a", "file://host/s/a")]
        {
            assert_eq!(path_uri::absolute(path_text, true), uri);
            assert_eq!(path(uri, true).unwrap(), path_text);
        }
        assert_eq!(path_uri::absolute(r"\\?\C:\a", true), "file:///C:/a");
    }

    #[test]
    fn other_schemes_name_no_file() {
        let name = |uri: &str| virtual_name(&uri.parse().unwrap());
        assert_eq!(path("untitled:/etc/a.frag", false), None);
        assert_eq!(name("untitled:Untitled-1"), "untitled:Untitled-1");
        assert_eq!(name("git:/src/a.frag?HEAD"), "git:?HEAD/src/a.frag");
    }
}
