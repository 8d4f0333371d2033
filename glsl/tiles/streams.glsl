// The streams of a plain, whose valleys are too shallow to shade and show only by what grows or lies in them.
// The sizes are an artist's choice.
#ifndef TILES_STREAMS
#define TILES_STREAMS
#include "tiles/catchments.glsl"
#include "tiles/settlement.glsl"

const float WIDEST_CATCHMENT_M = 8e4;
const int MOST_CUTS = 8;

// Each of the widest drains into its neighbour in +x or in +y (Scheidegger 1967). The warp hides the squares: it has
// no bend under `finest_bend_m`, and the caller may add its own `swing_m`.
Catchment widest_catchment(Site site, float finest_bend_m, vec2 swing_m) {
    const float USUAL_INFLOW = 2.0, MEANDERS_FROM_M = 1000.0;
    // Of an octave's size; and those sizes over the square's: the first, the least, and each over the last.
    const vec2 WARP_AND_MEANDERS = vec2(0.17, 0.36);
    const float WIDEST_BEND = 0.5, TIGHTEST_BEND = 1e-4, TIGHTENING = 0.25;
    GridPoint at = grid_of(site, WIDEST_CATCHMENT_M);
    at.inside += swing_m / at.cell_m;
    for (float size = WIDEST_BEND; size > TIGHTEST_BEND && size * at.cell_m > finest_bend_m; size *= TIGHTENING) {
        float strength = WARP_AND_MEANDERS[int(size * at.cell_m < MEANDERS_FROM_M)];
        at.inside += strength * size * value_noise3(grid_of(site, size * at.cell_m)).xy;
    }
    at.cell.xy += ivec2(floor(at.inside)), at.inside = fract(at.inside);
    vec3 goes_in_x =
        step(0.5, vec3(hash3(at.cell).z, hash3(at.cell - ivec3(1, 0, 0)).z, hash3(at.cell - ivec3(0, 1, 0)).z));
    vec2 inflows = USUAL_INFLOW * vec2(goes_in_x.y, 1.0 - goes_in_x.z);
    return Catchment(at, vec4((1.0 + inflows.x + inflows.y) * vec2(goes_in_x.x, 1.0 - goes_in_x.x), -inflows));
}

// From each of the square's streams to the point, by the side that it crosses. Within `straight` of a side they run
// at right angles to it, so that two squares agree on the distances there.
mat4x2 from_streams(Catchment it, vec4 crossings, float straight) {
    // How near a corner a stream may cross; and the area that the junction's random place counts as.
    const float MARGIN = 0.25, WANDERING = 3.0;
    vec4 along = mix(vec4(MARGIN), vec4(1.0 - MARGIN), crossings), areas = abs(it.outflows);
    mat4x2 ends = mat4x2(1.0 - straight, along.x, along.y, 1.0 - straight, straight, along.z, along.w, straight),
           offsets;
    // They meet on the main stream's chord.
    vec2 junction = (ends * areas + WANDERING * hash3(it.at.cell).xy) / (dot(areas, vec4(1.0)) + WANDERING);
    junction = clamp(junction, straight, 1.0 - straight);
    for (int side = 0; side < 4; side++) {
        vec2 way = ends[side] - junction, from_junction = it.at.inside - junction;
        offsets[side] = from_junction - way * saturate(dot(from_junction, way) / dot(way, way));
        vec2 outwards = vec2(SIDES[side]), from_end = it.at.inside - ends[side];
        from_end -= outwards * max(dot(from_end, outwards), 0.0);
        if (straight > 0.0 && dot(from_end, from_end) < dot(offsets[side], offsets[side])) offsets[side] = from_end;
    }
    return offsets;
}

// How much of a texel the square's valleys cover, of those that drain more than `least` squares.
float valleys_in(Catchment it, vec4 crossings, float least) {
    // Half widths, in the square's side: for the root of one square's area, and at the most.
    const float HALF_WIDTH = 0.06, WIDEST = 0.3;
    // A headwater is faint.
    const float HALF_SHOWN_AREA = 9.0, BLUR_TEXELS = 0.7;
    mat4x2 offsets = from_streams(it, crossings, 0.0);
    vec4 areas = abs(it.outflows);
    float covered = 0.0, blur = BLUR_TEXELS * job.cell_m / it.at.cell_m;
    for (int side = 0; side < 4; side++) {
        float half_width = min(HALF_WIDTH * safe_sqrt(areas[side]), WIDEST), seen = length(vec2(half_width, blur));
        float shown = max(areas[side] - least, 0.0) / (areas[side] + HALF_SHOWN_AREA) * half_width / (seen + 1e-6);
        covered = max(covered, shown * (1.0 - smoothstep(0.0, seen + 1e-6, length(offsets[side]))));
    }
    return covered;
}

