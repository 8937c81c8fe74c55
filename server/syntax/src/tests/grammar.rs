use std::sync::Arc;

use glsl_lens_base::{FileId, SourceFile};

use super::outline::outline;
use super::{check, check_strict};
use crate::{NoIncludes, Options, ParseCache, parse};

#[track_caller]
fn check_tree(text: &str, expected: &str) {
    assert_eq!(outline(&check(text)), expected);
}

#[test]
fn names_are_types_by_their_neighbours() {
    check_tree(
        "struct S { T a, b[2]; } s; S[2] t; S f(S, in T[2] u);",
        "<struct S{<T> a, b[2];}> s; <S[2]> t; <S> f(<S>, in <T[2]> u);",
    );
    check_tree(
        "void f() { S S = S(1); S[i] = T[](a)[0] + U[2][](b); }",
        "<void> f() {<S> S = S(1); (S[i] = (T[](a)[0] + U[2][](b)));}",
    );
    check_tree(
        "void f() { for (S s = a; bool b = c;) while (T t = d) e.length(); }",
        "<void> f() {for <S> s = a; <bool> b = c;  while <T> t = d e.length();}",
    );
    check_tree(
        "precision highp S; subroutine(A, B) void f(void);",
        "precision highp S; subroutine(A, B) <void> f(<void>);",
    );
}

#[test]
fn what_the_grammar_lacks_is_adapted() {
    check_tree("float a = b ? 1. : c; S;", "<float> a = (b ? 1. : c); <S> ;");
    check_tree(
        "invariant a, b; precise c; out invariant vec4 d;",
        "invariant AGAIN a, b; precise AGAIN c; out invariant <vec4> d;",
    );
    check_tree(
        "layout(constant_id = 1) gl_X; layout(shared, x) buffer;",
        "layout(constant_id=1) AGAIN gl_X; layout(shared, x) buffer DEFAULTS;",
    );
    check_tree(
        "uniform B { layout(offset = 4) S s; } b[2];;",
        "uniform B {layout(offset=4) <S> s;}b[2]; ;",
    );
    check_tree(
        "#version 120\n#extension GL_EXT_gpu_shader4 : enable\nunsigned int a;",
        "<unsigned> a;",
    );
    check_tree(
        "#version 450\n#extension GL_EXT_nonuniform_qualifier : enable\nnonuniformEXT int a = nonuniformEXT(b);",
        "nonuniformEXT <int> a = nonuniformEXT(b);",
    );
}

#[test]
fn attributes_need_their_extension() {
    check_tree(
        "#version 450\n#extension GL_EXT_control_flow_attributes : enable\nvoid f() { [[unroll, x(1)]] for (;;) {} }",
        "<void> f() {for ; ;  {}}",
    );
    check(
        "#version 450\nvoid f() { [[flatten]] if (a) {} } // error: GL_EXT_control_flow_attributes",
    );
}

#[test]
fn the_syntax_of_an_unmodelled_extension_is_passed_over() {
    check_tree(
        "#version 450\n#extension GL_NV_novelty : require // note: not modelled\nnovelNV in vec3 a; coopvecNV<float, 2> m = coopvecNV<float, 2>(0);",
        "in <vec3> a; <?> m = ?(0);",
    );
}

#[test]
fn what_the_grammar_wrongly_takes_is_refused() {
    check(
        "struct A {}; // error: at least one member
struct B { float; }; // error: expected a name
layout() in; // error: expected a name
float a = f(, 1); // error: expected an expression
float b = a.x[0](1); // error: can be called",
    );
}

#[test]
fn keywords_of_other_versions_are_names_or_keywords_as_they_parse() {
    check_tree(
        "float sample, patch; uint buffer = uint(sample); sample in vec4 a;",
        "<float> sample, patch; <uint> buffer = uint(sample); sample in <vec4> a;",
    );
    check_tree(
        "struct sample { int a; }; sample s; void layout(int uint) { uint = 1; }",
        "<struct sample{<int> a;}> ; <sample> s; <void> layout(<int> uint) {(uint = 1);}",
    );
    let old = "#version 110\nlayout(location = 0) flat in int a; void f() { switch (a) { case 1: default: ; } }";
    assert_eq!(
        outline(&check_strict(old)),
        "layout(location=0) flat in <int> a; <void> f() {switch a {case 1: case : ;}}"
    );
}

#[test]
fn a_keyword_as_a_name_is_one_error() {
    let unit = check(
        "#version 400\nvoid f() {\nfloat sample = 1.0; // error: is a keyword\nsample += g(sample);\n}",
    );
    assert_eq!(outline(&unit), "<void> f() {<float> sample = 1.0; (sample += g(sample));}");
}

#[test]
fn the_cache_serves_equal_shapes_and_forgets_old_ones() {
    let mut cache = ParseCache::default();
    let mut run = |text: &str| {
        parse(
            SourceFile::new(FileId(0), "a", text),
            &Options::default(),
            &mut NoIncludes,
            &mut cache,
        )
    };
    let first = run("float f() { return 1.0; }");
    let second = run("int a; vec2 g() { return 2.0; }");
    assert!(Arc::ptr_eq(&first.items[0].ast, &second.items[1].ast));
    assert_eq!(outline(&second), "<int> a; <vec2> g() {return 2.0;}");
    for _ in 0..2 {
        assert_eq!(run("struct S {};").diagnostics.len(), 1);
    }
    for length in 0..100 {
        run(&format!("int a = {}1;", "- ".repeat(length)));
    }
    assert!(cache.len() < 10);
}

#[test]
fn a_cooperative_matrix_keeps_its_parameters() {
    check_tree(
        "#version 450\ncoopmat<float, a, (b), 1, 2> m = coopmat<int, 1, 2>(0);",
        "<coopmat<float, a, b, 1, 2>> m = coopmat<int, 1, 2>(0);",
    );
}
