// The ground under what is scattered: a forest's floor, a meadow's mat, and gravel. The numbers are an artist's choice.
#ifndef SCATTER_FLOOR
#define SCATTER_FLOOR
#include "scatter/foliage.glsl"
#include "scatter/patches.glsl"
#include "scatter/uniform.glsl"
#include "terrain/cache.glsl"
#include "terrain/crags.glsl"
#include "terrain/seasons.glsl"

// Where trees stand, the ground is the forest's floor and no longer its canopy. Returns their coverage.
float put_under_trees(inout Material material, inout vec4 cover, float range) {
    const vec3 HUMUS = vec3(0.042, 0.033, 0.018);
    float standing = smoothstep(0.3, 0.9, emergence(range, scatter.tree_range_m)), trees = cover.z * standing;
    material.albedo = mix(material.albedo, HUMUS, 0.6 * trees);
    // Most of the slope there is the painted crowns'.
    material.slope *= 1.0 - 0.85 * safe_sqrt(trees);
    material.sky_visibility *= sky_under_trees(trees);
    cover.z -= trees;
    return trees;
}

// A sprite's margin is empty, and is left out.
vec2 on_tile(vec2 at) { return mix(vec2(0.05), vec2(0.95), fract(at)); }

// One layer of a sprite, laid as tiles.
struct Debris {
    float coverage;
    // With a mean of 1.
    float tone;
    vec3 slope;
    // The coverage of its shadow.
    float shadow;
};

// The layers differ in size and direction, and `slide` moves them about, so that no repeat shows.
Debris debris_at(int sprite, int layer, CubePoint point, vec3 up, vec2 slide, float footprint) {
    const float TILE_M = 2.5, SHARPENING = -0.4, HEIGHT = 0.004, LOWEST_SINE = 0.25;
    int shift = FINEST_LEVEL + int(round(log2(TILE_M / terrain.root_cell_m)));
    // Whole numbers, or the tiles would not meet where the coordinates repeat.
    vec2 along = layer == 0 ? vec2(1.0, 0.0) : vec2(1.0, 1.0);
    mat2 turn = mat2(along, -along.y, along.x);
    vec2 at = turn * (in_period(point, clamp(shift, 0, FINEST_LEVEL)) + slide);
    float level = log2(footprint * length(along) * float(textureSize(foliage, 0).x) / TILE_M) + SHARPENING;
    vec4 texel = textureLod(foliage, vec3(on_tile(at), sprite), level);
    vec3 own = 2.0 * texel.xyz / max(texel.a, 1e-3);
    vec2 to_light = turn * to_face(flatten(lights.key, up), point.face).xy / max(dot(lights.key, up), LOWEST_SINE);
    return Debris(texel.a, own.z, flatten(from_face(vec3((1.0 - own.xy) * turn, 0.0), point.face), up),
        textureLod(foliage, vec3(on_tile(at + HEIGHT * to_light), sprite), level).a);
}

void lay(inout Material material, Debris debris, vec3 albedo, float weight) {
    float coverage = weight * debris.coverage;
    material.albedo = mix(material.albedo, albedo * debris.tone, coverage);
    material.slope += debris.slope * coverage;
    material.sunlit *= 1.0 - weight * max(debris.shadow - debris.coverage, 0.0);
}

// Moss grows in cushions, and litter gathers between them. Returns their noise.
float add_cushions(inout Material material, Place place, Patches patches, float weight, float footprint) {
    // The patches slide it about, in tiles.
    const float SLIDE = 0.05, SLOPE = 0.9, SHADE = 0.3, OPEN_FROM = 0.5;
    vec3 uvw =
        frame.grain_origin + place.offset / GRAIN_TILE_M + SLIDE * vec3(patches.gap, patches.species, patches.growth);
    vec3 towards = flatten(lights.key, place.up);
    float level = log2(footprint * DETAIL_TEXELS / GRAIN_TILE_M), cushion = textureLod(cloud_detail, uvw, level).r;
    material.slope +=
        towards * (weight * SLOPE * (textureLod(cloud_detail, uvw + towards / DETAIL_TEXELS, level).r - cushion));
    material.sky_visibility *= exp(weight * SHADE * min(cushion, OPEN_FROM));
    return cushion;
}

// What lies on the ground: a sprite, and the weight and the albedo of its lower layer and its upper.
struct Layers {
    int sprite;
    vec2 weights;
    mat2x3 albedos;
};

