#if __VERSION__ >= 130
out vec4 transitionOutput;
#else
#define transitionOutput gl_FragColor
#endif

void main() {
    transitionOutput = transition(gl_FragCoord.xy / transitionResolution);
}
