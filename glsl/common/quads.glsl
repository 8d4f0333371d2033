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
    ivec2 corner = ivec2(left) - 1;
    int columns[5];
    [[unroll]] for (int index = 0; index < 5; index++) columns[index] = clamp(corner.x + index, 0, size.x - 1);
    mat4 quad = mat4(0.0);
    // A row's weight in the upper pixels is the next row's in the lower. Unrolled, all 25 would be held in registers.
    float lower = 0.0;
    [[dont_unroll]] for (int row = 0; row < 5; row++, lower = down.x, down = vec4(down.yzw, 0.0)) {
        vec4 near = vec4(0.0), far = vec4(0.0);
        int y = clamp(corner.y + row, 0, size.y - 1);
        [[unroll]] for (int index = 0; index < 5; index++) {
            vec4 texel = texelFetch(image, ivec2(columns[index], y), 0);
            if (index < 4) near += texel * across[index];
            if (index > 0) far += texel * across[index - 1];
        }
        quad[0] += near * down.x, quad[1] += far * down.x, quad[2] += near * lower, quad[3] += far * lower;
    }
    return quad;
}

#endif
