// A forest from above: crowns, with shade between them. They turn the normal, and stand for the trees of
// `scatter` beyond their range. The numbers are an artist's choice.
#ifndef TILES_CANOPY
#define TILES_CANOPY
#include "tiles/settlement.glsl"

EXPORT const float CROWN_M = 10.0;
// In cells finer than these the camera is among the trees, and sees the forest's floor.
const vec2 FLOOR_CELLS_M = vec2(0.03, 0.12);

struct Canopy {
    // With a mean of about 1.
    vec3 tint;
    vec3 slope;
};

Canopy canopy_at(Site site, float coverage) {
    Canopy canopy = Canopy(vec3(1.0), vec3(0.0));
    coverage *= smoothstep(FLOOR_CELLS_M.x, FLOOR_CELLS_M.y, job.cell_m);
    // Stands differ in age and in kind at every size, so they are a noise and not cells.
    const vec3 STAND_CONTRAST = vec3(0.2, 0.16, 0.1);
    for (float size_m = 16.0 * CROWN_M; size_m > CROWN_M && coverage > 0.0; size_m /= 2.0) {
        vec3 contrast =
            STAND_CONTRAST * coverage * resolved(1.5 * size_m, job.cell_m) * safe_pow(2.0 * CROWN_M / size_m, 0.3);
        GridPoint at = grid_of(site, size_m);
        at.cell.z += 2048;
        canopy.tint *= exp(contrast * (value_noise(at) - 0.5 * contrast));
    }
    // Single crowns, and their boughs.
    for (float size_m = CROWN_M; size_m > 0.2 * CROWN_M; size_m /= 4.0) {
        float weight = coverage * resolved(size_m, job.cell_m) * (size_m == CROWN_M ? 0.9 : 0.3);
        if (weight == 0.0) break;
        GridPoint at = grid_of(site, size_m);
        Plot crown = plot_at(at);
        vec2 outward = crown.from_centre / at.cell_m;
        float lit = 1.45 * (1.0 - 0.85 * smoothstep(0.25, 0.7, length(outward)));
        canopy.tint *=
            mix(vec3(1.0), lit * (0.7 + 0.6 * crown.random.x) * vec3(0.8 + 0.4 * crown.random.y, 1.0, 1.0), weight);
        canopy.slope -= flatten(from_face(vec3(outward, 0.0), job.face), site.up) * 1.8 * weight;
    }
    return canopy;
}

// The sky that the crown overhead leaves the floor, in tiles so fine that its tree stands on them. The tree is there if
// its lot is under the coverage, as in `scatter/place.comp`.
float sky_under_crown(Site site, float coverage) {
    const vec2 STANDING_CELLS_M = vec2(0.7, 2.0), FROM_TRUNK_M = vec2(0.3, 5.5);
    const float HIDDEN_AT_TRUNK = 0.65;
    if (coverage == 0.0 || job.cell_m > STANDING_CELLS_M.y) return 1.0;
    Plot crown = plot_at(grid_of(site, CROWN_M));
    float overhead = 1.0 - smoothstep(FROM_TRUNK_M.x, FROM_TRUNK_M.y, length(crown.from_centre));
    // Crowns are cut off at their plot's edge, which must not show.
    const float EDGE_M = 2.0, LOT_MARGIN = 0.03;
    overhead *= smoothstep(0.0, EDGE_M, crown.to_edge) * saturate((coverage - crown.random.x) / LOT_MARGIN);
    return 1.0 - HIDDEN_AT_TRUNK * overhead * (1.0 - smoothstep(STANDING_CELLS_M.x, STANDING_CELLS_M.y, job.cell_m));
}

#endif
