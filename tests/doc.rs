use crate::support::{Folder, Run};

const RIPPLE: &str = ".SH NAME\nripple \\- a ring-shaped wave\n.SH DESCRIPTION\nStones make it.\n";
const POSITION: &str = "gl_Position - my own notes\n\nDescription\n\nMind w.\n\nVersion Support\n\n\
                        Name 1.10 1.20\ngl_Position - ✔\n";

/// With `MANPATH` inside the folder, so that the machine's own pages play no part.
fn doc(folder: &Folder, args: &[&str]) -> Run {
    let mut command = folder.command(&[&["doc"], args].concat());
    let output = command.env("MANPATH", folder.path("man")).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

#[test]
fn prints_our_entry_in_each_format() {
    let folder = Folder::new(&[]);
    let text = doc(&folder, &["mix"]).expect_status(0).stdout;
    assert!(
        text.starts_with("mix — blends") && text.contains("1.10 to 4.60") && !text.contains('`')
    );
    assert!(
        doc(&folder, &["mix", "--format", "markdown"]).stdout.contains("```glsl\ngenFType mix(")
    );
    let json = doc(&folder, &["gl_FragCoord", "--format", "json"]).json();
    assert_eq!(json["declarations"][0], "in vec4 gl_FragCoord;");
    assert_eq!(json["pages"], serde_json::json!([]));
}

#[test]
fn shows_every_meaning_of_a_name_and_finds_directives() {
    let folder = Folder::new(&[]);
    assert_eq!(doc(&folder, &["shared"]).stdout.matches("shared — ").count(), 2);
    assert!(doc(&folder, &["gl_FragCoord.xy"]).stdout.starts_with("gl_FragCoord — "));
    assert!(doc(&folder, &["mix(a, b, t)"]).stdout.starts_with("mix — "));
    assert!(doc(&folder, &["version"]).stdout.starts_with("#version — "));
}

#[test]
fn outside_pages_follow_our_entry_with_their_source() {
    let folder = Folder::new(&[
        ("notes/p.txt", POSITION),
        ("man/man3/gl_Position.3G", &RIPPLE.replace("ripple", "gl_Position")),
    ]);
    let pages = doc(&folder, &["gl_Position", "--pages", "notes/p.txt", "--format", "json"]).json()
        ["pages"]
        .take();
    assert_eq!((&pages[0]["source"], &pages[0]["since"]), (&"notes/p.txt".into(), &120.into()));
    assert_eq!(
        (&pages[1]["summary"], pages[1]["since"].is_null()),
        (&"a ring-shaped wave".into(), true)
    );
    let text = doc(&folder, &["gl_Position", "--pages", "notes"]).stdout;
    assert!(text.find("clip space").unwrap() < text.find("From notes").unwrap());
}

#[test]
fn manpath_gives_only_the_glsl_pages_of_section_3g() {
    let folder = Folder::new(&[
        ("man/man3/ripple.3G", RIPPLE),
        ("man/man3/puts.3", ""),
        ("man/man3/glClear.3G", ""),
    ]);
    let run = doc(&folder, &["ripple", "--format", "json"]).expect_status(0);
    assert_eq!(
        (run.json()["description"].as_str(), run.stderr.as_str()),
        (Some("Stones make it."), "")
    );
}

#[test]
fn a_damaged_page_is_a_warning_and_a_missing_path_an_error() {
    let folder = Folder::new(&[("pages/bad.xml", ""), ("pages/ripple.3G", RIPPLE)]);
    let run = doc(&folder, &["ripple", "--pages", "pages"]).expect_status(0);
    assert!(
        run.stderr.starts_with("warning: pages") && run.stderr.ends_with("bad.xml: it is empty\n")
    );
    assert!(
        doc(&folder, &["mix", "--pages", "gone"])
            .expect_status(2)
            .stderr
            .starts_with("error: gone: ")
    );
}

#[test]
fn an_unknown_name_gets_suggestions() {
    let folder = Folder::new(&[]);
    let run = doc(&folder, &["gl_Postion"]).expect_status(2);
    assert_eq!(
        run.stderr,
        "error: there is no page for `gl_Postion`; did you mean `gl_Position`?\n"
    );
    assert!(doc(&folder, &["lerp"]).expect_status(2).stderr.contains("did you mean `mix`?"));
    assert_eq!(
        doc(&folder, &["--search", "smothstep"]).expect_status(0).stderr,
        "no page mentions `smothstep`; did you mean `smoothstep`?\n"
    );
}

#[test]
fn search_lists_the_best_pages_first() {
    let folder = Folder::new(&[("ripple.3G", RIPPLE)]);
    assert!(
        doc(&folder, &["--search", "cross", "product"])
            .expect_status(0)
            .stdout
            .starts_with("- cross — ")
    );
    let hits =
        doc(&folder, &["--search", "stone", "--pages", "ripple.3G", "--format", "json"]).json();
    assert_eq!((&hits[0]["name"], &hits[0]["source"]), (&"ripple".into(), &"ripple.3G".into()));
    assert_eq!(
        doc(&folder, &["--search", "zzyzx", "--format", "json"]).expect_status(0).stdout,
        "[]\n"
    );
}

#[test]
fn the_configuration_names_folders_of_pages() {
    let folder =
        Folder::new(&[("notes/ripple.3G", RIPPLE), ("glsl-lens.toml", "man-pages = ['notes']")]);
    assert!(doc(&folder, &["ripple"]).expect_status(0).stdout.contains("Stones make it."));
    folder.write("glsl-lens.toml", "man-pages = 3");
    assert!(doc(&folder, &["mix"]).expect_status(0).stderr.contains("glsl-lens.toml: "));
}
