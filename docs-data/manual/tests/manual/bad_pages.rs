use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::{FIXTURES, fixture, fixtures, gzipped, index_of, page_of};

#[track_caller]
fn assert_warns(content: impl AsRef<[u8]>, cause: &str) {
    let index = index_of(content);
    assert!(index.all_pages().is_empty());
    let [warning] = index.warnings() else { panic!("{:?}", index.warnings()) };
    assert!(warning.to_string().contains("page: ") && warning.cause.contains(cause), "{warning}");
}

#[test]
fn each_unreadable_page_gets_one_warning_with_its_cause() {
    assert_warns(" \n", "empty");
    assert_warns("Shopping list\n\neggs", "name - summary");
    assert_warns("f - a title alone", "neither a declaration nor a description");
    assert_warns(b"\x89PNG\r\n", "PNG");
    assert_warns(fixture("ticks.xml"), "no <refentry>");
    assert_warns(&fixture("ripple.xml")[..900], "cut short");
    assert_warns(&gzipped(fixture("ripple.3G").as_bytes())[..99], "gzip");
    assert_warns(".so man3/gone.3G", "redirects to `man3/gone.3G`");
}

#[test]
fn size_and_depth_are_bounded() {
    let huge = vec![b'a'; 3 << 20];
    assert_warns(&huge, "larger than 2 MB");
    assert_warns(gzipped(&huge), "larger than 2 MB");
    assert_warns("<div>".repeat(50_000), "nested");
    assert_warns(format!("<p a='{}'>", "x".repeat(400_000)), "tag or comment");
}

#[test]
fn entities_and_includes_are_bounded() {
    let doubling: String = (0..12)
        .map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n + 1).repeat(9)))
        .collect();
    assert_warns(format!("<!DOCTYPE r [{doubling}<!ENTITY e12 ''>]><r>&e0;</r>"), "entities");
    assert_warns("<!DOCTYPE r [<!ENTITY me '&me;'>]><r>&me;</r>", "entities");
    assert_warns("<refentry><xi:include href='page'/></refentry>", "cycle");
    assert_warns("<xi:include href='ticks.xml'/>".repeat(1000), "includes");
}

#[test]
fn a_page_cannot_show_files_from_outside_its_folder() {
    let outside = fixtures().join("ticks.xml");
    let page = page_of(fixture("ripple.xml").replace("ticks.xml", outside.to_str().unwrap()));
    assert_eq!(page.since(), None);
}

#[cfg(unix)]
#[test]
fn pipes_and_loops_of_links_do_not_hang() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe.xml");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    std::os::unix::fs::symlink(folder.path(), folder.path().join("again")).unwrap();
    let index = glsl_lens_manual::PageIndex::build(&[folder.path().to_owned()]);
    let [warning] = index.warnings() else { panic!("{:?}", index.warnings()) };
    assert!(warning.path == pipe && warning.cause.contains("pipe"));
}

const SPLINTERS: [&str; 24] = [
    "",
    "<",
    ">",
    "</",
    "&",
    ";",
    "\"",
    "\\",
    "\\(",
    "\\[",
    "\\s",
    "\n",
    "\n.",
    "\t",
    "é",
    "✔",
    "│",
    "$",
    "{$",
    "T{",
    "\n.TS\n",
    "\n.ie t \\{",
    " - ",
    "\u{1b}",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_page_gives_one_page_or_one_warning(
        name in select(&FIXTURES[..]),
        wounds in prop::collection::vec((any::<Index>(), 0..40usize, select(&SPLINTERS[..])), 1..12),
    ) {
        let mut text: Vec<char> = fixture(name).chars().collect();
        for (at, length, splinter) in wounds {
            let start = at.index(text.len() + 1);
            text.splice(start..text.len().min(start + length), splinter.chars());
        }
        let index = index_of(text.into_iter().collect::<String>());
        prop_assert_eq!(index.all_pages().len() + index.warnings().len(), 1);
        for page in index.all_pages() {
            prop_assert!(!page.text(40).contains(|it: char| it.is_control() && it != '\n'));
        }
    }
}
