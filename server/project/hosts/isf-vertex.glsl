attribute vec2 isf_position;
/// This vertex's place in the picture, from (0, 0) at the bottom left to (1, 1).
vec2 isf_FragNormCoord;
/// Sets `gl_Position` and `isf_FragNormCoord`. A vertex shader calls it first.
void isf_vertShaderInit() {
    gl_Position = vec4(isf_position, 0.0, 1.0);
    isf_FragNormCoord = isf_position * 0.5 + 0.5;
}
/// The first version's name for `isf_vertShaderInit`.
#define vv_vertShaderInit isf_vertShaderInit
