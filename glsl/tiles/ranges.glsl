// Ridges and valleys from orbit, where the octaves of `erosion.glsl` are too small to have a shape. They are shaded and
// tinted, and change no height. The numbers are an artist's choice.
#ifndef TILES_RANGES
#define TILES_RANGES
#include "tiles/land_cover.glsl"

// Spurs and gullies shift the map by about this many of its texels.
vec2 ragged(vec2 uv, Ground ground, float texels) {
    return uv + texels * vec2(ground.mottle.x, ground.crest) / vec2(textureSize(ground_map, 0));
}

// A texel of kilometres has averaged hillsides into gentle slopes. Real ones are about equally steep from crest to
// floor (Strahler 1950), and this is the slope that the map has lost.
vec3 hillside_slope(Site site, vec2 uv, Ground ground) {
    // The gain of a gentle slope; the most that is added; and how `ragged` it is.
    const float GAIN = 3.5, STEEPEST = 0.2, RAGGEDNESS = 0.35;
    vec3 slope = GAIN * (per_texel(site.up) * read_map_exactly(ragged(uv, ground, RAGGEDNESS)).gradient.xz);
    return slope * inversesqrt(1.0 + dot(slope, slope) / square(STEEPEST));
}

// On a desert world a slope is mostly a crater's wall, which the map has blurred into a wide swell. This gathers it
// again where it turns from convex to concave, as a shock filter does (Osher and Rudin 1990). It gives the wall's
// slope, and which side of it the point is on: up to 1 on the rim, and down to -1 on the floor.
vec4 crater_wall(Site site, vec2 uv, Ground ground) {
    // In the map's texels: the swell's half width, the wall's, and how far noise shifts it.
    const float SWELL = 1.3, NARROWEST = 0.09, RAGGEDNESS = 0.16;
    // Its greatest slope; and its least half width in the tile's cells, or it would alias.
    const float STEEPEST = 0.5, NARROWEST_CELLS = 0.35;
    // The map's slopes between which a swell is a wall.
    const vec2 WALLS = vec2(0.004, 0.03);
    uv = ragged(uv, ground, RAGGEDNESS);
    MapTexel texel = read_map_exactly(uv);
    vec3 slope = per_texel(site.up) * texel.gradient.xz;
    float above = texel.value.x - surroundings_height(uv);
    float half_width_m = length(vec2(NARROWEST * landscape.map_scale.y, NARROWEST_CELLS * job.cell_m));
    float across = above / (half_width_m * length(slope) + 1.0), bell = inversesqrt(1.0 + square(across));
    float is_wall = smoothstep(WALLS.x, WALLS.y, length(slope));
    slope *= is_wall * SWELL * landscape.map_scale.y / half_width_m * square(bell) * bell;
    return vec4(slope * inversesqrt(1.0 + dot(slope, slope) / square(STEEPEST)), across * bell * is_wall);
}

// Of the deepest of a square's valleys: the slope of its side, along the cube's face, and how deep in it the point is.
// Its sides end at the square's, so the divides are sharp.
vec3 valley_side(Catchment it, vec4 crossings) {
    // In the square's area and side, and in the tile's cells.
    const float HALF_DEEP_AREA = 1.5, HALF_WIDTH = 0.5, FLOOR_CELLS = 0.5, MEAN_DEPTH = 0.15;
    mat4x2 offsets = from_streams(it, crossings, 0.0);
    vec4 sizes = abs(it.outflows) / (abs(it.outflows) + HALF_DEEP_AREA);
    vec3 deepest = vec3(0.0);
    for (int side = 0; side < 4; side++) {
        float apart = length(offsets[side]), depth = sizes[side] * max(1.0 - apart / HALF_WIDTH, 0.0);
        float rounded = length(vec2(apart, FLOOR_CELLS * job.cell_m / it.at.cell_m));
        if (depth > deepest.z) deepest = vec3(offsets[side] * (sizes[side] / rounded), depth);
    }
    return vec3(deepest.xy, square(deepest.z) - MEAN_DEPTH);
}

// The net of `streams.glsl`, cut into hills: the slope of its sides, and its floors' coverage less their mean.
vec4 branching_valleys(Site site) {
    // What is left of a square's valleys beside those of its quarters; a deep one's slope; and how far its sides have
    // the colour of its floor.
    const float COARSER = 0.55, SLOPE = 0.3, SIDES_OVER_FLOOR = 0.3;
    Catchment it = widest_catchment(site, job.cell_m, vec2(0.0));
    vec4 crossings = crossings_of(it.at.cell);
    vec3 sum = valley_side(it, crossings);
    for (int cut = 0; cut < MOST_CUTS && can_be_cut(it); cut++) {
        it = quarter_of(it, crossings);
        crossings = crossings_of(it.at.cell);
        sum = COARSER * sum + valley_side(it, crossings);
    }
    return vec4(SLOPE * flatten(from_face(vec3(sum.xy, 0.0), job.face), site.up),
        valleys_in(it, crossings, 0.0) - MEAN_BEDS + SIDES_OVER_FLOOR * sum.z);
}

void add_ranges(inout Cover cover, Site site, vec2 uv, Ground ground, float sand) {
    // The tile's cell, in the map's texels: nearer, the invented hillsides show, and farther, no hillside does.
    const vec4 CELLS = vec4(0.015, 0.07, 1.0, 2.5);
    float cells = job.cell_m / landscape.map_scale.y;
    float weight = smoothstep(CELLS.x, CELLS.y, cells) * (1.0 - smoothstep(CELLS.z, CELLS.w, cells))
        * saturate(ground.shore.w) * (1.0 - max(ground.measured.x, ground.imagery.a)) * invented_presence();
    // A user's map keeps its own slopes.
    if (weight == 0.0 || !landscape.has_terrain || first_octave() > 0) return;
    if (landscape.is_desert) {
        // `on_dry_world` has made the rim pale and the floor dark, as blurred as the map. This is the step between
        // them.
        const float WALL_CONTRAST = 0.12;
        vec4 wall = weight * crater_wall(site, uv, ground);
        cover.slope += wall.xyz;
        cover.albedo *= exp(WALL_CONTRAST * wall.w);
        return;
    }
    // Where rain cuts valleys, those are the other half of it.
    cover.slope += weight * (landscape.is_living ? 0.5 : 1.0) * hillside_slope(site, uv, ground);
    if (!landscape.is_living) return;

    // Logarithms: a floor is dark with woods, or in a desert pale with sand.
    const vec3 WOODED_FLOOR = vec3(-0.8, -0.6, -0.7), DRY_FLOOR = vec3(0.35, 0.4, 0.38);
    const vec2 DRY_RED = vec2(0.12, 0.2);
    const float HALF_CUT_RELIEF_M = 50.0;
    weight *= ground.relief / (ground.relief + HALF_CUT_RELIEF_M) * (1.0 - max(sand, snow_in(cover.albedo)));
    vec4 valleys = weight * branching_valleys(site);
    float dry = smoothstep(DRY_RED.x, DRY_RED.y, cover.albedo.r);
    cover.slope += valleys.xyz;
    cover.albedo *= exp(mix(WOODED_FLOOR, DRY_FLOOR, dry) * valleys.w);
    // Those woods stand out of the winter's snow, beyond these sines of latitude.
    const vec2 SNOWY_SINES = vec2(0.4, 0.55);
    float wintry = smoothstep(SNOWY_SINES.x, SNOWY_SINES.y, abs(site.up.z));
    cover.trees = mix(cover.trees, 1.0, saturate(valleys.w) * (1.0 - dry) * wintry);
}

#endif
