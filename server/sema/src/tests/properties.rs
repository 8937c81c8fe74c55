use glsl_lens_base::LineIndex;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::Setup;

const SHADER: &str = "#version 450
layout(location = 0) in vec3 normal;
layout(location = 0) out vec4 color;
layout(std140, binding = 0) uniform Scene { mat4 view; vec4 lights[4]; int count; } scene;
uniform sampler2D picture;
struct Hit { float reach; vec3 tint; };
const float weights[3] = float[3](0.25, 0.5, 0.25);
Hit trace(vec3 from, inout float budget) {
    Hit hit = Hit(0.0, vec3(1.0));
    for (int i = 0; i < scene.count; i++) {
        float gap = length(from - scene.lights[i].xyz) - 1.0;
        if (gap < 0.01) break;
        hit.reach += max(gap, weights[i % 3]);
    }
    budget -= hit.reach;
    return hit;
}
void main() {
    float budget = 8.0;
    Hit hit = trace((scene.view * vec4(normal, 0.0)).xyz, budget);
    switch (scene.count) {
    case 0: discard;
    default: hit.tint *= budget > 0.0 ? 1.0 : 0.5;
    }
    color = texture(picture, gl_FragCoord.xy) * vec4(hit.tint, 1.0);
}
";

fn token_ranges() -> Vec<std::ops::Range<usize>> {
    let (unit, module) = Setup::strict("frag").analyze(0, SHADER);
    assert_eq!([unit.diagnostics, module.diagnostics].concat(), []);
    unit.tokens.iter().map(|token| token.span.range()).collect()
}

fn replaced(range: std::ops::Range<usize>, text: &str) -> String {
    format!("{} {text} {}", &SHADER[..range.start], &SHADER[range.end..])
}

#[test]
fn a_dropped_semicolon_or_closing_bracket_is_one_error_on_its_line() {
    for range in
        token_ranges().into_iter().filter(|it| matches!(&SHADER[it.clone()], ";" | ")" | "]"))
    {
        let text = replaced(range.clone(), "");
        let lines = LineIndex::new(&text);
        let findings = Setup::strict("frag").findings(&text);
        let found: Vec<u32> = findings.iter().map(|it| lines.line_of(it.span.start)).collect();
        assert_eq!(found, [lines.line_of(range.start as u32)], "{text}{findings:#?}");
    }
}

#[test]
fn a_misspelt_use_is_one_error() {
    let (unit, module) = Setup::strict("frag").analyze(0, SHADER);
    for reference in module.references.iter().filter(|it| it.access != crate::hir::Access::Declare)
    {
        let range = unit.tokens[reference.token as usize].span.range();
        let text = replaced(range.clone(), &format!("{}q", &SHADER[range]));
        let findings = Setup::strict("frag").findings(&text);
        assert_eq!(findings.len(), 1, "{text}{findings:#?}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 1500, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_damaged_token_never_floods_or_panics(at: prop::sample::Index, with: prop::sample::Index, drops: bool) {
        let ranges = token_ranges();
        let text = replaced(at.get(&ranges).clone(), if drops { "" } else { &SHADER[with.get(&ranges).clone()] });
        let findings = Setup::strict("frag").findings(&text);
        prop_assert!(findings.len() <= 6, "{text}{findings:#?}");
        prop_assert!(findings.iter().all(|it| text.get(it.span.range()).is_some()));
    }
}
