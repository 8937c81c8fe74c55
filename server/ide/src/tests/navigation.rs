use super::Fixture;
use crate::{
    Access, declaration, definition, highlights, include_links, references, rename, type_definition,
};

#[track_caller]
fn check_definition(text: &str, line: &str) {
    let fixture = Fixture::new(text);
    assert_eq!(fixture.marked(definition(&fixture.cursor(), &fixture.workspace)), [line]);
}

#[track_caller]
fn check_rename(text: &str, lines: &[&str]) {
    let fixture = Fixture::new(text);
    assert_eq!(
        fixture.edited_lines(&fixture.ask(|it| rename(it, "NEW", fixture.reach())).unwrap()),
        lines
    );
}

#[track_caller]
fn check_refusal(text: &str, new_name: &str, reason: &str) {
    let fixture = Fixture::new(text);
    let error = fixture.ask(|it| rename(it, new_name, fixture.reach())).unwrap_err().to_string();
    assert!(error.contains(reason), "{error}");
}

#[test]
fn definitions_respect_scope_overloads_and_types() {
    check_definition("int a;\nvoid main() { int a; { a$0; } }", "void main() { int «a»; { a; } }");
    check_definition(
        "void f(int a) {}\nvoid f(bool a) {}\nvoid main() { f$0(true); }",
        "void «f»(bool a) {}",
    );
    check_definition(
        "struct A { int n; };\nstruct B { int n; } b;\nint c = b.n$0;",
        "struct B { int «n»; } b;",
    );
}

#[test]
fn the_shaders_declaration_wins_over_the_hosts() {
    check_definition(
        "//- a.frag\nuniform float u_time;\nvoid main() { u_time$0; }",
        "uniform float «u_time»;",
    );
}

#[test]
fn a_prototype_is_the_declaration_and_the_body_the_definition() {
    let fixture = Fixture::new("void f();\nvoid main() { f$0(); }\nvoid f() {}");
    assert_eq!(fixture.marked(declaration(&fixture.cursor())), ["void «f»();"]);
    assert_eq!(
        fixture.marked(definition(&fixture.cursor(), &fixture.workspace)),
        ["void «f»() {}"]
    );
    let fixture = Fixture::new("struct S { int a; };\nS many$0[2];");
    assert_eq!(fixture.marked(type_definition(&fixture.cursor())), ["struct «S» { int a; };"]);
}

#[test]
fn definitions_go_through_macros() {
    check_definition("#define ONE 1\nint a = O$0NE;", "#define «ONE» 1");
    check_definition("#define SQ(x) (x$0 * x)", "#define SQ(«x») (x * x)");
    check_definition("#define ID(x) x\nint a;\nint b = ID(a$0);", "int «a»;");
    check_definition("#define GET a$0\nint a;\nint b = GET;", "int «a»;");
    check_definition(
        "#define DECLARE int made;\nDECLARE\nint b = made$0;",
        "#define DECLARE int «made»;",
    );
}

#[test]
fn definitions_cross_files() {
    let header = "//- b.glsl\nvoid f() {}\n";
    check_definition(
        &format!("//- a.frag\n#include \"b.glsl\"\nvoid main() {{ f$0(); }}\n{header}"),
        "void «f»() {}",
    );
    check_definition(&format!("//- a.frag\n#include \"b.$0glsl\"\n{header}"), "«»void f() {}");
    check_definition(
        "//- a.vert\n#version 330\nout vec2 uv;\nvoid main() {}\n//- a.frag\n#version 330\nin vec2 u$0v;\nvoid main() {}",
        "out vec2 «uv»;",
    );
    let fixture =
        Fixture::new(&format!("//- a.frag\n#include \"b.glsl\"\n#include \"gone.glsl\"\n{header}"));
    assert_eq!(
        fixture.marked(include_links(&fixture.analysis).iter().map(|it| it.0)),
        ["#include \"«b.glsl»\""]
    );
}

#[test]
fn references_reach_every_includer() {
    let fixture = Fixture::new(
        "//- a.frag\n#include \"lib.glsl\"\nvoid main() { f$0(); }
//- lib.glsl\nvoid f() {}
//- other/b.frag\n#include \"../lib.glsl\"\nvoid main() { f(); f(); }
//- stranger.frag\nvoid f() {}\nvoid main() { f(); }",
    );
    let found = references(&fixture.cursor(), fixture.reach());
    assert_eq!(
        fixture.marked(found.iter().map(|it| it.span)),
        ["void main() { «f»(); }", "void «f»() {}", "void main() { «f»(); «f»(); }"]
    );
}

#[test]
fn highlights_tell_reads_from_writes() {
    let fixture =
        Fixture::new("#define TWICE(x) x + x\nvoid main() { int a$0; a = TWICE(a); { int a; } }");
    let accesses: Vec<Access> =
        highlights(&fixture.cursor(), &fixture.analysis).iter().map(|it| it.access).collect();
    assert_eq!(accesses, [Access::Declare, Access::Write, Access::Read]);
}

#[test]
fn rename_reaches_macros_and_skipped_branches() {
    check_rename(
        "int n$0;\n#define USED n\n#define UNUSED n\n#define OWN(n) n\nvoid main() {\nUSED;\n#if 0\nn + s.n;\n#endif\n}\nvoid f(int n) {\n#if 0\nn;\n#endif\n}",
        &["int NEW;", "#define USED NEW", "#define UNUSED NEW", "NEW + s.n;"],
    );
    check_rename(
        "#ifndef Q\n#define Q 1\n#else\n#define Q 2\n#endif\nint a = Q$0;\n#undef Q",
        &["#ifndef NEW", "#define NEW 1", "#define NEW 2", "int a = NEW;", "#undef NEW"],
    );
}

