// Temporal anti-aliasing (TAA): the reprojected history, clamped to this frame's neighbourhood (Karis 2014).
// While nothing moves it is the plain mean of the jittered frames. A thread makes a quad, which has one neighbourhood.
#include "common/quads.glsl"
#include "common/rounding.glsl"
#include "exposure/graduation.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform Taa {
    ivec2 picture_size;
    // The picture's pixels in one of the frame's.
    vec2 upscaling;
    // Of this frame, in a still picture.
    float still_weight;
    bool has_half_floats;
} taa;
// Alpha is the distance's logarithm.
uniform sampler2D scene;
uniform sampler2D previous_picture;
// Alpha is the gain of the graduated filter.
uniform writeonly image2D picture_out;

vec4 scene_at(ivec2 pixel) { return texelFetch(scene, clamp(pixel, ivec2(0), frame.size - 1), 0); }

vec3 ray_of_picture(ivec2 pixel) {
    return normalize(frame.pixel_to_ray * vec3((vec2(pixel) + 0.5) / taa.upscaling - 0.5 - frame.jitter, 1.0));
}

// Of this frame, against a history and against a ghost. An artist's choice.
const float LIVE_WEIGHT = 0.12, GHOSTED_WEIGHT = 0.7;

// `weights` are this frame's in each pixel. `motion` leads from the quad to its place in the history, and `low` and
// `high` bound the neighbourhood's texels.
void blend_with_history(ivec2 quad, inout mat4x3 now, vec4 weights, vec2 motion, vec4 low, vec4 high) {
    mat4 history = catmull_rom_quad(previous_picture, vec2(quad) + 0.5 + motion, taa.picture_size);
    // Where the neighbourhood's farthest point has moved otherwise than its nearest, part of the history is a ghost.
    vec2 near, far;
    vec3 direction = ray_of_picture(quad);
    to_history(direction * exp2(low.a), near), to_history(direction * exp2(high.a), far);
    // That shows most against the sky, and most of all at a limb, which stays while the ground rolls over it.
    const float GHOST_PIXELS = 12.0, SKY_GHOST_PIXELS = 1.5;
    float ghost = distance(near, far) / (high.a > log2(NO_SURFACE) - 1.0 ? SKY_GHOST_PIXELS : GHOST_PIXELS);
    float least = max(1.0 / float(frame.age + 1u), min(ghost, GHOSTED_WEIGHT));
    [[unroll]] for (int index = 0; index < 4; index++) {
        vec3 old = clamp(history[index].rgb * frame.history_scale, low.rgb, high.rgb);
        // A lone glint counts for less, or it would flicker.
        float weight = weights[index] * saturate(3.0 * luminance(old) / max(luminance(now[index]), 1e-20) + 0.2);
        now[index] = mix(old, now[index], clamp(weight, least, 1.0));
    }
}

// `confidence` is 1 for a pixel that is sampled as well as usual.
void store_quad(ivec2 quad, mat4x3 now, vec4 confidence) {
    [[unroll]] for (int index = 0; index < 4; index++) {
        ivec2 pixel = quad + in_quad(index);
        if (any(greaterThanEqual(pixel, taa.picture_size))) continue;
        vec4 stored = vec4(now[index], 1.0);
        if (frame.still_age > 0u) {
            float weight = min(taa.still_weight * confidence[index], 1.0);
            stored.rgb = mix(texelFetch(previous_picture, pixel, 0).rgb, stored.rgb, weight);
        }
        if (lights.graduation_stops > 0.0) stored.a = graduation(vertical_along(ray_of_picture(pixel)));
        if (taa.has_half_floats) stored = round_to_half(stored, rounding_noise(pixel, frame.index));
        imageStore(picture_out, pixel, stored);
    }
}
