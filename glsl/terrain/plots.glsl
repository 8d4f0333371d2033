// Flat patterns on the cube's faces: plots of land, floes of ice, crowns of trees. They are counted from whole numbers,
// so they are exact at any size, and the same for a tile and for a pixel. A face's edge is one more border between
// them.
#ifndef TERRAIN_PLOTS
#define TERRAIN_PLOTS
#include "common/random.glsl"
#include "terrain/cube.glsl"

// A point, as one pattern's square grid has it.
struct GridPoint {
    ivec3 cell;
    vec2 inside;
    float cell_m;
};

// A cell's z names its face and its grid, and grows by this from one grid to the next coarser.
const int GRID_STRIDE = 8;

// The grid's cell is the power of two of the cube's that is nearest to `size_m`.
GridPoint on_grid(CubePoint point, float root_cell_m, float size_m) {
    int shift = clamp(FINEST_LEVEL + int(round(log2(size_m / root_cell_m))), 0, FINEST_LEVEL);
    ivec2 origin = point.origin >> shift;
    vec2 cells = (vec2(point.origin - (origin << shift)) + point.cells) / float(1 << shift);
    return GridPoint(ivec3(origin + ivec2(floor(cells)), point.face + GRID_STRIDE * shift), fract(cells),
        root_cell_m * exp2(float(shift - FINEST_LEVEL)));
}

// Three value noises, each with a mean of 0 and the deviation of a uniform number from -1 to 1.
const float VALUE_NOISE_DEVIATION = 0.58;
vec3 value_noise3(GridPoint at) {
    vec2 t = smoothstep(0.0, 1.0, at.inside);
    vec4 sums = vec4(0.0);
    for (int corner = 0; corner < 4; corner++) {
        ivec2 step_to = ivec2(corner & 1, corner >> 1);
        vec2 weights = mix(1.0 - t, t, vec2(step_to));
        float weight = weights.x * weights.y;
        sums += vec4(2.0 * hash3(at.cell + ivec3(step_to, 0)) - 1.0, weight) * weight;
    }
    return sums.xyz * inversesqrt(sums.w);
}

// Their sum, whose deviation is about 1.
float value_noise(GridPoint at) { return dot(value_noise3(at), vec3(1.0)); }

// One cell of a Voronoi diagram (Worley 1996). Lengths are in metres.
struct Plot {
    vec3 random;
    vec2 from_centre;
    float to_edge;
};

Plot plot_at(GridPoint at) {
    // The way from each of the two nearest centres, its length squared, and that centre's random number.
    vec4 nearest = vec4(9.0), second = vec4(9.0);
    for (int index = 0; index < 9; index++) {
        ivec2 step_to = ivec2(index % 3, index / 3) - 1;
        vec3 random = hash3(at.cell + ivec3(step_to, 0));
        vec2 way = at.inside - vec2(step_to) - 0.1 - 0.8 * random.xy;
        vec4 here = vec4(way, dot(way, way), random.z + random.x / 1024.0);
        second = here.z < nearest.z ? nearest : here.z < second.z ? here : second;
        nearest = here.z < nearest.z ? here : nearest;
    }
    float to_edge = 0.5 * (second.z - nearest.z) / max(distance(second.xy, nearest.xy), 1e-4);
    return Plot(fract(nearest.w * vec3(1.0, 37.0, 1024.0)), nearest.xy * at.cell_m, to_edge * at.cell_m);
}

// 1 while a footprint is small beside a feature of this size, and 0 once only its mean can show.
float resolved(float size_m, float footprint) { return 1.0 - smoothstep(0.25 * size_m, 0.7 * size_m, footprint); }

#endif
