// Fields, and the hedges, roads and farms between them. The numbers are an artist's choice.
#ifndef TILES_FARMLAND
#define TILES_FARMLAND
#include "common/climate.glsl"
#include "tiles/settlement.glsl"

// Over the mean of the farmland, which their own mean is near to.
const vec3 CROPS[6] = {vec3(0.55, 0.9, 0.6), vec3(0.72, 1.05, 0.7), vec3(0.5, 0.68, 0.6), vec3(1.9, 1.5, 1.3),
    vec3(1.3, 0.98, 0.95), vec3(0.98, 1.02, 1.05)};
const vec3 HEDGE = vec3(0.36, 0.46, 0.42);
const vec3 GRAVEL_ROAD = vec3(0.2, 0.18, 0.15);

// How much of the land around is farmed. Where many live they irrigate it too, unless its `red` is a true desert's.
float farming(vec2 uv, float arable, float red, Climate climate) {
    // Yearly means, in degrees Celsius.
    const vec2 WARM = vec2(4.0, 10.0);
    const float REGION_M = 1.5e5, IRRIGATED = 0.5;
    const vec2 LAMPLIGHT = vec2(0.004, 0.025), CROWDED = vec2(0.015, 0.05), DESERT_RED = vec2(0.2, 0.28),
               ARABLE = vec2(0.2, 0.7);
    float people = night_map_at(uv, REGION_M);
    arable += IRRIGATED * float(landscape.is_living) * smoothstep(WARM.x, WARM.y, climate.mean)
        * smoothstep(CROWDED.x, CROWDED.y, people) * (1.0 - smoothstep(DESERT_RED.x, DESERT_RED.y, red));
    return smoothstep(LAMPLIGHT.x, LAMPLIGHT.y, people) * smoothstep(ARABLE.x, ARABLE.y, arable);
}

struct Farmland {
    // What the land's colour is multiplied by.
    vec3 tint;
    // The coverage of hedges and groves.
    float trees;
    // Roads and roofs: their albedo times their coverage, and that coverage.
    vec4 built;
};

// A house and a barn across a yard, with a grove behind. `at` is from the middle of the yard.
void add_farmstead(inout Farmland land, vec2 at, vec3 random) {
    const float YARD_M = 30.0, WORN = 0.5;
    const vec2 ROOF_M = vec2(14.0, 9.0), GROVE_M = vec2(30.0, 80.0), ROOF_TONES = vec2(0.6, 3.0);
    vec2 grove = mix(GROVE_M.xx, GROVE_M.yy, random.xy);
    float yard = box_coverage(at, vec2(YARD_M));
    land.trees = max(land.trees, box_coverage(at - grove * vec2(0.5, random.z - 0.5), grove)) * (1.0 - yard);
    land.built = mix(land.built, vec4(GRAVEL_ROAD, 1.0), WORN * yard);
    vec3 roof = (at.y < 0.0 ? ROOF_TILES : CONCRETE) * mix(ROOF_TONES.x, ROOF_TONES.y, random.y);
    land.built = mix(land.built, vec4(roof, 1.0), box_coverage(vec2(at.x, abs(at.y) - 0.5 * YARD_M), ROOF_M));
}

// `across` is in metres, and `random` is the field's own.
vec3 crop_tint(float across, vec3 random) {
    const vec2 TONES = vec2(0.85, 1.15);
    // The strips that a machine works at one go, and the furrows: their widths, and how far they change the tone.
    const float SWATH_M = 26.0, SWATHS = 0.3, FURROW_M = 4.0, FURROWS = 0.08;
    float swath = hash3(ivec3(floor(across / SWATH_M), 1024.0 * random.xy)).x - 0.5;
    return CROPS[int(float(CROPS.length()) * random.x)] * mix(TONES.x, TONES.y, random.y)
        * (1.0 + SWATHS * random.z * swath * resolved(SWATH_M, job.cell_m)
            + FURROWS * safe_sin(TAU * across / FURROW_M) * resolved(0.5 * FURROW_M, job.cell_m));
}

// Fields lie in rows, as bricks do. Roads run between the districts and along every few rows, and the farms stand by
// them.
Farmland farmland_at(Plot district) {
    const vec2 FIELD_M = vec2(150.0, 260.0), SIZES = vec2(0.7, 1.8);
    const float WIDEST_HEDGE_M = 13.0, TREE_M = 16.0, ROAD_M = 6.0, HIGHWAY_M = 10.0;
    const float ROWS_TO_A_ROAD = 4.0, FIELDS_WITH_A_FARM = 0.3, FROM_ROAD_M = 22.0;
    vec2 size = FIELD_M * mix(SIZES.xx, SIZES.yy, district.random.yz), fields = district.from_centre / size;
    int seed = int(1024.0 * district.random.y);
    fields.y += hash3(ivec3(floor(fields.x), 0, seed)).x;
    vec3 random = hash3(ivec3(floor(fields), seed + 1)), more = hash3(ivec3(floor(fields), seed + 2));

    // Most hedges are thin or gone, and all have gaps.
    vec2 to_edge = to_nearest_line(fields, 1.0) * size;
    float grown = 2.0 * hash3(ivec3(floor(district.from_centre / TREE_M), seed)).x;
    float hedge_m = WIDEST_HEDGE_M * square(more.z) * mix(1.0, grown, resolved(TREE_M, job.cell_m));
    Farmland land = Farmland(crop_tint(district.from_centre.x, random),
        line_coverage(more.y < 0.5 ? to_edge.x : min(to_edge.x, to_edge.y), hedge_m), vec4(0.0));

    float to_road = to_nearest_line(fields.xx, ROWS_TO_A_ROAD).x * size.x;
    if (more.x < FIELDS_WITH_A_FARM)
        add_farmstead(land, vec2(to_road - FROM_ROAD_M, (fract(fields.y) - 0.5) * size.y), random.yzx);
    float road = max(line_coverage(to_road, ROAD_M), line_coverage(district.to_edge, HIGHWAY_M));
    float seen = resolved(1.5 * size.x, job.cell_m);
    return Farmland(mix(vec3(1.0), mix(land.tint, HEDGE, land.trees), seen), land.trees * (1.0 - road) * seen,
        mix(land.built, vec4(GRAVEL_ROAD, 1.0), road) * seen);
}

#endif
