//! `glsl-lens fmt`

use crate::support::Folder;

const UNTIDY: &str = "void f(){\na=1;}";
const TIDY: &str = "void f() {\n    a = 1;\n}\n";

#[test]
fn check_lists_what_a_run_rewrites() {
    let folder = Folder::new(&[("a.frag", UNTIDY), ("b.vert", TIDY), ("c.js", UNTIDY)]);
    let listed = folder.run(&["fmt", "--check", "."]).expect_status(1).stdout;
    assert!(listed.contains("a.frag") && listed.lines().count() == 1, "{listed}");
    assert_eq!(folder.read("a.frag"), UNTIDY);
    folder.run(&["fmt", "."]).expect_status(0);
    assert_eq!([folder.read("a.frag"), folder.read("c.js")], [TIDY, UNTIDY]);
    folder.run(&["fmt", "--check", "."]).expect_status(0);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let folder = Folder::new(&[("tabs/.editorconfig", "[*]\nindent_style = tab\n")]);
    assert_eq!(folder.run_with_stdin(&["fmt", "-"], UNTIDY).expect_status(0).stdout, TIDY);
    let named = folder.run_with_stdin(&["fmt", "-", "--stdin-filename", "tabs/a.frag"], UNTIDY);
    assert_eq!(named.stdout, "void f() {\n\ta = 1;\n}\n");
    folder.run_with_stdin(&["fmt", "--check", "-"], UNTIDY).expect_status(1);
}

#[test]
fn the_settings_win_over_editorconfig() {
    let folder = Folder::new(&[
        (".editorconfig", "root = true\n[*.frag]\nindent_size = 2\ninsert_final_newline = false\n"),
        ("a.frag", UNTIDY),
        ("own/glsl-lens.toml", "[format]\nindent = 3\nbraces = \"next-line\"\n"),
        ("own/b.frag", UNTIDY),
    ]);
    folder.run(&["fmt", "."]).expect_status(0);
    assert_eq!(folder.read("a.frag"), "void f() {\n  a = 1;\n}");
    assert_eq!(folder.read("own/b.frag"), "void f()\n{\n   a = 1;\n}");
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let folder = Folder::new(&[]);
    folder.write("latin.frag", b"int  a; // caf\xe9\r\n");
    folder.write("wide.frag", utf16("\u{feff}int  a;\r"));
    folder.run(&["fmt", "."]).expect_status(0);
    assert_eq!(std::fs::read(folder.path("latin.frag")).unwrap(), b"int a; // caf\xe9\r\n");
    assert_eq!(std::fs::read(folder.path("wide.frag")).unwrap(), utf16("\u{feff}int a;\r"));
}

#[test]
fn what_cannot_be_formatted_is_named_and_left_alone() {
    let folder = Folder::new(&[
        ("a.js", UNTIDY),
        ("bad/glsl-lens.toml", "[format]\nindent = 0\n"),
        ("bad/b.frag", UNTIDY),
        ("c.frag", UNTIDY),
    ]);
    let run = folder.run(&["fmt", "a.js", "bad/b.frag", "gone.frag", "c.frag"]).expect_status(2);
    for words in ["a.js: this is not a GLSL file", "from 1 to 16", "gone.frag"] {
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
    assert_eq!(["a.js", "bad/b.frag", "c.frag"].map(|it| folder.read(it)), [UNTIDY, UNTIDY, TIDY]);
}
