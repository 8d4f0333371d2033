// For passes in which one thread makes a quad of 2 x 2 pixels, and finds once what the four have in common.
#ifndef COMMON_QUADS
#define COMMON_QUADS
#include "common/filters.glsl"
#include "common/math.glsl"

ivec2 in_quad(int index) { return ivec2(index & 1, index >> 1); }

// The quad whose first pixel's centre is at `first`, with a pixel in each column. A history that was read bilinearly
// would blur a little in every frame. The four have the same weights, so 25 texels serve for them all.
mat4 catmull_rom_quad(sampler2D image, vec2 first, ivec2 size) {
    vec2 left = floor(clamp(first, vec2(-1.0), vec2(size)) - 0.5), between = saturate(first - 0.5 - left);
    vec4 across = catmull_rom(between.x), down = catmull_rom(between.y);
    ivec2 texels[5];
    [[unroll]] for (int index = 0; index < 5; index++) texels[index] =
        clamp(ivec2(left) + index - 1, ivec2(0), size - 1);
    mat4 quad = mat4(0.0);
    [[unroll]] for (int row = 0; row < 5; row++) {
        vec4 read[5];
        [[unroll]] for (int index = 0; index < 5; index++) read[index] =
            texelFetch(image, ivec2(texels[index].x, texels[row].y), 0);
        vec4 near = mat4(read[0], read[1], read[2], read[3]) * across,
             far = mat4(read[1], read[2], read[3], read[4]) * across;
        if (row < 4) quad[0] += near * down[row & 3], quad[1] += far * down[row & 3];
        if (row > 0) quad[2] += near * down[(row - 1) & 3], quad[3] += far * down[(row - 1) & 3];
    }
    return quad;
}

#endif
