// A path tracer: arrays of structs that each ray indexes for itself, and rays that part early.

struct Sphere { vec3 centre; float radius; int material; };
struct Material { vec3 albedo; vec3 glow; float roughness; float glass; };
struct Hit { float travelled; int sphere; };

const int SPHERES = 24;
Sphere spheres[SPHERES];
const Material MATERIALS[6] = Material[6](
    Material(vec3(0.7), vec3(0), 1.0, 0.0), Material(vec3(0.8, 0.2, 0.2), vec3(0), 0.8, 0.0),
    Material(vec3(0.9, 0.8, 0.4), vec3(0), 0.05, 0.0), Material(vec3(0.95), vec3(0), 0.0, 1.0),
    Material(vec3(0.2, 0.4, 0.9), vec3(0), 0.4, 0.0), Material(vec3(0), vec3(4, 3, 2), 1.0, 0.0));

uint seed;

float random() {
    seed = seed * 747796405u + 2891336453u;
    uint bits = (seed >> (seed >> 28) + 4u ^ seed) * 277803737u;
    return float(bits >> 22 ^ bits) / 4294967296.0;
}

vec3 anyDirection() {
    float z = 2.0 * random() - 1.0, angle = 6.2831853 * random();
    return vec3(sqrt(1.0 - z * z) * vec2(cos(angle), sin(angle)), z);
}

Hit trace(vec3 origin, vec3 direction) {
    Hit hit = Hit(1e9, -1);
    for (int i = 0; i < SPHERES; i++) {
        vec3 offset = origin - spheres[i].centre;
        float along = dot(offset, direction);
        float square = along * along - dot(offset, offset) + spheres[i].radius * spheres[i].radius;
        if (square < 0.0) continue;
        float travelled = -along - sqrt(square);
        if (travelled < 0.01) travelled = -along + sqrt(square);
        if (travelled > 0.01 && travelled < hit.travelled) hit = Hit(travelled, i);
    }
    return hit;
}

vec3 radiance(vec3 origin, vec3 direction) {
    vec3 sum = vec3(0), carried = vec3(1);
    for (int bounce = 0; bounce < 6; bounce++) {
        Hit hit = trace(origin, direction);
        if (hit.sphere < 0) return sum + carried * mix(vec3(0.9), vec3(0.3, 0.5, 0.9), direction.y);
        Sphere sphere = spheres[hit.sphere];
        Material material = MATERIALS[sphere.material];
        origin += hit.travelled * direction;
        vec3 normal = (origin - sphere.centre) / sphere.radius;
        sum += carried * material.glow;
        carried *= material.albedo;
        float facing = dot(direction, normal);
        if (material.glass > 0.0 && random() > pow(1.0 - abs(facing), 5.0)) {
            vec3 bent = refract(direction, -sign(facing) * normal, facing < 0.0 ? 0.67 : 1.5);
            direction = bent == vec3(0) ? reflect(direction, normal) : bent;
        } else {
            direction = mix(reflect(direction, normal), normal + anyDirection(), material.roughness);
        }
        direction = normalize(direction);
        if (max(carried.r, max(carried.g, carried.b)) < 0.02) break;
    }
    return sum;
}

void mainImage(out vec4 color, in vec2 pixel) {
    seed = uint(pixel.x) * 1973u + uint(pixel.y) * 9277u;
    spheres[0] = Sphere(vec3(0, -100, 0), 100.0, 0);
    for (int i = 1; i < SPHERES; i++) {
        float angle = 2.4 * float(i) + 0.2 * iTime, radius = 0.3 + 0.1 * float(i % 3);
        spheres[i] = Sphere(vec3(0.7 * sqrt(float(i)) * cos(angle), radius, 0.7 * sqrt(float(i)) * sin(angle)), radius, 1 + i % 5);
    }
    vec3 sum = vec3(0);
    for (int i = 0; i < 6; i++) {
        vec2 uv = (2.0 * (pixel + vec2(random(), random())) - iResolution.xy) / iResolution.y;
        sum += radiance(vec3(0, 2.5, -6), normalize(vec3(uv - vec2(0, 0.9), 2.2)));
    }
    color = vec4(sqrt(sum / 6.0), 1);
}
