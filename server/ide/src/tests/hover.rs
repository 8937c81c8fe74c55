use glsl_lens_manual::PageIndex;

use super::Fixture;

fn hover(text: &str) -> Option<String> {
    Fixture::new(text)
        .ask(|cursor| crate::hover(cursor, &PageIndex::default()))
        .map(|it| it.markdown)
}

/// The parts must come in this order.
#[track_caller]
fn check(text: &str, parts: &[&str]) {
    let markdown = hover(text).expect("no hover");
    let mut rest = markdown.as_str();
    for part in parts {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("no {part:?} in:\n{markdown}")).1;
    }
}

#[test]
fn a_built_in_leads_with_what_holds_here() {
    check(
        "//- a.vert\n#version 330\nvoid main() { gl_Pos$0ition = vec4(1); }",
        &[
            "out vec4 gl_Position",
            "In this vertex shader (GLSL 3.30) it is an **output**",
            "---",
            "| 1.10",
        ],
    );
    check(
        "//- a.frag\n#version 300 es\nvoid main() { gl_FragCoord$0; }",
        &["in highp vec4 gl_FragCoord", "(GLSL ES 3.00) it is a read-only **input**"],
    );
}

#[test]
fn a_control_shader_is_shown_the_arrays() {
    check(
        "//- a.tesc\n#version 400\nlayout(vertices = 3) out;\nvoid main() { gl_$0Position; }",
        &[
            "`gl_in[i].gl_Position` is an **input**",
            "`gl_out[gl_InvocationID].gl_Position` is an **output**",
        ],
    );
}

#[test]
fn a_missing_built_in_says_where_it_exists() {
    check("void main() { gl_$0Position; }", &["Not available in fragment shaders", "vertex"]);
    check(
        "//- a.frag\n#version 110\nvoid main() { round$0(1.0); }",
        &["Not available in GLSL 1.10", "GLSL 1.30"],
    );
}

#[test]
fn a_call_shows_its_own_overload_first() {
    check(
        "void main() { mi$0x(vec3(0), vec3(1), 0.5); }",
        &["```glsl\nvec3 mix(vec3 x, vec3 y, float a)\n```", "genFType mix("],
    );
    check("void main() { mi$0x(1.0); }", &["```glsl\ngenFType mix("]);
}

#[test]
fn layout_names_keywords_and_directives_have_pages() {
    check(
        "layout(origin_$0upper_left) in vec4 gl_FragCoord;",
        &["layout(origin_upper_left)", "`in` variables", "---"],
    );
    check("fl$0at in int id;", &["flat", "---"]);
    check("#def$0ine A 1", &["#define", "---"]);
    check(
        "//- a.frag\n#version 330\n#extension GL_ARB_$0gpu_shader5 : enable\n",
        &["adds or extends", "`bitCount`"],
    );
}

#[test]
fn the_version_says_what_was_assumed_and_why() {
    check("//- a.frag\n#vers$0ion 330\nvoid main() {}", &["**Stage:** fragment, because", ".frag"]);
}

#[test]
fn with_no_version_the_entry_point_says_so() {
    check("//- a.frag\nvoid ma$0in() {}", &["**Version:**"]);
    check("//- a.glsl\nvoid main$0Image(out vec4 c, vec2 p) {}", &["**Host:** Shadertoy"]);
}

#[test]
fn a_uniform_that_the_host_sets_is_explained_once() {
    let markdown = hover("//- a.frag\nuniform float u_ti$0me;\nvoid main() {}").unwrap();
    assert_eq!(markdown.matches("Seconds").count(), 1, "{markdown}");
}

#[test]
fn variables_show_their_qualifiers_and_values() {
    check(
        "layout(location = 2) flat in ivec2 a, c$0ell[2];",
        &["layout(location = 2) flat in ivec2 cell[2]"],
    );
    check("const float TAU = 2.0 * 3.25;\nvoid main() { T$0AU; }", &["const float TAU = 6.5"]);
    check("void f(int a, inout vec2 p) { p$0; }", &["```glsl\ninout vec2 p\n", "Parameter of `f`"]);
    check("void main() { vec4 v; v.z$0x; }", &["vec2 zx", "Components 2, 0 of a `vec4`"]);
}

#[test]
fn the_comment_above_or_beside_is_shown() {
    check(
        "// Far.\n\n// Near\n// lines.\nfloat f$0() { return 1.0; }",
        &["float f()", "---\n\nNear  \nlines"],
    );
    check("/**\n * Gain.\n */\nuniform float g$0ain;", &["---\n\nGain"]);
    check("uniform float a; // First.\nuniform float b$0; // Second.", &["---\n\nSecond"]);
    check("/* Guarded. */\n#ifndef F\n#define F\nvoid f$0() {}\n#endif", &["Guarded"]);
    let library =
        "/* Both. */\n#ifndef N\n#define N 2\n#endif\n#ifndef F\n#define F\nvoid f() {}\n";
    check(&format!("{library}void f$0(int a) {{}}\n#endif"), &["Both"]);
    assert!(!hover("// First.\nvoid f() {}\nvoid f$0(int a) {}").unwrap().contains("First"));
    check("// Early.\nvoid f();\nvoid f() {}\nvoid main() { f$0(); }", &["Early"]);
    check("struct S { int a; /* Count. */ int b; };\nint c = S(1, 2).a$0;", &["Count"]);
    check("// Uses `a * b`.\nint c$0;", &["Uses `a * b`."]);
    assert!(!hover("struct S$0 { int a; /* Count. */ };").unwrap().contains("Count"));
    assert!(!hover("void f(int a$0) { // Body.\n}").unwrap().contains("Body"));
    assert!(!hover("uniform float a; // First.\nuniform float b$0;").unwrap().contains("First"));
}

