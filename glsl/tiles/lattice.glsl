// Where a point lies in an octave's simplex lattice.
#ifndef TILES_LATTICE
#define TILES_LATTICE
#include "common/random.glsl"
#include "common/simplex.glsl"
#include "tiles/state.glsl"

// An octave shows once its cell is this many of the tile's cells wide, and is whole at the second.
EXPORT const float OCTAVE_SHOWS = 1.3;
const float OCTAVE_IS_WHOLE = 2.8;

// Octaves come longest first, and each is about half of the last. So the first that is not too long is the nearest.
bool is_too_long(Octave octave, float wanted_cell_m) {
    const float HALF_AN_OCTAVE = 1.44;
    return octave.cell_m > HALF_AN_OCTAVE * wanted_cell_m;
}

// Octaves too fine for the tile fade out, so a coarser surface is the mean of a finer one.
float octave_fade(float cells) { return smoothstep(OCTAVE_SHOWS, OCTAVE_IS_WHOLE, cells); }
float octave_fade(Octave octave) { return octave_fade(octave.cell_m / job.cell_m); }

// `job.octaves.z` if there is none.
int first_octave_under(float cell_m) {
    int first = 0;
    while (first < job.octaves.z && is_too_long(landscape.octaves[first], cell_m)) first++;
    return first;
}

// Nothing is invented that real data are fine enough to hold.
float invention(Octave octave, Ground ground) {
    return 1.0 - ground.measured.x * smoothstep(-0.4, 0.4, log2(octave.cell_m) - ground.measured.y);
}

struct Tetrahedron {
    // Times `CELL_STRIDES`.
    uvec3 cell;
    vec3 inside;
};

Tetrahedron tetrahedron_at(int octave, vec3 offset) {
    LatticeOrigin origin = job.origins[octave];
    vec3 skewed = origin.inside + skew(offset / landscape.octaves[octave].cell_m), whole = floor(skewed);
    return Tetrahedron(uvec3(origin.cell + ivec3(whole)) * CELL_STRIDES, skewed - whole);
}

// The point as one of the four corners sees it, in cells; and that corner's random number.
vec4 lattice_corner(Tetrahedron around, int index) {
    vec3 second, third;
    middle_corners(around.inside, second, third);
    vec3 corner = index == 0 ? second : index == 1 ? third : vec3(index - 2);
    uvec3 cell = around.cell + mix(uvec3(0u), CELL_STRIDES, greaterThan(corner, vec3(0.5)));
    return vec4(unskew(around.inside - corner), hash(cell));
}

#endif
