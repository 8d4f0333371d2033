#version 460
// Temporal upscaling: the TAA of a frame with fewer pixels than the picture (Yang, Liu and Salvi 2020, section 5).
// Jitter takes the samples all over the picture's pixels, and each pixel takes most from a frame that has one close by.
#include "taa/history.glsl"

// Of the Gaussian that weighs a sample, over the picture's pixels squared. The first is nearly a pixel's own box.
// Without a history it would show the frame's larger pixels, so the second is as wide as one of those.
const float SHARP = 3.6, SMOOTH = 1.4;

void main() {
    ivec2 quad = 2 * ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(quad, taa.picture_size))) return;
    // The neighbourhood is the nine samples around the quad's centre. It moves as the nearest of them does.
    ivec2 middle = ivec2(floor(vec2(quad + 1) / taa.upscaling - frame.jitter));
    vec3 samples[9];
    vec4 low = vec4(HALF_MAX), high = vec4(0.0);
    [[unroll]] for (int index = 0; index < 9; index++) {
        vec4 texel = scene_at(middle + ivec2(index % 3, index / 3) - 1);
        samples[index] = texel.rgb, low = min(low, texel), high = max(high, texel);
    }
    vec2 before;
    bool has_history = to_history(ray_of(middle) * exp2(low.a), before) || frame.still_age > 0u;
    before = vec2(quad) + 0.5 + (before - vec2(middle) - 0.5) * taa.upscaling;

    // The Gaussian parts into x and y. Each of these is the three samples' weights, for a column or a row of the quad.
    float sharpness = has_history ? mix(SHARP, SMOOTH, 1.0 / float(frame.age + 1u)) : SMOOTH;
    vec2 from_first = (vec2(middle) + 0.5 + frame.jitter) * taa.upscaling - (vec2(quad) + 0.5);
    vec3 across[2], down[2];
    [[unroll]] for (int index = 0; index < 2; index++) {
        vec3 x = from_first.x - float(index) + vec3(-1.0, 0.0, 1.0) * taa.upscaling.x;
        vec3 y = from_first.y - float(index) + vec3(-1.0, 0.0, 1.0) * taa.upscaling.y;
        across[index] = exp(-sharpness * x * x), down[index] = exp(-sharpness * y * y);
    }
    mat4 now;
    vec4 weights;
    [[unroll]] for (int index = 0; index < 4; index++) {
        vec3 x = across[index & 1], y = down[index >> 1];
        mat3 rows;
        [[unroll]] for (int row = 0; row < 3; row++) rows[row] =
            mat3(samples[3 * row], samples[3 * row + 1], samples[3 * row + 2]) * x;
        weights[index] = dot(x, vec3(1.0)) * dot(y, vec3(1.0));
        now[index] = vec4(rows * y / weights[index], 1.0);
    }

    // Over their mean: the Gaussian's integral, times the density of samples.
    vec4 confidence = weights * (sharpness / PI * taa.upscaling.x * taa.upscaling.y);
    if (has_history && frame.still_age == 0u) blend_with_history(now, confidence, before, low.rgb, high.rgb);
    store_quad(quad, now, confidence);
}