#[test]
fn the_users_text_stays_text() {
    let markdown = hover("// [click](command:x) <img src=x> ![a](b)\nfloat x$0;").unwrap();
    assert!(!markdown.contains("[click](") && !markdown.contains(" <img"), "{markdown}");
    check("#define A /* ``` */ 1\nint x = A$0;", &["````glsl\n#define A /* ``` */ 1\n````"]);
}

#[test]
fn a_macro_shows_its_expansion() {
    check("#if defined(SHA$0DOWS)\n#endif", &["`SHADOWS` is not defined"]);
    check(
        "#define SQ(x) ((x) * (x))\nconst int a = S$0Q(3);",
        &["#define SQ(x)", "((3) * (3))", "`9`"],
    );
    check("uniform float gain;\n#define LOUD (ga$0in * 2.0)\n", &["uniform float gain"]);
}

#[test]
fn block_members_show_their_place_in_the_buffer() {
    let block = "uniform B { float a; vec3 b; float c$0[2]; };";
    check(
        &format!("layout(std140) {block}"),
        &["`std140`: offset 32, size 32, alignment 16, stride 16"],
    );
    check(block, &["The driver chooses"]);
    check(
        "layout(std430) buffer B { float a; vec2 b; float c$0[]; };",
        &["`std430`: offset 16, alignment 4, stride 4"],
    );
    check(
        "layout(std140) uniform B { float a; vec2 b; } b$0lock;",
        &["vec2 b;  // offset 8", "} block", "size 16"],
    );
    check(
        "struct L { float a; vec3 b$0; };\nlayout(std140) uniform B { L l; };",
        &["offset 16, size 12"],
    );
}

#[test]
fn names_from_elsewhere_say_so() {
    check(
        "//- a.frag\n#include \"b.glsl\"\nvoid main() { f$0(); }\n//- b.glsl\nvoid f() {}",
        &["Declared in `b.glsl`"],
    );
    check(
        "//- a.glsl\nvoid mainImage(out vec4 c, vec2 p) { c = vec4(iTi$0me); }",
        &["float iTime", "---", "Provided by Shadertoy"],
    );
}

#[test]
fn skipped_branches_and_embedded_strings_have_hovers() {
    check("uniform int n;\nvoid main() {\n#if 0\n n$0;\n#endif\n}", &["uniform int n"]);
    check(
        "//- a.js\nlet é = /* glsl */`\nuniform vec2 size;\nvoid main() { si$0ze; }`;",
        &["uniform vec2 size"],
    );
}

#[test]
fn comments_numbers_and_blanks_have_none() {
    for text in ["// si$0n", "/* si$0n", "float a = 1$0.0;", "float a; $0 float b;"] {
        assert_eq!(hover(text), None, "{text}");
    }
}

#[test]
fn a_skipped_branch_is_read_as_if_it_were_taken() {
    let body = |text: &str| format!("void main() {{\n{text}\n}}");
    check(&body("#ifdef A\nvec3 q; q$0;\n#endif"), &["vec3 q"]);
    check(&body("#if 1\nint q;\n#elif B\n#else\nvec3 q; q.z$0x;\n#endif"), &["vec2 zx"]);
    check(&body("#if A\n#elif B /* é */\n#if 0\nsi$0n(vec2(1));\n#endif\n#endif"), &["vec2 sin("]);
    check(
        "#if defined(A)\nuniform ivec2 q;\n#endif\n#ifndef A\n#else\nint x = q$0.x;\n#endif",
        &["uniform ivec2 q"],
    );
    check(
        "//- a.frag\nstruct S { int n; };\n#include \"b.glsl\"\nvoid main() {}\n//- b.glsl\n#ifdef A\nint f(S s) { return s.n$0; }\n#endif",
        &["Member of `struct S`"],
    );
    check(
        "//- a.glsl\n#version 330\n#ifdef VERTEX\n#ifdef A\nint q = gl_Vertex$0ID;\n#endif\n#endif\n#ifdef FRAGMENT\n#endif\nvoid main() {}",
        &["In this vertex shader"],
    );
    check(
        "//- a.js\nlet a = /* glsl */`void main() {}`, b = /* glsl */`\n#ifdef A\nint q$0;\n#endif\nvoid main() {}`;",
        &["int q"],
    );
}

#[test]
fn the_version_table_leaves_out_other_shaders_extensions() {
    let call = "float a = ab$0s(1.0);";
    check(call, &["`genFType` | 1.10 to 4.60 | 1.00 to 3.20", "`genDType` | 4.00 to 4.60"]);
    assert!(!hover(call).unwrap().contains("GL_"));
    check(
        &format!("#extension GL_ARB_gpu_shader_int64 : enable\n{call}"),
        &["`genI64Type`", "GL_ARB_gpu_shader_int64"],
    );
    assert!(
        !hover("uniform sampler2D s; vec4 a = text$0ure(s, vec2(0));").unwrap().contains("GL_")
    );
    check("void main() { subgroupEl$0ect(); }", &["With an extension", "GL_KHR_shader_subgroup"]);
}
