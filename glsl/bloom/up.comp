#version 460
// Bloom as a chain of mip levels (Jimenez 2014).
// Blurs one level and adds the glow of the coarser ones. Ever wider blurs of like weight fall off as glare does.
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
    // A binomial of 5 x 5 in nine bilinear reads. A narrower filter would leave the sun's glare square.
    const float ASIDE_TEXELS = 1.2, MIDDLE_WEIGHT = 6.0 / 16.0, SIDE_WEIGHT = 5.0 / 16.0;
    vec3 own = vec3(0.0);
    [[unroll]] for (int index = 0; index < 9; index++) {
        ivec2 tap = ivec2(index % 3, index / 3) - 1;
        vec2 weights = mix(vec2(SIDE_WEIGHT), vec2(MIDDLE_WEIGHT), equal(tap, ivec2(0)));
        own += weights.x * weights.y
            * textureLod(level, (vec2(texel) + 0.5 + ASIDE_TEXELS * vec2(tap)) / vec2(size), 0.0).rgb;
    }
    imageStore(
        glow_out, texel, vec4(mix(own, sample_b_spline((vec2(texel) + 0.5) / vec2(size)), bloom.coarser_weight), 1.0));
}
