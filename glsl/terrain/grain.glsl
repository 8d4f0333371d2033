// What is finer than any tile: stones, pebbles and blades. Their sizes and contrasts are an artist's choice.
// It is a solid texture, so unlike a triplanar one it needs no blending on slopes.
#ifndef TERRAIN_GRAIN
#define TERRAIN_GRAIN
#include "clouds/noise.glsl"
#include "frame/lights.glsl"
#include "terrain/materials.glsl"
#include "terrain/uniform.glsl"

struct Material {
    vec3 albedo;
    vec3 slope;
    float sky_visibility;
    // What its own small relief leaves of the key light.
    float sunlit;
};

// A pixel wider than this shows no grain.
const float GRAIN_FOOTPRINT_M = 0.15;

// None rests on a cliff.
float holds_stones(vec3 slope) {
    const vec2 ROLLING_OFF = vec2(0.7, 1.1);
    return 1.0 - smoothstep(ROLLING_OFF.x, ROLLING_OFF.y, length(slope));
}

// The noise that stones and grains are read from: its differences along the axes, and its value. The same noise at a
// far larger scale slides `uvw` about, so that no repeat lines up with the next.
vec4 stone_noise(Place place, out vec3 uvw) {
    const vec3 SLIDING = vec3(0.07, -0.05, 0.06);
    const float SLIDE_LEVEL = 1.5, NUDGE = 1.0 / DETAIL_TEXELS;
    uvw = frame.grain_origin + (place.offset + place.up * place.altitude) / GRAIN_TILE_M
        + SLIDING
            * textureLod(cloud_detail, frame.grain_slide_origin + place.offset / GRAIN_SLIDE_TILE_M, SLIDE_LEVEL).r;
    float here = textureLod(cloud_detail, uvw, 0.0).r;
    vec3 beside = vec3(textureLod(cloud_detail, uvw + vec3(NUDGE, 0, 0), 0.0).r,
        textureLod(cloud_detail, uvw + vec3(0, NUDGE, 0), 0.0).r,
        textureLod(cloud_detail, uvw + vec3(0, 0, NUDGE), 0.0).r);
    return vec4(beside - here, here);
}

// Grains, blades and pebbles, down to millimetres. They repeat far sooner, so the `stones` slide them too.
float grain_noise(vec3 uvw, float stones, float footprint) {
    const vec3 SLIDING = vec3(0.06, 0.07, -0.05);
    const float FINER = 7.0, MIP_BIAS = -0.7;
    float level = log2(footprint * FINER * DETAIL_TEXELS / GRAIN_TILE_M) + MIP_BIAS;
    return textureLod(cloud_detail, FINER * uvw + SLIDING * stones, level).r;
}

// Within a few metres even the finest tiles are blurred. An edge stays sharp however it is magnified, so there the
// peaks of a noise become pebbles. A second read, towards the light, gives their lit sides and their shadows.
void add_pebbles(inout Material material, Place place, vec3 uvw, vec3 stone, float weight, float footprint) {
    // The noise's scale over the stones'; what it must exceed, and over how much an edge runs.
    const float FINER = 13.0, LEVEL = 0.6, EDGE = 0.15, SPAN_TEXELS = 1.3, MIP_BIAS = -1.0;
    const float SLOPE = 0.7, DUSTED = 0.35, SUN_SHADE = 0.75, SKY_SHADE = 0.4;
    vec3 towards = flatten(lights.key, place.up);
    float level = log2(footprint * FINER * DETAIL_TEXELS / GRAIN_TILE_M) + MIP_BIAS;
    vec2 heights = vec2(textureLod(cloud_detail, FINER * uvw, level).r,
        textureLod(cloud_detail, FINER * uvw + towards * (SPAN_TEXELS / DETAIL_TEXELS), level).r);
    vec2 pebbles = weight * smoothstep(LEVEL, LEVEL + EDGE, heights);
    float shadow = max(pebbles.y - pebbles.x, 0.0);
    material.slope += towards * (SLOPE * pebbles.x * (heights.y - heights.x));
    material.albedo = mix(material.albedo, stone, (1.0 - DUSTED) * pebbles.x);
    material.sunlit *= 1.0 - SUN_SHADE * shadow, material.sky_visibility *= 1.0 - SKY_SHADE * shadow;
}

void add_grain(inout Material material, Place place, float stoniness, float footprint) {
    // The grain's contrasts: of soil and of plants, the fraction of that in sand, and on a stone. Then what keeps its
    // mean.
    const vec2 CONTRASTS = vec2(0.11, 0.5);
    const float IN_SAND = 0.15, ON_STONE = 0.12, DARKENING = 0.3;
    // In the noise's deviations: what it must exceed in soil with the fewest stones and the most, over how much a
    // stone's edge runs, and how far around it the soil is shaded.
    const vec2 STONE_LEVELS = vec2(2.7, 0.7);
    const float EDGE = 0.1, SHADE_REACH = 0.5, SHADE = 0.6;
    // Gains of the noise's differences: at a stone's edge, and for the dimples that wind leaves in snow and sand.
    const float STONE_SLOPE = 2.2, DIMPLES = 0.03;
    const float FADES_FROM_M = 0.2 * GRAIN_FOOTPRINT_M;
    float near = 1.0 - smoothstep(FADES_FROM_M, GRAIN_FOOTPRINT_M, footprint);
    // 0 on sand and snow.
    float is_soil = saturate(stoniness / LEAST_STONINESS);
    float green = terrain.is_living ? greenness(material.albedo) : 0.0;
    // Magnified, the plants' grain would be blotches.
    const vec2 MAGNIFIED_M = vec2(0.0, 0.02);
    float contrast = mix(CONTRASTS.x, CONTRASTS.y, green * smoothstep(MAGNIFIED_M.x, MAGNIFIED_M.y, footprint))
        * mix(IN_SAND, 1.0, is_soil);

    vec3 uvw;
    vec4 stones = stone_noise(place, uvw);
    float grain = grain_noise(uvw, stones.w, footprint),
          proud = stones.w - mix(STONE_LEVELS.x, STONE_LEVELS.y, stoniness);
    proud -= STONE_LEVELS.x * (1.0 - holds_stones(material.slope));
    float is_stone = smoothstep(0.0, EDGE, proud) * near * is_soil;
    vec3 stone = rock_under(material.albedo, terrain.is_living, terrain.is_regolith) * exp(ON_STONE * grain);
    material.albedo = mix(material.albedo * exp(contrast * near * (grain - DARKENING * contrast)), stone, is_stone);
    material.slope +=
        flatten(stones.xyz, place.up) * ((STONE_SLOPE - saturate(proud)) * is_stone + DIMPLES * near * (1.0 - is_soil));
    material.sky_visibility *= 1.0 - SHADE * near * smoothstep(-SHADE_REACH, 0.0, proud) * (1.0 - is_stone) * is_soil;
    const vec2 PEBBLES_FOOTPRINT_M = vec2(0.008, 0.025);
    float pebbly = is_soil * (1.0 - green) * (1.0 - is_stone)
        * (1.0 - smoothstep(PEBBLES_FOOTPRINT_M.x, PEBBLES_FOOTPRINT_M.y, footprint));
    // The stones slide the pebbles about, which hides their repeat.
    const float SLIDING = 0.004;
    if (pebbly > 0.0) add_pebbles(material, place, uvw + SLIDING * stones.w, stone, pebbly, footprint);
}

#endif
