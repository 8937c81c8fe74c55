// Terrain from value noise whose corners are fetched texel by texel, with its slope.

vec3 noise(vec2 p) {
    vec2 f = fract(p), u = f * f * (3.0 - 2.0 * f);
    ivec2 cell = ivec2(floor(p)) * 37;
    float a = texelFetch(iChannel0, cell & 255, 0).r;
    float b = texelFetch(iChannel0, cell + ivec2(37, 0) & 255, 0).r;
    float c = texelFetch(iChannel0, cell + ivec2(0, 37) & 255, 0).r;
    float d = texelFetch(iChannel0, cell + 37 & 255, 0).r;
    float twist = a - b - c + d;
    return vec3(a + (b - a) * u.x + (c - a) * u.y + twist * u.x * u.y,
                6.0 * f * (1.0 - f) * (vec2(b - a, c - a) + twist * u.yx));
}

float height(vec2 p, int octaves) {
    vec2 slope = vec2(0);
    float sum = 0.0, weight = 2.0;
    p *= 0.3;
    for (int i = 0; i < octaves; i++) {
        vec3 n = noise(p);
        slope += n.yz;
        sum += weight * n.x / (1.0 + dot(slope, slope));
        weight *= 0.45;
        p = mat2(1.6, 1.2, -1.2, 1.6) * p;
    }
    return sum;
}

void mainImage(out vec4 color, in vec2 pixel) {
    vec2 uv = (2.0 * pixel - iResolution.xy) / iResolution.y;
    vec3 origin = vec3(1, 4, 0.4 * iTime), direction = normalize(vec3(uv - vec2(0, 0.5), 1.5));
    vec3 sun = normalize(vec3(0.7, 0.35, 0.3)), shade = vec3(0.6, 0.7, 0.9) - 0.4 * direction.y;
    float travelled = 0.5;
    for (int i = 0; i < 120 && travelled < 40.0; i++) {
        vec3 p = origin + travelled * direction;
        float above = p.y - height(p.xz, 5);
        if (above < 0.002 * travelled) break;
        travelled += 0.5 * above;
    }
    if (travelled < 40.0) {
        vec3 p = origin + travelled * direction;
        vec2 e = vec2(0.005 * travelled, 0);
        float here = height(p.xz, 9), light = 1.0;
        vec3 normal = normalize(vec3(here - height(p.xz + e, 9), e.x, here - height(p.xz + e.yx, 9)));
        for (float t = 0.2; t < 6.0 && light > 0.0; t *= 1.3) {
            vec3 q = p + t * sun;
            light = min(light, 8.0 * (q.y + 0.05 - height(q.xz, 4)) / t);
        }
        vec3 sand = vec3(0.6, 0.4, 0.2) + 0.1 * texture(iChannel0, 0.1 * p.xz).rgb;
        shade = mix(shade, sand * (max(light, 0.0) * max(dot(normal, sun), 0.0) + 0.2), exp(-0.002 * travelled * travelled));
    }
    color = vec4(sqrt(shade), 1);
}
