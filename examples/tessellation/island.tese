#version 400 core
// Raises an island out of one quad. Turn on the wireframe and change `detail` to see how.
// Try: glsl-lens preview examples/tessellation/island.tese

layout(quads, equal_spacing, ccw) in;

uniform mat4 mvp;
uniform float peak = 0.95;

out vec3 ground;
out vec3 normal;

// Below zero is the sea bed.
float elevation(vec2 p) {
    float ridges = 0.0;
    float weight = 0.5;
    vec2 q = 1.9 * p + vec2(0.6, 2.0);
    for (int octave = 0; octave < 4; octave++) {
        ridges += weight * (1.0 - abs(sin(q.x + sin(q.y)) * cos(q.y)));
        q = mat2(1.6, 1.2, -1.2, 1.6) * q;
        weight *= 0.45;
    }
    return peak * (ridges * ridges * exp(-1.3 * dot(p, p)) * 1.3 - 0.12);
}

void main() {
    vec4 near = mix(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_TessCoord.x);
    vec4 far = mix(gl_in[3].gl_Position, gl_in[2].gl_Position, gl_TessCoord.x);
    vec2 p = mix(near, far, gl_TessCoord.y).xz;

    float height = elevation(p);
    vec2 e = vec2(0.03, 0.0);
    normal = normalize(vec3(height - elevation(p + e.xy), e.x, height - elevation(p + e.yx)));
    ground = vec3(p.x, height, p.y);

    // The camera looks straight at a quad, so tip the island towards it.
    vec2 tipped = mat2(0.88, 0.48, -0.48, 0.88) * vec2(max(height, 0.0), p.y);
    gl_Position = mvp * vec4(0.8 * vec3(p.x, tipped), 1.0) + vec4(0.0, 0.15, 0.0, 0.0);
}
