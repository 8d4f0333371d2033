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

// `before` is the quad's first pixel in the history. `confidence` is 1 for a pixel that is sampled as well as usual.
void blend_with_history(inout mat4 now, vec4 confidence, vec2 before, vec3 low, vec3 high) {
    // A film's shutter takes a mean of its own. These are an artist's choice.
    const float LIVE_WEIGHT = 0.12, FILM_WEIGHT = 0.7;
    mat4 history = catmull_rom_quad(previous_picture, before, taa.picture_size);
    float usual = frame.is_film ? FILM_WEIGHT : LIVE_WEIGHT, least = 1.0 / float(frame.age + 1u);
    [[unroll]] for (int index = 0; index < 4; index++) {
        vec3 old = clamp(history[index].rgb * frame.history_scale, low, high);
        // A lone glint counts for less, or it would flicker.
        float weight = usual * saturate(3.0 * luminance(old) / max(luminance(now[index].rgb), 1e-20) + 0.2);
        now[index].rgb = mix(old, now[index].rgb, min(max(weight, least) * confidence[index], 1.0));
    }
}

void store_quad(ivec2 quad, mat4 now, vec4 confidence) {
    [[unroll]] for (int index = 0; index < 4; index++) {
        ivec2 pixel = quad + in_quad(index);
        if (any(greaterThanEqual(pixel, taa.picture_size))) continue;
        vec4 stored = vec4(now[index].rgb, 1.0);
        if (frame.still_age > 0u) {
            float weight = min(taa.still_weight * confidence[index], 1.0);
            stored.rgb = mix(texelFetch(previous_picture, pixel, 0).rgb, stored.rgb, weight);
        }
        if (lights.graduation_stops > 0.0)
            stored.a = graduation(vertical_along(ray_of(ivec2((vec2(pixel) + 0.5) / taa.upscaling))));
        if (taa.has_half_floats) stored = round_to_half(stored, rounding_noise(pixel, frame.index));
        imageStore(picture_out, pixel, stored);
    }
}
