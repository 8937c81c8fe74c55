use glsl_lens_facts::Scalar;

use super::{check, check_fix, check_strict, check_tokens, preprocess, strict, tokens};
use crate::{Number, NumberValue, number};

#[test]
fn files_as_people_save_them() {
    for text in ["\u{feff}#define A b\nA // é", "#define A b\rA\r", "#define A \\\r\nb\r\nA\r\n\0"]
    {
        check_tokens(text, "b");
    }
}

#[test]
fn continuations_go_by_version() {
    check_tokens("fo\\\no +\\\n= 1.\\\n5 // a \\\nb\n/* *\\\n/ c", "foo += 1.5 c");
    check_strict("#version 330\nint a; // a \\\nint b // error: missing `;`");
    let unit = preprocess("#version 330\nint \\\na;", &strict());
    assert!(unit.diagnostics[0].message.contains("GLSL 4.20"));
    assert_eq!(tokens(&unit), "int a ;");
}

#[test]
fn pasted_characters_are_named_once_with_a_fix() {
    check("int\u{a0}a; // error: a no-break space (U+00A0)\nint\u{a0}b;");
    check_fix("int\u{a0}a;\nint\u{a0}b;", "int a;\nint b;");
    check_fix("int a = 1 − 2;", "int a = 1 - 2;");
    check_fix("int a；", "int a;");
    check("int a = ‘; // error: a curly quote");
}

#[test]
fn a_stray_character_is_one_error() {
    check("#define UNUSED 箸で $");
    check("float a = 0.5 * é; // error: `é`\nfloat café; // error: `é`\nfloat b = café;");
    check("int a = $b; // error: `$`\nint c@@ = 1; // error: `@`\nint d; # // error: first thing");
    check("int a;\n/* open // error: this comment has no");
}

#[test]
fn strings_have_the_escapes_of_c() {
    check(r#"int a = f("\\ \" \n \x4f \012");"#);
    check(r#"int a = f("\xZ"); // error: `\x` is no escape"#);
}

#[test]
fn numbers_have_types_and_values() {
    for (text, scalar, value) in [
        ("017", Scalar::Int, NumberValue::Integer(15)),
        ("0xFFffFFffu", Scalar::Uint, NumberValue::Integer(0xffff_ffff)),
        ("5000000000UL", Scalar::Uint64, NumberValue::Integer(5_000_000_000)),
        ("3us", Scalar::Uint16, NumberValue::Integer(3)),
        (".1", Scalar::Float, NumberValue::Float(0.1_f32.into())),
        ("09.e-1lf", Scalar::Double, NumberValue::Float(0.9)),
        ("2.hf", Scalar::Float16, NumberValue::Float(2.0)),
    ] {
        assert_eq!(number(text), Ok(Number { scalar, value }), "{text}");
    }
}

#[test]
fn a_nul_inside_a_file_leaves_its_line_ends_alone() {
    check_tokens("#define A \0\nfloat x;", "float x ;");
}
