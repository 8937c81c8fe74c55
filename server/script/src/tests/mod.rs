//! The scripts in `scripts/` must pass. Those here must fail in the right way.

use glsl_lens_base::{FileId, LineIndex, with_deep_stack};
use glsl_lens_syntax::NoIncludes;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

const GREEN: &str = "[require]
GLSL >= 1.30
SIZE 4 4
[vertex shader passthrough]
[fragment shader]
uniform vec2 unused;
void main() { gl_FragColor = vec4(0, 1, 0, 1); }
[test]
";

fn run_text(text: &str) -> Report {
    let file = SourceFile::new(FileId(0), "script", text);
    with_deep_stack(|| run(&file, &Options::default(), &mut NoIncludes))
}

/// As `line: text under the span: message`.
fn findings(text: &str, report: &Report) -> Vec<String> {
    let lines = LineIndex::new(text);
    let show = |it: &Diagnostic| {
        format!(
            "{}: {}: {}",
            lines.line_column(text, it.span.start).line,
            &text[it.span.range()],
            it.message
        )
    };
    report.diagnostics.iter().map(show).collect()
}

#[track_caller]
fn check(text: &str, verdict: Verdict, expected: &[&str]) {
    let report = run_text(text);
    assert_eq!(findings(text, &report), expected);
    assert_eq!(report.verdict, verdict);
}

fn scripts() -> Vec<(String, String)> {
    let folder =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/tests/scripts")).unwrap();
    let paths = folder.map(|entry| entry.unwrap().path());
    let mut scripts: Vec<_> = paths
        .map(|path| (path.display().to_string(), std::fs::read_to_string(path).unwrap()))
        .collect();
    scripts.sort();
    scripts
}

