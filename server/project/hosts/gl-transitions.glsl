#ifdef GL_ES
precision highp float;
#if __VERSION__ >= 300
#define texture2D texture
#endif
#endif

/// How far the transition has come, from 0 to 1.
uniform float progress;
/// The picture's width divided by its height.
uniform float ratio;

uniform sampler2D transitionFrom;
uniform sampler2D transitionTo;
uniform vec2 transitionResolution;

/// The colour of the picture that is going away. `uv` runs from 0 to 1.
vec4 getFromColor(vec2 uv) { return texture2D(transitionFrom, uv); }
/// The colour of the picture that is coming. `uv` runs from 0 to 1.
vec4 getToColor(vec2 uv) { return texture2D(transitionTo, uv); }
