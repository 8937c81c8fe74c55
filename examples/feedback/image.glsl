// Shows the ink of buffer-a.glsl, which is iChannel0 because of its name. Drag to paint.
// Try: glsl-lens render examples/feedback/image.glsl --frames 180 -o ink.png

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec3 ink = texture(iChannel0, fragCoord / iResolution.xy).rgb;
    vec3 color = 1.0 - exp(-1.3 * ink - vec3(0.002, 0.003, 0.01));
    fragColor = vec4(pow(color, vec3(0.65)), 1.0);
}
