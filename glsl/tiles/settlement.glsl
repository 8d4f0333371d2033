// Towns. The night map says where people live; the rest is an artist's choice.
#ifndef TILES_SETTLEMENT
#define TILES_SETTLEMENT
#include "terrain/streets.glsl"
#include "tiles/job.glsl"

uniform sampler2D night_map;

const vec3 ASPHALT = vec3(0.07), CONCRETE = vec3(0.16, 0.155, 0.145), ROOF_TILES = vec3(0.14, 0.105, 0.085);

GridPoint grid_of(Site site, float size_m) {
    CubePoint point = CubePoint(job.face, (job.tile * TILE_CELLS + site.cell) << (FINEST_LEVEL - job.level), vec2(0.0));
    return on_grid(point, job.cell_m * exp2(float(job.level)), size_m);
}

// Each face of the cube has grids of its own. Heights that depend on one must fade out with this, over `width_m`, or a
// cliff would stand along the face's edge.
float clear_of_seams(Site site, float width_m) {
    return smoothstep(0.0, width_m, 0.5 * landscape.radius * (1.0 - max_of(abs(site.gnomonic))));
}

// Value noise for regions this wide, which heights may depend on.
float regional_noise(Site site, float size_m, int seed) {
    GridPoint at = grid_of(site, size_m);
    at.cell.z += seed;
    return value_noise(at) * clear_of_seams(site, 0.5 * size_m);
}

float night_map_at(vec2 uv, float footprint) {
    return landscape.is_settled ? textureLod(night_map, uv, log2(footprint / landscape.night_texel_m)).r : 0.0;
}

// The logistic curve is nearest to the normal distribution at this slope (Haley 1952).
const float LOGISTIC_SLOPE = 1.702;

float logistic(float x) { return 1.0 / (1.0 + exp(min(-x, 30.0))); }

// Built-up land is where a Gaussian noise exceeds the level that leaves the map's light above it. Octaves too fine for
// the tile blur that edge by their own deviation, so the mean holds at every level, and a dim texel becomes villages.
float town_coverage(Site site, vec2 uv) {
    // The deviation of the single blocks, by which a town thins out into suburbs.
    const float EDGE = 0.3;
    const vec3 SIZES_M = vec3(5000.0, 1200.0, 300.0),
               DEVIATIONS = vec3(0.78, 0.56, 0.28) * safe_sqrt(1.0 - EDGE * EDGE);
    float mean = MOST_BUILT_UP * square(night_map_at(uv, job.cell_m)), noise = 0.0, unseen = 1.0;
    if (mean < 1e-4) return 0.0;
    for (int octave = 0; octave < 3; octave++) {
        float deviation = DEVIATIONS[octave] * resolved(2.0 * SIZES_M[octave], job.cell_m);
        if (deviation > 0.0) noise += deviation * value_noise(grid_of(site, SIZES_M[octave]));
        unseen -= square(deviation);
    }
    float coverage = logistic((LOGISTIC_SLOPE * noise + log(mean / (1.0 - mean))) * inversesqrt(unseen));
    // In a suburb each block is built or not, by that chance.
    float has_blocks = resolved(BLOCK_M, job.cell_m);
    if (has_blocks == 0.0) return coverage;
    Plot district = district_at(grid_of(site, DISTRICT_M));
    vec3 random = hash3(ivec3(floor(district.from_centre / BLOCK_M), 1024.0 * district.random.z));
    return mix(coverage, float(random.x < coverage), has_blocks);
}

// Nobody builds on a steep hillside.
float buildable(float steepness) {
    const vec2 TOO_STEEP = vec2(0.12, 0.24);
    return 1.0 - smoothstep(TOO_STEEP.x, TOO_STEEP.y, steepness);
}

// The fraction of a texel that a line of this width covers.
float line_coverage(float to_line, float width) {
    return saturate((0.5 * width - to_line) / job.cell_m + 0.5) * min(width / job.cell_m, 1.0);
}

float box_coverage(vec2 from_middle, vec2 size) {
    return line_coverage(abs(from_middle.x), size.x) * line_coverage(abs(from_middle.y), size.y);
}

// Lays streets and roofs over the `land`, and returns the coverage of the gardens that are left.
float build_town(inout vec3 land, Plot district) {
    const float LOT_M = BLOCK_M / 5.0, STREET_M = 8.0, EMPTY_LOTS = 0.2, TILED = 0.4;
    // A roof's length and width, at the least and the most; its tones; and how far its shade reaches beyond it.
    const vec2 SMALL_ROOF_M = vec2(12.0, 8.0), LARGE_ROOF_M = vec2(20.0, 15.0), TONES = vec2(0.5, 2.2);
    const float SHADE_M = 3.0, SHADE = 0.5, DUSTED = 0.25, RIDGE_CONTRAST = 0.3;
    vec3 random = hash3(ivec3(floor(district.from_centre / LOT_M), 1024.0 * district.random.y));
    vec2 size = mix(SMALL_ROOF_M, LARGE_ROOF_M, random.yz),
         in_lot = (fract(district.from_centre / LOT_M) - 0.5) * LOT_M;
    // It stands anywhere in its lot, along either street.
    if (fract(53.0 * random.x) < 0.5) in_lot = in_lot.yx;
    in_lot += (fract(17.0 * random.zy) - 0.5) * max(LOT_M - size, 0.0);
    float has_lots = resolved(1.5 * LOT_M, job.cell_m);
    vec2 mean = 0.5 * (SMALL_ROOF_M + LARGE_ROOF_M) / LOT_M, shaded = mean + SHADE_M / LOT_M;
    // Of the roof, and of the roof with its shade.
    vec2 built = mix((1.0 - EMPTY_LOTS) * vec2(mean.x * mean.y, shaded.x * shaded.y),
        float(random.x > EMPTY_LOTS) * vec2(box_coverage(in_lot, size), box_coverage(in_lot, size + SHADE_M)),
        has_lots);
    float tone = mix(TONES.x, TONES.y, mix(1.0 / 3.0, square(fract(11.0 * random.x)), has_lots));
    tone *= 1.0 + RIDGE_CONTRAST * has_lots * clamp(in_lot.y / job.cell_m, -1.0, 1.0);
    vec3 roof = mix(CONCRETE, ROOF_TILES, mix(TILED, float(fract(37.0 * random.x) < TILED), has_lots)) * tone;

    vec2 to_street = to_nearest_line(district.from_centre, BLOCK_M);
    float street = line_coverage(min(min(to_street.x, to_street.y), 0.5 * district.to_edge), STREET_M);
    street = mix(2.0 * STREET_M / BLOCK_M, street, resolved(0.5 * BLOCK_M, job.cell_m));
    land =
        mix(land * (1.0 - built.x - SHADE * (built.y - built.x)) + roof * built.x, mix(ASPHALT, land, DUSTED), street);
    return (1.0 - built.y) * (1.0 - street);
}

#endif
