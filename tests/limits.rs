//! Input past a limit gets a short refusal that names it. The crates' own tests have the rest.

use crate::support::{Folder, Run};

/// `@` counts from 0, and `~` from 1.
fn repeated(line: &str, count: usize) -> String {
    let numbered =
        |it: usize| line.replace('@', &it.to_string()).replace('~', &(it + 1).to_string());
    (0..count).map(|it| numbered(it) + "\n").collect()
}

fn folder_with(declarations: &str, statements: &str) -> Folder {
    let text =
        format!("#version 460\nuniform int k;\n{declarations}\nvoid main() {{ {statements} }}\n");
    let script = format!("[vertex shader passthrough]\n[fragment shader]\n{text}");
    Folder::new(&[("a.frag", &text), ("a.shader_test", &script)])
}

/// Each constant is twice as large as the one before it.
fn doubled_constants() -> String {
    let mut text = "const mat4 c0 = mat4(1.0);".to_owned();
    for level in 1..=21 {
        let (dimensions, half) = ("[2]".repeat(level), level - 1);
        text += &format!("\nconst mat4 c{level}{dimensions} = {{c{half}, c{half}}};");
    }
    text
}

const DRAWING: [&str; 3] =
    ["render a.frag -o a.png --size 4x4", "trace a.frag --pixel 0,0", "test a.shader_test"];

#[track_caller]
fn assert_refused(folder: &Folder, command: &str, status: i32, words: &str) {
    let arguments: Vec<&str> = command.split(' ').collect();
    let Run { stdout, stderr, .. } = folder.run(&arguments).expect_status(status);
    let output = stdout + &stderr;
    assert!(output.contains(words) && output.len() < 2000, "{command}: {output:.2000}");
}

#[test]
fn every_command_refuses_a_huge_file() {
    let huge = " ".repeat((16 << 20) + 1);
    let folder = Folder::new(&[("a.frag", &huge), ("a.shader_test", &huge)]);
    for command in DRAWING.into_iter().chain(["check a.frag", "fmt a.frag"]) {
        assert_refused(&folder, command, 2, "16 MiB");
    }
    assert_refused(&folder, "doc nothing --pages a.frag", 2, "2 MB");
}

#[cfg(unix)]
#[test]
fn no_command_waits_for_an_included_pipe() {
    let folder = folder_with("#include \"pipe.glsl\"", "");
    let made = std::process::Command::new("mkfifo").arg(folder.path("pipe.glsl")).status();
    assert!(made.unwrap().success());
    for command in DRAWING.into_iter().chain(["check a.frag"]) {
        assert_refused(&folder, command, 1, "a device or a pipe");
    }
}

#[test]
fn a_shader_too_large_to_check_is_refused() {
    let structs =
        |line: &str, count| format!("struct S0 {{ float a; }};\n{}", repeated(line, count));
    for (declarations, words) in [
        (format!("#define A0 ; ; ; ;\n{}A20", repeated("#define A~ A@ A@", 20)), "4000000 tokens"),
        (repeated("#include \"comment.glsl\"", 130), "128 MiB"),
        (format!("float a{};", "[1]".repeat(65)), "64 dimensions"),
        (structs("struct S~ { S@ a; };", 65), "nest 64 deep"),
        (structs("struct S~ { S@ a, b; };", 16), "65536 members"),
        (doubled_constants(), "16777216 scalars"),
    ] {
        let folder = folder_with(&declarations, "");
        folder.write("comment.glsl", format!("/*{}*/", " ".repeat(1 << 20)));
        assert_refused(&folder, "check a.frag", 1, words);
    }
}

#[test]
fn a_shader_too_large_to_run_is_refused() {
    let calls = format!("void f0() {{}}\n{}", repeated("void f~() { f@(); }", 10_000));
    for (declarations, statements, words) in [
        (calls.as_str(), "f10000();", "10000 nested calls"),
        ("float a[40000], b[40000];", "a[k] = b[k];", "65536 components"),
        ("uniform float a[300000];", "gl_FragDepth = a[k];", "262144 components"),
        ("buffer B { vec4 a[5000000]; };", "a[k].x = 1.0;", "bytes in one block"),
    ] {
        let folder = folder_with(declarations, statements);
        DRAWING.iter().for_each(|command| assert_refused(&folder, command, 1, words));
    }
}

#[test]
fn a_chain_of_too_many_passes_is_refused() {
    let folder = Folder::new(&[]);
    for pass in 0..20 {
        let body = "void mainImage(out vec4 c, vec2 p) { c = texture(iChannel0, p); }";
        folder.write(
            &format!("{pass}.glsl"),
            format!("#iChannel0 \"file://{}.glsl\"\n{body}", pass + 1),
        );
    }
    assert_refused(&folder, "render 0.glsl -o a.png", 2, "16 passes");
}
