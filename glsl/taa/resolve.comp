#version 460
// Temporal anti-aliasing (TAA): the reprojected history, clamped to this frame's neighbourhood (Karis 2014).
// While nothing moves it is the plain mean of the jittered frames.
#include "common/quads.glsl"
#include "common/rounding.glsl"
#include "exposure/graduation.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform Taa {
    // Of this frame, in a still picture.
    float still_weight;
    bool has_half_floats;
} taa;
uniform sampler2D scene;
uniform sampler2D previous_picture;
// Alpha is the gain of the graduated filter.
uniform writeonly image2D picture_out;

vec4 read_clamped(sampler2D image, ivec2 pixel) { return texelFetch(image, clamp(pixel, ivec2(0), frame.size - 1), 0); }

// A quad shares one neighbourhood: itself, and the four texels beyond its corners. It moves as the nearest of them
// does.
void blend_with_history(ivec2 quad, inout mat4 now) {
    vec4 low = now[0], high = now[0];
    [[unroll]] for (int index = 0; index < 4; index++) {
        vec4 corner = read_clamped(scene, quad + 3 * in_quad(index) - 1);
        low = min(low, min(now[index], corner));
        high = max(high, max(now[index], corner));
    }
    vec2 before;
    if (!to_history(ray_of(quad) * exp2(low.a), before)) return;
    mat4 history = catmull_rom_quad(previous_picture, before, frame.size);
    float usual = frame.is_film ? 0.7 : 0.12, least = 1.0 / float(frame.age + 1u);
    [[unroll]] for (int index = 0; index < 4; index++) {
        vec3 old = clamp(history[index].rgb * frame.history_scale, low.rgb, high.rgb);
        // A lone glint counts for less, or it would flicker.
        float weight = usual * saturate(3.0 * luminance(old) / max(luminance(now[index].rgb), 1e-20) + 0.2);
        now[index].rgb = mix(old, now[index].rgb, max(weight, least));
    }
}

void main() {
    ivec2 quad = 2 * ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(quad)) return;
    mat4 now;
    [[unroll]] for (int index = 0; index < 4; index++) now[index] =
        texelFetch(scene, min(quad + in_quad(index), frame.size - 1), 0);
    if (frame.still_age == 0u && frame.age > 0u) blend_with_history(quad, now);

    [[unroll]] for (int index = 0; index < 4; index++) {
        ivec2 pixel = quad + in_quad(index);
        if (outside_picture(pixel)) continue;
        vec4 stored = vec4(now[index].rgb, 1.0);
        if (frame.still_age > 0u)
            stored.rgb = mix(texelFetch(previous_picture, pixel, 0).rgb, stored.rgb, taa.still_weight);
        if (lights.graduation_stops > 0.0) stored.a = graduation(vertical_along(ray_of(pixel)));
        if (taa.has_half_floats) stored = round_to_half(stored, rounding_noise(pixel, frame.index));
        imageStore(picture_out, pixel, stored);
    }
}
