#version 400 core

in vec3 ground;
in vec3 normal;

uniform float time;

out vec4 fragColor;

void main() {
    if (length(ground.xz) > 1.5) discard;

    vec3 n = normalize(normal);
    vec3 land = mix(vec3(0.92, 0.82, 0.58), vec3(0.3, 0.56, 0.28), smoothstep(0.02, 0.06, ground.y));
    land = mix(land, vec3(0.52, 0.45, 0.42), smoothstep(0.45, 0.6, ground.y + 0.5 * (1.0 - n.y)));
    land = mix(land, vec3(1.0), smoothstep(0.58, 0.64, ground.y + 0.15 * n.y));
    float sun = max(dot(n, normalize(vec3(-0.5, 0.65, 0.55))), 0.0);
    land *= vec3(0.32, 0.36, 0.5) + vec3(0.85, 0.75, 0.58) * sun;

    float depth = smoothstep(0.0, 0.11, -ground.y);
    vec3 sea = mix(vec3(0.35, 0.82, 0.8), vec3(0.05, 0.24, 0.5), depth);
    sea += 0.25 * (1.0 - depth) * smoothstep(0.7, 1.0, sin(220.0 * ground.y - 2.0 * time));

    fragColor = vec4(ground.y > 0.0 ? land : sea, 1.0);
}
