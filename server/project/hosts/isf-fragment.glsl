/// This fragment's place in the picture, from (0, 0) at the bottom left to (1, 1).
#define isf_FragNormCoord (gl_FragCoord.xy / RENDERSIZE)
