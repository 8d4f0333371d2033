#version 460
// Bloom, exposure, tone mapping and dither.
#include "common/random.glsl"
#include "common/srgb.glsl"
#include "display/tone_map.glsl"
#include "exposure/local.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform Display {
    // Exposure compensation and white balance.
    vec3 gain;
    float bloom;
    float pre_exposure;
    float haziness;
    float dustiness;
    // A large picture comes in bands. These are this band's first row, and the rows of the whole.
    int first_row;
    int rows;
    bool is_filmic;
    bool has_night_vision;
} display;
// Alpha is the gain of the graduated filter, and 0 outside a dome.
uniform sampler2D picture;
uniform sampler2D glow;
uniform sampler3D local_gains;
readonly buffer ExposureStorage { float exposure; };
layout(rgba8) uniform writeonly image2D display_out;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(display_out);
    if (any(greaterThanEqual(pixel, size))) return;
    ivec2 in_whole = pixel + ivec2(0, display.first_row);
    vec4 light = texelFetch(picture, pixel, 0);
    vec2 uv = (vec2(in_whole) + 0.5) / vec2(size.x, display.rows);
    vec3 glare = textureLod(glow, uv, 0.0).rgb;
    vec3 color = light.a > 0.0 ? mix(light.rgb * light.a, glare, display.bloom) : vec3(0.0);
    // Through the graduated filter it is more a camera than an eye, and the rods count for less.
    float scale = exposure / display.pre_exposure,
          cd_per_m2 = luminance(color) * inversesqrt(max(light.a, 1e-9)) / display.pre_exposure;
    float slice = (slice_of(luminance(color) * scale) + 0.5) / float(LOCAL_SLICES);
    scale *= exp2(textureLod(local_gains, vec3(uv, slice), 0.0).r);
    color = min(color * display.gain * scale, 1e9);
    if (display.has_night_vision)
        color = hold_lamps(night_vision(color, cd_per_m2), 1.0 / (exposure * max(light.a, 1e-9)));
    color = encode_srgb(display.is_filmic ? filmic(color, display.haziness, display.dustiness) : 1.0 - exp(-color));
    // Triangular noise hides bands evenly at every level. It fades at black, where it could only add.
    vec3 random = hash3(ivec3(in_whole, 0));
    imageStore(display_out, pixel, vec4(color + (random.x - random.y) / 255.0 * min(255.0 * color, 1.0), 1.0));
}
