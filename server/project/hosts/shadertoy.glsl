#ifdef GL_ES
precision highp float;
precision highp int;
#if __VERSION__ >= 300
precision mediump sampler3D;
#define texture2D texture
#define textureCube texture
#endif
#endif

/// Defined by the shader-toy editor extension.
#define SHADER_TOY 1
/// 1 on a fast machine and 0 on a phone. Shaders choose their quality by it.
#define HW_PERFORMANCE 1

/// The picture's size in pixels. `z` is the pixels' aspect ratio, which is 1.
uniform vec3 iResolution;
/// Seconds since the shader started.
uniform float iTime;
/// The former name of `iTime`.
uniform float iGlobalTime;
/// Seconds that the last frame took.
uniform float iTimeDelta;
/// Frames a second.
uniform float iFrameRate;
/// The number of this frame, from 0.
uniform int iFrame;
/// In pixels: `xy` is where the pointer last was with a button down, and `zw` where the click
/// began. `z` is positive while the button is down, and `w` only in the frame of the click.
uniform vec4 iMouse;
/// Whether the left (`x`) and the right (`y`) button are down. Only the editor extension has it.
uniform vec4 iMouseButton;
/// The year, the month from 0, the day, and the seconds since midnight.
uniform vec4 iDate;
/// Sound samples a second, usually 44100.
uniform float iSampleRate;
/// How far each channel's video or sound has played, in seconds.
uniform float iChannelTime[4];
/// Each channel's size in pixels.
uniform vec3 iChannelResolution[10];
/// The camera of `#iFirstPersonControls`. Only the editor extension has it.
uniform mat4 iViewMatrix;
/// Where the camera is. Only shader-studio has it.
uniform vec3 iCameraPos;
/// Where the camera looks. Only shader-studio has it.
uniform vec3 iCameraDir;
