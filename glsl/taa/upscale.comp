#version 460
// Temporal upscaling: the TAA of a frame with fewer pixels than the picture (Yang, Liu and Salvi 2020, section 5).
// Jitter takes the samples all over the picture's pixels, and each pixel takes most from a frame that has one close by.
#include "taa/history.glsl"

uniform sampler2D surface_distance;
uniform sampler2D land;

// Of the Gaussian that says how close a sample is, over the picture's pixels squared: nearly a pixel's own box.
const float SHARPNESS = 5.0;

// Lagrange's weights, at `t` from the middle of three samples. A normalised Gaussian would turn gradients into a grid.
vec3 quadratic(float t) { return vec3(0.5 * t * (t - 1.0), 1.0 - t * t, 0.5 * t * (t + 1.0)); }

bool shows_land(ivec2 pixel) {
    // Of the logarithm, which a half float holds. Cloud is nearer.
    const float SAME_DISTANCE = 0.05;
    pixel = clamp(pixel, ivec2(0), frame.size - 1);
    float range = texelFetch(surface_distance, pixel, 0).r;
    return range < NO_SURFACE && texelFetch(land, pixel, 0).a < 0.0 && scene_at(pixel).a > log2(range) - SAME_DISTANCE;
}

// Land stands still, so a film gathers it over many frames. Waves move, and clouds have a history of their own.
// The sample itself has no say, or one side of each edge would count for more.
float film_weight(ivec2 middle) {
    const float ON_LAND = 0.07, ELSEWHERE = 1.0;
    for (int index = 0; index < 4; index++)
        if (!shows_land(middle + 2 * in_quad(index) - 1)) return ELSEWHERE;
    return ON_LAND;
}

void main() {
    ivec2 quad = 2 * ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(quad, taa.picture_size))) return;
    // The neighbourhood is the nine samples around the quad's centre. It moves as the nearest of them does.
    ivec2 middle = ivec2(floor(vec2(quad + 1) / taa.upscaling - frame.jitter));
    // The quad's two columns and two rows, from the middle sample.
    vec4 from_middle = (vec4(quad, quad + 1) + 0.5) / taa.upscaling.xyxy - (frame.jitter + vec2(middle) + 0.5).xyxy;
    vec3 left = quadratic(from_middle.x), right = quadratic(from_middle.z), upper = quadratic(from_middle.y),
         lower = quadratic(from_middle.w);
    ivec3 columns = clamp(middle.x + ivec3(-1, 0, 1), 0, frame.size.x - 1),
          rows = clamp(middle.y + ivec3(-1, 0, 1), 0, frame.size.y - 1);
    mat4x3 now = mat4x3(0.0);
    vec4 low, high;
    [[unroll]] for (int row = 0; row < 3; row++) {
        mat3 colors;
        [[unroll]] for (int column = 0; column < 3; column++) {
            vec4 texel = texelFetch(scene, ivec2(columns[column], rows[row]), 0);
            if (row + column == 0) low = high = texel;
            else low = min(low, texel), high = max(high, texel);
            colors[column] = texel.rgb;
        }
        vec3 on_left = colors * left, on_right = colors * right;
        now[0] += on_left * upper[row], now[1] += on_right * upper[row];
        now[2] += on_left * lower[row], now[3] += on_right * lower[row];
    }
    [[unroll]] for (int index = 0; index < 4; index++) now[index] = clamp(now[index], low.rgb, high.rgb);
    vec2 before;
    bool has_history = to_history(ray_of(middle) * exp2(low.a), before) || frame.still_age > 0u;
    vec2 motion = (before - vec2(middle) - 0.5) * taa.upscaling;

    // Over its mean, which is the Gaussian's integral times the density of samples.
    vec4 apart = (from_middle - round(from_middle)) * taa.upscaling.xyxy, closeness = exp(-SHARPNESS * apart * apart);
    vec4 confidence = closeness.xzxz * closeness.yyww * (SHARPNESS / PI * taa.upscaling.x * taa.upscaling.y);
    float weight = frame.is_film ? film_weight(middle) : LIVE_WEIGHT;
    if (has_history && frame.still_age == 0u) blend_with_history(quad, now, weight * confidence, motion, low, high);
    store_quad(quad, now, confidence);
}
