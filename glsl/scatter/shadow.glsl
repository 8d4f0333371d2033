// One shadow map for all that is scattered. It is warped by a logarithm along each axis, so that a texel's width is in
// proportion to its distance from the camera plus the knee, and no cascades are needed.
#ifndef SCATTER_SHADOW
#define SCATTER_SHADOW
#include "scatter/uniform.glsl"

uniform sampler2D scatter_shadow_map;

// In clip space. Depth grows towards the light.
vec3 to_shadow_map(vec3 position_ws) {
    vec3 metres = (position_ws - frame.ground_ws) * scatter.shadow_axes;
    vec2 warped = log2(1.0 + abs(metres.xy) / scatter.shadow_knee_m);
    return vec3(sign(metres.xy) * warped / log2(1.0 + scatter.shadow_reach_m / scatter.shadow_knee_m),
        0.5 + 0.25 * metres.z / scatter.shadow_reach_m);
}

// Percentage-closer filtering (Reeves et al. 1987) with two taps, which `noise` turns for the TAA to blend.
float past_scatter(vec3 position_ws, float noise) {
    vec3 at = to_shadow_map(position_ws);
    if (max_of(abs(at.xy)) > 1.0) return 1.0;
    vec2 aside = (fract(noise * vec2(1.0, 7.0)) - 0.5) * 1.6 / vec2(textureSize(scatter_shadow_map, 0));
    vec2 uv = 0.5 + 0.5 * at.xy;
    return 0.5 * step(textureLod(scatter_shadow_map, uv + aside, 0.0).r, at.z)
        + 0.5 * step(textureLod(scatter_shadow_map, uv - aside, 0.0).r, at.z);
}

#endif