// Whether its quarters are still some texels wide.
bool can_be_cut(Catchment it) {
    const float LEAST_TEXELS = 4.0;
    return it.at.cell_m > 2.0 * LEAST_TEXELS * job.cell_m;
}

// Of the ground.
const float MEAN_BEDS = 0.055, MEAN_FLOOD_PLAINS = 0.07;

// The coverage of the streams' beds, and of the flood plains of the large ones, each less its mean.
vec2 beds_and_flood_plains(Site site) {
    const float LARGE_AREA = 5.0, PLAIN_COVERAGE = 0.45;
    const int FIRST_WITH_PLAINS = 3;
    Catchment it = widest_catchment(site, job.cell_m, vec2(0.0));
    float plains = 0.0;
    for (int cut = 0; cut < MOST_CUTS && can_be_cut(it); cut++) {
        vec4 crossings = crossings_of(it.at.cell);
        if (cut >= FIRST_WITH_PLAINS) plains = mix(plains, 1.0, PLAIN_COVERAGE * valleys_in(it, crossings, LARGE_AREA));
        it = quarter_of(it, crossings);
    }
    return vec2(valleys_in(it, crossings_of(it.at.cell), 0.0), plains) - vec2(MEAN_BEDS, MEAN_FLOOD_PLAINS);
}

// Hills have valleys of their own, and so has measured ground.
float plainness(Ground ground) {
    const vec2 HILLS_M = vec2(70.0, 260.0);
    return (1.0 - smoothstep(HILLS_M.x, HILLS_M.y, ground.relief)) * (1.0 - ground.measured.x);
}

// What grows along a bed stands in clumps, which near by are single bushes. `clumping` is a noise.
float growth_in_bed(Site site, float bed, float clumping) {
    const float CLUMPS = 0.55, MOST_GROWTH = 1.5;
    bed *= clamp(1.0 + CLUMPS * clumping, 0.0, MOST_GROWTH);
    if (bed <= 0.0) return bed;
    // Bushes cover half of the ground at this growth, and gain so many deviations of their noise for each unit of it.
    const float HALF_COVERED = 0.75, DENSITY = 2.4, EDGE = 0.3, BUSH_M = 12.0, MOST_OVER_MEAN = 6.0;
    const vec2 BUSH_CELLS_M = vec2(10.0, 60.0);
    float bush = smoothstep(-EDGE, EDGE, value_noise(grid_of(site, BUSH_M)) + DENSITY * (bed - HALF_COVERED));
    return mix(
        min(MOST_GROWTH * bush, MOST_OVER_MEAN * bed), bed, smoothstep(BUSH_CELLS_M.x, BUSH_CELLS_M.y, job.cell_m));
}

struct Streams {
    // How far they rule the land's pattern, from 0 to 1.
    float strength;
    // Coverages, less their means.
    float bed;
    float flood_plain;
};

// What they multiply the albedo by. `green` and `barren` say what kind of land they run through.
vec3 stream_tint(Streams streams, float green, float barren, float shown) {
    // Logarithms: of a dry stream's sand, and of a watered one's plants; and what is left of those on green land.
    const vec3 WADI_TINT = vec3(0.4, 0.44, 0.44), RIPARIAN_TINT = vec3(-0.42, -0.36, -0.34);
    const float AMONG_PLANTS = 0.15;
    return exp(shown
        * (RIPARIAN_TINT * mix(1.0, AMONG_PLANTS, green) * streams.bed + WADI_TINT * barren * streams.flood_plain));
}

Streams streams_at(Site site, Ground ground, float presence, float clumping) {
    // From high orbit none is wide enough to show.
    const vec2 FADING_CELLS_M = vec2(30.0, 4000.0);
    float strength = presence * plainness(ground)
        * (1.0 - smoothstep(log(FADING_CELLS_M.x), log(FADING_CELLS_M.y), log(job.cell_m)));
    if (strength <= 0.0) return Streams(0.0, 0.0, 0.0);
    // Where the ground soaks the rain up there are few, so the net comes and goes over this distance.
    const float PERVIOUS_M = 1.5e4, LEAST = 0.3;
    strength *= mix(LEAST, 1.0, smoothstep(-1.2, 0.4, value_noise(grid_of(site, PERVIOUS_M))));
    vec2 covered = strength * beds_and_flood_plains(site);
    return Streams(strength, growth_in_bed(site, covered.x, clumping), covered.y);
}

#endif
