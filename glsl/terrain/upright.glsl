// What stands on the ground beyond the range of `scatter`: crowns, bushes and stones.
//
// A pattern that is painted on the ground is foreshortened into streaks. A thing that stands up is not: it hides a
// strip of ground behind it, which is longer the lower the eye is. So this noise has cells of that shape, which point
// at the camera. They lie in one of 64 fixed directions and come in powers of two, so they stay put as the camera
// moves. The contrasts are an artist's choice.
#ifndef TERRAIN_UPRIGHT
#define TERRAIN_UPRIGHT
#include "common/random.glsl"
#include "terrain/cube.glsl"
#include "terrain/uniform.glsl"

// With a mean of 0 and a deviation of about 1. `turned` is along the ground and across it, in the cube's finest cells.
float upright_octave(uvec2 turned, int shift, int stretch) {
    // Each column starts at its own distance, or rows would show.
    uint column = turned.y >> shift, along = turned.x + (column * CELL_STRIDES.x >> (32 - shift - stretch));
    float random = hash(uvec3(column, along >> (shift + stretch), shift) * CELL_STRIDES);
    // A thing is dark at its foot and light at its top, and a few are much darker than the rest.
    float height = float(int(along << (32 - shift - stretch) >> 8)) / 16777216.0;
    return 2.7 * (1.0 / 3.0 - square(random)) + 2.0 * (height - 0.5);
}

// What they multiply the albedo by. `sine` is that of the view ray's angle with the ground.
float upright_tint(CubePoint point, float footprint, float sine, float trees, float roughness) {
    const float CELL_PIXELS = 1.2, AXIS = 8.0, MOST_STRETCH = 4.0;
    // The greatest, and the footprint from which such things are too small to show singly.
    const vec2 CONTRASTS = vec2(0.5, 0.3), FOOTPRINTS_M = vec2(7.0, 1.2);
    vec2 contrasts = CONTRASTS * vec2(trees, roughness * (1.0 - trees)) * inversesqrt(1.0 + footprint / FOOTPRINTS_M);
    float contrast = (contrasts.x + contrasts.y) * (1.0 - smoothstep(0.3, 0.8, sine));
    if (contrast < 0.01) return 1.0;

    vec2 way = round(AXIS * point.cells / max(max_of(abs(point.cells)), 1.0));
    uvec2 cell = uvec2(point.origin + ivec2(point.cells)), axis = uvec2(ivec2(way));
    uvec2 turned = uvec2(cell.x * axis.x + cell.y * axis.y, cell.y * axis.x - cell.x * axis.y);
    float level = clamp(log2(CELL_PIXELS * AXIS * footprint / terrain.root_cell_m) + float(FINEST_LEVEL), 1.0, 23.0);
    int shift = int(level), stretch = int(min(0.3 - log2(max(sine, 1e-3)), MOST_STRETCH));
    vec2 weights = safe_sqrt(vec2(1.0 - fract(level), fract(level)));
    float noise =
        dot(weights, vec2(upright_octave(turned, shift, stretch), upright_octave(turned, shift + 1, stretch)));
    // They stand in clumps.
    const int CLUMP_SHIFT = 3;
    uvec2 clump = turned >> (shift + CLUMP_SHIFT + ivec2(stretch - 1, 0));
    float density = 0.3 + 1.1 * hash(uvec3(clump, shift) * CELL_STRIDES);
    return max(1.0 + contrast * noise * mix(density, 1.0, trees), 0.1);
}

#endif
