#version 330 core
// Glazed stripes under one light and a sky. Each uniform gets a control in the preview.

in vec3 worldPosition;
in vec3 worldNormal;
in vec2 uv;

uniform vec3 cameraPosition;
uniform vec3 lightPosition;
uniform samplerCube environment;

uniform vec3 baseColor = vec3(0.1, 0.42, 0.62);
uniform vec3 stripeColor = vec3(1.0, 0.72, 0.35);
uniform int stripes = 9;
uniform float gloss = 0.7;
uniform bool reflections = true;

out vec4 fragColor;

vec3 toLinear(vec3 color) {
    return pow(color, vec3(2.2));
}

void main() {
    vec3 normal = normalize(worldNormal);
    vec3 toEye = normalize(cameraPosition - worldPosition);
    vec3 toLight = normalize(lightPosition - worldPosition);

    float wave = sin(6.2831853 * (uv.x * float(stripes) + 2.0 * uv.y));
    float stripe = clamp((wave - 0.5) / (fwidth(wave) + 1e-4) + 0.5, 0.0, 1.0);
    vec3 albedo = toLinear(mix(baseColor, stripeColor, stripe));

    float diffuse = max(dot(normal, toLight), 0.0);
    float highlight = pow(max(dot(normal, normalize(toLight + toEye)), 0.0), exp2(1.0 + 9.0 * gloss));
    vec3 color = albedo * (0.1 + 0.06 * normal.y + diffuse) + gloss * highlight * diffuse;

    if (reflections) {
        float fresnel = 0.04 + 0.96 * pow(1.0 - clamp(dot(normal, toEye), 0.0, 1.0), 5.0);
        vec3 mirrored = toLinear(texture(environment, reflect(-toEye, normal)).rgb);
        color = mix(color, mirrored, gloss * fresnel);
    }
    fragColor = vec4(pow(color, vec3(1.0 / 2.2)), 1.0);
}
