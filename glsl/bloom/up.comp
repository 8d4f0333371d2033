#version 460
// Bloom as a chain of mip levels (Jimenez 2014).
// Blurs one level and adds the glow of the coarser ones. Ever wider blurs fall off as glare does.
#include "common/math.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform BloomLevel { float coarser_weight; } bloom;
uniform sampler2D level;
uniform sampler2D coarser;
layout(rgba16f) uniform writeonly image2D glow_out;

// A cubic B-spline in four bilinear reads, which leaves no trace of the coarse texels.
vec3 sample_b_spline(vec2 uv) {
    vec2 size = vec2(textureSize(coarser, 0)), left = floor(uv * size - 0.5), t = uv * size - 0.5 - left, s = 1.0 - t;
    vec2 second = 2.0 / 3.0 - t * t * (1.0 - 0.5 * t), last = t * t * t / 6.0, near = s * s * s / 6.0 + second;
    vec2 a = (left - 0.5 + second / near) / size, b = (left + 1.5 + last / (1.0 - near)) / size;
    return mix(mix(textureLod(coarser, b, 0.0), textureLod(coarser, vec2(a.x, b.y), 0.0), near.x),
        mix(textureLod(coarser, vec2(b.x, a.y), 0.0), textureLod(coarser, a, 0.0), near.x), near.y)
        .rgb;
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(glow_out);
    if (any(greaterThanEqual(texel, size))) return;
    // The middle and a ring of eight bilinear reads. A square filter would leave the sun's glare square.
    const float RADIUS_TEXELS = 1.3, MIDDLE_WEIGHT = 0.24;
    vec2 uv = (vec2(texel) + 0.5) / vec2(size);
    vec3 own = MIDDLE_WEIGHT * textureLod(level, uv, 0.0).rgb;
    [[unroll]] for (int index = 0; index < 9; index++) {
        vec2 way = vec2(index % 3, index / 3) - 1.0;
        if (way != vec2(0.0))
            own += (1.0 - MIDDLE_WEIGHT) / 8.0
                * textureLod(level, uv + RADIUS_TEXELS * normalize(way) / vec2(size), 0.0).rgb;
    }
    imageStore(glow_out, texel, vec4(mix(own, sample_b_spline(uv), bloom.coarser_weight), 1.0));
}
