use glsl_lens_base::{Edit, LineIndex};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::outline::outline;
use crate::ast::ItemKind;
use crate::{Options, Unit, lex, parse_text};

const SHADER: &str = "#version 450
layout(location = 0) out vec4 color;
uniform Scene {
    mat4 view;
    float weights[3];
} scene;
struct Ray {
    vec3 origin, direction;
};
const float steps[2] = { 0.5, 1.0 };
float march(in Ray ray, int count) {
    float total = 0.0;
    for (int i = 0; i < count; i++) {
        vec3 p = ray.origin + total * ray.direction;
        if (length(p) < steps[i % 2]) {
            break;
        } else {
            total += i > 3 ? 0.25 : max(p.x, -1.0);
        }
    }
    switch (count) {
        case 1:
            return 0.0;
    }
    return total;
}
void main() {
    Ray ray = Ray(vec3(0.0), vec3(1.0));
    do {
        color.x = march(ray, 8);
    } while (color.x < 0.0);
}
void last() {}
";

/// All positions are in range, and every fix can be applied.
fn assert_sound(text: &str, unit: &Unit) {
    outline(unit);
    for diagnostic in &unit.diagnostics {
        assert!(text.get(diagnostic.span.range()).is_some(), "{diagnostic:?}");
        for edit in diagnostic.fixes.iter().flat_map(|fix| &fix.edits) {
            assert!(text.get(edit.span.range()).is_some(), "{diagnostic:?}");
        }
    }
}

#[test]
fn one_damaged_token_gives_at_most_one_error_nearby() {
    let lines = LineIndex::new(SHADER);
    let code = SHADER.find('\n').unwrap()..SHADER.find("void last").unwrap();
    let mut faults = Vec::new();
    for token in
        lex(SHADER).filter(|it| !it.kind.is_trivia() && code.contains(&(it.start as usize)))
    {
        let own = &SHADER[token.range()];
        for damage in [
            String::new(),
            format!("{own} {own}"),
            format!("@{own}"),
            format!("{own} *"),
            format!(") {own}"),
        ] {
            let span = glsl_lens_base::Span::new(Default::default(), token.start, token.end);
            let text = Edit::apply(SHADER, &[Edit { span, text: damage.clone() }]);
            let unit = parse_text(&text, &Options::default());
            assert_sound(&text, &unit);
            let line = lines.line_of(token.start);
            let distance = |start| LineIndex::new(&text).line_of(start).abs_diff(line);
            let is_near = match &unit.diagnostics[..] {
                [] => true,
                // The partner that these lack is missed where it should stand.
                [one] => distance(one.span.start) <= 1 || matches!(own, "{" | "}" | "do"),
                _ => false,
            };
            let functions =
                unit.items.iter().filter(|it| matches!(it.ast.kind, ItemKind::Function(..)));
            if !is_near || functions.count() < 2 {
                let messages: Vec<_> = unit.diagnostics.iter().map(|it| &it.message).collect();
                faults.push(format!("line {}: `{own}` as `{damage}`: {messages:?}", line + 1));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn typing_a_shader_never_breaks_an_earlier_function() {
    let start = SHADER.find("void main").unwrap();
    for end in start..SHADER.len() {
        let unit = parse_text(&SHADER[..end], &Options::default());
        assert_sound(&SHADER[..end], &unit);
        assert!(unit.diagnostics.iter().all(|it| it.span.start as usize >= start));
    }
}

const WORDS: &[&str] = &[
    "a",
    "F",
    "S",
    "vec2",
    "void",
    "in",
    "sample",
    "layout",
    "struct",
    "precision",
    "highp",
    "subroutine",
    "if",
    "else",
    "for",
    "do",
    "while",
    "switch",
    "case",
    "return",
    "retrun",
    "1",
    "1e",
    "(",
    "(",
    ")",
    ")",
    "[",
    "]",
    "{",
    "{",
    "}",
    "}",
    ";",
    ";",
    ",",
    ".",
    "?",
    ":",
    "=",
    "*",
    "<",
    ">",
    "++",
    "\n",
    "\n",
    "\n    ",
    "\r",
    "\\\n",
    "#",
    "##",
    "\"",
    "é",
    "\u{a0}",
    "\0",
    "/*",
    "defined",
    "__LINE__",
    "\n#define F(a)",
    "\n#define S",
    "\n#if",
    "\n#else",
    "\n#endif",
    "\n#line",
    "\n#include",
    "\n#version 330",
    "\n#extension GL_NV_x : enable\n",
    "\n#pragma glslify: a = require(",
    "\nvoid f() {\n",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_words_give_a_sound_unit(words in prop::collection::vec(prop::sample::select(WORDS), 0..40), strict: bool) {
        let text = words.join(" ");
        assert_sound(&text, &parse_text(&text, &Options { strict, ..Options::default() }));
    }

    #[test]
    fn any_bytes_give_a_sound_unit(bytes: Vec<u8>, strict: bool) {
        let text = String::from_utf8_lossy(&bytes);
        prop_assert_eq!(lex(&text).map(|it| &text[it.range()]).collect::<String>(), &*text);
        assert_sound(&text, &parse_text(&text, &Options { strict, ..Options::default() }));
    }
}
