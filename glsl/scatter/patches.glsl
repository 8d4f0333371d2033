// Nothing is strewn evenly: plants grow in colonies, and stones lie in fields. What stands and the ground under it
// read the same noises, so they agree. The numbers are an artist's choice.
#ifndef SCATTER_PATCHES
#define SCATTER_PATCHES
#include "terrain/plots.glsl"
#include "terrain/uniform.glsl"

// Each has a mean of 0 and a deviation of 1.
struct Patches {
    // How well plants grow. Stones lie where they do not.
    float growth;
    // Which kind of them.
    float species;
    // How open the canopy is overhead.
    float gap;
};

Patches patches_at(CubePoint point) {
    const vec2 SIZES_M = vec2(1.2, 5.0);
    const vec3 OF_SMALL = vec3(1.1, 0.9, 0.5), OF_LARGE = vec3(1.33, 1.47, 1.65);
    vec3 noises = OF_SMALL * value_noise3(on_grid(point, terrain.root_cell_m, SIZES_M.x))
        + OF_LARGE * value_noise3(on_grid(point, terrain.root_cell_m, SIZES_M.y));
    return Patches(noises.x, noises.y, noises.z);
}

// A factor with a mean of 1, whose logarithm has this deviation.
float log_normal(float noise, float deviation) { return exp(deviation * (noise - 0.5 * deviation)); }

// The coverage of undergrowth in a wood. It seeks the light.
float undergrowth(Patches patches) { return smoothstep(-0.9, 0.7, 0.8 * patches.growth + 0.6 * patches.gap); }

// What the sky's light is multiplied by, under this coverage of trees.
float sky_in_gap(Patches patches, float trees) { return log_normal(patches.gap, 0.4 * trees); }

// What the number of stones is multiplied by.
float stone_field(Patches patches) { return log_normal(-patches.growth, 0.9); }

#endif
