// What is finer than any tile: stones, pebbles and blades. Their sizes and contrasts are an artist's choice.
// It is a solid texture, so unlike a triplanar one it needs no blending on slopes.
#ifndef TERRAIN_GRAIN
#define TERRAIN_GRAIN
#include "clouds/noise.glsl"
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

void add_grain(inout Material material, Place place, float stoniness, float footprint) {
    float near = 1.0 - smoothstep(0.2 * GRAIN_FOOTPRINT_M, GRAIN_FOOTPRINT_M, footprint);
    // 0 on sand and snow.
    float is_soil = saturate(stoniness / LEAST_STONINESS);
    float green = terrain.is_living ? greenness(material.albedo) : 0.0;
    // Between the blades lie dead leaves and soil, which the blades hide from farther off.
    const vec3 THATCH = vec3(1.25, 0.92, 0.5);
    const vec2 THATCH_FOOTPRINT_M = vec2(0.008, 0.04);
    float thatch = green * (1.0 - smoothstep(THATCH_FOOTPRINT_M.x, THATCH_FOOTPRINT_M.y, footprint));
    float coarseness = mix(0.11, 0.5, green) * mix(0.15, 1.0, is_soil);
    // The same noise at a far larger scale slides the tiling about, so that no repeat lines up with the next.
    vec3 uvw = frame.grain_origin + place.offset / GRAIN_TILE_M;
    float slide = textureLod(cloud_detail, frame.grain_slide_origin + place.offset / GRAIN_SLIDE_TILE_M, 1.5).r;
    uvw += vec3(0.07, -0.05, 0.06) * slide;

    const float NUDGE = 1.0 / DETAIL_TEXELS;
    vec4 cells = vec4(textureLod(cloud_detail, uvw + vec3(NUDGE, 0, 0), 0.0).r,
        textureLod(cloud_detail, uvw + vec3(0, NUDGE, 0), 0.0).r,
        textureLod(cloud_detail, uvw + vec3(0, 0, NUDGE), 0.0).r, textureLod(cloud_detail, uvw, 0.0).r);
    float proud = cells.w - mix(2.7, 0.7, stoniness);
    float is_stone = smoothstep(0.0, 0.1, proud) * near * is_soil;
    // Grains, blades and pebbles, down to millimetres. They repeat far sooner, so the stones' noise slides them too.
    vec3 grain_uvw = 7.0 * uvw + vec3(0.06, 0.07, -0.05) * cells.w;
    float grain = textureLod(cloud_detail, grain_uvw, log2(footprint * 7.0 * DETAIL_TEXELS / GRAIN_TILE_M) - 0.7).r;
    thatch *= is_soil * smoothstep(-1.5, 0.5, -grain);
    material.albedo = mix(material.albedo, THATCH * luminance(material.albedo), thatch);
    material.albedo = mix(material.albedo * exp(coarseness * near * (grain - 0.3 * coarseness)),
        rock_under(material.albedo, terrain.is_living) * exp(0.12 * grain), is_stone);
    material.slope += flatten(cells.xyz - cells.w, place.up) * (2.2 - saturate(proud)) * is_stone;
    // Wind leaves dimples in snow and sand.
    material.slope += flatten(cells.xyz - cells.w, place.up) * 0.03 * near * (1.0 - is_soil);
    material.sky_visibility *= 1.0 - 0.6 * near * smoothstep(-0.5, 0.0, proud) * (1.0 - is_stone) * is_soil;
}

#endif
