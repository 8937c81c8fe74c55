use super::{Setup, check, check_lenient};
use crate::Options;

#[test]
fn a_scope_holds_each_name_once() {
    check(
        "frag",
        "#version 330
        struct Light { float power; float power; }; // error: redefinition
        float shade;
        void shade() {} // error: redefinition
        void scale(float by) {
            float by; // error: redefinition
            { float Light = 1.0, copy = Light; }
            for (int i = 0; i < 2; i++) { int i; } // error: redefinition
        }
        float gl_Mine; // error: reserved-name
        float half; // error: reserved-name",
    );
    check(
        "frag",
        "#version 110
        float shade;
        float shade(float x) { return shade * x; }
        void main() { shade = shade(shade); }",
    );
}

#[test]
fn an_unknown_name_is_reported_once_with_a_suggestion() {
    check(
        "frag",
        "#version 330
        struct Light { float power; };
        void main() {
            vec3 normal = normalise(vec3(1.0)); // error: unknown-name: did you mean `normalize`
            float a = nromal.x + 1.0; // error: unknown-name: did you mean `normal`
            Ligth lamp; // error: unknown-name: did you mean `Light`
            a = lamp.power * later(); // error: unknown-name: before this use
            a = Light(1.0).powr; // error: unknown-member: did you mean `power`
            a = mystery; // error: unknown-name
            a += mystery;
        }
        float later() { return 1.0; }",
    );
}

#[test]
fn an_open_world_may_declare_anything() {
    let setup =
        Setup { options: Options { strict: false, open_world: true }, ..Setup::lenient("frag") };
    setup.check(
        "float halve(float x) { return x / 2.0; }
        Material tint(Material base) {
            float weights[COUNT];
            base.color *= halve(vec3(lightAt(base)));
            vec3 wrong = vec2(1.0); // error: type-mismatch
            return base;
        }",
    );
}

#[test]
fn array_sizes() {
    check(
        "vert",
        "#version 430
        float none[0]; // error: array-size
        float real[1.5]; // error: type-mismatch
        float grid[2][]; // error: array-size
        float inferred[][] = { { 1, 2 }, { 3, 4 }, { 5, 6 } };
        float open[];
        float third() { return open[2] + inferred[2][1]; }
        float open[2]; // error: array-size: too small
        float huge[65536][65536]; // error: limit
        void take(float list[]) {} // error: array-size",
    );
    check(
        "vert",
        "#version 300 es
        float open[]; // error: array-size
        float grid[2][2]; // error: version",
    );
    check(
        "vert",
        "#version 110
        void copy() { float a[2], b[2]; a = b; } // error: version",
    );
}

#[test]
fn prototypes_must_agree() {
    check(
        "frag",
        "#version 330
        float a(int n);
        int a(int n); // error: redefinition: result type
        void b(out float x);
        void b(in float x) {} // error: redefinition: qualifiers
        void c() {}
        void c() {} // error: redefinition: already defined
        int main() { return 0; } // error: declaration
        float d() {} // error: control-flow
        void e(const out float x); // error: qualifier
        void f(out sampler2D x); // error: declaration
        void g() { void h(); } // error: version",
    );
}

#[test]
fn es_protects_its_builtin_functions() {
    check(
        "vert",
        "#version 100
        int abs(int x) { return x; }
        float sin(float x) { return x; } // error: redefinition",
    );
    check(
        "vert",
        "#version 300 es
        int sin(int x) { return x; } // error: redefinition",
    );
    check_lenient(
        "vert",
        "#version 300 es
        int sin(int x) { return x; } // warning: redefinition",
    );
}

#[test]
fn recursion_is_found_through_other_functions() {
    check(
        "frag",
        "#version 330
        void pong();
        void ping() { pong(); } // error: recursion
        void pong() { ping(); }
        void echo() { echo(); } // error: recursion: calls itself",
    );
}

#[test]
fn qualifier_order_was_freed_in_420() {
    let text = "#version 410
        out flat int a; // error: qualifier: must come before
        flat smooth out float b; // error: qualifier: cannot both
        layout(location = 1) layout(location = 2) out float c; // error: version";
    check("vert", text);
    check(
        "vert",
        "#version 420
        out flat int a;
        out layout(location = 1) layout(location = 2) highp invariant float c;",
    );
}

#[test]
fn es_needs_precisions() {
    check(
        "frag",
        "#version 300 es
        uniform sampler2D flat2d;
        uniform sampler3D volume; // error: precision
        void scoped() { precision lowp float; float a; }
        out vec4 color; // error: precision: precision highp float;
        float second;
        lowp bool flag; // error: precision
        precision highp vec3; // error: precision",
    );
}

#[test]
fn opaque_types_are_uniforms_or_parameters() {
    check(
        "frag",
        "#version 420
        struct Material { sampler2D picture; };
        uniform Material material, other;
        Material loose; // error: declaration
        uniform Block { sampler2D inner; }; // error: declaration
        void main() {
            material.picture = other.picture; // error: not-assignable
            bool same = material == other; // error: operator
        }",
    );
}

#[test]
fn subroutines() {
    check(
        "frag",
        "#version 430
        subroutine float Curve(float x);
        subroutine(Curve) float square(float x) { return x * x; }
        subroutine(Curve) float count(int x) { return 1.0; } // error: type-mismatch
        float square(vec2 x); // error: redefinition
        subroutine uniform Curve curves[2];
        uniform Curve plain; // error: declaration
        void main() {
            float y = curves[1](2);
            curves[0](vec2(y)); // error: overload
        }",
    );
}

#[test]
fn a_huge_type_that_is_used_again_and_again_stops_the_check() {
    let structs: String =
        (0..14).map(|n| format!("struct S{} {{ S{n} a, b; }};\n", n + 1)).collect();
    let uses = "one;".repeat(5000);
    let text = format!(
        "#version 330\nstruct S0 {{ float a; }};\n{structs}void main() {{ S14 one;\n{uses} // error: limit\nunchecked; }}"
    );
    check("frag", &text);
}
