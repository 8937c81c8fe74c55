#ifdef GL_ES
precision highp float;
precision highp int;
#if __VERSION__ >= 300
#define texture2D texture
#define textureCube texture
#endif
#endif

/// From world space to the camera's space.
uniform mat4 viewMatrix;
/// Where the camera is, in world space.
uniform vec3 cameraPosition;
/// Whether the camera has no perspective.
uniform bool isOrthographic;
