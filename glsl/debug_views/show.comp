#version 460
// Shows one of the frame's LUTs or buffers in place of the picture, for study.
#include "common/math.glsl"
#include "common/srgb.glsl"

// What is shown: a flat image, the third layer from the last, or the last slice.
EXPORT const int SHOW_FLAT = 0;
EXPORT const int SHOW_LAYER = 1;
EXPORT const int SHOW_SLICE = 2;

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform DebugViewConstants {
    int shape;
    // LUTs of logarithms are shown as exp(exponent x); 0 shows x itself.
    float exponent;
    float gain;
    bool grey;
    float layer;
} debug_view;
uniform sampler2D flat_image;
uniform sampler2DArray layered_image;
uniform sampler3D volume_image;
layout(rgba8) uniform writeonly image2D display_out;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(display_out);
    if (any(greaterThanEqual(pixel, size))) return;
    vec2 uv = (vec2(pixel) + 0.5) / vec2(size);
    vec4 texel = debug_view.shape == SHOW_FLAT ? textureLod(flat_image, uv, 0.0)
        : debug_view.shape == SHOW_LAYER       ? textureLod(layered_image, vec3(uv, debug_view.layer), 0.0)
                                               : textureLod(volume_image, vec3(uv, 1.0), 0.0);
    vec3 value = debug_view.grey ? texel.rrr : texel.rgb;
    if (debug_view.exponent != 0.0) value = exp(min(value * debug_view.exponent, 30.0));
    value = max(value * debug_view.gain, 0.0);
    imageStore(display_out, pixel, vec4(encode_srgb(value / (1.0 + value)), 1.0));
}
