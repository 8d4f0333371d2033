// Trees beyond the range of `scatter`. A tile holds them as they are from above. From the side they hide far
// more ground than they stand on, and without that they would seem to end at a line. The sizes are an artist's choice.
#ifndef TERRAIN_FAR_TREES
#define TERRAIN_FAR_TREES
#include "scatter/uniform.glsl"
#include "terrain/cache.glsl"
#include "terrain/seasons.glsl"
#include "terrain/upright.glsl"

// Lays their sides over the ground between them, and returns their coverage as the eye has it. `cover` is a
// texel of the cover atlas.
float add_far_trees(inout vec3 albedo, Place place, vec4 cover, float footprint) {
    // Footprints over which they blur into their mean, and then count no more.
    const vec2 BLURRED_M = vec2(4.0, 14.0), GONE_M = vec2(15.0, 60.0);
    float range = length(position_of(place)), trees = cover.z;
    float weight = terrain.canopy_range_m == 0.0 ? 0.0 : 1.0 - emergence(range, terrain.canopy_range_m);
    weight *= 1.0 - smoothstep(GONE_M.x, GONE_M.y, footprint);
    if (weight == 0.0 || decode_signed(cover.x) < 0.0) return trees;

    // The gap fraction of randomly placed trees (Nilson 1971). `SIDE` is a tree's side over its plan.
    const float SIDE = 0.8, LOWEST_SINE = 0.07;
    const vec2 BARREN_RED = vec2(0.25, 0.35);
    float sine = max(abs(dot(position_of(place), place.up)) / range, LOWEST_SINE);
    Climate climate = climate_at(place.up, place.altitude, cover.y);
    float lone = LONE_TREES * (1.0 - smoothstep(BARREN_RED.x, BARREN_RED.y, albedo.r)) * lone_tree_vigour(climate);
    float standing = max(trees, lone);
    // The tiles paint a wood's crowns, but not those of trees that stand apart.
    const vec2 APART = vec2(0.1, 0.4);
    float plan = 1.0 - smoothstep(APART.x, APART.y, trees);
    float hidden = weight * (1.0 - exp(-standing * (plan + SIDE * safe_sqrt(1.0 - square(sine)) / sine)));
    float is_hidden = step(1.0 - hidden, strip_of(strips_at(cube_point(place.offset), footprint, sine), 0).x);
    hidden = mix(is_hidden, hidden, smoothstep(BLURRED_M.x, BLURRED_M.y, footprint));
    // The tile's colour has those crowns in its mean, so the ground between them is lighter.
    const float SELF_SHADED = 0.78;
    vec3 crown = SELF_SHADED * crown_albedo(albedo, trees, PARCHED_TREES);
    float painted = weight * standing * plan * (1.0 - trees * greenness(albedo));
    albedo =
        mix(albedo + (albedo - crown) * (painted / (1.0 - painted)), crown, hidden * (1.0 - trees * greenness(albedo)));
    trees = mix(trees, 1.0, max(hidden - painted, 0.0));
    // A spire shows its shaded side from every way but above, which darkens it this much more.
    const float SPIRE_SHADE = 0.2;
    float needles = weight * trees * conifers(climate, place.altitude);
    albedo = with_needles(albedo, needles) * (1.0 - SPIRE_SHADE * needles);
    return trees;
}

#endif
