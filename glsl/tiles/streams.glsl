// The streams of a plain, whose valleys are too shallow to shade and show only by what grows or lies in them.
// The sizes are an artist's choice.
#ifndef TILES_STREAMS
#define TILES_STREAMS
#include "tiles/catchments.glsl"
#include "tiles/settlement.glsl"

const float WIDEST_CATCHMENT_M = 8e4;
const int MOST_CUTS = 8;

// Each of the widest drains into its neighbour in +x or in +y (Scheidegger 1967). The warp hides the squares.
Catchment widest_catchment(Site site) {
    const float USUAL_INFLOW = 2.0, MEANDERS_FROM_M = 1000.0;
    const vec2 WARP_AND_MEANDERS = vec2(0.17, 0.36);
    GridPoint at = grid_of(site, WIDEST_CATCHMENT_M);
    for (float size = 0.5; size > 1e-4 && size * at.cell_m > job.cell_m; size *= 0.25)
        at.inside += WARP_AND_MEANDERS[int(size * at.cell_m < MEANDERS_FROM_M)] * size
            * value_noise3(grid_of(site, size * at.cell_m)).xy;
    at.cell.xy += ivec2(floor(at.inside)), at.inside = fract(at.inside);
    vec3 goes_in_x =
        step(0.5, vec3(hash3(at.cell).z, hash3(at.cell - ivec3(1, 0, 0)).z, hash3(at.cell - ivec3(0, 1, 0)).z));
    vec2 inflows = USUAL_INFLOW * vec2(goes_in_x.y, 1.0 - goes_in_x.z);
    return Catchment(at, vec4((1.0 + inflows.x + inflows.y) * vec2(goes_in_x.x, 1.0 - goes_in_x.x), -inflows));
}

// How much of a texel the square's valleys cover, of those that drain more than `least` squares.
float valleys_in(Catchment it, vec4 crossings, float least) {
    // Half widths, in the square's side: for the root of one square's area, and at the most.
    const float HALF_WIDTH = 0.06, WIDEST = 0.3;
    // A headwater is faint.
    const float HALF_SHOWN_AREA = 9.0;
    vec4 along = 0.25 + 0.5 * crossings, areas = abs(it.outflows);
    mat4x2 ends = mat4x2(1.0, along.x, along.y, 1.0, 0.0, along.z, along.w, 0.0);
    // They meet on the main stream's chord.
    vec2 junction = (ends * areas + 3.0 * hash3(it.at.cell).xy) / (dot(areas, vec4(1.0)) + 3.0);
    float covered = 0.0, blur = 0.7 * job.cell_m / it.at.cell_m;
    for (int side = 0; side < 4; side++) {
        vec2 way = ends[side] - junction, from_junction = it.at.inside - junction;
        float apart = length(from_junction - way * saturate(dot(from_junction, way) / dot(way, way)));
        float half_width = min(HALF_WIDTH * safe_sqrt(areas[side]), WIDEST), seen = length(vec2(half_width, blur));
        float shown = max(areas[side] - least, 0.0) / (areas[side] + HALF_SHOWN_AREA) * half_width / (seen + 1e-6);
        covered = max(covered, shown * (1.0 - smoothstep(0.0, seen + 1e-6, apart)));
    }
    return covered;
}

// The coverage of the streams' beds, and of the broad floors of the large ones, each less its mean.
vec2 stream_valleys(Site site) {
    const float LEAST_TEXELS = 4.0, LARGE_AREA = 5.0, FLOOR = 0.45;
    const vec2 MEANS = vec2(0.055, 0.07);
    const int FIRST_WITH_FLOORS = 3;
    Catchment it = widest_catchment(site);
    float floors = 0.0;
    for (int cut = 0; cut < MOST_CUTS && it.at.cell_m > 2.0 * LEAST_TEXELS * job.cell_m; cut++) {
        vec4 crossings = crossings_of(it.at.cell);
        if (cut >= FIRST_WITH_FLOORS) floors = mix(floors, 1.0, FLOOR * valleys_in(it, crossings, LARGE_AREA));
        it = quarter_of(it, crossings);
    }
    return vec2(valleys_in(it, crossings_of(it.at.cell), 0.0), floors) - MEANS;
}

// Hills have valleys of their own, and so has measured ground.
float plainness(Ground ground) {
    const vec2 HILLS_M = vec2(70.0, 260.0);
    return (1.0 - smoothstep(HILLS_M.x, HILLS_M.y, ground.relief)) * (1.0 - ground.measured.x);
}

// From high orbit no stream is wide enough to show.
float stream_strength(Ground ground) {
    const vec2 FADING_CELLS_M = vec2(30.0, 4000.0);
    return plainness(ground) * (1.0 - smoothstep(log(FADING_CELLS_M.x), log(FADING_CELLS_M.y), log(job.cell_m)));
}

#endif
