// The rivers of a wet plain that no map of ours holds: the main stems of the catchments in `streams.glsl`. The shapes
// are an artist's choice.
#ifndef TILES_LESSER_RIVERS
#define TILES_LESSER_RIVERS
#include "tiles/lakes.glsl"
#include "tiles/land_cover.glsl"

// How far a place has them, by the map's `color`.
float wet_plain(Site site, vec2 uv, Ground ground, vec3 color) {
    // Each is the range over which they come or go. From farther off they are lost in a texel.
    const vec2 DRY_RED = vec2(0.11, 0.2), HILLS_M = vec2(90.0, 240.0), FROM_ORBIT_M = vec2(400.0, 1200.0);
    const float SEAM_M = 2e4;
    return (1.0 - smoothstep(DRY_RED.x, DRY_RED.y, color.r))
        * (1.0 - smoothstep(HILLS_M.x, HILLS_M.y, mapped_ground(uv).y))
        * (1.0 - smoothstep(FROM_ORBIT_M.x, FROM_ORBIT_M.y, job.cell_m)) * clear_of_seams(site, SEAM_M)
        * invented_water(ground);
}

// From a bank: where the valley's floor ends, and the valley.
const vec2 VALLEY_M = vec2(60.0, 1000.0);

struct Reach {
    // Negative in the water.
    float from_bank_m;
    float width_m;
};

// The one whose bank is nearest.
Reach nearest_reach(Site site) {
    // The squares' cuts, which leave them 10 km wide; and the area that a river needs, in those squares.
    const int CUTS = 3;
    const float LEAST_AREA = 1.2;
    // The width for one square's area, and the power of the area that it grows by. That of the flow is a half (Leopold
    // and Maddock 1953), and a larger basin yields less for its size.
    const float WIDTH_M = 38.0, WIDENING = 0.3;
    // Meanders are a dozen widths long, and the catchments' own finer bends would only fray the banks.
    const float MEANDER_M = 1200.0, SWING = 0.3;
    vec2 swing_m = vec2(0.0);
    for (float size_m = MEANDER_M; size_m > 0.4 * MEANDER_M; size_m *= 0.5)
        swing_m += value_noise3(grid_of(site, size_m)).xy * (SWING * size_m * resolved(size_m, job.cell_m));
    Catchment it = widest_catchment(site, max(MEANDER_M, job.cell_m), swing_m);
    for (int cut = 0; cut < CUTS; cut++) it = quarter_of(it, crossings_of(it.at.cell));
    mat4x2 offsets = from_streams(it, crossings_of(it.at.cell), 1.2 * VALLEY_M.y / it.at.cell_m);
    Reach nearest = Reach(it.at.cell_m, 0.0);
    for (int side = 0; side < 4; side++) {
        float width_m = WIDTH_M * safe_pow(abs(it.outflows[side]) - LEAST_AREA, WIDENING);
        float from_bank_m = length(offsets[side]) * it.at.cell_m - 0.5 * width_m;
        if (abs(it.outflows[side]) > LEAST_AREA && from_bank_m < nearest.from_bank_m)
            nearest = Reach(from_bank_m, width_m);
    }
    return nearest;
}

// Levels the flood plain, and returns the water's coverage; or beside the water, the negative of its gallery forest's.
float add_lesser_rivers(inout Ground ground, Site site, vec2 uv, vec3 color) {
    // In a region under this there is only the valley. And how far noise moves a bank, over the width.
    const float VALLEY_FROM = 0.3, RAGGED_BANKS = 0.06;
    float region = wet_plain(site, uv, ground, color);
    if (region == 0.0) return 0.0;
    Reach reach = nearest_reach(site);
    float in_valley = 1.0 - smoothstep(VALLEY_M.x, VALLEY_M.y, reach.from_bank_m);
    level_for_water(ground, uv, in_valley * smoothstep(0.0, VALLEY_FROM, region));
    float width_m = reach.width_m * smoothstep(VALLEY_FROM, 1.0, region);
    float from_centre_m = reach.from_bank_m + 0.5 * reach.width_m;
    float water = line_coverage(from_centre_m + RAGGED_BANKS * width_m * ground.mottle.y, width_m);
    // Over the river's width; and the noise's part in that.
    const float GALLERY = 3.2, RAGGED_GALLERY = 0.7;
    return water > 0.0 ? water
                       : -line_coverage(from_centre_m, width_m * GALLERY * exp(RAGGED_GALLERY * ground.mottle.y));
}

// `coverage` is what that returned.
void cover_lesser_river(inout Cover cover, float coverage) {
    // Small rivers are shallow, so their sand shows, and most are brown with silt.
    const vec3 SHALLOW_RIVER = vec3(0.115, 0.092, 0.038), GALLERY_FOREST = vec3(0.03, 0.048, 0.017);
    const float DENSEST = 0.8;
    if (coverage > 0.0) add_inland_water(cover, vec2(coverage), SHALLOW_RIVER);
    float planted = DENSEST * max(-coverage, 0.0) * (1.0 - cover.trees) * (1.0 - cover.town);
    cover.albedo = mix(cover.albedo, GALLERY_FOREST, planted), cover.trees += planted;
}

#endif
