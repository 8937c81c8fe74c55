use super::{Setup, check};

#[test]
fn implicit_conversions_come_by_version() {
    check(
        "vert",
        "#version 300 es
        float a = -1; // error: type-mismatch: does not convert
        uint b = 1; // error: type-mismatch
        void scale(float x) {
            x = x * 2; // error: operator
            x = pow(x, 2); // error: overload
        }",
    );
    check(
        "vert",
        "#version 330
        float a = 1 + 2u * 0.5;
        uint b = 1; // error: type-mismatch
        int c = 1.0; // error: type-mismatch: `int(…)`
        float d() { return 1; } // error: type-mismatch",
    );
    check(
        "vert",
        "#version 420
        uint b = 1;
        dvec2 c = vec2(1) * 2u;
        float d() { return 1; }",
    );
}

#[test]
fn operators_take_matching_shapes() {
    check(
        "vert",
        "#version 330
        void run(vec2 a, vec3 b, mat3x2 m, ivec2 i) {
            a = m * b + (a * m).xy * 2.0;
            a *= mat2(1.0);
            i = i << 1u | i % 3;
            a + b; // error: operator: `vec2` and `vec3`
            m * a; // error: operator
            a < a; // error: operator: lessThan
            a % 2.0; // error: operator: mod
            1 << i; // error: operator
            !bvec2(a); // error: operator: not(
            a.x && true; // error: operator
            a.x *= a; // error: type-mismatch
            true ? a : b; // error: type-mismatch
        }",
    );
    check(
        "vert",
        "#version 120
        int rest = 5 % 2; // error: version",
    );
}

#[test]
fn constructors_use_every_argument() {
    check(
        "vert",
        "#version 330
        struct Ray { vec3 from; float reach; };
        void run(vec4 v, mat4 m) {
            vec3(v); vec3(1, v); mat3(m); mat2(v); float(v); Ray(v.xyz, 1);
            vec3(v.xy); // error: constructor: needs 3 components, but gets 2
            vec2(v, 1); // error: constructor: too many
            mat4(m, 1); // error: constructor
            Ray(v.xyz); // error: constructor
            Ray(v, 1); // error: type-mismatch
            float[2](1, 2, 3); // error: constructor
        }",
    );
}

#[test]
fn swizzles_and_indices() {
    check(
        "vert",
        "#version 330
        uniform sampler2D pictures[2];
        void run(vec3 v, mat2 m, int i) {
            v.zyx.rg = m[i].ts;
            v.w; // error: unknown-member: only 3 components
            v.xg; // error: unknown-member: mixes
            v.xxxxx; // error: unknown-member
            v.x.x; // error: version
            v.xx = m[0]; // error: not-assignable
            m[2]; // error: index
            v[1.0]; // error: index
            i[0]; // error: index
            pictures[i]; // error: version
        }",
    );
}

#[test]
fn only_variables_can_be_written() {
    check(
        "frag",
        "#version 330
        in float height;
        uniform float gain;
        void fill(out float x) { x = 0.0; }
        void run(const float fixedValue, float own) {
            own = 1.0;
            height = 1.0; // error: not-assignable: an input
            gain++; // error: not-assignable: a uniform
            fill(fixedValue); // error: not-assignable: a constant
            fill(own + 1.0); // error: not-assignable
            own++ = 1.0; // error: not-assignable
        }",
    );
}

#[test]
fn overloads_are_ranked_from_400() {
    let functions =
        "float pick(float a, float b) { return a; }\nint pick(float a, int b) { return b; }";
    check(
        "vert",
        &format!(
            "#version 330\n{functions}\nint a = pick(1, 2); // error: overload: more than one"
        ),
    );
    check("vert", &format!("#version 400\n{functions}\nint a = pick(1, 2);"));
    check("vert", "#version 400
        float one(vec2 at) { return at.x; }
        float a = one(1.0); // error: overload: argument 1 of `one` must be `vec2`
        float b = mix(1.0, 2.0); // error: overload: takes 3 arguments, but gets 2
        float c = dot(vec2(1), vec3(1)); // error: overload: candidate: `float dot(genFType x, genFType y)`");
}

#[test]
fn an_error_in_a_macro_points_at_the_use_and_the_definition() {
    let text = "#version 330\n#define HALF(x) x * vec2(0.5)\nvec3 a = HALF(vec3(1.0));";
    let [error] = &Setup::strict("vert").findings(text)[..] else { panic!("not one finding") };
    assert_eq!(&text[error.span.range()], "HALF(vec3(1.0))");
    assert_eq!(&text[error.related[0].span.range()], "x * vec2(0.5)");
}

#[test]
fn one_slip_is_one_message_and_the_rest_is_still_checked() {
    check(
        "frag",
        "#version 330
        out vec4 color;
        void main() {
            vec3 base = vec3(1.0, 0.5, 0.0) // error: syntax
            base.w = 1.0; // error: unknown-member
            float light = max(base.x, 0.0; // error: syntax
            color = vec4(base * light, 1.0);
            color = base; // error: type-mismatch
        }",
    );
}

#[test]
fn habits_from_other_languages_are_translated() {
    check(
        "frag",
        "#version 330
        void main() {
            float3 a; // error: unknown-name: GLSL calls it `vec3`
            float b = lerp(0.0, 1.0, 0.5); // error: unknown-name: GLSL calls it `mix`
            b = saturate(b); // error: unknown-name: `clamp(x, 0.0, 1.0)`
            b = b ^ 2.0; // error: operator: `pow(x, y)`
        }",
    );
}
