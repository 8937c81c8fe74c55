use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::verify::same_code;
use crate::{Braces, FormatError, Indent, Options, edits, format};

#[track_caller]
fn check_with(options: Options, before: &str, after: &str) {
    let formatted = format(before, &options).unwrap();
    assert!(formatted == after, "got:\n{formatted}\n{formatted:?}\nwanted:\n{after}");
    assert_eq!(apply(before, None, &options), after);
}

#[track_caller]
fn check(before: &str, after: &str) {
    check_with(Options::default(), before, after);
}

#[track_caller]
fn keeps(text: &str) {
    check(text, text);
}

/// Formats the text as it is, and with its indentation doubled.
#[track_caller]
fn indents(text: &str) {
    keeps(text);
    let doubled =
        |line: &str| line[..line.len() - line.trim_start_matches(' ').len()].to_owned() + line;
    check(&text.split_inclusive('\n').map(doubled).collect::<String>(), text);
}

fn apply(text: &str, range: Option<std::ops::Range<usize>>, options: &Options) -> String {
    let mut text = text.to_owned();
    for edit in edits(&text.clone(), range, options).unwrap().iter().rev() {
        text.replace_range(edit.range.clone(), &edit.text);
    }
    text
}

#[test]
fn the_angle_brackets_of_a_type_are_no_operators() {
    check(
        "coopmat < int,3,(a>b?8:4),8,0 >m=coopmat<int,3,8,8,0> (a>b);\n",
        "coopmat<int, 3, (a > b ? 8 : 4), 8, 0> m = coopmat<int, 3, 8, 8, 0>(a > b);\n",
    );
}

#[test]
fn operators_get_their_spaces() {
    check("x=a*-b+ ++c- -d-e--;\n", "x = a * -b + ++c - -d - e--;\n");
    check(
        "h^=h>>7u;b=h!=0u^^! c?1.e+2:.5e-1;\n",
        "h ^= h >> 7u; b = h != 0u ^^ !c ? 1.e+2 : .5e-1;\n",
    );
    check("y = f ( a [ 1 ] . x , - - b , 1 .x ) ;\n", "y = f(a[1].x, - -b, 1 .x);\n");
    check("for(;;)if(a)-b;else return-1;\n", "for (;;) if (a) -b; else return -1;\n");
    check("int a[]={1,2};void f( ){}\n", "int a[] = { 1, 2 }; void f() {}\n");
    check("attribute   lowp vec2 corner;", "attribute lowp vec2 corner;\n");
}

#[test]
fn statements_are_indented() {
    indents(
        "struct S {
    float a;
} s;
void main()
{
    if (a)
        if (b)
            c();
        else
            d();
    else if (e) {
        // why
        f();
    } else
        g();
    do
        h();
    while (i);
    for (int y = 0; y < 2; y++)
    for (int x = 0; x < 2; x++) {
        j = a
            ? b
            : c;
    }
    switch (k) {
        // first
        case 1: {
            break;
        }
        default:
            call(
                a,
                b
            );
    }
// out();
}
",
    );
}

#[test]
fn line_breaks_stay_except_at_the_braces_of_tall_blocks() {
    check("void f(){a;b;\n\n\n\nc;}\n\n\n", "void f() {\n    a; b;\n\n\n\n    c;\n}\n");
    keeps("float f() { return 1.0; }\n");
    keeps("void f() { a = __LINE__;\n    b = __LINE__; }\n");
}

#[test]
fn brace_styles_and_tabs() {
    let same = "void f() {\n  if (a) {\n    b;\n  } else {\n    c;\n  }\n}\n";
    let next = "void f()\n{\n\tif (a)\n\t{\n\t\tb;\n\t}\n\telse\n\t{\n\t\tc;\n\t}\n}\n";
    let options = |indent, braces| Options { indent, braces, final_newline: false };
    check_with(options(Indent::Tabs, Braces::NextLine), same, next);
    check_with(options(Indent::Spaces(2), Braces::SameLine), next, same);
    let commented = "void f() // why\n{\n  a;\n}";
    check_with(options(Indent::Spaces(2), Braces::SameLine), commented, commented);
}

#[test]
fn tables_move_as_one() {
    check(
        "mat2 m=mat2( 0.80, 0.6,\n            -0.6 , 0.8);\n",
        "mat2 m = mat2( 0.80, 0.6,\n              -0.6 , 0.8);\n",
    );
    check(
        "int k[]=int[](\n  1,  20, 3,\n 40,   5, 6\n);\n",
        "int k[] = int[](\n     1,  20, 3,\n    40,   5, 6\n);\n",
    );
    keeps("k[0] = vec2( 1.0, -1.0);\nk[1] = vec2(-1.0,  1.0);\n");
}

#[test]
fn alignment_is_kept() {
    check("value = mix(a,\n          b);\n", "value = mix(a,\n            b);\n");
    keeps("float k[] = float[](\n     1.0,\n    -2.0,\n     3.0,\n    -4.0\n);\n");
    keeps("return max(a,\n    + -1.0 * b\n    +  2.0 * c\n);\n");
    check("float a   = 1.0+b;\nvec3  bcd = c;\n", "float a   = 1.0 + b;\nvec3  bcd = c;\n");
    check("x=mix(a,\n      b);\n", "x = mix(a,\n        b);\n");
    check("value=a\n    + b;\n", "value = a\n      + b;\n");
    check(
        "a=b+c; // one\nd=e;   // two\n       // more\n",
        "a = b + c; // one\nd = e;     // two\n           // more\n",
    );
}

