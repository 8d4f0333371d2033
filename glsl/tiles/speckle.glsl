// What varies from one texel to the next. The octaves of the relief need several texels each, so alone they would leave
// the ground looking out of focus at every distance. The numbers are an artist's choice.
#ifndef TILES_SPECKLE
#define TILES_SPECKLE
#include "tiles/biomes.glsl"
#include "tiles/settlement.glsl"

// What is left of it on snow and sand, and among fields, which have a pattern of their own.
const float PATTERNED_SPECKLE = 0.3;

// The four finest grids' noise, with a deviation of about 1. A grid grows fainter as the tiles grow finer than it, by
// so little from one level to the next that the change does not show. Its strength varies too, as real land's does.
float speckle_at(Site site) {
    const vec4 WEIGHTS = vec4(0.88, 0.4, 0.22, 0.12);
    const float PATCHINESS = 0.35;
    vec4 noise;
    for (int octave = 0; octave < 4; octave++)
        noise[octave] = value_noise(grid_of(site, job.cell_m * exp2(float(octave))));
    return dot(WEIGHTS, noise) * exp(PATCHINESS * (noise.w - PATCHINESS));
}

// What it multiplies the albedo by: more or less of a biome's dark part. The mean is 1.
vec3 speckle_tint(float speckle, Biome biome, float strength) {
    const float LEAST = 0.05, SEEN = 0.6;
    vec3 contrast = SEEN * log(biome.open / biome.dark) * safe_sqrt(biome.dark_fraction * (1.0 - biome.dark_fraction));
    // It is strongest where a texel is as wide as a wood or an outcrop.
    const vec4 CELLS_M = vec4(2.0, 100.0, 500.0, 4000.0);
    const float NEAR = 0.7, FROM_ORBIT = 0.65;
    strength *= mix(NEAR, 1.0, smoothstep(CELLS_M.x, CELLS_M.y, job.cell_m))
        * mix(1.0, FROM_ORBIT, smoothstep(CELLS_M.z, CELLS_M.w, job.cell_m));
    // Dust evens out all that is wider than a stone, and narrower than a crater.
    const vec4 DUSTED_CELLS_M = vec4(2.0, 20.0, 2500.0, 6000.0);
    const float DUSTING = 0.6;
    vec2 passed = smoothstep(DUSTED_CELLS_M.xz, DUSTED_CELLS_M.yw, vec2(job.cell_m));
    if (landscape.is_desert) strength *= 1.0 - DUSTING * (passed.x - passed.y);
    contrast = strength * (LEAST + contrast);
    return exp(contrast * (clamp(speckle, -2.5, 2.5) - 0.5 * contrast));
}

// Stones and pits that are too small to have a shape still tilt a texel.
vec3 speckle_slope(Site site, float stoniness, float smoothed) {
    const float SLOPE = 0.3, UNDER_SAND = 0.2;
    const vec2 GONE_CELLS_M = vec2(1.0, 12.0);
    float roughness = SLOPE * stoniness * mix(1.0, UNDER_SAND, smoothed)
        * (1.0 - smoothstep(GONE_CELLS_M.x, GONE_CELLS_M.y, job.cell_m));
    return roughness * flatten(hash3(grid_of(site, job.cell_m).cell + 77) - 0.5, site.up);
}

#endif
