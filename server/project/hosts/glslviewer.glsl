/// Defined when glslViewer runs the shader.
#define GLSLVIEWER 1

/// The picture's size in pixels.
uniform vec2 u_resolution;
/// Seconds since the shader started.
uniform float u_time;
/// Seconds since the last frame.
uniform float u_delta;
/// The number of this frame, from 0.
uniform int u_frame;
/// Where the pointer is, in pixels from the bottom left.
uniform vec2 u_mouse;
/// The year, the month, the day, and the seconds since midnight.
uniform vec4 u_date;
/// Where the camera is.
uniform vec3 u_camera;
/// The pointer's recent places, which lag behind it. Only glsl-canvas has it.
uniform vec2 u_trails[10];
/// A picture that glslViewer was given.
uniform sampler2D u_tex0, u_tex1;
/// The size of that picture in pixels.
uniform vec2 u_tex0Resolution, u_tex1Resolution;
/// A picture that glsl-canvas was given.
uniform sampler2D u_texture_0, u_texture_1;
/// What the pass under `#ifdef BUFFER_n` drew.
uniform sampler2D u_buffer0, u_buffer1, u_buffer2, u_buffer3;
/// What the pass under `#ifdef DOUBLE_BUFFER_n` drew. That pass reads its own last frame.
uniform sampler2D u_doubleBuffer0, u_doubleBuffer1;
/// The drawn scene, for the pass under `#ifdef POSTPROCESSING`.
uniform sampler2D u_scene;
