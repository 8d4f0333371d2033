// How people divide land: into districts, with roads between them, each laid out on a grid of its own.
// The sizes are an artist's choice.
#ifndef TERRAIN_STREETS
#define TERRAIN_STREETS
#include "terrain/plots.glsl"

const float DISTRICT_M = 2400.0, BLOCK_M = 110.0;
// Of the brightest texels of a night map, this much is built up.
const float MOST_BUILT_UP = 0.88;

// With `from_centre` along the district's own axes.
Plot district_at(GridPoint at) {
    Plot district = plot_at(at);
    vec2 axis = vec2(safe_cos(PI * district.random.x), safe_sin(PI * district.random.x));
    district.from_centre *= mat2(axis, -axis.y, axis.x);
    return district;
}

vec2 to_nearest_line(vec2 position, float period) { return abs(position - period * round(position / period)); }

#endif