#[test]
fn rename_keeps_the_other_branches_working() {
    check_rename(
        "#ifdef A\nvoid f() {}\n#else\nvoid f() { }\n#endif\nvoid main() { f$0(); }",
        &["void NEW() {}", "void NEW() { }", "void main() { NEW(); }"],
    );
    let locals = "void main() {\n#ifdef A\nint x;\n#else\nuint x;\n#endif\nx++;\n}";
    for place in ["int x", "uint x", "\nx"] {
        let text = locals.replacen(place, &format!("{place}$0"), 1);
        check_rename(&text, &["int NEW;", "uint NEW;", "NEW++;"]);
    }
    check_rename(
        "int t$0;\n#ifdef A\nint g(int t) { return t; }\nint h() { return t; }\n#endif",
        &["int NEW;", "int h() { return NEW; }"],
    );
    check_rename(
        "struct S { int t$0; };\n#ifdef A\nint h(S s) { return s.t; }\n#endif",
        &["struct S { int NEW; };", "int h(S s) { return s.NEW; }"],
    );
    check_rename(
        "void main() {\n#ifdef A\nint x$0;\n#if B\nx++;\n#endif\n#endif\n}",
        &["int NEW;", "NEW++;"],
    );
    check_refusal("#ifdef A\nout float fog$0;\n#endif", "b", "only in code that `#if` leaves out");
    check_refusal("int a$0;\n#ifdef A\nint b, c = a;\n#endif", "b", "would clash");
}

#[test]
fn variables_that_share_a_macro_are_renamed_together() {
    check_rename(
        "#define BUMP i++\nvoid f() { int i$0; BUMP; }\nvoid g() { int i; BUMP; }\nvoid h() { int i; }",
        &["#define BUMP NEW++", "void f() { int NEW; BUMP; }", "void g() { int NEW; BUMP; }"],
    );
}

#[test]
fn rename_follows_the_program() {
    let program = "//- a.vert\n#version 330\nin vec3 tint;\nout vec2 uv;\nout Data { float fog; } o;\nuniform int k;\nvoid main() {}
//- a.frag\n#version 330\nin vec2 uv;\nin Data { float fog; } i;\nuniform int k;\nout vec3 tint;\nvoid main() {}";
    check_rename(&program.replacen("uv", "uv$0", 1), &["out vec2 NEW;", "in vec2 NEW;"]);
    check_rename(
        &program.replacen("fog", "fog$0", 1),
        &["out Data { float NEW; } o;", "in Data { float NEW; } i;"],
    );
    check_rename(&program.replacen("k;", "k$0;", 1), &["uniform int NEW;", "uniform int NEW;"]);
    check_rename(&program.replacen("tint", "tint$0", 1), &["in vec3 NEW;"]);
    check_rename(
        "//- a.glsl\n#version 330\n#ifdef VERTEX\nout vec2 uv$0;\n#elif defined FRAGMENT\nin vec2 uv;\n#endif\nvoid main() {}",
        &["out vec2 NEW;", "in vec2 NEW;"],
    );
}

#[test]
fn rename_refuses_what_is_not_the_users() {
    check_refusal("void main() { gl_Frag$0Coord; }", "a", "built in");
    check_refusal("float a = si$0n(1.0);", "b", "built in");
    check_refusal("void ma$0in() {}", "a", "entry point");
    check_refusal(
        "//- a.glsl\nvoid mainImage(out vec4 c, vec2 p) { c = vec4(iTi$0me); }",
        "a",
        "Shadertoy",
    );
    check_refusal("#define GLUE(a, b) a##b\nint xy$0;\nint z = GLUE(x, y);", "a", "`##`");
}

#[test]
fn rename_refuses_illegal_names() {
    for (name, reason) in [
        ("2a", "not a name"),
        ("a b", "not a name"),
        ("", "not a name"),
        ("float", "reserved"),
        ("gl_a", "reserved"),
        ("sin", "built-in function"),
    ] {
        check_refusal("int a$0;", name, reason);
    }
}

#[test]
fn rename_refuses_clashes() {
    for text in [
        "int a$0; int b;",
        "int a$0; void b() {}",
        "int a$0;\n#define b 1",
        "struct S { int a$0; int b; };",
        "void f(int b) { int a$0; }",
        "int a$0; void f() { int b; a; }",
        "int b; void f() { int a$0; b; }",
        "#define a$0 1\nint b;",
        "#define M(a$0) a + b",
    ] {
        check_refusal(text, "b", "would clash with the `b` at ");
    }
    check_refusal("void f() { float a$0; step(0.0, 1.0); }", "step", "would clash");
    check_rename(
        "int a$0; void f() { int NEW; }\nstruct S { int NEW; };",
        &["int NEW; void f() { int NEW; }"],
    );
}

#[test]
fn a_hosts_input_is_defined_where_the_shader_asks_for_it() {
    check_definition(
        "//- a.frag\n#iUniform float gain = 0.5\nvoid main() { gain$0; }",
        "#iUniform float «gain» = 0.5",
    );
    check_definition(
        "//- a.fs\n/*{\"INPUTS\": [{\"NAME\": \"gain\", \"TYPE\": \"float\"}]}*/\nvoid main() { gain$0; }",
        "/*{\"INPUTS\": [{\"NAME\": \"«gain»\", \"TYPE\": \"float\"}]}*/",
    );
}
