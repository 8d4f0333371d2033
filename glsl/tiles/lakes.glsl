// The lakes of the far north, which ice has scoured out or thawing permafrost has let sink. Most of the world's lakes
// lie there (Verpoorter et al. 2014). Their shapes and their coverage are an artist's choice.
#ifndef TILES_LAKES
#define TILES_LAKES
#include "common/climate.glsl"
#include "terrain/ground_map.glsl"
#include "tiles/rivers.glsl"
#include "tiles/streams.glsl"

// How far water may be invented: inland, on a body that has a climate, and where no real data say otherwise.
float invented_water(Ground ground) {
    const vec2 INLAND = vec2(0.5, 1.0);
    return float(landscape.has_seasons && landscape.has_terrain) * smoothstep(INLAND.x, INLAND.y, ground.shore.w)
        * (1.0 - max(ground.measured.x, ground.imagery.a)) * min(landscape.roughness, 1.0);
}

// Takes the ground this fraction of the way to a level floor.
void level_for_water(inout Ground ground, vec2 uv, float levelled) {
    // How far that lies under the map's height, over the relief.
    const float SUNK = 0.15;
    if (levelled == 0.0) return;
    vec2 mapped = mapped_ground(uv);
    // Relief that is missing has been cleared for a great river, whose valley lies lower.
    float level = mapped.x - SUNK * ground.relief - VALLEY_DEPTH * max(mapped.y - ground.relief, 0.0);
    ground.height = mix(ground.height, vec4(0.0, 0.0, 0.0, level - job.base_m), levelled);
}

struct LakeNoise {
    // Positive in a lake.
    float water;
    // Its two widest octaves alone, so that a bank is gentle.
    float basin;
    // The variance of the octaves that are too fine for the tile.
    float unseen;
};

LakeNoise lake_noise(Site site, Ground ground, float continentality) {
    // Yearly means, and warmest months, in degrees Celsius: an ice sheet has none.
    const vec2 COLD = vec2(-1.0, 4.0), THAWING = vec2(0.0, 3.0);
    const vec2 HILLS_M = vec2(30.0, 110.0), FROM_ORBIT_M = vec2(1000.0, 4000.0);
    // In deviations: the shore, and what a region without lakes adds to that.
    const float SHORE = 0.95, ELSEWHERE = 5.0;
    const float WIDEST_M = 2400.0, LACUNARITY = 3.0, GAIN = 0.56;
    const int OCTAVES = 5, BASIN_OCTAVES = 2;
    Climate climate = climate_at(site.up, job.base_m + ground.height.w, continentality);
    float region = invented_water(ground) * clear_of_seams(site, WIDEST_M)
        * (1.0 - smoothstep(COLD.x, COLD.y, climate.mean)) * smoothstep(THAWING.x, THAWING.y, warmest_month(climate))
        * (1.0 - smoothstep(HILLS_M.x, HILLS_M.y, ground.relief))
        * (1.0 - smoothstep(FROM_ORBIT_M.x, FROM_ORBIT_M.y, job.cell_m));
    float mean = -SHORE - ELSEWHERE * (1.0 - region);
    LakeNoise sum = LakeNoise(mean, mean, 1e-5);
    float deviation = safe_sqrt(1.0 - square(GAIN)), size_m = WIDEST_M;
    for (int octave = 0; octave < OCTAVES && region > 0.0; octave++, size_m /= LACUNARITY, deviation *= GAIN) {
        float seen = resolved(size_m, job.cell_m);
        sum.water += seen * deviation * value_noise(grid_of(site, size_m));
        sum.unseen += square(deviation) * (1.0 - square(seen));
        if (octave < BASIN_OCTAVES) sum.basin = sum.water;
    }
    return sum;
}

// The coverage of the ponds in the bog around a lake. `in_bog` is in deviations, and positive there.
float ponds(Site site, float in_bog) {
    // In deviations: what their noise must exceed, what frays a shore, and a shore's width near by and for each texel.
    const float POND_M = 150.0, LEVEL = 1.25, RAGGEDNESS = 0.25, EDGE = 0.02, EDGE_PER_CELL = 2.0;
    float seen = resolved(POND_M, job.cell_m);
    if (in_bog < 0.0 || seen == 0.0) return 0.0;
    float water = value_noise(grid_of(site, POND_M)) + RAGGEDNESS * value_noise(grid_of(site, RAGGEDNESS * POND_M));
    return seen * saturate(min(water - LEVEL, in_bog) / (EDGE + EDGE_PER_CELL * job.cell_m / POND_M));
}

// Levels the ground in and around a lake, and returns the water's coverage.
float add_lakes(inout Ground ground, Site site, vec2 uv, float continentality) {
    // In deviations: where the bank starts to sink, where the bog is level, and where the lake may begin.
    const vec3 BANK = vec3(-2.4, -1.0, -0.25);
    LakeNoise noise = lake_noise(site, ground, continentality);
    level_for_water(ground, uv, smoothstep(BANK.x, BANK.y, noise.basin));
    float water = min(noise.water, noise.basin - BANK.z);
    return max(logistic(LOGISTIC_SLOPE * water * inversesqrt(noise.unseen)), ponds(site, noise.basin - BANK.y));
}

#endif
