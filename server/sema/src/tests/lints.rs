use super::Setup;

#[track_caller]
fn check(text: &str) {
    Setup { with_lints: true, ..Setup::lenient("frag") }.check(text);
}

#[test]
fn a_read_that_no_write_can_precede() {
    check(
        "void fill(inout float x) { x = 1.0; }
        float run(bool flag) {
            float sum, maybe, filled, previous, list[2];
            vec2 pair;
            if (flag) maybe = 1.0;
            fill(filled);
            pair.x = float(list.length());
            for (int i = 0; i < 3; i++) {
                sum += 1.0; // warning: uninitialized: `sum`
                if (i > 0) pair.y = previous;
                previous = float(i);
            }
            for (int i; i < 3; i++) {} // warning: uninitialized: `i`
            return sum + maybe + filled + pair.y;
        }",
    );
}

#[test]
fn an_end_without_a_return() {
    check("float some(int n) { if (n > 0) return 1.0; } // warning: missing-return
        float looped(int n) { while (n > 0) return 1.0; } // warning: missing-return
        float broken(int n) { for (;;) { if (n > 0) break; return 1.0; } } // warning: missing-return
        float both(int n) { if (n > 0) return 1.0; else discard; }
        float endless(int n) { while (true) { if (n-- < 0) return 1.0; } }
        float chosen(int n) { switch (n) { case 0: default: return 1.0; } }");
}

#[test]
fn code_after_a_jump() {
    check(
        "float run(float x) {
            switch (int(x)) { case 0: return 0.0; break; default: x += 1.0; }
            #ifndef SLOW
            if (x > 2.0) { return x; ; }
            return x;
            #endif
            x = sqrt(x);
            return x;
        }
        float early(float x) {
            return x;
            x *= 2.0; // warning: unreachable
            return x;
        }",
    );
}

#[test]
fn unused_locals_are_notes() {
    check(
        "#define PREPARE float scratch = 0.0
        void run(float unusedParameter) {
            float spare = 1.0; // note: unused
            float _spare, debugged = 1.0;
            PREPARE;
            #ifdef DEBUG
            gl_FragColor = vec4(debugged);
            #endif
        }",
    );
}

#[test]
fn smoothstep_needs_rising_edges() {
    check(
        "float run(float x) {
            x = smoothstep(0.0, 1.0, x) + smoothstep(x, 0.0, x);
            return smoothstep(1.0, 0.5, x); // warning: smoothstep-edges
        }",
    );
}

#[test]
fn deprecated_builtins_are_reported_in_the_core_profile() {
    let body = "uniform sampler2D picture;\nvec4 run() { return texture2D(picture, vec2(0.0)); }";
    check(&format!("#version 330\n{body} // warning: deprecated: write `texture`"));
    for header in ["#version 330 compatibility", "#version 120", ""] {
        check(&format!("{header}\n{body}"));
    }
}

#[test]
fn an_extension_that_asks_for_warnings_gets_them() {
    check(
        "#version 100
        #extension GL_OES_standard_derivatives : warn
        precision mediump float;
        float run(float x) { x = abs(x);
            return dFdx(x); } // warning: extension",
    );
}
