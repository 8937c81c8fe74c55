use super::{check, check_strict, check_tokens, preprocess, tokens};
use crate::Options;

#[test]
fn expansion_follows_cpp() {
    check_tokens("#define A A B\n#define B A\nA", "A A");
    check_tokens("#define F(x) x F\n#define G F(1)(2)\nG F", "1 F ( 2 ) F");
    check_tokens("#define F(a) a*G\n#define G(a) F(a)\nF(2)(9)", "2 * 9 * G");
    check_tokens("#define F(a, b) b a\nF((1, 2), F(3,\n4))", "4 3 ( 1 , 2 )");
    check_tokens(
        "#define CALL(f) f(1)\n#define N(x) -x\n#define E() e\nCALL(N) E() N()",
        "- 1 e -",
    );
    check_tokens("#define O (x)\n#define F\\\n(x) x\nO F(2)", "( x ) 2");
    check_tokens("#define S(x) { x }\nS(a; b;)", "{ a ; b ; }");
    check_tokens("#define F(x) x\nF(\n#if 0\na\n#else\nb\n#endif\n)", "b");
}

#[test]
fn pasting_comes_before_expansion() {
    check_tokens(
        "#define A 1\n#define AB 2\n#define P(a, b) a ## b\nP(A, B) P(A,) P(, A) P(,) P(<, =) P(x y, z w)",
        "2 1 1 <= x yz w",
    );
    check_tokens("#define T(a, b, c) x a ## b ## c\nT(,, 3) T(1,, 3)", "x 3 x 13");
    check(
        "#define P(a, b) a ## b\nint a = P(+, -); // error: cannot make one token\n#define Q ## a // error: on each side",
    );
    check_strict("#version 300 es\n#define P(a) a ## 1 // error: needs GLSL 1.30");
}

#[test]
fn lines_and_files_follow_the_line_directive() {
    check_tokens("#version 330\n__LINE__\n#line 10 4\n__LINE__ __FILE__ __VERSION__", "2 10 4 330");
    check_tokens("#version 120\n#define N 10\n#line N + 1\n__LINE__", "12");
    check("#line 100\nint a // error: missing `;`");
    check(
        "#line x // error: not a macro\n#line 1 2 3 // error: at most\n#line // error: ends where",
    );
    check_strict("#line 1 \"a.glsl\" // error: needs GL_GOOGLE");
}

#[test]
fn wrong_definitions_and_uses() {
    check_strict(
        "#define A 1 + 2
#define A 1  + /* same */ 2
#define A 1+2 // error: already defined
#define F(a, a) a // error: two parameters
#define G(a b) a // error: names and commas
#define GL_X // error: reserved
#undef __LINE__ // error: predefined
#define defined // error: an operator
#define S(a) #a // error: no `#` operator
#define // error: the name of a macro
#undef A B // error: unexpected `B`
#defien H(a) a // error: no directive
#error stop here // error: stop here
int a = H(1, 2); // error: takes 1 argument, not 2",
    );
    check("#define GL_X // warning: reserved");
}

#[test]
fn options_define_macros_that_the_shader_may_redefine() {
    let defines = [("A", "1"), ("TWICE(x)", "x x")].map(|it| (it.0.to_owned(), it.1.to_owned()));
    let unit = preprocess(
        "TWICE(A)\n#define A 2\nA",
        &Options { defines: defines.into(), ..Options::default() },
    );
    assert_eq!((&*tokens(&unit), unit.diagnostics.len()), ("1 1 2", 0));
    assert_eq!(unit.macro_origin(0), None);
}

#[test]
fn tokens_and_uses_know_their_places() {
    let unit = check("#define TWO 2\n#define F(x) (x * -TWO)\n#ifdef F\nint a = F(b);\n#endif");
    let text = |span| unit.sources.text(span);
    let places: Vec<&str> = unit.tokens[3..9].iter().map(|token| text(token.span)).collect();
    assert_eq!(places, ["F(b)", "b", "F(b)", "F(b)", "F(b)", "F(b)"]);
    assert_eq!(
        [4, 5, 7].map(|token| unit.macro_origin(token).map(text)),
        [None, Some("*"), Some("2")]
    );
    let uses: Vec<_> =
        unit.macro_uses.iter().map(|it| (text(it.span), unit.expansion_text(it))).collect();
    assert_eq!(uses, [("F", None), ("F(b)", Some("(b * -2)".to_owned())), ("TWO", None)]);
}
