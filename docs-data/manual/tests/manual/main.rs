//! The manual, through its public interface.

mod bad_pages;
mod entries;
mod formats;
mod search;

use std::path::{Path, PathBuf};

use glsl_lens_manual::{Page, PageIndex};

/// One made-up page, in every format.
const FIXTURES: [&str; 5] =
    ["ripple.xml", "ripple.xhtml", "ripple.3G", "ripple.man.txt", "ripple.web.txt"];

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/manual/fixtures")
}

fn fixture(name: &str) -> String {
    std::fs::read_to_string(fixtures().join(name)).unwrap().replace("\r\n", "\n")
}

/// Indexes `content` as a file named `page`, beside the files that the DocBook fixture includes.
fn index_of(content: impl AsRef<[u8]>) -> PageIndex {
    let folder = tempfile::tempdir().unwrap();
    for name in ["ticks.xml", "local.ent"] {
        std::fs::write(folder.path().join(name), fixture(name)).unwrap();
    }
    let path = folder.path().join("page");
    std::fs::write(&path, content).unwrap();
    PageIndex::build(&[path])
}

#[track_caller]
fn page_of(content: impl AsRef<[u8]>) -> Page {
    let index = index_of(content);
    assert_eq!(index.warnings(), []);
    index.all_pages()[0].clone()
}

fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
