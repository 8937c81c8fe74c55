use super::outline::outline;
use super::{check, check_fix};
use crate::{Options, parse_text};

/// The lines, as a function's body, have one error with these words and give this tree.
#[track_caller]
fn check_body(body: &str, words: &str, tree: &str) {
    let unit = parse_text(&format!("void f() {{\n{body}\n}}\nint z;"), &Options::default());
    let messages: Vec<&str> = unit.diagnostics.iter().map(|it| &*it.message).collect();
    assert!(matches!(messages[..], [one] if one.contains(words)), "{body}: {messages:?}");
    assert_eq!(outline(&unit), format!("<void> f() {{{tree}}} <int> z;"));
    assert!(!unit.items[0].ast.repairs.is_empty());
}

#[test]
fn half_typed_lines_keep_their_neighbours() {
    check_body("a.\nvec3 b;", "a member or a swizzle", "a.; <vec3> b;");
    check_body("float a = b.;", "a member or a swizzle", "<float> a = b.;");
    check_body("vec3 a =\nvec3 b = c;", "an expression after `=`", "<vec3> a = ?; <vec3> b = c;");
    check_body("g(a,\nb = c;", "an expression after `,`", "g(a, ?); (b = c);");
    check_body("a = g(h(b[\nreturn;", "an expression after `[`", "(a = g(h(b[?]))); return ;");
    check_body("a\nb.c = d;", "missing `;`", "a; (b.c = d);");
    check_body("if (a", "missing `)`", "if a ;");
    check_body("for (int i = 0; i <", "an expression", "for <int> i = 0; (i < ?);  ;");
    let unit = check("layout( // error: expected a name\nvoid main() { a; }");
    assert!(outline(&unit).ends_with("<void> main() {a;}"));
}

#[test]
fn slips_are_named() {
    check_body("a = b c;", "an operator after `b`", "(a = ((b, c), ?));");
    check_body("a = (float) b;", "no casts", "(a = ((?, b), ?));");
    check_body("if (a); {} else b;", "`else` has no `if`", "if a ; {} b;");
    check_body("a = ) ] ? ( ;\nb;", "unexpected `)`", "BROKEN b;");
    check_body("if (] ] ]) { a; } else b;", "unexpected `]`", "if ? {a;} else b;");
    check_body("  void g() { a; }", "inside another", "<void> g(); {a;}");
}

#[test]
fn fixes_mend_the_slip() {
    let body = |text: &str| format!("void f() {{\n    {text}\n}}\n");
    for (slip, fixed) in [
        ("a = b\n    c = d;", "a = b;\n    c = d;"),
        ("a = g(b;", "a = g(b);"),
        ("a = g(b));", "a = g(b);"),
        ("a = b[1);", "a = b[1];"),
        ("a = g(b c);", "a = g(b, c);"),
        ("a = b *;", "a = b ;"),
        ("a = b:", "a = b;"),
        ("float a 1.0;", "float a = 1.0;"),
        ("if a) b;", "if( a) b;"),
        ("for (int i = 0, i < 2; i++) {}", "for (int i = 0; i < 2; i++) {}"),
        ("retrun a + b;", "return a + b;"),
        ("if (a) {} elif (b) {}", "if (a) {} else if (b) {}"),
    ] {
        check_fix(&body(slip), &body(fixed));
    }
    check_fix("struct S { int a; }\nvoid f() {}", "struct S { int a; };\nvoid f() {}");
    check_fix("unifrom vec3 a;", "uniform vec3 a;");
    check_fix("void f(int a; int b) {}", "void f(int a, int b) {}");
    check_fix("void main {}", "void main() {}");
    check_fix("#define F(x) x\nint a = F(1;\nint b;", "#define F(x) x\nint a = F(1);\nint b;");
}

