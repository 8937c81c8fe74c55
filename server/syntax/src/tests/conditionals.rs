use super::{check, check_strict, check_tokens};

#[test]
fn one_branch_is_read() {
    check_tokens("#if 0\na\n#elif 1\nb\n#elif 1 / 0\nc\n#else\nd\n#endif", "b");
    check_tokens("#if 0\n#if ?\n#else\n#bad $ '\n#endif\n/*\n#else */\n#else\na\n#endif", "a");
    check_tokens("#define A\n#undef A\n#ifndef A\na\n#endif\n#\n", "a");
}

#[test]
fn expressions() {
    for expression in [
        "1 + 2 * 3 == 7 && (1 << 4 | 1) == 0x11 && 010 == 8",
        "-7 / 2 == -3 && -7 % 2 == -1 && ~0 == -1 && (6 ^ 3 & 1) == 7",
        "defined A && defined(A) && !defined B && B == 0 && HAS_A",
        "1 || 1 / 0",
        "4294967296 > 0xFFFFFFFFu && 3 >= 3 && 2 != 3",
    ] {
        check_tokens(
            &format!("#define A\n#define HAS_A defined(A)\n#if {expression}\nyes\n#endif"),
            "yes",
        );
    }
}

#[test]
fn wrong_expressions() {
    for (expression, words) in [
        ("", "ends where"),
        ("1 / 0", "division by zero"),
        ("1.0", "expected an integer"),
        ("(1", "has no `)`"),
        ("1 ? 2 : 3", "expected an operator"),
        ("defined(", "defined NAME"),
        ("09", "octal"),
    ] {
        check(&format!("#if {expression} // error: {words}\n#endif"));
    }
}

#[test]
fn es_takes_no_undefined_name_as_zero() {
    check_strict("#version 100\n#if 0 && A\n#endif\n#if A // error: not a macro\n#endif");
    check("#version 100\n#if A // warning: not a macro\n#endif");
}

#[test]
fn conditionals_must_pair_up() {
    check_strict(
        "#endif // error: no `#if`\n#if 1\n#else\n#elif 1 // error: cannot follow\n#endif A // error: unexpected\n#if 1 // error: no `#endif`",
    );
    check("#if 1\n#endfi // error: no directive");
}

#[test]
fn inactive_regions_and_comments_are_recorded() {
    let unit = check("#if 0 // a\nb // c\n  #else\n/* d */\n#endif");
    let texts = |spans: &[_]| spans.iter().map(|&it| unit.sources.text(it)).collect::<Vec<_>>();
    assert_eq!(texts(&unit.inactive), ["b // c\n"]);
    assert_eq!(texts(&unit.comments), ["// a", "/* d */"]);
    assert_eq!(unit.directives.len(), 3);
}
