use super::check;

#[track_caller]
fn vertex(text: &str) {
    check("vert", &format!("#version 430\nin vec4 at;\nuniform int mode;\n{text}"));
}

#[track_caller]
fn geometry(text: &str) {
    let header =
        "#version 430\nlayout(lines) in;\nlayout(points, max_vertices = 8) out;\nuniform int mode;";
    check("geom", &format!("{header}\n{text}"));
}

#[test]
fn every_path_must_write_the_position() {
    vertex("void main() {} // warning: position-unwritten: never writes");
    vertex(
        "void main() { if (mode > 0) gl_Position = at; } // warning: position-unwritten: some path",
    );
    vertex(
        "void main() { mode > 0 && (gl_Position = at).x > 0.0; } // warning: position-unwritten",
    );
    vertex(
        "void main() { switch (mode) { case 0: gl_Position = at; } } // warning: position-unwritten",
    );
    vertex("void main() { gl_Position += at; return; } // warning: position-unwritten");
    vertex("void main() { if (true) gl_Position = at; }");
    vertex("void main() { switch (mode) { case 0: default: gl_Position = at; } }");
}

#[test]
fn an_early_return_takes_the_warning() {
    vertex(
        "void main() {
        gl_Position.xy = at.xy;
        if (mode == 0) return; // warning: position-unwritten: `z` and `w` of `gl_Position`
        gl_Position.zw = at.zw;
        if (mode == 1) return;
    }",
    );
}

#[test]
fn loops_count_when_they_surely_run() {
    vertex("void main() { while (mode > 0) gl_Position = at; } // warning: position-unwritten");
    vertex(
        "void main() { do { if (mode > 0) break; gl_Position = at; } while (false); } // warning: position-unwritten",
    );
    vertex("void main() { for (int i = 0; i < 4; i++) gl_Position[i] = at[i]; }");
    vertex("void main() { for (;;) { gl_Position = at; break; } }");
}

#[test]
fn writes_are_followed_through_calls_and_out_parameters() {
    let functions = "void plane(out vec2 xy) { xy = at.xy; }\nvoid depth(inout vec4 all) { all.z = 0.0; }\nvoid last() { gl_Position.w = 1.0; }";
    vertex(&format!(
        "{functions}\nvoid main() {{ plane(gl_Position.xy); depth(gl_Position); last(); }}"
    ));
    vertex(&format!(
        "{functions}\nvoid main() {{ plane(gl_Position.yw); depth(gl_Position); }} // warning: position-unwritten: `x` of"
    ));
    vertex("void elsewhere();\nvoid main() { elsewhere(); }");
}

#[test]
fn a_control_shader_writes_through_gl_out() {
    check("tesc", "#version 400
        layout(vertices = 3) out;
        void main() { gl_out[gl_InvocationID].gl_Position.xyz = vec3(0.0); } // warning: position-unwritten");
}

#[test]
fn each_emit_needs_a_fresh_position() {
    geometry(
        "void send() { EmitVertex(); } // warning: emit-without-position
        void main() { gl_Position = vec4(1.0); send(); send(); }",
    );
    geometry(
        "void main() {
        gl_Position = vec4(1.0);
        while (mode > 0) EmitVertex(); // warning: emit-without-position
    }",
    );
    geometry(
        "void main() {
        gl_Position = vec4(1.0);
        while (mode > 0) { EmitVertex(); gl_Position = vec4(2.0); }
        EmitVertex();
        EmitStreamVertex(1);
    }",
    );
}

#[test]
fn a_shader_that_only_feeds_transform_feedback_needs_no_position() {
    let header = "#version 440\nlayout(xfb_offset = 0) out float age;";
    check("vert", &format!("{header}\nvoid main() {{ age = 1.0; }}"));
    check(
        "vert",
        &format!("{header}\nvoid main() {{ gl_Position.x = age; }} // warning: position-unwritten"),
    );
}
