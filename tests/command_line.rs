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

#[cfg(unix)]
#[test]
fn bash_completes_options_and_their_values() {
    let folder = Folder::new(&[]);
    folder.write("completions", folder.run(&["completions", "bash"]).expect_status(0).stdout);
    let press_tab = r#"source ./completions
        COMP_WORDS=("$0" "$@") COMP_CWORD=$#
        $(complete -p glsl-lens | grep -o '_glsl[a-z_]*') "$0" "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"
        echo "${COMPREPLY[@]}""#;
    for (line, expected) in [
        ("glsl-lens ch", "check"),
        ("glsl-lens check --den", "--deny-warnings"),
        ("glsl-lens check --format s", "short sarif"),
        ("glsl-lens render a.frag --stage tes", "tesc tese"),
        ("glsl-lens preview --host sh", "shadertoy"),
    ] {
        let mut bash = std::process::Command::new("bash");
        bash.args(["-c", press_tab]).args(line.split(' ')).current_dir(folder.root());
        assert_eq!(String::from_utf8_lossy(&bash.output().unwrap().stdout).trim(), expected);
    }
}

#[cfg(windows)]
#[test]
fn wildcards_work_and_folders_have_plain_names() {
    let folder = Folder::new(&[("sub/a.frag", "#include \"gone.glsl\"\nvoid main() {}\n")]);
    let run = folder.run(&["check", r"sub\*.frag"]).expect_status(1);
    assert!(run.stdout.contains("looked in: sub") && !run.stdout.contains(r"\\?\"), "{run:?}");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Folder::new(&[]).command(&["man"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
