#version 400 core

layout(vertices = 4) out;

uniform int detail = 64;

void main() {
    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;
    for (int i = 0; i < 4; i++) gl_TessLevelOuter[i] = float(detail);
    for (int i = 0; i < 2; i++) gl_TessLevelInner[i] = float(detail);
}
