// What stands on the ground beyond the range of `scatter`: crowns, bushes, stones and lamps.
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

// A point among the strips that suit its pixel.
struct Strips {
    // Away from the camera, and across.
    uvec2 turned;
    // The logarithms of a strip's width, and of its length over that.
    int shift;
    int stretch;
    // How far those of twice the size have taken over.
    float coarser;
};

// `sine` is that of the view ray's angle with the ground.
Strips strips_at(CubePoint point, float footprint, float sine) {
    const float CELL_PIXELS = 1.2, AXIS = 8.0, MOST_STRETCH = 4.0;
    uvec2 axis = uvec2(ivec2(round(AXIS * point.cells / max(max_of(abs(point.cells)), 1.0))));
    uvec2 cell = uvec2(point.origin + ivec2(point.cells));
    float level = clamp(log2(CELL_PIXELS * AXIS * footprint / terrain.root_cell_m) + float(FINEST_LEVEL), 1.0, 23.0);
    return Strips(uvec2(cell.x * axis.x + cell.y * axis.y, cell.y * axis.x - cell.x * axis.y), int(level),
        int(min(0.3 - log2(max(sine, 1e-3)), MOST_STRETCH)), fract(level));
}

// The strip's random number, and how far along it the point is. Both run from 0 to 1.
vec2 strip_of(Strips strips, int octave) {
    int shift = strips.shift + octave, spare_bits = 32 - shift - strips.stretch;
    // Each column starts at its own distance, or rows would show.
    uint column = strips.turned.y >> shift, along = strips.turned.x + (column * CELL_STRIDES.x >> spare_bits);
    return vec2(hash(uvec3(column, along >> (32 - spare_bits), shift) * CELL_STRIDES),
        float(int(along << spare_bits >> 8)) / 16777216.0);
}

// What they multiply the albedo by.
float upright_tint(CubePoint point, float footprint, float sine, float trees, float roughness) {
    // For trees and for all else: the greatest, and the footprint from which they are too small to show singly.
    const vec2 CONTRASTS = vec2(0.85, 0.3), FOOTPRINTS_M = vec2(4.0, 1.2);
    vec2 contrasts = CONTRASTS * vec2(trees, roughness * (1.0 - trees)) * inversesqrt(1.0 + footprint / FOOTPRINTS_M);
    float contrast = (contrasts.x + contrasts.y) * (1.0 - smoothstep(0.3, 0.8, sine));
    // A strip cannot be narrower than the cube's finest cell.
    contrast *= smoothstep(1.0, 2.5, footprint * exp2(float(FINEST_LEVEL)) / terrain.root_cell_m);
    if (contrast < 0.01) return 1.0;

    // A thing is dark at its foot and light at its top, and a few are much darker than the rest. The deviation is 1.
    const float DARK_ONES = 2.7, LIT_TOPS = 2.0;
    // Crowns stand in groups, which are this much wider than a pixel's strip.
    const float GROUPS = 0.7;
    Strips strips = strips_at(point, footprint * (1.0 + GROUPS * trees), min(sine * (1.0 + trees), 1.0));
    vec4 both = vec4(strip_of(strips, 0), strip_of(strips, 1));
    vec2 noises = DARK_ONES * (1.0 / 3.0 - both.xz * both.xz) + LIT_TOPS * (both.yw - 0.5);
    float noise = dot(safe_sqrt(vec2(1.0 - strips.coarser, strips.coarser)), noises);
    // They stand in clumps.
    const int CLUMP_SHIFT = 3;
    const vec2 DENSITIES = vec2(0.3, 1.4);
    uvec2 clump = strips.turned >> (strips.shift + CLUMP_SHIFT + ivec2(strips.stretch - 1, 0));
    float density = mix(DENSITIES.x, DENSITIES.y, hash(uvec3(clump, strips.shift) * CELL_STRIDES));
    return max(1.0 + contrast * noise * mix(density, 1.0, trees), 0.1);
}

#endif
