use glsl_lens_base::{Edit, Span};

use super::Fixture;
use crate::{color_text, colors, inactive_regions, parameter_hints, semantic_tokens};

#[test]
fn names_get_their_sort() {
    let fixture = Fixture::new(
        "#define M k\nuniform int k; struct S { int m; };\nfloat f(S s) { return sin(float(s.m + M)); }",
    );
    let tokens = semantic_tokens(&fixture.analysis).into_iter().map(|it| {
        let marks = [(it.is_declaration, "+"), (it.is_readonly, "="), (it.is_builtin, "*")];
        let marks: String = marks.iter().filter(|it| it.0).map(|it| it.1).collect();
        format!("{}:{:?}{marks}", fixture.text(it.span), it.kind)
    });
    assert_eq!(
        tokens.collect::<Vec<_>>().join(" "),
        "M:Macro+ k:Variable= k:Variable+= S:Struct+ m:Field+ f:Function+ S:Struct s:Parameter+ sin:Function* s:Parameter m:Field M:Macro"
    );
}

fn inactive(text: &str) -> Vec<String> {
    let fixture = Fixture::new(text);
    inactive_regions(&fixture.analysis).into_iter().map(|it| fixture.text(it)).collect()
}

#[test]
fn only_code_that_no_stage_reads_is_inactive() {
    assert_eq!(inactive("#if 0\nint a;\nint b;\n#else\nint c;\n#endif\n"), ["int a;\nint b;"]);
    let stages = "//- a.glsl\n#version 330\n#ifdef VERTEX\nvoid main() {}\n#if 0\nint never;\n#endif\n#else\nvoid main() {}\n#endif\n";
    assert_eq!(inactive(stages), ["int never;"]);
    let twice = "//- a.frag\n#include \"b.glsl\"\n#include \"b.glsl\"\nvoid main() {}\n//- b.glsl\n$0#ifndef B\n#define B\n#endif\n";
    assert_eq!(inactive(twice), [""; 0]);
}

#[test]
fn arguments_are_named_where_that_helps() {
    let fixture = Fixture::new(
        "#define ONE 1.0\nvoid f(float size, float gain) {}\nvoid g(int only) {}\nvoid main() { float myGain;
        f((1.0 + 2.0) * 3.0, myGain); g(1);
        f(ONE, clamp(ONE, 0.0, 1.0)); }",
    );
    let file = fixture.analysis.file;
    let hints = parameter_hints(&fixture.analysis, 0..u32::MAX).into_iter();
    let edits: Vec<Edit> = hints
        .map(|it| Edit { span: Span::new(file, it.offset, it.offset), text: it.name + ": " })
        .collect();
    assert_eq!(
        fixture.edited_lines(&edits),
        [
            "f(size: (1.0 + 2.0) * 3.0, myGain); g(1);",
            "f(size: ONE, gain: clamp(ONE, minVal: 0.0, maxVal: 1.0)); }"
        ]
    );
}

#[test]
fn colours_are_told_from_other_vectors() {
    let fixture = Fixture::new(
        "#define RED vec3(1, 0, 0)
        const vec3 skyDir = vec3(0, 1, 0), up = vec3(0, 1, 0);
        vec3 fogColor() { return vec3(0.5); }
        void main() {
        vec3 col = mix(vec3(0.1, 0.2, 0.3), vec3(2, 0, 0), dot(up, vec3(0.3, 0.6, 0.1)));
        vec3 column = vec3(0, 0, 1);
        vec4 fragColor = vec4(1.0, 0.5, 0.0, 0.25);
        }",
    );
    let found = colors(&fixture.analysis);
    let texts: Vec<String> = found.iter().map(|it| fixture.text(it.span)).collect();
    assert_eq!(
        texts,
        ["vec3(1, 0, 0)", "vec3(0.5)", "vec3(0.1, 0.2, 0.3)", "vec4(1.0, 0.5, 0.0, 0.25)"]
    );
    assert_eq!(found[3].rgba, [1.0, 0.5, 0.0, 0.25]);
    assert_eq!(color_text("vec3(0.5)", [1.0, 0.0, 1.0 / 3.0, 0.5]), "vec3(1.0, 0.0, 0.333)");
}
