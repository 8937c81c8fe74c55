//! `glsl-lens check`

use serde_json::json;

use crate::support::Folder;

const GOOD: &str = "#version 330\nout vec4 color;\nvoid main() { color = vec4(1.0); }\n";
const BAD: &str =
    "#version 330\nout vec4 color;\nvoid main() {\n    /* é😀 */ color = gl_Position;\n}\n";
const WARNED: &str = "#version 330\nvoid main() {}\n";

#[test]
fn the_exit_status_tells_the_verdict() {
    let folder = Folder::new(&[("good.frag", GOOD), ("bad.frag", BAD), ("warned.vert", WARNED)]);
    assert_eq!(
        folder.run(&["check", "good.frag", "--format=json"]).expect_status(0).stdout,
        "[]\n"
    );
    folder.run(&["check", "bad.frag"]).expect_status(1);
    folder.run(&["check", "warned.vert"]).expect_status(0);
    folder.run(&["check", "warned.vert", "--deny-warnings"]).expect_status(1);
    folder.run(&["check", "good.frag", "--config", "gone.toml"]).expect_status(2);
}

#[test]
fn an_unreadable_file_is_named_and_the_rest_are_checked() {
    let folder = Folder::new(&[("bad.frag", BAD)]);
    folder.write("a.spv", b"\x03\x02\x23\x07\0\0\x01\0");
    let run =
        folder.run(&["check", "gone.frag", "a.spv", "bad.frag", "--format=short"]).expect_status(2);
    assert!(run.stdout.starts_with("bad.frag:4:22: error[builtin-stage]: "), "{run:?}");
    assert_eq!(
        run.stderr,
        "error: gone.frag: no such file\nerror: a.spv: this is a compiled SPIR-V module, not text\n"
    );
}

#[test]
fn json_counts_characters() {
    let run = Folder::new(&[])
        .run_with_stdin(&["check", "-", "--stage=frag", "--format=json"], BAD)
        .expect_status(1);
    let found = &run.json()[0];
    let fields = ["file", "line", "column", "endLine", "endColumn", "severity", "code"]
        .map(|key| &found[key]);
    assert_eq!(json!(fields), json!(["<stdin>", 4, 22, 4, 33, "error", "builtin-stage"]));
}

#[test]
fn standard_input_can_stand_for_a_file() {
    let folder = Folder::new(&[("src/a.frag", GOOD)]);
    let run = folder
        .run_with_stdin(&["check", "-", "--stdin-filename=src/a.frag", "--format=short"], BAD);
    assert!(run.expect_status(1).stdout.starts_with("src/a.frag:4:22: "));
}

#[test]
fn text_shows_the_line_however_it_ends() {
    for line_end in ["\n", "\r\n", "\r"] {
        let run =
            Folder::new(&[("a.frag", &BAD.replace('\n', line_end))]).run(&["check", "a.frag"]);
        assert!(
            run.stdout.contains("a.frag:4:22\n  |\n4 |     /* é😀 */ color = gl_Position;\n"),
            "{run:?}"
        );
        assert!(!run.stdout.contains('\u{1b}'));
    }
}

#[test]
fn a_folder_is_reported_in_order_and_a_shared_header_once() {
    let user = GOOD.replace("out", "#include \"../h.glsl\"\nout");
    let files =
        [("b/1.frag", &*user), ("b/2.frag", &*user), ("h.glsl", "int i = 1.5;\n"), ("a.frag", BAD)];
    let run = Folder::new(&files).run(&["check", ".", "--format=json"]).expect_status(1);
    let found = run.json();
    let files: Vec<_> = found.as_array().unwrap().iter().map(|it| &it["file"]).collect();
    assert_eq!(files, ["a.frag", "h.glsl"]);
    assert_eq!(found[1]["related"][0]["line"], 2);
}

#[test]
fn link_makes_one_program() {
    let vertex = "#version 330\nvec4 place();\nvoid main() { gl_Position = place(); }\n";
    let folder = Folder::new(&[
        ("a.vert", vertex),
        ("b.vert", "#version 330\nvec4 place() { return vec4(1); }\n"),
        ("a.frag", GOOD),
    ]);
    folder.run(&["check", "--link", "a.vert", "b.vert", "a.frag"]).expect_status(0);
    let run =
        folder.run(&["check", "--link", "a.vert", "a.frag", "--format=json"]).expect_status(1);
    assert_eq!(run.json()[0]["code"], "link-function");
}