#[test]
fn our_scripts_pass() {
    let failures = scripts().into_iter().flat_map(|(name, text)| {
        findings(&text, &run_text(&text)).into_iter().map(move |it| format!("{name}:{it}"))
    });
    assert_eq!(failures.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_failed_probe_shows_its_pixel_and_both_colours() {
    let text = format!(
        "{GREEN}draw rect 0 -1 1 2\nprobe all rgb 0 0 0\nprobe rgba 3 3 0 0.98 0 1\nprobe depth 0 0 0.5"
    );
    let expected = [
        "10: probe all rgb 0 0 0: pixel (2, 0) is (0, 1, 0), not (0, 0, 0)",
        "11: probe rgba 3 3 0 0.98 0 1: pixel (3, 3) is (0, 1, 0, 1), not (0, 0.98, 0, 1)",
        "12: probe depth 0 0 0.5: the depth at (0, 0) is 1, not 0.5",
    ];
    check(&text, Verdict::Failed, &expected);
    let report = run_text(&text);
    assert_eq!(report.diagnostics[0].help, ["wrong pixels: 8 of 16"]);
    assert_eq!(report.picture.unwrap().rgba8(0)[1..3], [[0; 4], [0, 255, 0, 255]]);
}

#[test]
fn a_tolerance_or_a_warning_lets_a_script_pass() {
    check(&format!("{GREEN}tolerance 0 0.3 0 0\nprobe all rgb 0 0.25 0"), Verdict::Passed, &[]);
    let warning = "9: probe warn all rgb 1 0 0: pixel (0, 0) is (0, 0, 0), not (1, 0, 0)";
    check(&format!("{GREEN}probe warn all rgb 1 0 0"), Verdict::Passed, &[warning]);
}

#[test]
fn a_short_uniform_is_a_warning() {
    let warning =
        "9: uniform vec2 unused 1: too few numbers for this type; the rest are taken as 0";
    check(&format!("{GREEN}uniform vec2 unused 1"), Verdict::Passed, &[warning]);
}

#[test]
fn nothing_runs_unless_every_line_is_understood() {
    let text = format!(
        "{GREEN}probe all rgb 1 1 1\npaint it 1\nuniform vec2 unused 1 x\nlink maybe\n[vertex program]"
    );
    let expected = [
        "10: paint it 1: unknown command `paint it`",
        "11: x: expected a number",
        "12: maybe: expected one of `success`, `error`",
        "13: [vertex program]: unknown section `[vertex program]`",
    ];
    check(&text, Verdict::NotUnderstood, &expected);
    check(
        "",
        Verdict::NotUnderstood,
        &["1: : this is no shader test: it has no shader and no `[test]` section"],
    );
}

#[test]
fn a_command_that_cannot_be_carried_out_ends_the_script() {
    let cases = [
        ("uniform float missing 1", "the program has no uniform `missing`"),
        ("uniform float unused 1", "`unused` takes `vec2`, not `float`"),
        ("probe rgb 4 0 0 0 0", "this area is empty, or not inside the 4x4 target"),
        ("probe ssbo int 2 0 == 0", "no command has made storage buffer 2"),
        ("ssbo 0 4000000000", "a script's textures and buffers may take at most 1 GiB"),
        ("texture rgbw 0 (99999, 99999)", "a script's textures and buffers may take at most 1 GiB"),
        ("fb tex 2d 3", "unit 3 has no texture"),
        ("compute 1 1 1", "the program has no compute shader"),
        ("draw arrays GL_POINTS 0 4000000000", "too many vertices for one call"),
    ];
    for (command, message) in cases {
        check(
            &format!("{GREEN}{command}\nprobe all rgb 1 1 1"),
            Verdict::Failed,
            &[&format!("9: {command}: {message}")],
        );
    }
}

#[test]
fn a_buffer_probe_compares_what_it_finds_with_the_value() {
    let text = format!(
        "{GREEN}ssbo 1 8\nssbo 1 subdata int 4 -2\nprobe ssbo int 1 4 < 0\nprobe ssbo int 1 4 >= 0"
    );
    check(
        &text,
        Verdict::Failed,
        &["12: probe ssbo int 1 4 >= 0: the value at byte 4 is -2, which is not >= 0"],
    );
}

#[test]
fn a_shader_error_is_placed_in_the_script_and_is_no_link_error() {
    let text = GREEN.replace("vec4(0, 1, 0, 1)", "grean") + "link error";
    let report = run_text(&text);
    assert_eq!(report.verdict, Verdict::Failed);
    assert!(findings(&text, &report)[0].starts_with("7: grean: "));
}

#[test]
fn a_link_error_passes_only_when_it_is_expected() {
    check(
        &format!("{GREEN}link error"),
        Verdict::Failed,
        &["9: link error: the shaders link without errors"],
    );
    let overlap = "[fragment shader]\n#version 330\nlayout(location = 0) out vec4 a[2];\nlayout(location = 1) out vec4 b;";
    check(&format!("{overlap}\nvoid main() {{}}\n[test]\nlink error"), Verdict::Passed, &[]);
    let alone = "[require]\nGLSL ES >= 1.00\n[vertex shader passthrough]\n[test]\n";
    check(&format!("{alone}link error"), Verdict::Passed, &[]);
    check(
        alone,
        Verdict::Failed,
        &["3: [vertex shader passthrough]: this vertex shader needs a fragment shader"],
    );
}

#[test]
fn old_versions_need_their_outputs_written() {
    let script = |body: &str| {
        format!(
            "[vertex shader]\nvarying float v;\nvoid main() {{ {body} }}\n[fragment shader]\nvarying float v;\nvoid main() {{ gl_FragColor = vec4(v); }}"
        )
    };
    let message = "in this version of GLSL, the vertex shader must write";
    check(
        &script("v = 1.0;"),
        Verdict::Failed,
        &[&format!("1: [vertex shader]: {message} `gl_Position`")],
    );
    check(&script("gl_Position = gl_Vertex;"), Verdict::Failed, &[&format!("5: v: {message} `v`")]);
    check(&script("gl_Position = gl_Vertex; v = 1.0;"), Verdict::Passed, &[]);
}

#[test]
fn framebuffer_fetch_is_refused() {
    let text = "[fragment shader]\n#version 130\n#extension GL_EXT_shader_framebuffer_fetch : require\ninout vec4 c;\nvoid main() { c += 0.5; }";
    check(text, Verdict::Failed, &["5: c: framebuffer fetch can be checked, but not run"]);
}

#[test]
fn any_line_ending_is_read() {
    let text = GREEN.replace("(0, 1,", "(0, __LINE__ == 2,")
        + "draw rect -1 -1 2 2\nprobe all rgb 0 1 0\n";
    for ending in ["\n", "\r\n", "\r"] {
        let text = text.replace(">= 1.30", ">= 3.30").replace('\n', ending);
        check(&text, Verdict::Passed, &[]);
    }
}

#[test]
fn a_script_past_a_limit_is_refused_in_few_words() {
    let cases = [
        ("[test]\n".repeat(1000), "at most 1000 sections"),
        ("[vertex shader]\n".repeat(32), "at most 32 shaders"),
        (format!("[shader include paths]\n{}", "/a\n".repeat(33)), "at most 32 include paths"),
        ("clear\n".repeat(100_001), "have at most 100000 commands"),
        (
            format!(
                "newlist GL_COMPILE\n{}endlist\n{}",
                "clear\n".repeat(400),
                "calllist\n".repeat(400)
            ),
            "run at most 100000 commands",
        ),
        ("fb ms GL_RGBA8 4096 4096 4".to_owned(), "a picture of 4096x4096"),
        ("[require]\nSIZE 9000 9000".to_owned(), "a picture of 4096x4096"),
        (format!("[vertex shader]\n{}", "(".repeat(3_999_990)), "tokens together"),
        (format!("[vertex shader]\n{}\n[vertex shader]\nunread", "(".repeat(300)), "nested"),
        ("probe all rgb 1 1 1\n".repeat(500), "more than 100 probes failed"),
        ("probe warn all rgb 1 1 1\n".repeat(500) + "probe depth 0 0 0", "the depth at"),
        ("paint\n".repeat(500), "unknown command"),
    ];
    for (rest, words) in cases {
        let Report { verdict, diagnostics, .. } = run_text(&format!("{GREEN}{rest}"));
        let last = &diagnostics[diagnostics.len() - 1].message;
        assert!(last.contains(words), "{last}");
        assert!(verdict != Verdict::Passed && diagnostics.len() <= 101, "{words}");
    }
}

#[test]
fn no_word_in_place_of_another_makes_a_script_panic() {
    let words = vec!["", "0", "-1", "7", "4294967295", "nan", "1e39", "é", "0x", "#", "[test]"];
    let config = Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    };
    let scripts = prop::sample::select(scripts().into_iter().map(|it| it.1).collect::<Vec<_>>());
    proptest!(config, |(text in scripts, at: prop::sample::Index, word in prop::sample::select(words))| {
            let (shaders, commands) = text.split_once("[test]").unwrap();
            let mut parts: Vec<&str> = commands.split(' ').collect();
            *at.get_mut(&mut parts) = word;
            let text = format!("{shaders}[test]{}", parts.join(" "));
            let report = run_text(&text);
            prop_assert_eq!(report.verdict == Verdict::Passed, !report.diagnostics.iter().any(Diagnostic::is_error));
    findings(&text, &report);
        });
}
