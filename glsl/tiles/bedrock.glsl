// The colours of bare ground: rock, its beds, and what impacts and wind do to it. The numbers are an artist's choice.
#ifndef TILES_BEDROCK
#define TILES_BEDROCK
#include "terrain/ground_map.glsl"
#include "tiles/biomes.glsl"
#include "tiles/coast.glsl"
#include "tiles/erosion.glsl"
#include "tiles/lava.glsl"
#include "tiles/strata.glsl"
#include "tiles/streams.glsl"

// The logarithm of what a desert's range multiplies the albedo by.
const vec3 RANGE_TINT = vec3(-0.5, -0.5, -0.46);

// Where nothing grows, rock keeps more of the colour of its own dust.
vec3 rock_albedo(vec3 bare, Biome biome, vec4 mottle) {
    vec3 rock = mix(rock_under(bare, landscape.is_living, !landscape.is_living && !landscape.is_desert), 0.62 * bare,
        0.8 * biome.strata);
    return rock * exp(dot(mottle.yzw, vec3(0.17, 0.2, 0.1)));
}

// Ground that an impact or a slide has laid bare is lighter, until sunlight has aged it. Where there is wind, it takes
// the light dust off the slopes that face it, and drops it in their lee.
float bare_ground_tint(Ground ground, vec3 slope, vec3 up) {
    const float EJECTA = 0.42, SLIDES = 0.4, DRIFTED_DUST = 0.55, HALF_SWEPT_SLOPE = 0.16;
    float steepness = length(slope), lee = -dot(slope, trade_wind(up)) / (steepness + HALF_SWEPT_SLOPE);
    // A wide cell's mean slope is gentler than the walls in it.
    const vec2 SLIDING = vec2(0.1, 0.45), WIDE_CELLS_M = vec2(30.0, 1000.0);
    float wide = smoothstep(WIDE_CELLS_M.x, WIDE_CELLS_M.y, job.cell_m), walls = steepness * (1.0 + wide);
    // And of those walls, only a part has slid lately.
    const float LATELY = 0.5;
    float slid =
        smoothstep(SLIDING.x, SLIDING.y, walls) * mix(1.0, LATELY * (1.0 + clamp(ground.crest, -1.0, 1.0)), wide);
    float by_slope = landscape.is_desert ? DRIFTED_DUST * lee : SLIDES * slid;
    return exp(EJECTA * clamp(ground.crest, -1.2, 2.0) + by_slope);
}

// The map's mean height, over a few of its texels.
float surroundings_height(vec2 uv) {
    const float LEVEL = 1.3;
    return decode_ground(textureLod(ground_map, uv, LEVEL), landscape.map_scale).x;
}

// In a desert the ranges are dark with varnish and scrub, and the basins pale with what has washed out of them. This is
// how far the ground stands above its surroundings, from -1 to 1. Under `least_m` it counts for little.
float prominence(vec2 uv, Ground ground, float height, float least_m) {
    const float OF_RELIEF = 0.4;
    float above = (height - surroundings_height(uv)) / (OF_RELIEF * ground.relief + least_m);
    return above * inversesqrt(1.0 + above * above);
}

// What is invented is whole at the roughness of Mars, and is gone at none.
float invented_presence() { return min(landscape.roughness / 0.6, 1.0); }

// What beds and ranges multiply the albedo by, where the biome shows its `strata` or the ground is `rocky`.
vec3 bedrock_tint(vec2 uv, Ground ground, Surface surface, float strata, float rocky) {
    // A plain's own silt hides most of its beds.
    const float SILTED = 0.65, IN_CLIFFS = 0.5, LEAST_RANGE_M = 15.0;
    float living = landscape.is_living ? 1.0 : 0.0;
    float bedded = max(strata * (1.0 - SILTED * living * plainness(ground)), IN_CLIFFS * rocky) * invented_presence();
    if (bedded <= 0.01) return vec3(1.0);
    float ranges = living * prominence(uv, ground, surface.height, LEAST_RANGE_M) * (1.0 - ground.measured.x);
    return mix(
        vec3(1.0), strata_tint(surface.height, ground, length(surface.slope)) * exp(RANGE_TINT * ranges), bedded);
}

// What impacts and wind multiply the albedo by, and how far it then gives way to the map's `color`.
vec2 on_dry_world(vec3 color, vec2 uv, Ground ground, Surface surface, vec3 up) {
    float tint = bare_ground_tint(ground, surface.slope, up);
    if (!landscape.is_desert) return vec2(tint, 0.0);
    // Dark sand gathers in the map's own craters and channels too.
    const float PALE_RIMS = 0.16, LEAST_RIM_M = 100.0;
    tint *= exp(PALE_RIMS * invented_presence() * prominence(uv, ground, surface.height, LEAST_RIM_M));
    // From afar the invented colours give way to the map's, or they would hide its relief.
    const vec2 VEILED_CELLS_M = vec2(100.0, 800.0);
    const float VEILING = 0.35;
    // A plain has none to hide, and without them it would look out of focus.
    const float PLAIN_MOTTLING = 0.09, UNVEILING = 0.7;
    float from_afar = smoothstep(VEILED_CELLS_M.x, VEILED_CELLS_M.y, job.cell_m), plain = lava_coverage(ground);
    tint *= exp(PLAIN_MOTTLING * from_afar * plain * ground.mottle.x);
    // Frost covers it all. Dust leaves a cap this blue, over its red.
    const vec2 FROSTED = vec2(0.5, 0.7);
    const float UNDER_FROST = 0.75;
    float frost = UNDER_FROST * smoothstep(FROSTED.x, FROSTED.y, color.b / (color.r + 1e-3));
    return vec2(tint, from_afar * max(frost, VEILING * (1.0 - UNVEILING * plain)));
}

#endif
