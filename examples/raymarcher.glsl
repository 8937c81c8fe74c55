// A Shadertoy-style raymarcher. Try: glsl-lens preview examples/raymarcher.glsl

const vec3 SUN = normalize(vec3(-0.6, 0.55, 0.45));

float smoothMin(float a, float b, float radius) {
    float overlap = max(radius - abs(a - b), 0.0) / radius;
    return min(a, b) - 0.25 * radius * overlap * overlap;
}

// The distance to the sculpture: a tilted ring, and three drops that pass through it.
float sculpture(vec3 p) {
    p.y -= 1.05;
    float alongAxis = dot(p, normalize(vec3(-0.35, 0.6, 0.7)));
    float fromAxis = sqrt(max(dot(p, p) - alongAxis * alongAxis, 0.0));
    float d = length(vec2(fromAxis - 1.05, alongAxis)) - 0.17;
    for (int i = 0; i < 3; i++) {
        float phase = 0.7 * iTime + 2.1 * float(i);
        vec3 center = vec3(0.8 * cos(phase), 0.5 * sin(2.0 * phase + 1.0), 0.6 * sin(phase));
        d = smoothMin(d, length(p - center) - 0.42 + 0.06 * float(i), 0.45);
    }
    return d;
}

vec3 normalAt(vec3 p) {
    vec2 e = vec2(0.002, 0.0);
    vec3 ahead = vec3(sculpture(p + e.xyy), sculpture(p + e.yxy), sculpture(p + e.yyx));
    return normalize(ahead - sculpture(p));
}

// How far the ray goes before it meets the sculpture, or -1 when it misses.
float march(vec3 origin, vec3 ray) {
    float t = 2.5;
    for (int i = 0; i < 64 && t < 7.0; i++) {
        float d = sculpture(origin + t * ray);
        if (d < 0.002) return t;
        t += d;
    }
    return -1.0;
}

float sunlight(vec3 p) {
    float light = 1.0;
    float t = 0.08;
    for (int i = 0; i < 24 && t < 4.0; i++) {
        float d = sculpture(p + t * SUN);
        light = min(light, 7.0 * d / t);
        t += max(d, 0.06);
    }
    return smoothstep(0.0, 1.0, light);
}

vec3 sky(vec3 ray) {
    vec3 haze = mix(vec3(0.95, 0.55, 0.38), vec3(0.62, 0.36, 0.52), 0.5 + 0.9 * ray.x);
    return mix(haze, vec3(0.06, 0.09, 0.3), smoothstep(-0.08, 0.4, ray.y));
}

vec3 shadeSculpture(vec3 p, vec3 ray) {
    vec3 normal = normalAt(p);
    float facing = max(dot(normal, -ray), 0.0);
    vec3 albedo = 0.5 + 0.45 * cos(2.2 * facing + 1.4 * p.x + vec3(3.2, 4.6, 5.6));
    float sun = max(dot(normal, SUN), 0.0) * sunlight(p);
    vec3 mirrored = reflect(ray, normal);
    vec3 color = albedo * (vec3(1.3, 1.05, 0.85) * sun + vec3(0.2, 0.22, 0.38));
    color += sun * pow(max(dot(mirrored, SUN), 0.0), 60.0);
    return mix(color, sky(mirrored), 0.06 + 0.8 * pow(1.0 - min(facing, 1.0), 4.0));
}

vec3 shadeFloor(vec3 p, vec3 ray, float t) {
    vec2 toLine = abs(fract(p.xz) - 0.5);
    float line = 1.0 - smoothstep(0.0, 0.01 + 0.0008 * t * t, min(toLine.x, toLine.y));
    vec3 color = vec3(0.13, 0.11, 0.2) * (1.0 + 0.8 * line) * (0.35 + sunlight(p));
    return mix(sky(ray), color, exp(-0.004 * t * t));
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 uv = (2.0 * fragCoord - iResolution.xy) / iResolution.y;
    float turn = 0.3 + 6.0 * iMouse.x / iResolution.x;
    vec3 eye = vec3(4.4 * sin(turn), 2.0, 4.4 * cos(turn));
    vec3 forward = normalize(vec3(0.0, 0.95, 0.0) - eye);
    vec3 right = normalize(cross(forward, vec3(0.0, 1.0, 0.0)));
    vec3 ray = normalize(uv.x * right + uv.y * cross(right, forward) + 2.8 * forward);

    vec3 color = sky(ray);
    float t = march(eye, ray);
    if (t > 0.0) {
        color = shadeSculpture(eye + t * ray, ray);
    } else if (ray.y < 0.0) {
        t = -eye.y / ray.y;
        color = shadeFloor(eye + t * ray, ray, t);
    }
    fragColor = vec4(pow(color, vec3(1.0 / 2.2)), 1.0);
}
