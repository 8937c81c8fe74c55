use glsl_lens_base::{Code, with_deep_stack};

use super::files::read;
use crate::{Options, Unit, limits, parse_text};

fn parse(text: &str) -> Unit {
    with_deep_stack(|| parse_text(text, &Options::default()))
}

#[track_caller]
fn assert_refused(unit: Unit, words: &str) {
    let [error] = &unit.diagnostics[..] else { panic!("{:#?}", unit.diagnostics) };
    assert!(error.code == Code::Limit && error.message.contains(words), "{error:#?}");
}

fn nested(open: &str, count: usize) -> String {
    format!("{}1{}", open.repeat(count), ")".repeat(count))
}

#[test]
fn deep_trees_are_refused() {
    assert_refused(parse(&format!("int a = {};", nested("(", 300))), "nested");
    assert_refused(parse(&format!("int a = {}1;", "1 + ".repeat(6000))), "chains");
    assert_refused(
        parse(&format!("void f() {{ {} a; }}", "if (a) { b; } else ".repeat(6000))),
        "chains",
    );
    assert_refused(parse(&format!("void f() {{ {} a; }}", "for (;;) ".repeat(6000))), "chains");
    assert_refused(parse(&format!("#if {}\n#endif", nested("(", 300))), "nested");
}

#[test]
fn long_flat_code_is_not() {
    let list = format!("int a[] = int[]({}1);", "-1, ".repeat(6000));
    assert_eq!(
        parse(&format!("{list} void f() {{ {} }}", "if (a) { b = 1; }".repeat(6000))).diagnostics,
        []
    );
}

#[test]
fn macros_cannot_explode() {
    let doubling = format!(
        "#define T(x) x x x x x x x x x x x x x x x x\n#define DROP(x)\n#define E(x) DROP(x)\nE({})",
        nested("T(", 12)
    );
    assert_refused(parse(&doubling), "expand to more");
    assert_refused(parse(&format!("#define F(x) x\n{}", nested("F(", 300))), "nested");
    assert_refused(
        parse(&format!("#define P(x) x ## x\n#define Q(x) P(x)\n{}", nested("Q(", 40))),
        "`##` makes",
    );
}

#[test]
fn includes_cannot_explode() {
    let endless = "#undef A\n#define A\n#include \"a\"";
    assert_refused(with_deep_stack(|| read(&[("a", endless)], &Options::default())), "nested");
    let many = |name: &str| format!("#include \"{name}\"\n").repeat(200);
    assert_refused(
        read(&[("a", &many("b")), ("b", &many("c")), ("c", "")], &Options::default()),
        "times",
    );
}

#[test]
fn messages_are_bounded() {
    let unit = parse(&"#bad\nint a b c d;\n".repeat(1000));
    assert_eq!(unit.diagnostics.len(), 2 * limits::DIAGNOSTICS);
}

#[test]
fn a_huge_name_or_declaration_is_refused() {
    let name = "a".repeat(limits::NAME_LENGTH);
    assert_eq!(parse(&format!("float {name};")).diagnostics, []);
    assert_refused(parse(&format!("float {name}b;")), "at most 65536");
    assert_refused(parse(&format!("#version 100\nint {};", &name[..1025])), "at most 1024");
    assert_refused(
        parse(&format!("void f() {{{}}}", ";".repeat(limits::ITEM_TOKENS))),
        "declaration",
    );
}
