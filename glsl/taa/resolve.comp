#version 460
// The TAA of a frame that has every pixel of the picture.
#include "taa/history.glsl"

void main() {
    ivec2 quad = 2 * ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(quad)) return;
    mat4 texels;
    [[unroll]] for (int index = 0; index < 4; index++) texels[index] = scene_at(quad + in_quad(index));
    mat4x3 now = mat4x3(texels);

    if (frame.still_age == 0u && frame.age > 0u) {
        // The neighbourhood is the quad and the four texels beyond its corners. It moves as the nearest of them does.
        vec4 low = texels[0], high = texels[0];
        [[unroll]] for (int index = 0; index < 4; index++) {
            vec4 corner = scene_at(quad + 3 * in_quad(index) - 1);
            low = min(low, min(texels[index], corner));
            high = max(high, max(texels[index], corner));
        }
        vec2 before;
        if (to_history(ray_of(quad) * exp2(low.a), before))
            blend_with_history(quad, now, vec4(LIVE_WEIGHT), before - vec2(quad) - 0.5, low, high);
    }
    store_quad(quad, now, vec4(1.0));
}
