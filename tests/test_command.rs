//! `glsl-lens test`

use crate::support::Folder;

const LIBRARY: &str = "vec4 tint() { return vec4(0, LEVEL, 0, 1); }\n";

fn script(probe: &str) -> String {
    format!(
        "[require]\nSIZE 4 2\n[fragment shader]\n#include \"../tint.glsl\"\n\
         void main() {{ gl_FragColor = tint(); }}\n[test]\ndraw rect -1 -1 2 2\n{probe}\n"
    )
}

fn folder() -> Folder {
    Folder::new(&[
        ("tint.glsl", LIBRARY),
        ("tests/good.shader_test", &script("probe all rgb 0 1 0")),
        ("tests/bad.shader_test", &script("probe rgb 3 1 1 0 0")),
        ("tests/notes.txt", "no script"),
    ])
}

#[test]
fn a_script_tests_a_file_that_it_includes() {
    let run = folder().run(&["test", "tests/good.shader_test", "-DLEVEL=1"]).expect_status(0);
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("1 passed, 0 failed\n", ""));
}

#[test]
fn the_scripts_of_the_manual_pass() {
    let folder = Folder::new(&[]);
    let blocks = include_str!("../docs/shader-tests.md").split("```ini").skip(1);
    for (index, block) in blocks.enumerate() {
        folder.write(&format!("{index}.shader_test"), block.split("```").next().unwrap());
    }
    let run = folder.run(&["test", "."]).expect_status(0);
    assert!(run.stdout.lines().count() == 1 && run.stderr.is_empty(), "{run:?}");
}

#[test]
fn an_error_in_an_included_file_is_shown_there() {
    let run = folder().run(&["test", "tests/good.shader_test"]).expect_status(1);
    assert!(run.stdout.contains("tint.glsl:1:30"), "{run:?}");
}

#[test]
fn a_folder_gets_its_failures_their_pictures_and_a_summary() {
    let folder = folder();
    let run = folder.run(&["test", "tests", "-DLEVEL=1", "--pictures", "out"]).expect_status(1);
    for part in
        ["pixel (3, 1) is (0, 1, 0), not (1, 0, 0)", "bad.shader_test:8:1", "1 passed, 1 failed\n"]
    {
        assert!(run.stdout.contains(part), "{part}: {run:?}");
    }
    let picture =
        glsl_lens_scene::Picture::read("picture", &folder.path("out/tests-bad.png")).unwrap();
    assert_eq!((picture.width, picture.color(3, 1)), (4, [0.0, 1.0, 0.0, 1.0]));
    assert!(!folder.path("out/tests-good.png").exists());
}

#[test]
fn what_cannot_run_is_never_a_pass() {
    let folder = folder();
    folder.write("odd/odd.shader_test", script("paint it green"));
    folder.write("empty/notes.txt", "");
    let run = folder.run(&["test", "odd", "tests", "-DLEVEL=1"]).expect_status(2);
    assert!(run.stdout.contains("unknown command `paint it green`"), "{run:?}");
    assert!(run.stdout.ends_with("1 passed, 1 failed, 1 not run\n"), "{run:?}");
    assert!(
        folder.run(&["test", "empty"]).expect_status(2).stderr.contains("no .shader_test files")
    );
    assert!(
        folder
            .run(&["test", "gone.shader_test"])
            .expect_status(2)
            .stderr
            .contains("gone.shader_test")
    );
}

#[test]
fn an_upper_case_suffix_is_found_and_broken_settings_are_named() {
    let folder = folder();
    folder.write("loud/A.SHADER_TEST", script("probe all rgb 0 1 0"));
    folder.run(&["test", "loud", "-DLEVEL=1"]).expect_status(0);
    folder.write("glsl-lens.toml", "strict = maybe");
    let run = folder.run(&["test", "loud", "-DLEVEL=1"]).expect_status(2);
    assert!(run.stderr.contains("glsl-lens.toml"), "{run:?}");
}
