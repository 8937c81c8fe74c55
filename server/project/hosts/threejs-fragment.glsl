#if defined(GL_ES) && __VERSION__ >= 300
#undef varying
#define varying in
/// The output that `gl_FragColor` stands for.
out highp vec4 pc_fragColor;
#define gl_FragColor pc_fragColor
#else
/// The output that `gl_FragColor` stands for.
#define pc_fragColor gl_FragColor
#endif

/// How bright a linear colour looks.
float luminance(vec3 rgb) { return dot(rgb, vec3(0.2126, 0.7152, 0.0722)); }

/// From linear values to sRGB's.
vec4 sRGBTransferOETF(vec4 value) {
    vec3 curved = 1.055 * pow(max(value.rgb, 0.0), vec3(1.0 / 2.4)) - 0.055;
    return vec4(mix(12.92 * value.rgb, curved, step(0.0031308, value.rgb)), value.a);
}

/// From sRGB's values to linear ones.
vec4 sRGBTransferEOTF(vec4 value) {
    vec3 curved = pow((max(value.rgb, 0.0) + 0.055) / 1.055, vec3(2.4));
    return vec4(mix(value.rgb / 12.92, curved, step(0.04045, value.rgb)), value.a);
}

/// From the working colour space to the renderer's `outputColorSpace`.
vec4 linearToOutputTexel(vec4 value) { return sRGBTransferOETF(value); }

/// Applies the renderer's `toneMapping`.
vec3 toneMapping(vec3 color) { return color; }
