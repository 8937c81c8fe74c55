// Buffer A reads its own last frame from iChannel0, carries it along a swirl and adds fresh ink.

vec2 flow(vec2 p) {
    vec2 eddies = sin(5.0 * p.yx + vec2(0.7, -0.5) * iTime) + 0.5 * sin(13.0 * p.yx - iTime);
    return 0.0022 * vec2(eddies.x, -eddies.y) + 0.006 * p;
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 p = (fragCoord - 0.5 * iResolution.xy) / iResolution.y;
    vec2 upstream = fragCoord - flow(p) * iResolution.y;
    vec3 ink = 0.988 * texture(iChannel0, upstream / iResolution.xy).rgb;

    for (int i = 0; i < 5; i++) {
        float phase = 1.6 * iTime + 1.2566 * float(i);
        vec2 pen = vec2(0.42 * cos(phase), 0.22 * sin(2.0 * phase + 0.4 * iTime));
        vec3 hue = 0.55 + 0.45 * cos(0.9 * float(i) + vec3(0.0, 2.0, 4.0));
        ink += hue * hue * (1.0 - smoothstep(0.0, 0.03, distance(p, pen)));
    }
    if (iMouse.z > 0.0) {
        ink += 1.0 - smoothstep(0.0, 0.03, distance(fragCoord, iMouse.xy) / iResolution.y);
    }
    fragColor = vec4(ink, 1.0);
}