#[test]
fn directives_keep_their_text() {
    keeps("#define F( x )   x+1 \\\n    +2\n#  pragma a=b\n#include <a//b>\n#define G (x)\n");
    indents(
        "#ifdef A\n    #define B\n    float c;\n#endif\nvoid f() {\n#if D\n    e;\n#endif\n    #if G\n        h;\n    #endif\n}\n",
    );
}

#[test]
fn branches_need_not_balance() {
    indents(
        "#ifdef A\nvoid f(int a) {\n#else\nvoid f() {\n#endif\n    b;\n#if 0\n    {\n#endif\n}\nint c;\n",
    );
}

#[test]
fn broken_code_does_not_shift_what_follows() {
    indents("void f() {\n    a = g(1;\n    b = 2\n    c = 3;\nvoid h() {\n    d;\n}\n}\nint e;\n");
}

#[test]
fn templates_are_left_alone() {
    keeps("x = ${a+b}.0 + $name + %(scale)s;\n");
}

#[test]
fn comments_switch_it_off_and_on() {
    check(
        "a=1;\n// fmt: off\n  b=2;\n  // fmt: on\nc=3;\n",
        "a = 1;\n// fmt: off\n  b=2;\n  // fmt: on\nc = 3;\n",
    );
}

#[test]
fn block_comments_move_with_their_code() {
    check(
        "void f() {\n  /* a\n   * b\n   */\n  c;\n}\n",
        "void f() {\n    /* a\n     * b\n     */\n    c;\n}\n",
    );
}

#[test]
fn line_ends_and_marks_are_kept() {
    check("\u{feff}void f(){a; \r\nb;}", "\u{feff}void f() {\r\n    a;\r\n    b;\r\n}\r\n");
    check("a ;\rb ;\nc ;\n\0", "a;\rb;\nc;\n\0");
    keeps("// not continued \\ \nint a;\n#define B \\ \nint c;\n");
}

#[test]
fn a_range_changes_its_lines_only() {
    let text = "void f() {\na=1;\nb=2; \nc=3;\n}\n";
    let start = text.find('b').unwrap();
    let wanted = "void f() {\na=1;\n    b = 2; \nc=3;\n}\n";
    assert_eq!(apply(text, Some(start..text.find('c').unwrap()), &Options::default()), wanted);
    assert_eq!(apply(text, Some(start + 1..start + 1), &Options::default()), wanted);
    assert_eq!(apply(text, Some(800..900), &Options::default()), text);
}

#[test]
fn the_check_sees_changes_of_meaning() {
    for (old, new) in [
        ("- -a", "--a"),
        ("#define F (x)", "#define F(x)"),
        ("#define A\nb", "#define A b"),
        ("// a\nb", "// a b"),
        ("a /* b */", "a"),
        ("a # b", "a\n# b"),
    ] {
        assert!(!same_code(old, new), "{old:?}");
    }
}

#[test]
fn deep_nesting_is_refused() {
    assert_eq!(format(&"{\n".repeat(100_000), &Options::default()), Err(FormatError::TooDeep));
}

#[test]
fn white_space_that_decides_a_token_stays() {
    check("{\n\0}", "{\n    \0}\n");
    keeps("#pragma \0\x0b\na\n");
    keeps("a\n#define A \\\r  \nb\n");
    keeps(" \u{feff}\n");
}

#[test]
fn a_row_that_is_left_alone_does_not_push_the_others() {
    keeps("int a[] = int[](\n    1, 2,\n    // fmt: off\n3, 4,\n// fmt: on\n    5, 6);\n");
    keeps("int a[] = int[](1, 2,\n    // fmt: off\n3, 4);\n");
}

const WORDS: &[&str] = &[
    "a",
    "vec2",
    "1",
    "1.",
    "1e",
    ".",
    "-",
    "+",
    "--",
    "/",
    "*",
    "=",
    "<",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ";",
    ",",
    "?",
    ":",
    "if",
    "else",
    "for",
    "do",
    "while",
    "case",
    " ",
    " ",
    "  ",
    "\t",
    "\n",
    "\n",
    "\n    ",
    "\r\n",
    "\r",
    "\\",
    "\\\n",
    "#",
    "\n#if A\n",
    "\n  #if B\n",
    "\n#else\n",
    "\n#endif\n",
    "// c",
    "/* c */",
    "/*",
    "*/",
    "\"",
    "$",
    "é",
    "\0",
    "// fmt: off\n",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_keeps_its_code_and_comes_to_rest(
        words in prop::collection::vec(prop::sample::select(WORDS), 0..60),
        indent in prop::sample::select(&[Indent::Tabs, Indent::Spaces(2), Indent::Spaces(4)]),
        braces in prop::sample::select(&[Braces::Keep, Braces::SameLine, Braces::NextLine]),
    ) {
        let (text, options) = (words.concat(), Options { indent, braces, final_newline: true });
        let once = format(&text, &options);
        prop_assert!(once.is_ok(), "{text:?}: {once:?}");
        let once = once.unwrap();
        let visible = |text: &str| text.split_whitespace().collect::<String>();
        prop_assert_eq!(visible(&once), visible(&text));
        prop_assert_eq!(&apply(&text, None, &options), &once);
        prop_assert_eq!(format(&once, &options), Ok(once));
    }
}
