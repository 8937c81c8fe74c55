/// Seconds since the shader started.
uniform float time;
/// Where the pointer is, from (0, 0) at the bottom left to (1, 1).
uniform vec2 mouse;
/// The picture's size in pixels.
uniform vec2 resolution;
/// The last frame.
uniform sampler2D backbuffer;
/// The size of the part of the surface that is in view.
uniform vec2 surfaceSize;