#[cfg(unix)]
#[test]
fn each_format_escapes_names_and_messages() {
    let folder =
        Folder::new(&[("a b,c:%\n.frag", "#version 330\n#error 50% {0} [a](b)\nvoid main() {}\n")]);
    let output = |format: &str| folder.run(&["check", ".", "--format", format]).expect_status(1);
    let github = output("github").stdout;
    assert!(
        github.starts_with("::error file=a b%2Cc%3A%25%0A.frag,line=2,endLine=2,col="),
        "{github}"
    );
    assert!(github.contains("50%25 ") && github.lines().count() == 1, "{github}");
    assert!(output("short").stdout.starts_with("a b,c:%\\n.frag:2:"));

    let sarif = output("sarif").json();
    let result = &sarif["runs"][0]["results"][0];
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a%20b%2Cc%3A%25%0A.frag"
    );
    assert!(result["message"]["text"].as_str().unwrap().contains(r"{{0}} \[a\](b)"), "{result}");
    let rules = sarif["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    assert!(rules.iter().any(|rule| rule["id"] == result["ruleId"]));
}

#[test]
fn sarif_links_related_places_and_admits_unread_files() {
    let folder = Folder::new(&[("a.frag", "#version 330\nint a;\nint a;\nvoid main() {}\n")]);
    let sarif =
        folder.run(&["check", "a.frag", "gone.frag", "--format=sarif"]).expect_status(2).json();
    let (run, result) = (&sarif["runs"][0], &sarif["runs"][0]["results"][0]);
    assert!(result["message"]["text"].as_str().unwrap().ends_with("](1)"), "{result}");
    assert_eq!(result["relatedLocations"][0]["id"], 1);
    let base = result["locations"][0]["physicalLocation"]["artifactLocation"]["uriBaseId"].as_str();
    let root = run["originalUriBaseIds"][base.unwrap()]["uri"].as_str().unwrap();
    assert!(root.starts_with("file:///") && root.ends_with('/'), "{root}");
    let invocation = &run["invocations"][0];
    assert_eq!(invocation["executionSuccessful"], false);
    assert_eq!(
        invocation["toolExecutionNotifications"][0]["message"]["text"],
        "gone.frag: no such file"
    );
}

#[test]
fn on_github_paths_start_at_the_repository() {
    let folder = Folder::new(&[(".git/HEAD", ""), ("game/a.frag", BAD)]);
    for (format, expected) in [("github", "file=game/a.frag,"), ("sarif", "\"game/a.frag\"")] {
        let mut command = folder.command(&["check", "a.frag", "--format", format]);
        let output =
            command.current_dir(folder.path("game")).env("GITHUB_ACTIONS", "true").output();
        let stdout = String::from_utf8(output.unwrap().stdout).unwrap();
        assert!(stdout.contains(expected), "{stdout}");
    }
}

#[test]
fn findings_beyond_githubs_ten_annotations_say_where_they_are() {
    let slips: String = (0..10).map(|index| format!("int a{index} = true;\n")).collect();
    let folder = Folder::new(&[("a.frag", &format!("#version 330\n{slips}"))]);
    let run = folder.run(&["check", "a.frag", "gone.frag", "--format=github"]).expect_status(2);
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert_eq!(lines[0], "::error title=glsl-lens::gone.frag: no such file");
    assert!(!lines[9].contains("::a.frag:") && lines[10].contains("::a.frag:11:"), "{run:?}");
}

#[test]
fn fix_mends_the_file_in_its_own_encoding() {
    let utf16 =
        |text: &str| -> Vec<u8> { text.encode_utf16().flat_map(u16::to_le_bytes).collect() };
    let fixed = "\u{feff}#version 300 es\r\n// é\r\nvoid main() {\r\n    float w = 1.0;\r\n    gl_Position = vec4(w);\r\n}\r\n";
    let folder = Folder::new(&[]);
    folder.write("a.vert", utf16(&fixed.replace("1.0", "1").replace("(w);", "(w)")));
    let run = folder.run(&["check", "--fix", "a.vert"]).expect_status(0);
    assert_eq!(run.stderr, "a.vert: applied 2 fixes\n");
    assert_eq!(std::fs::read(folder.path("a.vert")).unwrap(), utf16(fixed));
}

#[test]
fn fix_leaves_files_alone_that_were_not_named() {
    let header = "float one() { return 1.0 }\n";
    let folder = Folder::new(&[
        ("a.frag", &GOOD.replace("out", "#include \"h.glsl\"\nout")),
        ("h.glsl", header),
    ]);
    folder.run(&["check", "--fix", "a.frag"]).expect_status(1);
    assert_eq!(folder.read("h.glsl"), header);
}
