#version 330 core

flat in vec3 faceNormal;
flat in float lift;
in vec3 corner;

out vec4 fragColor;

void main() {
    float light = 0.35 + 0.65 * max(dot(faceNormal, normalize(vec3(0.3, 0.8, 0.6))), 0.0);
    vec3 color = light * mix(vec3(0.25, 0.3, 0.85), vec3(1.0, 0.55, 0.35), lift);

    vec3 pixelsToEdge = corner / (fwidth(corner) + 1e-6);
    float edge = 1.0 - smoothstep(0.0, 1.2, min(pixelsToEdge.x, min(pixelsToEdge.y, pixelsToEdge.z)));
    color += 0.25 * edge * light;

    fragColor = vec4(gl_FrontFacing ? color : vec3(0.35, 0.06, 0.2), 1.0);
}
