use super::{Setup, check};

#[track_caller]
fn value(ty: &str, expression: &str) -> String {
    let text = format!(
        "#version 460\nstruct Pair {{ int a; vec2 b[2]; }};\nconst {ty} it = {expression};"
    );
    let (_, module) = Setup::strict("frag").analyze(0, &text);
    assert_eq!(module.diagnostics, []);
    module.value_text(module[module.global("it").unwrap()].initializer.unwrap()).unwrap()
}

#[test]
fn operators_fold() {
    assert_eq!(value("int", "7 / 2 - (1 << 4) % 5"), "2");
    assert_eq!(value("int", "2147483647 + 1"), "-2147483648");
    assert_eq!(value("int", "(-2147483647 - 1) / -1 + 1 % 0"), "-2147483648");
    assert_eq!(value("uint", "0u - 1u >> 28"), "15u");
    assert_eq!(value("bool", "vec2(1, 2) != vec2(1, 2.5) ^^ 1 > 2"), "true");
    assert_eq!(value("vec2", "mat2(1, 2, 3, 4) * vec2(1, 10)"), "vec2(31.0, 42.0)");
    assert_eq!(value("vec3", "vec2(1, 10) * mat3x2(1, 2, 3, 4, 5, 6)"), "vec3(21.0, 43.0, 65.0)");
    assert_eq!(value("float", "16777216.0 + 1.0"), "16777216.0");
}

#[test]
fn constructors_and_parts_fold() {
    assert_eq!(value("mat2x3", "mat2x3(mat2(2))"), "mat2x3(2.0, 0.0, 0.0, 0.0, 2.0, 0.0)");
    assert_eq!(value("ivec3", "ivec3(vec2(-1.9, 2.9), true).zyx"), "ivec3(1, 2, -1)");
    assert_eq!(value("float", "Pair(1, vec2[](vec2(2), vec2(3, 4))).b[1].y"), "4.0");
    assert_eq!(
        value("Pair", "{ 1, { { 2, 3 }, vec2(4) } }"),
        "Pair(1, vec2[2](vec2(2.0, 3.0), vec2(4.0, 4.0)))"
    );
    assert_eq!(value("int", "float[](1, 2, 3).length() + mat4x2(1).length()"), "7");
}

#[test]
fn builtin_functions_fold() {
    assert_eq!(value("vec2", "clamp(vec2(-1, 0.25), 0.0, 1.0)"), "vec2(0.0, 0.25)");
    assert_eq!(value("float", "mod(-1.0, 3.0) + length(vec2(3, 4))"), "7.0");
    assert_eq!(value("vec3", "cross(vec3(1, 0, 0), vec3(0, 1, 0))"), "vec3(0.0, 0.0, 1.0)");
    assert_eq!(value("mat2", "inverse(mat2(2, 0, 1, 4))"), "mat2(0.5, -0.0, -0.125, 0.25)");
    assert_eq!(
        value("mat3x2", "transpose(mat2x3(1, 2, 3, 4, 5, 6))"),
        "mat3x2(1.0, 4.0, 2.0, 5.0, 3.0, 6.0)"
    );
    assert_eq!(
        value("ivec3", "ivec3(bitfieldExtract(0xf0, 4, 4), findMSB(-1), bitCount(-1))"),
        "ivec3(-1, -1, 32)"
    );
    assert_eq!(value("uint", "packUnorm4x8(vec4(1, 0, 0, 1))"), "4278190335u");
    assert_eq!(value("vec2", "unpackHalf2x16(packHalf2x16(vec2(0.5, -2)))"), "vec2(0.5, -2.0)");
    assert_eq!(value("float", "intBitsToFloat(floatBitsToInt(1.0) + (1 << 23))"), "2.0");
}

#[test]
fn what_counts_as_constant_depends_on_the_version() {
    check(
        "frag",
        "#version 330
        uniform float gain;
        float twice(float x) { return 2.0 * x; }
        const float a = twice(1.0); // error: not-constant
        const float b = a + 1.0;
        float sized[int(b)];
        void main() {
            const float c = gain; // error: not-constant: `#version 420`
            const float d; // error: declaration
        }",
    );
    check(
        "frag",
        "#version 420
        uniform int count;
        void main() {
            const int copy = count;
            float list[copy]; // error: not-constant
        }",
    );
    check(
        "vert",
        "#version 300 es
        uniform float gain;
        float scaled = gain; // error: not-constant
        const int last = (1, 2); // error: not-constant",
    );
}
