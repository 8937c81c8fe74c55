use super::Fixture;
use crate::{FoldKind, Symbol, document_symbols, folds, selection_ranges};

fn outline(symbols: &[Symbol]) -> Vec<String> {
    let lines = symbols.iter().flat_map(|symbol| {
        assert!(symbol.span.contains(symbol.name_span));
        let children = outline(&symbol.children).into_iter().map(|it| format!("  {it}"));
        [format!("{:?} {}: {}", symbol.kind, symbol.name, symbol.detail)]
            .into_iter()
            .chain(children)
    });
    lines.collect()
}

#[test]
fn symbols_are_the_files_own_in_order() {
    let fixture = Fixture::new(
        "//- a.frag\n#version 450\n#include \"b.glsl\"\n#define SQ(x) x * x\nconst int N = 2;
        struct Lamp { vec3 tint[N]; } lamp;\nlayout(std140) uniform Camera { mat4 view; };
        vec2 f(int a, out float b) { int local; }\n//- b.glsl\nint included;",
    );
    assert_eq!(
        outline(&document_symbols(&fixture.analysis)),
        [
            "Macro SQ: (x)",
            "Constant N: const int",
            "Struct Lamp: struct",
            "  Field tint: vec3[N]",
            "Variable lamp: Lamp",
            "Block Camera: uniform block",
            "  Field view: mat4",
            "Function f: vec2 (int a, out float b)",
        ]
    );
}

#[test]
fn brackets_branches_comments_and_includes_fold() {
    let text = "// a\n// b\n#include \"a\"\n#include \"b\"\n#if A\nvoid f(int a) {\n#else\nvoid f() {\n#endif
        if (a) {\n b;\n } else {\n c; }\n /* d\n */\n}";
    let found: Vec<_> =
        folds(text).iter().map(|it| (it.first_line, it.last_line, it.kind)).collect();
    use FoldKind::*;
    assert_eq!(
        found,
        [
            (0, 1, Comment),
            (2, 3, Includes),
            (4, 5, Code),
            (6, 7, Code),
            (7, 14, Code),
            (9, 10, Code),
            (11, 12, Code),
            (13, 14, Comment)
        ]
    );
}

#[test]
fn a_selection_grows_through_the_tree() {
    let fixture = Fixture::new("void main() { float a; a = max(1.0, a$0 * 2.0); }");
    let texts: Vec<String> =
        selection_ranges(&fixture.cursor()).into_iter().map(|it| fixture.text(it)).collect();
    assert_eq!(
        texts[..7],
        [
            "a",
            "a * 2.0",
            "1.0, a * 2.0",
            "(1.0, a * 2.0)",
            "max(1.0, a * 2.0)",
            "a = max(1.0, a * 2.0)",
            "a = max(1.0, a * 2.0);"
        ]
    );
    assert!(texts.last().unwrap().starts_with("void main"));
}
