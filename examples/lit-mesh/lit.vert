#version 330 core
// The attributes and matrices have their usual names, so the preview feeds them.
// Try: glsl-lens preview examples/lit-mesh/lit.vert

layout(location = 0) in vec3 aPosition;
layout(location = 1) in vec3 aNormal;
layout(location = 2) in vec2 aTexCoord;

uniform mat4 model;
uniform mat4 view;
uniform mat4 projection;

out vec3 worldPosition;
out vec3 worldNormal;
out vec2 uv;

void main() {
    vec4 world = model * vec4(aPosition, 1.0);
    worldPosition = world.xyz;
    worldNormal = mat3(model) * aNormal;
    uv = aTexCoord;
    gl_Position = projection * view * world;
}
