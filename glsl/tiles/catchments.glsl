// A branching network of streams, with the exact area that each drains.
//
// A square of land has one outlet, and may have inlets. Cut in four, it passes its water through a random spanning tree
// of the quarters, as in Mandelbrot's squig curves (Prusinkiewicz and Hammel 1993). The same holds for each quarter, so
// a point has only to follow its own down.
#ifndef TILES_CATCHMENTS
#define TILES_CATCHMENTS
#include "terrain/plots.glsl"

// Towards +x, +y, -x and -y. Quarter k lies between sides k and k + 1.
const ivec2 SIDES[4] = {ivec2(1, 0), ivec2(0, 1), ivec2(-1, 0), ivec2(0, -1)};

// They part the random numbers of one cell.
const int CROSSING_SEED = 512, GAP_SEED = 7;

struct Catchment {
    // A warped point's square, and its place in it.
    GridPoint at;
    // Through each side, in areas of the square: positive at the outlet.
    vec4 outflows;
};

// Where along each side its water crosses, from 0 to 1. Neighbours agree on it.
vec4 crossings_of(ivec3 cell) {
    vec4 along;
    for (int side = 0; side < 4; side++)
        along[side] = hash3(ivec3(2 * cell.xy + SIDES[side], cell.z + CROSSING_SEED)).x;
    return along;
}

// The quarter that holds the point.
Catchment quarter_of(Catchment whole, vec4 crossings) {
    // What leaves quarter k through side k, and through the next.
    vec4 first = 4.0 * whole.outflows * abs(step(0.5, crossings) - vec4(0.0, 1.0, 1.0, 0.0));
    vec4 second = (4.0 * whole.outflows - first).yzwx;
    // The rest goes round the ring of quarters, which is open where that leaves the water the shortest way, or nearly.
    vec4 onward = 1.0 - first - second;
    onward.y += onward.x, onward.z += onward.y, onward.w += onward.z;
    const float CHANCE = 0.5;
    vec4 efforts = 1.0 + CHANCE * vec4(hash3(whole.at.cell + GAP_SEED), 0.5);
    for (int gap = 0; gap < 4; gap++) efforts[gap] *= dot(abs(onward - onward[gap]), vec4(1.0));
    onward -= max_of(mix(vec4(-1e9), onward, equal(efforts, vec4(-max_of(-efforts)))));

    ivec2 half_in = ivec2(step(0.5, whole.at.inside));
    int own = half_in.y == 1 ? 1 - half_in.x : 2 + half_in.x;
    vec4 outflows = vec4(first[own], second[own], onward[own], -onward[(own + 3) & 3]);
    for (int turn = 0; turn < own; turn++) outflows = outflows.wxyz;
    ivec3 cell = ivec3(2 * whole.at.cell.xy + half_in, whole.at.cell.z - GRID_STRIDE);
    return Catchment(GridPoint(cell, 2.0 * whole.at.inside - vec2(half_in), 0.5 * whole.at.cell_m), outflows);
}

#endif
