#version 120
// What OpenGL does without a fragment shader: the colour, times the 2D texture of unit 0.
uniform bool fixedFunctionTextured;
uniform sampler2D fixedFunctionTexture;

void main() {
    gl_FragColor = gl_Color;
    if (fixedFunctionTextured) {
        gl_FragColor *= texture2DProj(fixedFunctionTexture, gl_TexCoord[0]);
    }
}
