#if __VERSION__ >= 130
in vec4 piglit_vertex;
#else
attribute vec4 piglit_vertex;
#endif

void main() {
    gl_Position = piglit_vertex;
}
