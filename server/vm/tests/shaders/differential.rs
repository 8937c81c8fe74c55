//! Random shaders on floats, which must give the same bits on every back end.
//!
//! They have more variables than a processor has registers, and mix branches and loops that call
//! routines with those that do not. Each loop counts `i`, which is the same in all lanes.

use glsl_lens_facts::Stage;
use glsl_lens_vm::{Bindings, Mask, Shader, lanes_of};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{HEADER, executor, on_every_backend, run_bound};

const FLOATS: usize = 24;
const BOOLS: usize = 8;

/// Each `$` stands for a float.
#[rustfmt::skip]
const FLOAT_FORMS: &[&str] = &[
    "($ + $)", "($ - $)", "($ * $)", "($ / $)", "($ * $ + $)", "fma($, $, $)", "(-$)", "abs($)",
    "min($, $)", "max($, $)", "clamp($, -3.0, 5.0)", "mix($, $, $)", "step($, $)", "sign($)",
    "floor($)", "ceil($)", "trunc($)", "roundEven($)", "fract($)", "mod($, $)", "sqrt(abs($))",
    "sin($)", "cos($)", "exp($)", "log($)", "pow(abs($), $)", "atan(tame($), $)", "($ < $ ? $ : $)",
    "float(int($) % (lane + 1))", "memory[i]", "table[i]", "sin(float(i) * scale)", "(i < 2 ? scale : float(i))",
    "memory[int($) & 63]", "table[lane & 7]", "float(int($) + lane >> 2 ^ lane)", "float((int($) ^ lane) * 5 & 63)",
    "float(int($) * 3 - int($))", "float(min(int($), int($)) >> (lane & 3))",
    "float(max(int($), 2) << 2 | int($) & 5)", "float(max(uint(int($)), 7u) >> 3 ^ min(uint(int($)), 9u))",
];
const FORMS_WITH_CALLS: &[&str] = &["float(bitCount(int($)))", "ldexp($, lane & 1)"];
#[rustfmt::skip]
const TESTS: &[&str] = &[
    "($ < $)", "($ <= $)", "($ == $)", "($ != $)", "(int($) < int($))", "(int($) == int($))",
    "(int($) != int($))", "isnan($)", "(lane < 8)", "(lane >= 32)", "(lane == 17)", "(scale > 2.0)",
];

/// Puts the parts in turn where the form has `$`.
fn fill(form: &str, parts: &[String]) -> String {
    parts.iter().fold(form.into(), |text: String, part| text.replacen('$', part, 1))
}

fn float() -> BoxedStrategy<String> {
    let leaf = prop_oneof![
        5 => (0..FLOATS).prop_map(|index| format!("f[{index}]")),
        1 => (-8..9).prop_map(|quarters| format!("({quarters}.0 / 4.0)")),
        1 => Just("scale".to_string()),
    ];
    let tree = leaf.prop_recursive(2, 6, 2, |inner| {
        let form = prop_oneof![60 => select(FLOAT_FORMS), 1 => select(FORMS_WITH_CALLS)];
        (form, prop::collection::vec(inner, 4)).prop_map(|(form, parts)| fill(form, &parts))
    });
    tree.boxed()
}

fn condition() -> BoxedStrategy<String> {
    let leaf = prop_oneof![
        (0..BOOLS).prop_map(|index| format!("b[{index}]")),
        (select(TESTS), [float(), float()]).prop_map(|(form, parts)| fill(form, &parts)),
    ];
    let forms = select(&["$", "$", "(!$)", "($ && $)", "($ || $)", "($ ^^ $)"][..]);
    (forms, [leaf.clone(), leaf]).prop_map(|(form, parts)| fill(form, &parts)).boxed()
}

