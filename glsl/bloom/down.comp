#version 460
// The next level, by four bilinear reads. Alpha keeps the luminance without the limit, for the meter.
#include "common/math.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform BloomLimit {
    float brightest;
    // How far each read lies from the middle, in this level's texels.
    float aside;
    bool reads_picture;
} limit;
uniform sampler2D finer;
layout(rgba16f) uniform writeonly image2D level_out;

// It keeps the hue, or a setting sun would glare in yellow. A hard limit would count every pixel that the sun just
// touches in full, and the glare would flicker with their number. The graduated filter dims what is left.
vec4 limited(vec4 pixel) {
    // In `brightest`: the knee, and what the square root adds to it at the most.
    const float KNEE = 0.15, RISE = 2.5;
    float own = max_of(pixel.rgb) + 1e-9, most = limit.brightest * (KNEE + RISE * safe_sqrt(own / HALF_MAX));
    return min(vec4(pixel.rgb * min(most / own, 1.0), luminance(pixel.rgb)) * pixel.a, HALF_MAX);
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(level_out);
    if (any(greaterThanEqual(texel, size))) return;
    vec4 sum = vec4(0.0);
    for (int index = 0; index < 4; index++) {
        vec2 corner = 2.0 * vec2(index & 1, index >> 1) - 1.0;
        vec4 light = textureLod(finer, (vec2(texel) + 0.5 + limit.aside * corner) / vec2(size), 0.0);
        sum += limit.reads_picture ? limited(light) : light;
    }
    imageStore(level_out, texel, 0.25 * sum);
}
