// A raymarched hall: many small distance functions, called from a march, normals, soft shadows,
// ambient occlusion and one reflection.

struct Hit { float distance; float material; };

Hit nearer(Hit a, Hit b) { if (a.distance < b.distance) return a; return b; }
mat2 turn(float angle) { float c = cos(angle), s = sin(angle); return mat2(c, s, -s, c); }

float blend(float a, float b, float width) {
    float overlap = max(width - abs(a - b), 0.0) / width;
    return min(a, b) - overlap * overlap * width * 0.25;
}

float box(vec3 p, vec3 size) {
    vec3 beyond = abs(p) - size;
    return length(max(beyond, 0.0)) + min(max(beyond.x, max(beyond.y, beyond.z)), 0.0);
}

float ring(vec3 p, float radius, float thickness) {
    return length(vec2(length(p.xz) - radius, p.y)) - thickness;
}

float rod(vec3 p, vec3 from, vec3 to, float radius) {
    vec3 along = to - from;
    float share = clamp(dot(p - from, along) / dot(along, along), 0.0, 1.0);
    return length(p - from - share * along) - radius;
}

float column(vec3 p) {
    float flutes = 0.012 * sin(12.0 * atan(p.z, p.x));
    float shaft = max(length(p.xz) - 0.3 + 0.015 * p.y + flutes, abs(p.y - 1.5) - 1.5);
    p.y = abs(p.y - 1.5) - 1.4;
    return min(blend(shaft, ring(p + vec3(0, 0.16, 0), 0.33, 0.05), 0.08), box(p, vec3(0.42, 0.1, 0.42)));
}

float architecture(vec3 p) {
    vec3 cell = vec3(abs(p.x) - 2.4, p.y, mod(p.z, 2.5) - 1.25);
    float beam = box(vec3(cell.x, p.y - 3.25, 0.0), vec3(0.45, 0.25, 1.0));
    return min(column(cell), beam);
}

float sculpture(vec3 p) {
    p.y -= 1.2;
    float bound = length(p) - 1.2;
    if (bound > 0.3) return bound;
    float d = length(p) - 0.3;
    for (int i = 0; i < 4; i++) {
        p.xy *= turn(0.4 * iTime + float(i));
        p.yz *= turn(0.9);
        d = blend(d, ring(p, 0.55 + 0.13 * float(i), 0.035), 0.1);
        d = blend(d, rod(p, vec3(0), vec3(0.55 + 0.13 * float(i), 0, 0), 0.02), 0.1);
    }
    return d;
}

Hit scene(vec3 p) {
    Hit hit = Hit(p.y, 0.0);
    hit = nearer(hit, Hit(architecture(p), 1.0));
    hit = nearer(hit, Hit(box(p, vec3(0.7, 0.15, 0.7)) - 0.03, 1.0));
    return nearer(hit, Hit(sculpture(p), 2.0));
}

Hit march(vec3 origin, vec3 direction) {
    float travelled = 0.02;
    for (int i = 0; i < 160; i++) {
        Hit hit = scene(origin + travelled * direction);
        if (hit.distance < 0.0005 * travelled) return Hit(travelled, hit.material);
        travelled += hit.distance;
        if (travelled > 40.0) break;
    }
    return Hit(40.0, -1.0);
}

vec3 normalAt(vec3 p) {
    vec2 e = vec2(0.002, 0.0);
    return normalize(vec3(
        scene(p + e.xyy).distance - scene(p - e.xyy).distance,
        scene(p + e.yxy).distance - scene(p - e.yxy).distance,
        scene(p + e.yyx).distance - scene(p - e.yyx).distance));
}

float sunlight(vec3 p, vec3 sun) {
    float light = 1.0, travelled = 0.03;
    for (int i = 0; i < 48 && travelled < 8.0 && light > 0.005; i++) {
        float d = scene(p + travelled * sun).distance;
        light = min(light, 14.0 * d / travelled);
        travelled += clamp(d, 0.02, 0.4);
    }
    return max(light, 0.0);
}

float openness(vec3 p, vec3 normal) {
    float covered = 0.0;
    for (int i = 1; i <= 5; i++) {
        float reach = 0.06 * float(i);
        covered += (reach - scene(p + reach * normal).distance) / float(i);
    }
    return clamp(1.0 - 3.0 * covered, 0.0, 1.0);
}

vec3 sky(vec3 direction) { return mix(vec3(0.8, 0.75, 0.7), vec3(0.2, 0.4, 0.8), sqrt(max(direction.y, 0.0))); }

void mainImage(out vec4 color, in vec2 pixel) {
    vec2 uv = (2.0 * pixel - iResolution.xy) / iResolution.y;
    vec3 origin = vec3(0.9 * sin(0.3 * iTime), 1.5, -4.2);
    vec3 direction = normalize(vec3(uv - vec2(0.1, 0.05), 1.6));
    vec3 sun = normalize(vec3(0.7, 0.6, -0.3)), sum = vec3(0), carried = vec3(1);
    for (int bounce = 0; bounce < 2; bounce++) {
        Hit hit = march(origin, direction);
        if (hit.material < 0.0) { sum += carried * sky(direction); break; }
        vec3 p = origin + hit.distance * direction, normal = normalAt(p);
        vec3 albedo = vec3(0.7, 0.62, 0.5);
        float gloss = 0.0;
        if (hit.material == 0.0) { albedo = vec3(0.3 + 0.1 * sin(3.0 * p.x) * sin(3.0 * p.z)); gloss = 0.3; }
        else if (hit.material == 2.0) { albedo = vec3(0.8, 0.45, 0.1); gloss = 0.5; }
        float facing = max(dot(normal, sun), 0.0);
        if (facing > 0.0) facing *= sunlight(p, sun);
        vec3 lit = albedo * (1.4 * facing + 0.5 * openness(p, normal) * sky(normal));
        lit += facing * pow(max(dot(reflect(direction, normal), sun), 0.0), 24.0);
        sum += carried * (1.0 - gloss) * mix(sky(direction), lit, exp(-0.002 * hit.distance * hit.distance));
        if (gloss == 0.0) break;
        carried *= gloss;
        origin = p;
        direction = reflect(direction, normal);
    }
    color = vec4(pow(sum, vec3(1.0 / 2.2)), 1.0);
}