#[test]
fn each_of_several_slips_is_reported() {
    check(
        "uniform float a // error: missing `;`
void f() {
    b = g(1; // error: missing `)`
    c = 2 * ; // error: an expression
    if (d) {
        e = 3 // error: missing `;`
    }
}
int h = ; // error: an expression",
    );
}

#[test]
fn a_wrong_brace_stays_in_its_function() {
    let whole = "void f() {\n    if (a) {\n        b;\n    }\n    c;\n}\nuniform int u;\nstruct S {\n    int m;\n};\nvoid g() {\n    d;\n}\n";
    let tree = outline(&check(whole));
    for (right, wrong) in [
        ("b;\n    }", "b;"),
        ("c;\n}", "c;"),
        ("d;\n}", "d;"),
        ("(a) {", "(a)"),
        ("f() {", "f()"),
        ("S {", "S"),
        ("c;\n}", "c;\n}}"),
        ("c;\n", "c;\n    }\n"),
    ] {
        let unit = parse_text(&whole.replace(right, wrong), &Options::default());
        assert_eq!(unit.diagnostics.len(), 1, "{wrong:?}: {:#?}", unit.diagnostics);
        assert_eq!(outline(&unit), tree, "{wrong:?}");
    }
    check_fix(&whole.replace("b;\n    }", "b;"), whole);
    check_fix(&whole.replace("(a) {", "(a)"), whole);
}

#[test]
fn a_tab_may_be_eight_columns() {
    let whole = "void f() {\n    if (a) {\n\tb;\n    }\n    if (c) {\n\td;\n    }\n}\n";
    check_fix(&whole.replace("(c) {", "(c)"), whole);
}

#[test]
fn an_error_in_a_macro_points_at_its_use_and_its_body() {
    let text = "#define BAD 1 + * 2\nint a = BAD; // error: an expression";
    let unit = check(text);
    assert_eq!(unit.sources.text(unit.diagnostics[0].span), "BAD");
    assert_eq!(unit.sources.text(unit.diagnostics[0].related[0].span), "+");
}

#[test]
fn habits_from_other_languages_get_one_message() {
    let body = |text: &str| format!("void f() {{\n    {text}\n    a = g(b);\n}}\n");
    for (slip, fixed) in [
        ("for (int i = 0, i < g(1, 2), i++) a++;", "for (int i = 0; i < g(1, 2); i++) a++;"),
        ("for (i = 0, i < 2, i++) {}", "for (i = 0; i < 2; i++) {}"),
        ("if (a > b and c) {}", "if (a > b && c) {}"),
        ("a = b or c;", "a = b || c;"),
    ] {
        check_fix(&body(slip), &body(fixed));
    }
    check("float a = b ** 2.0; // error: no `**`");
}

#[test]
fn alignment_shows_where_a_parenthesis_is_missing() {
    for whole in [
        "a = mix(vec2(1, 2@),\n        vec2(3, 4),\n        d);",
        "a = max(dot(n,\n            g(l)@),\n        0.0);",
        "a = mix(\n\tb,\n\tvec2(1, 2@),\n\td\n);",
        "if (g(a@) &&\n    h(b)) {}",
        "if (g(a@)\n    || h(b)) c = d;",
        "a = g(h(b,\n        c)@);",
    ] {
        let body = |text: String| format!("void f() {{\n{text}\n}}\n");
        check_fix(&body(whole.replace("@)", "")), &body(whole.replace('@', "")));
    }
}

#[test]
fn a_definition_written_like_a_statement_is_blamed() {
    for code in ["a = PI * 2.0;", "a = sin(PI);"] {
        let text = |body: &str| format!("#define PI {body}\nvoid f() {{\n    {code}\n}}\n");
        check_fix(&text("3.14;"), &text("3.14"));
        check_fix(&text("=3.14"), &text("3.14"));
    }
}

#[test]
fn a_missing_semicolon_is_found_before_a_newer_keyword() {
    check_fix("void f() { a = b\nhighp vec2 c; }", "void f() { a = b;\nhighp vec2 c; }");
}
