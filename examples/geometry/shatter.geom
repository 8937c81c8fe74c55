#version 330 core
// Lifts each triangle off the mesh and shrinks it, in a wave that runs over the surface.
// Try: glsl-lens preview examples/geometry/shatter.geom

layout(triangles) in;
layout(triangle_strip, max_vertices = 3) out;

uniform mat4 mvp;
uniform float time;
uniform float reach = 0.25;

flat out vec3 faceNormal;
flat out float lift;
out vec3 corner;

void main() {
    vec3 a = gl_in[0].gl_Position.xyz;
    vec3 b = gl_in[1].gl_Position.xyz;
    vec3 c = gl_in[2].gl_Position.xyz;
    vec3 center = (a + b + c) / 3.0;
    vec3 normal = normalize(cross(b - a, c - a) + 1e-6 * center);
    float wave = smoothstep(-0.2, 1.0, sin(3.5 * center.y + 2.0 * center.x - 1.5 * time));

    for (int i = 0; i < 3; i++) {
        vec3 shrunk = mix(gl_in[i].gl_Position.xyz, center, 0.35 * wave);
        faceNormal = normal;
        lift = wave;
        corner = vec3(equal(ivec3(0, 1, 2), ivec3(i)));
        gl_Position = mvp * vec4(0.85 * shrunk + reach * wave * normal, 1.0);
        EmitVertex();
    }
    EndPrimitive();
}
