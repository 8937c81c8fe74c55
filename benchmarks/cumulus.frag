// Clouds from noise in a texture: many filtered lookups in one long loop.

float noise(vec3 p) {
    vec3 cell = floor(p), f = smoothstep(0.0, 1.0, fract(p));
    vec2 pair = textureLod(iChannel0, (17.0 * (cell.xy + f.xy) + vec2(41, 113) * cell.z) / 256.0, 0.0).rg;
    return mix(pair.x, pair.y, f.z);
}

float density(vec3 p, int octaves) {
    vec3 q = p + vec3(0.2, 0.0, 0.5) * iTime;
    float sum = 0.0, weight = 0.5;
    for (int i = 0; i < octaves; i++) {
        sum += weight * noise(q);
        q *= 2.03;
        weight *= 0.5;
    }
    return clamp(2.5 * sum - 1.4 - 0.8 * p.y, 0.0, 1.0);
}

void mainImage(out vec4 color, in vec2 pixel) {
    vec2 uv = (2.0 * pixel - iResolution.xy) / iResolution.y;
    vec3 origin = vec3(0, 1.2, 0), direction = normalize(vec3(uv - vec2(0, 0.5), 1.6));
    vec3 sun = normalize(vec3(-0.7, 0.3, 0.6)), sky = vec3(0.6, 0.7, 0.85) - 0.3 * direction.y;
    vec4 sum = vec4(0);
    float travelled = 0.0;
    for (int i = 0; i < 90; i++) {
        vec3 p = origin + travelled * direction;
        if (p.y < -2.0 || p.y > 1.5 || sum.a > 0.99) break;
        float d = density(p, 5);
        if (d > 0.01) {
            float lit = clamp((d - density(p + 0.3 * sun, 3)) / 0.6, 0.0, 1.0);
            vec3 shade = mix(vec3(1, 0.95, 0.85), vec3(0.3, 0.33, 0.4), d) * (0.8 + vec3(1, 0.6, 0.3) * lit);
            shade = mix(shade, sky, 1.0 - exp(-0.004 * travelled * travelled));
            sum += 0.4 * d * vec4(shade, 1) * (1.0 - sum.a);
        }
        travelled += max(0.06, 0.04 * travelled);
    }
    color = vec4(sum.rgb + sky * (1.0 - sum.a), 1);
}
