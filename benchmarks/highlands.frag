// Raymarched terrain under a layer of cloud: long loops over octaves of noise, with a table of
// colours that is indexed at run time.

const vec3 STRATA[5] = vec3[5](
    vec3(0.10, 0.20, 0.06), vec3(0.20, 0.24, 0.08), vec3(0.28, 0.22, 0.15), vec3(0.3), vec3(0.9));

float random(ivec3 cell) {
    uvec3 c = uvec3(cell);
    uint bits = c.x * 0x9e3779b1u + c.y * 0x85ebca77u + c.z * 0xc2b2ae3du;
    bits = (bits ^ bits >> 15) * 0x2c1b3c6du;
    return float(int(bits >> 8)) / 16777216.0;
}

float layer(vec2 p, int z) {
    ivec3 cell = ivec3(floor(p), z);
    vec2 f = smoothstep(0.0, 1.0, fract(p));
    return mix(mix(random(cell), random(cell + ivec3(1, 0, 0)), f.x),
               mix(random(cell + ivec3(0, 1, 0)), random(cell + ivec3(1, 1, 0)), f.x), f.y);
}

float volume(vec3 p) {
    int z = int(floor(p.z));
    return mix(layer(p.xy, z), layer(p.xy, z + 1), smoothstep(0.0, 1.0, fract(p.z)));
}

float height(vec2 p, int octaves) {
    float sum = 0.0, weight = 2.2;
    p *= 0.22;
    for (int i = 0; i < octaves; i++) {
        sum += weight * (1.0 - abs(2.0 * layer(p, i) - 1.0));
        weight *= 0.42;
        p = mat2(1.7, 1.1, -1.1, 1.7) * p;
    }
    return sum;
}

float ground(vec3 origin, vec3 direction) {
    float travelled = 0.1;
    for (int i = 0; i < 200; i++) {
        vec3 p = origin + travelled * direction;
        float above = p.y - height(p.xz, travelled < 12.0 ? 6 : 4);
        if (above < 0.002 * travelled) return travelled;
        travelled += 0.5 * above;
        if (travelled > 60.0 || p.y > 6.0) break;
    }
    return -1.0;
}

float density(vec3 p) {
    p = 0.4 * p + vec3(0.1 * iTime, 0, 0);
    return 0.57 * volume(p) + 0.29 * volume(2.1 * p) + 0.14 * volume(4.3 * p) - 0.52;
}

vec3 clouds(vec3 origin, vec3 direction, vec3 sun, vec3 behind) {
    vec3 sum = vec3(0);
    float clear = 1.0;
    for (float y = 8.0; y < 10.0 && clear > 0.05; y += 0.1) {
        vec3 p = origin + direction * (y - origin.y) / direction.y;
        float d = density(p);
        if (d <= 0.0) continue;
        float lit = clamp(0.6 + 4.0 * (d - density(p + 0.4 * sun)), 0.0, 1.0);
        float stopped = clear * (1.0 - exp(-2.0 * d));
        sum += stopped * mix(vec3(0.4, 0.45, 0.55), vec3(1.0, 0.95, 0.9), lit);
        clear -= stopped;
    }
    return mix(behind, sum + clear * behind, smoothstep(0.03, 0.2, direction.y));
}

void mainImage(out vec4 color, in vec2 pixel) {
    vec2 uv = (2.0 * pixel - iResolution.xy) / iResolution.y;
    vec3 origin = vec3(3.0, 4.6, 0.5 * iTime), direction = normalize(vec3(uv - vec2(0, 0.2), 1.5));
    vec3 sun = normalize(vec3(-0.6, 0.4, 0.4));
    vec3 shade = mix(vec3(0.7, 0.75, 0.85), vec3(0.2, 0.4, 0.8), clamp(2.0 * direction.y, 0.0, 1.0));
    float travelled = ground(origin, direction);
    if (travelled > 0.0) {
        vec3 p = origin + travelled * direction;
        vec2 e = vec2(0.004 * travelled, 0.0);
        float here = height(p.xz, 8);
        vec3 normal = normalize(vec3(here - height(p.xz + e, 8), e.x, here - height(p.xz + e.yx, 8)));
        float light = 1.0;
        for (float t = 0.2; t < 8.0 && light > 0.0; t *= 1.25) {
            vec3 q = p + t * sun;
            light = min(light, 8.0 * (q.y + 0.05 - height(q.xz, 4)) / t);
        }
        float band = clamp(1.6 * p.y - 1.6, 0.0, 3.99);
        vec3 albedo = mix(STRATA[int(band)], STRATA[int(band) + 1], fract(band));
        vec3 lit = albedo * (1.6 * max(light, 0.0) * max(dot(normal, sun), 0.0) + 0.35 * normal.y * shade);
        shade = mix(shade, lit, exp(-0.0012 * travelled * travelled));
    } else if (direction.y > 0.03) {
        shade = clouds(origin, direction, sun, shade);
    }
    color = vec4(sqrt(shade), 1.0);
}
