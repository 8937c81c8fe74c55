#if defined(GL_ES) && __VERSION__ >= 300
#define attribute in
#define varying out
#endif

/// From the object's space to world space.
uniform mat4 modelMatrix;
/// From the object's space to the camera's: `viewMatrix * modelMatrix`.
uniform mat4 modelViewMatrix;
/// From the camera's space to clip space.
uniform mat4 projectionMatrix;
/// Takes normals from the object's space to the camera's.
uniform mat3 normalMatrix;

/// The vertex, in the object's space.
attribute vec3 position;
/// The vertex's normal, in the object's space.
attribute vec3 normal;
/// The vertex's texture coordinates.
attribute vec2 uv;
/// A further set of texture coordinates, when the geometry has it.
attribute vec2 uv1, uv2, uv3;
/// The vertex's tangent, when the geometry has one. `w` is the bitangent's sign.
attribute vec4 tangent;
/// The vertex's colour, when the material has `vertexColors`.
#ifdef USE_COLOR_ALPHA
attribute vec4 color;
#else
attribute vec3 color;
#endif
/// From an instance's space to the object's, in an `InstancedMesh`.
attribute mat4 instanceMatrix;
/// An instance's colour, in an `InstancedMesh` that has them.
attribute vec3 instanceColor;
/// The four bones that move the vertex, in a `SkinnedMesh`.
attribute vec4 skinIndex;
/// How much each of those bones counts.
attribute vec4 skinWeight;
