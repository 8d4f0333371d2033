// Screen-space ambient occlusion (SSAO) among plants and rocks, from pairs of depths on opposite sides of a pixel
// (Loos and Sloan 2010). A plane cancels out in a pair, so no normal is needed. The numbers are an artist's choice.
#ifndef SCATTER_OCCLUSION
#define SCATTER_OCCLUSION
#include "frame/frame.glsl"

// The fraction of the surroundings that is open. `depth` is reversed, so it is linear across a plane.
float ambient_occlusion(sampler2D depth, ivec2 pixel, float own, float noise) {
    // The pairs' distances grow by a constant factor between these angles.
    const vec2 REACH = vec2(0.004, 0.09);
    const int PAIRS = 3;
    // In that distance: what stands out by more than this floats in front, and hides nothing.
    const float THICKNESS = 5.0, STRENGTH = 1.1, LEAST = 0.12;
    float hidden = 0.0;
    [[unroll]] for (int pair = 0; pair < PAIRS; pair++) {
        float angle = REACH.x * safe_pow(REACH.y / REACH.x, (float(pair) + noise) / float(PAIRS));
        float turn = PI * (fract(13.0 * noise) + float(pair) / float(PAIRS));
        ivec2 aside = ivec2(round(vec2(safe_cos(turn), safe_sin(turn)) * max(angle / frame.drawn_pixel_angle, 1.0)));
        // Both must be in the picture, for a plane to cancel.
        ivec2 room = min(pixel, frame.size - 1 - pixel);
        aside = clamp(aside, -room, room);
        vec2 depths = vec2(texelFetch(depth, pixel + aside, 0).r, texelFetch(depth, pixel - aside, 0).r);
        float rise = (0.5 * (depths.x + depths.y) / own - 1.0) / angle;
        hidden += saturate(rise) / (1.0 + square(rise / THICKNESS));
    }
    return max(1.0 - STRENGTH * hidden / float(PAIRS), LEAST);
}

#endif
