// Brings the land and the sea bed down and up to meet at the shore.
#ifndef TILES_COAST
#define TILES_COAST
#include "tiles/settlement.glsl"
#include "tiles/state.glsl"

// An artist's choice: the height that a beach rises to at once, the least depth of a bed away from the shore, and the
// `shore` by which half of the rest has risen.
const float BEACH_M = 25.0, SHELF_M = 22.0, ONSET = 0.15;

// Coral and its sand build banks up to this depth, in seas within this sine of latitude.
const float BANK_M = 4.5, CORAL_SINE = 0.48;

// How far the bed is such a bank, if the map has it shallow.
float coral_sea(Ground ground, vec3 up) {
    bool is_sea = landscape.is_living && ground.water_level == 0.0;
    return is_sea ? (1.0 - smoothstep(CORAL_SINE - 0.03, CORAL_SINE + 0.03, abs(up.z))) * (1.0 - ground.measured.x)
                  : 0.0;
}

// How far a reef has grown up from the map's bed. That is uneven, and hides the map's texels in a bank's edge.
float reef_height(Site site) {
    // Its usual height; and the sizes of its patches, with their deviations in its logarithm. An artist's choice.
    const float REEF_M = 11.0;
    const vec3 PATCHES_M = vec3(5000.0, 1200.0, 300.0), DEVIATIONS = vec3(0.8, 0.5, 0.25);
    float sum = 0.0;
    for (int octave = 0; octave < 3; octave++)
        sum +=
            DEVIATIONS[octave] * regional_noise(site, PATCHES_M[octave], 0) * resolved(PATCHES_M[octave], job.cell_m);
    return REEF_M * exp(sum);
}

struct Surface {
    // Of the ground, or of the bed.
    float height;
    // Of dry ground.
    vec3 slope;
    // Negative on land, where it is about as large as under the water beside it, so that it blends to a true shore.
    float depth;
};

Surface surface_of(Ground ground, Site site) {
    vec3 up = site.up;
    float above_water = ground.height.w + (job.base_m - ground.water_level), shore = clamp(ground.shore.w, -1.0, 1.0);
    float coral = coral_sea(ground, up);
    float least = mix(SHELF_M, BANK_M * exp(0.3 * ground.mottle.y - ground.crest), coral);
    // Reefs began on what was shallow in the last ice age, above these depths.
    const vec2 DROWNED_M = vec2(120.0, 400.0);
    float reef = coral * (1.0 - smoothstep(DROWNED_M.x, DROWNED_M.y, -above_water));
    reef = reef > 0.0 && shore < 0.0 ? reef * reef_height(site) : 0.0;
    float full = shore > 0.0 ? max(above_water, 1.0) : length(vec2(min(above_water + reef, 0.0), least));
    float beach = min(full, BEACH_M), inland = abs(shore), rest = 1.0 - inland, onset = inland / (inland + ONSET);
    vec2 ramps = vec2(1.0 - square(rest * rest), (1.0 + ONSET) * onset * (1.0 - rest * rest));
    vec2 ramp_slopes = vec2(4.0 * rest * rest * rest,
        (1.0 + ONSET) * (square(1.0 - onset) / ONSET * (1.0 - rest * rest) + 2.0 * onset * rest));
    vec2 parts = vec2(beach, full - beach);
    float risen = dot(ramps, parts);
    vec3 slope = ground.height.xyz * (full > beach ? ramps.y : ramps.x) + ground.shore.xyz * dot(ramp_slopes, parts);
    float height =
        inland == 1.0 && above_water == full ? job.base_m + ground.height.w : ground.water_level + sign(shore) * risen;
    return Surface(height, flatten(slope, up), -sign(shore) * max(risen, BEACH_M * ramps.x * step(0.0, shore)));
}

#endif
