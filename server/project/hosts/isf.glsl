#ifdef GL_ES
precision highp float;
#endif

/// Seconds since the shader started.
uniform float TIME;
/// Seconds since the last frame; 0 in the first.
uniform float TIMEDELTA;
/// The size in pixels of what this pass draws.
uniform vec2 RENDERSIZE;
/// The place of this pass in `PASSES`, from 0.
uniform int PASSINDEX;
/// The number of this frame, from 0.
uniform int FRAMEINDEX;
/// The year, the month, the day, and the seconds since midnight.
uniform vec4 DATE;

/// The colour of an image at a place that runs from 0 to 1.
vec4 IMG_NORM_PIXEL(sampler2D image, vec2 place) { return texture2D(image, place); }
/// An image's size in pixels.
vec2 IMG_SIZE(sampler2D image) { return vec2(textureSize(image, 0)); }
/// The colour of an image at a place in pixels.
vec4 IMG_PIXEL(sampler2D image, vec2 pixel) { return texture2D(image, pixel / IMG_SIZE(image)); }

/// The colour of an image under this fragment.
#define IMG_THIS_PIXEL(image) IMG_NORM_PIXEL(image, isf_FragNormCoord)
/// The colour of an image under this fragment.
#define IMG_THIS_NORM_PIXEL(image) IMG_NORM_PIXEL(image, isf_FragNormCoord)
/// The first version's name for `isf_FragNormCoord`.
#define vv_FragNormCoord isf_FragNormCoord