fn statement() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![
        12 => (0..FLOATS, float()).prop_map(|(to, value)| format!("f[{to}] = tame({value});\n")),
        1 => float().prop_map(|value| format!("memory[i + 1] = tame({value});\n")),
        4 => (0..BOOLS, condition()).prop_map(|(to, value)| format!("b[{to}] = {value};\n")),
        2 => [0..FLOATS, 0..FLOATS].prop_map(|[a, b]| format!("swap(f[{a}], f[{b}]);\n")),
        1 => [0..BOOLS, 0..BOOLS].prop_map(|[a, b]| format!("swap(b[{a}], b[{b}]);\n")),
        2 => (condition(), select(&["break", "continue"][..])).prop_map(|(test, jump)| format!("if ({test}) {jump};\n")),
    ];
    leaf.prop_recursive(3, 100, 6, |inner| {
        let block = || prop::collection::vec(inner.clone(), 0..10).prop_map(|all| all.concat());
        let bound = select(&["lane % 4", "lane >> 4", "int(scale) + 2"][..]);
        prop_oneof![
            (condition(), block(), block())
                .prop_map(|(test, a, b)| format!("if ({test}) {{\n{a}}} else {{\n{b}}}\n")),
            (bound, block()).prop_map(|(bound, body)| format!(
                "for (int i = 0, n = {bound}; i < n; i++) {{\n{body}}}\n"
            )),
        ]
    })
}

fn shader_text(body: &str) -> String {
    // Which NaN an operation gives is left open, so `tame` lets none through.
    format!(
        "{HEADER}uniform float scale = 1.5; out float result[{FLOATS}]; float memory[100];
        uniform float table[8] = float[8](3, 1, 4, 1, 5, 9, 2, 6); int i = 1;
        float tame(float x) {{ return abs(x) < 1e4 ? x : 0.75; }}
        void swap(inout float a, inout float b) {{ float c = a; a = b; b = c; }}
        void swap(inout bool a, inout bool b) {{ bool c = a; a = b; b = c; }}
        void main() {{
            float f[{FLOATS}]; bool b[{BOOLS}];
            for (int i = 0; i < {FLOATS}; i++) f[i] = float(lane - 2 * i) * 0.25;
            for (int i = 0; i < {BOOLS}; i++) b[i] = (lane * 5 >> i & 1) == 1;
            f[0] = dFdx(f[1] * f[2]) + dFdy(f[3] * f[4]);
            memory[lane % 7] = f[5];
            do {{ {body} }} while (false);
            for (int i = 0; i < {FLOATS}; i++) result[i] = f[i];
            for (int i = 0; i < {BOOLS}; i++) result[i] += float(b[i]);
        }}"
    )
}

/// The outputs of the live lanes, after a run of all lanes has left its values everywhere.
fn outputs(shader: &Shader, live: Mask) -> Vec<u32> {
    let mut executor = executor(shader, &Bindings::new(shader));
    let quads = lanes_of(live).fold(0, |quads, lane| quads | 15 << (lane & !3));
    executor.run(Mask::MAX, 0).unwrap();
    executor.run(live, quads & !live).unwrap();
    executor.outputs().iter().flat_map(|row| lanes_of(live).map(|lane| row.0[lane])).collect()
}

proptest! {
    #![proptest_config(Config { cases: 24, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Config::default() })]

    #[test]
    fn all_back_ends_give_the_same_bits(
        body in prop::collection::vec(statement(), 1..6),
        live in prop_oneof![Just(Mask::MAX), any::<Mask>(), (0..64u32).prop_map(|first| 0xff0f << first)],
    ) {
        let shaders = on_every_backend(Stage::Fragment, &[&shader_text(&body.concat())]);
        let expected = outputs(&shaders[0], live);
        for (number, shader) in shaders.iter().enumerate().skip(1) {
            prop_assert!(outputs(shader, live) == expected, "back end {number} differs");
        }
    }
}

/// That `v[1]` stays zero shows only after the last round of folding.
#[test]
fn no_back_end_folds_more_than_the_others() {
    let text = "uniform int one = 1; out float result; int n[8]; vec2 v[2];
        void main() {
            for (int i = 0; i <= one; i++) {
                if (lane >= 8) n[4] = 1;
                else {
                    result = float(normalize(v[1]).x < float(one));
                    for (int j = 0; j <= one; j++) v[n[2]] = vec2(0.5);
                }
            }
        }";
    run_bound(text, |_, _| {});
}
