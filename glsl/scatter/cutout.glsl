// Cuts the leaves out of a card, in a fragment shader.
#ifndef SCATTER_CUTOUT
#define SCATTER_CUTOUT
#include "common/math.glsl"
#include "scatter/foliage.glsl"

struct Leaf {
    bool is_there;
    // Across the card and along it.
    vec2 normal;
    // Ambient occlusion and tone, with a mean of 1.
    float shade;
};

// `at` runs from -1 to 1. The alpha test is stochastic (Enderton et al. 2010), so a mip level keeps the coverage of
// leaves that it cannot show. Its `noise` is drawn towards a half, which leaves less grain for the TAA.
Leaf leaf_at(vec2 at, int sprite, float noise) {
    const float SHARPENING = -0.7, SMALLEST_LEVEL = 6.0;
    vec2 across = dFdx(at), down = dFdy(at);
    // By the pixel's area, or a card on edge would be a blur. One level is half the cost of a blend of two.
    float texels = 0.5 * float(textureSize(foliage, 0).x), area = abs(across.x * down.y - across.y * down.x);
    float level = min(round(0.5 * log2(area * square(texels) + 1e-6) + SHARPENING), SMALLEST_LEVEL);
    vec4 texel = textureLod(foliage, vec3(0.5 + 0.5 * at, sprite), level);
    vec3 own = 2.0 * texel.xyz / max(texel.a, 1e-3);
    return Leaf(texel.a > mix(0.45, noise, is_leafless(sprite) ? 0.88 : 0.6), own.xy - 1.0, own.z);
}

#endif
