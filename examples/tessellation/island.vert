#version 400 core

in vec3 position;

void main() {
    // The quad stands upright. Lay it flat.
    gl_Position = vec4(1.5 * position.x, 0.0, -1.5 * position.y, 1.0);
}
