// One shadow map for all that is scattered. It is warped by a logarithm along each axis, so that a texel's width is in
// proportion to its distance from the camera plus the knee, and no cascades are needed.
#ifndef SCATTER_SHADOW
#define SCATTER_SHADOW
#include "clouds/noise.glsl"
#include "scatter/uniform.glsl"

uniform sampler2D scatter_shadow_map;

const float DEPTH_PER_REACH = 0.25;

// In clip space. Depth grows towards the light.
vec3 to_shadow_map(vec3 position_ws) {
    vec3 metres = (position_ws - frame.ground_ws) * scatter.shadow_axes;
    vec2 warped = log2(1.0 + abs(metres.xy) / scatter.shadow_knee_m);
    return vec3(sign(metres.xy) * warped / log2(1.0 + scatter.shadow_reach_m / scatter.shadow_knee_m),
        0.5 + DEPTH_PER_REACH * metres.z / scatter.shadow_reach_m);
}

// Sunflecks: a crown has gaps that the map is too coarse for. Each casts an image of the sun, so they are round, and
// show only well below it. The numbers are an artist's choice.
float sunfleck(vec3 position_ws, float below_m) {
    const float GONE_M = 90.0;
    const vec2 FROM_BELOW_M = vec2(3.0, 7.0), EDGE = vec2(0.7, 2.2);
    float weight = smoothstep(FROM_BELOW_M.x, FROM_BELOW_M.y, below_m) * saturate(1.0 - length(position_ws) / GONE_M);
    // A low sun has many crowns to pass, and finds no way through them all.
    const vec2 SUN_SINES = vec2(0.3, 0.6);
    weight *= smoothstep(SUN_SINES.x, SUN_SINES.y, dot(scatter.shadow_axes[2], frame.up));
    if (weight == 0.0 || scatter.tree_range_m == 0.0) return 0.0;
    // They wander as the sun does.
    vec3 gap = scatter.fleck_origin + (position_ws + scatter.shadow_axes[2] * FROM_BELOW_M.y) / FLECK_TILE_M;
    // Most gaps are slits, which cast many such images over each other. A whole number keeps the tiling.
    const float SLITS = 3.0, SLIT_WEIGHT = 0.6;
    float open = textureLod(cloud_detail, gap, 0.0).r + SLIT_WEIGHT * textureLod(cloud_detail, SLITS * gap, 0.0).r;
    return weight * smoothstep(EDGE.x, EDGE.y, open);
}

// Percentage-closer filtering (Reeves et al. 1987) with two taps, which `noise` turns for the TAA to blend.
float past_scatter(vec3 position_ws, float noise) {
    vec3 at = to_shadow_map(position_ws);
    // Far down the light, even an empty texel would be nearer to it.
    if (max_of(abs(at.xy)) > 1.0 || at.z < 0.0) return 1.0;
    vec2 aside = (fract(noise * vec2(1.0, 7.0)) - 0.5) * 1.6 / vec2(textureSize(scatter_shadow_map, 0));
    vec2 uv = 0.5 + 0.5 * at.xy;
    vec2 casters =
        vec2(textureLod(scatter_shadow_map, uv + aside, 0.0).r, textureLod(scatter_shadow_map, uv - aside, 0.0).r);
    float sunlit = dot(step(casters, at.zz), vec2(0.5));
    return max(
        sunlit, sunfleck(position_ws, (min(casters.x, casters.y) - at.z) * scatter.shadow_reach_m / DEPTH_PER_REACH));
}

#endif
