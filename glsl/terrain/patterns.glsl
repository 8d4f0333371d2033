// Noise that is finer than any tile, in the two sizes that suit a pixel's footprint. It is laid on the cube's cells, so
// it is exact at any size.
#ifndef TERRAIN_PATTERNS
#define TERRAIN_PATTERNS
#include "clouds/noise.glsl"
#include "terrain/cube.glsl"
#include "terrain/uniform.glsl"

// Each size is four times the last. A period is 4 to this power of the cube's finest cells.
float pattern_level(float period_m) {
    return 0.5 * clamp(log2(period_m / terrain.root_cell_m) + float(FINEST_LEVEL), 2.0, 26.0);
}

// Of the finer and the coarser size at a `pattern_level`. Their variances sum to 1.
float octave_weight(float level, int octave) { return safe_sqrt(octave == 0 ? 1.0 - fract(level) : fract(level)); }

// Texture coordinates that repeat after 2 to the power `shift` of those cells.
vec2 in_period(CubePoint point, int shift) {
    return (vec2(point.origin & ((1 << shift) - 1)) + point.cells) / float(1 << shift);
}

// A flat pattern has its own slice of the solid noise for each size. Any stride that seldom repeats would do.
float noise_slice(int shift) {
    const float STRIDE = 0.37;
    return STRIDE * float(shift);
}

// Larger forms are gentler.
float left_at(float footprint, float half_left_m) { return inversesqrt(1.0 + 3.0 * footprint / half_left_m); }

// Noise with a deviation of 1, in the two periods that are nearest to `period_m`.
float two_octaves(CubePoint point, float period_m) {
    float level = pattern_level(period_m), sum = 0.0;
    [[unroll]] for (int octave = 0; octave < 2; octave++) {
        int shift = 2 * (int(level) + octave);
        sum += octave_weight(level, octave)
            * textureLod(cloud_detail, vec3(in_period(point, shift), noise_slice(shift)), 0.0).r;
    }
    return sum;
}

#endif
