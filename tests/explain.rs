use glsl_lens_base::Code;

use crate::support::Folder;

const INTRODUCTION: &str = "# Diagnostics

Each finding has one of these codes. `glsl-lens explain CODE` prints its section. To change a code's
severity, or to silence one line, see [configuration](configuration.md).

<!-- Generated from server/glsl-lens/src/commands/explain/codes.md: UPDATE_DOCS=1 cargo test explain -->
";

fn explain(code: Code) -> String {
    Folder::new(&[]).run(&["explain", code.name()]).expect_status(0).stdout
}

/// The files under `label`, and those under "With", which both examples share.
fn example<'a>(text: &'a str, label: &str) -> Vec<(&'a str, &'a str)> {
    let pieces: Vec<&str> = text.split("```").collect();
    let files = pieces.chunks_exact(2).filter_map(|pair| {
        let (own_label, name) = pair[0].trim_end().lines().last()?.split_once(' ')?;
        let file = (name.trim_matches(['`', ':']), pair[1].split_once('\n')?.1);
        (own_label == label || own_label == "With").then_some(file)
    });
    files.collect()
}

fn output(files: &[(&str, &str)], code: Code) -> (i32, String) {
    let mut args = match files[0].0.ends_with(".shader_test") {
        true => vec!["test"],
        false => vec!["check", "--format", "short"],
    };
    args.extend(code.name().starts_with("link-").then_some("--link"));
    args.extend(files.iter().map(|file| file.0).filter(|name| !name.ends_with(".toml")));
    let run = Folder::new(files).run(&args);
    (run.status, run.stdout + &run.stderr)
}

#[test]
fn each_bad_example_gets_its_code_and_each_good_one_is_clean() {
    for &code in Code::ALL.iter().filter(|&&code| code != Code::Internal) {
        let text = explain(code);
        let (_, bad) = output(&example(&text, "Bad"), code);
        assert!(bad.contains(&format!("[{}]", code.name())), "{text}\n{bad}");
        let (status, good) = output(&example(&text, "Good"), code);
        assert!(status == 0 && !good.contains('['), "{text}\n{good}");
    }
}

#[test]
fn the_docs_page_is_what_explain_prints() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/diagnostics.md");
    let sections = Code::ALL.iter().map(|&code| explain(code));
    let page =
        std::iter::once(INTRODUCTION.to_owned()).chain(sections).collect::<Vec<_>>().join("\n");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page, "run UPDATE_DOCS=1 cargo test explain");
}

#[test]
fn the_codes_are_listed_and_an_unknown_one_is_refused() {
    let folder = Folder::new(&[]);
    assert_eq!(folder.run(&["explain"]).expect_status(0).stdout.lines().count(), Code::ALL.len());
    assert!(
        folder.run(&["explain", "E0308"]).expect_status(2).stderr.contains("no code \"E0308\"")
    );
}
