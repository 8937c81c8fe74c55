#if __VERSION__ >= 130
out vec4 shadertoy_output;
#else
#define shadertoy_output gl_FragColor
#endif

void main() {
    vec4 shadertoy_color = vec4(0.0, 0.0, 0.0, 1.0);
    mainImage(shadertoy_color, gl_FragCoord.xy);
    shadertoy_output = shadertoy_color;
}
