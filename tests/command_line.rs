//! What all commands share.

use crate::support::Folder;

#[test]
fn version_is_printed() {
    let run = Folder::new(&[]).run(&["--version"]).expect_status(0);
    assert_eq!(run.stdout.trim(), concat!("glsl-lens ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_wrong_option_lists_the_choices() {
    let run = Folder::new(&[]).run(&["man", "--stage", "pixie"]).expect_status(2);
    assert!(run.stderr.contains("unknown stage `pixie`; expected one of vert, "), "{run:?}");
}

#[test]
fn completions_and_the_man_page_know_the_options() {
    let folder = Folder::new(&[]);
    for shell in ["bash", "zsh", "fish", "powershell"] {
        let run = folder.run(&["completions", shell]).expect_status(0);
        assert!(run.stdout.contains("default-version"), "{shell}");
    }
    assert!(folder.run(&["man"]).expect_status(0).stdout.contains(r"\-\-default\-version"));
    assert!(folder.run(&["man", "check"]).expect_status(0).stdout.contains(r"\-\-deny\-warnings"));
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Folder::new(&[]).command(&["man"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
