// The names of the `common` chunk that shaders use most. The chunk has more.
#pragma once

/// Half a turn, in radians.
#define PI 3.141592653589793
/// A whole turn, in radians.
#define PI2 6.283185307179586
/// A quarter turn, in radians.
#define PI_HALF 1.5707963267948966
/// 1 / `PI`
#define RECIPROCAL_PI 0.3183098861837907
/// 1 / `PI2`
#define RECIPROCAL_PI2 0.15915494309189535
/// A small number, to keep divisors from zero.
#define EPSILON 1e-6
#ifndef saturate
/// Clamps to the range from 0 to 1.
#define saturate(value) clamp(value, 0.0, 1.0)
#endif

/// The square.
float pow2(float base) { return base * base; }
/// The square of each component.
vec3 pow2(vec3 base) { return base * base; }
/// The cube.
float pow3(float base) { return base * pow2(base); }
/// The fourth power.
float pow4(float base) { return pow2(pow2(base)); }
/// The largest component.
float max3(vec3 values) { return max(values.x, max(values.y, values.z)); }
/// The mean of the components.
float average(vec3 values) { return (values.x + values.y + values.z) / 3.0; }
/// A number from 0 to 1 that looks random, and is the same for the same `seed`.
float rand(vec2 seed) { return fract(43758.5453 * sin(mod(dot(seed, vec2(12.9898, 78.233)), PI))); }
/// Turns a direction by a matrix, ignoring its translation. The result has length 1.
vec3 transformDirection(vec3 direction, mat4 matrix) {
    return normalize(vec3(matrix * vec4(direction, 0.0)));
}