Layers gravel_on(vec3 soil, Patches patches, float weight) {
    // Where each layer starts and where it is whole, in the stones' field; and how much soil lies on the finer.
    const vec4 LAYERS = vec4(0.5, 0.0, 1.5, 0.5);
    const float DUSTED = 0.45;
    vec3 stone = rock_under(soil, terrain.is_living, terrain.is_regolith);
    return Layers(GRAVEL, weight * smoothstep(LAYERS.xy, LAYERS.zw, vec2(stone_field(patches))),
        mat2x3(stone, mix(stone, soil, DUSTED)));
}

// Between tufts lies a mat of old blades, which shades the `soil`.
Layers mat_on(inout vec3 soil, float weight) {
    // With a luminance of about 1.
    const vec3 OLD_BLADES = vec3(1.3, 1.05, 0.55);
    const float UNDER_MAT = 0.45;
    Layers layers = Layers(FALLEN_NEEDLES, vec2(weight), mat2x3(OLD_BLADES * luminance(soil), soil));
    soil *= mix(1.0, UNDER_MAT, weight);
    return layers;
}

// Where it leaves the `soil` bare, that is moss.
Layers litter_on(inout vec3 soil, bool has_needles, float mossiness, float weight, float near) {
    const mat2x3 LEAVES = mat2x3(0.04, 0.03, 0.022, 0.07, 0.057, 0.042);
    const mat2x3 NEEDLES = mat2x3(0.029, 0.019, 0.012, 0.05, 0.035, 0.023);
    // Where each layer starts and where it is whole, as the `mossiness` falls.
    const vec4 LAYERS = vec4(-2.2, -1.2, -1.2, 0.0);
    // Moss takes the soil's brightness, but not that of the edge of a patch of snow.
    const float LIGHTEST_MOSS = 1.4;
    vec2 weights = weight * smoothstep(LAYERS.xy, LAYERS.zw, vec2(-mossiness));
    soil = mix(soil, MOSS * min(luminance(soil) / luminance(MOSS), LIGHTEST_MOSS), near * (weight - weights.y));
    return Layers(has_needles ? FALLEN_NEEDLES : FALLEN_LEAVES, weights, has_needles ? NEEDLES : LEAVES);
}

// `cover` is the stoniness, and the coverages of standing trees and of snow.
void add_debris(inout Material material, Place place, vec3 cover, float continentality, float footprint) {
    float near = (1.0 - smoothstep(0.3 * GRAIN_FOOTPRINT_M, GRAIN_FOOTPRINT_M, footprint)) * (1.0 - cover.z);
    const vec2 LITTER_UNDER_TREES = vec2(0.15, 0.6);
    const float GRAVELLY = 0.3;
    float littered = smoothstep(LITTER_UNDER_TREES.x, LITTER_UNDER_TREES.y, cover.y),
          green = terrain.is_living ? greenness(material.albedo) : 0.0;
    float gravelled = smoothstep(LEAST_STONINESS, GRAVELLY, cover.x) * (1.0 - green) * (1.0 - littered)
        * holds_stones(material.slope);
    const vec2 MAT_FOOTPRINT_M = vec2(0.012, 0.035);
    float matted = green * (1.0 - littered) * (1.0 - smoothstep(MAT_FOOTPRINT_M.x, MAT_FOOTPRINT_M.y, footprint));
    if (near * max_of(vec3(littered, gravelled, matted)) == 0.0) return;

    CubePoint point = cube_point(place.offset);
    Patches patches = patches_at(point);
    Layers layers = gravel_on(material.albedo, patches, gravelled);
    if (matted > max(littered, gravelled)) {
        layers = mat_on(material.albedo, matted);
    } else if (littered > gravelled) {
        const vec2 BY_SPECIES_AND_CUSHIONS = vec2(0.7, 0.9);
        vec2 noises = vec2(patches.species, add_cushions(material, place, patches, near * littered, footprint));
        bool has_needles = conifers(climate_at(place.up, place.altitude, continentality), place.altitude) > 0.5;
        layers = litter_on(material.albedo, has_needles, dot(BY_SPECIES_AND_CUSHIONS, noises), littered, near);
    }
    // In tiles.
    const float SLIDE = 0.05;
    [[unroll]] for (int layer = 0; layer < 2; layer++) {
        Debris debris =
            debris_at(layers.sprite, layer, point, place.up, SLIDE * vec2(patches.gap, patches.species), footprint);
        lay(material, debris, layers.albedos[layer], near * layers.weights[layer]);
    }
    const float UNDERGROWTH_SHADE = 0.5;
    material.sky_visibility *= mix(1.0, sky_in_gap(patches, cover.y), near)
        * (1.0 - UNDERGROWTH_SHADE * near * littered * undergrowth(patches));
}

#endif
