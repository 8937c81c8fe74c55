// A raymarched Mandelbulb: a loop that diverges inside a loop that diverges, both bound by the
// latency of pow, atan, sin and cos.

float fractal(vec3 p, out float nearest) {
    float power = 7.0 + sin(0.2 * iTime), slope = 1.0, radius = length(p);
    vec3 z = p;
    nearest = radius;
    for (int i = 0; i < 8; i++) {
        if (radius > 2.0) break;
        float polar = power * acos(z.y / radius), azimuth = power * atan(z.x, z.z);
        float grown = pow(radius, power - 1.0);
        slope = power * grown * slope + 1.0;
        z = p + grown * radius * vec3(sin(polar) * sin(azimuth), cos(polar), sin(polar) * cos(azimuth));
        radius = length(z);
        nearest = min(nearest, radius);
    }
    return 0.5 * log(radius) * radius / slope;
}

float fractal(vec3 p) { float unused; return fractal(p, unused); }

vec3 normalAt(vec3 p) {
    vec2 e = vec2(0.004, -0.004);
    return normalize(e.xyy * fractal(p + e.xyy) + e.yxy * fractal(p + e.yxy)
                   + e.yyx * fractal(p + e.yyx) + e.xxx * fractal(p + e.xxx));
}

float sunlight(vec3 p, vec3 sun) {
    float light = 1.0, travelled = 0.03;
    while (travelled < 1.5 && light > 0.01) {
        float d = fractal(p + travelled * sun);
        light = min(light, 10.0 * d / travelled);
        travelled += max(d, 0.015);
    }
    return max(light, 0.0);
}

void mainImage(out vec4 color, in vec2 pixel) {
    vec2 uv = (2.0 * pixel - iResolution.xy) / iResolution.y;
    vec3 origin = 2.3 * vec3(sin(0.2 * iTime), 0.4, cos(0.2 * iTime));
    vec3 forward = normalize(-origin), right = normalize(cross(forward, vec3(0, 1, 0)));
    vec3 direction = normalize(uv.x * right + uv.y * cross(right, forward) + 2.2 * forward);
    vec3 sun = normalize(vec3(0.6, 0.7, 0.5)), shade = vec3(0.03, 0.04, 0.06) * (1.5 + uv.y);
    float travelled = 1.0, nearest;
    for (int i = 0; i < 128 && travelled < 4.0; i++) {
        vec3 p = origin + travelled * direction;
        float d = fractal(p, nearest);
        if (d < 0.004) {
            vec3 normal = normalAt(p), albedo = mix(vec3(0.5, 0.1, 0.05), vec3(0.8, 0.7, 0.4), pow(nearest, 4.0));
            shade = albedo * (max(dot(normal, sun), 0.0) * sunlight(p, sun) + 0.15 + 0.1 * normal.y);
            break;
        }
        travelled += d;
    }
    color = vec4(sqrt(shade), 1.0);
}
