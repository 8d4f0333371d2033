// The ridges and steps that wind carves in snow. A height field with one step needs no march: a pixel shows the step's
// face if the ground is higher a little way behind it, and lies in its shadow if it is higher a little way towards the
// light. The sizes are an artist's choice.
#ifndef TERRAIN_SASTRUGI
#define TERRAIN_SASTRUGI
#include "terrain/crags.glsl"

// It repeats more often across the wind than along it. The step stands where this is 0.
float sastrugi_noise(vec2 uv, float slice) {
    const vec2 REPEATS = vec2(2.0, 3.0);
    return textureLod(cloud_detail, vec3(REPEATS * uv, slice), 0.0).r;
}

// How far a ray runs along the cube's face while it climbs or falls by a `height`. Both are in the noise's periods.
vec2 run_over(float height, vec3 direction, vec3 up, int face) {
    // Farther, it would pass over a whole ridge.
    const float LONGEST = 0.018;
    vec3 level = flatten(direction, up);
    return to_face(level, face).xy * min(height / max(abs(dot(direction, up)), 1e-3), LONGEST);
}

void add_sastrugi(inout Material material, float weight, CubePoint point, Place place, float footprint) {
    // The noise's period in the picture, and the shortest that it has on the ground.
    const float TILE_PIXELS = 440.0, FINEST_M = 17.0, HALF_LEFT_FOOTPRINT_M = 1.0;
    // In its period: the highest step, and the span of a slope.
    const float STEP_HEIGHT = 0.005, NUDGE = 0.25 / DETAIL_TEXELS;
    // In its deviations: a step's width; how far a shadow climbs a ridge; and from smooth crust to rough.
    const float STEP_WIDTH = 0.12, RIDGE = 1.0, PATCH_LEVEL = 2.0;
    const vec2 ROUGH_PATCHES = vec2(-1.3, 0.7);
    const float RIDGE_SLOPE = 0.5, FACE_SLOPE = 0.45, CRUST_ROUGHNESS = 0.25, USUAL_RISE = 0.2;
    // The sunlit snow around fills a shadow in. Light that bounces about in a hollow loses its red to the ice.
    const float SHADOW_DEPTH = 0.8;
    const vec3 HOLLOWS = vec3(0.26, 0.205, 0.125);

    float level = pattern_level(max(TILE_PIXELS * footprint, FINEST_M));
    weight *= left_at(footprint, HALF_LEFT_FOOTPRINT_M);
    // No step is high enough to show in a wider pixel.
    const vec2 STEPS_GONE_M = vec2(0.3, 2.0);
    float steps = 1.0 - smoothstep(STEPS_GONE_M.x, STEPS_GONE_M.y, footprint);
    vec3 away = normalize(position_of(place)), towards = safe_normalize(flatten(lights.key, place.up));
    vec2 nudge = to_face(towards, point.face).xy * NUDGE;
    [[unroll]] for (int octave = 0; octave < 2; octave++) {
        int shift = 2 * (int(level) + octave);
        vec2 uv = in_period(point, shift);
        // A size's patches span a whole period, which hides the tiling.
        float slice = noise_slice(shift), fade = weight * octave_weight(level, octave);
        float patches = textureLod(cloud_detail, vec3(uv, slice + 0.5), PATCH_LEVEL).r;
        float rough = smoothstep(ROUGH_PATCHES.x, ROUGH_PATCHES.y, patches),
              height = STEP_HEIGHT * rough * fade * steps;

        vec2 behind = uv + run_over(height, away, place.up, point.face);
        vec3 noise = vec3(sastrugi_noise(uv, slice), sastrugi_noise(behind, slice),
            sastrugi_noise(behind + run_over(height, lights.key, place.up, point.face), slice));
        vec3 is_high = smoothstep(-STEP_WIDTH, STEP_WIDTH, noise);
        float face = max(is_high.y - is_high.x, 0.0), rise = sastrugi_noise(behind + nudge, slice) - noise.y;
        float shadow =
            max(is_high.z - smoothstep(-STEP_WIDTH, RIDGE, noise.y), 0.0) * saturate(2.0 * (noise.z - noise.y));
        float relief = fade * mix(CRUST_ROUGHNESS, 1.0, rough);
        float steepness = RIDGE_SLOPE * relief + FACE_SLOPE * face * inversesqrt(square(rise) + square(USUAL_RISE));
        float by_the_step = (is_high.y - 0.5) * saturate(1.0 - 0.5 * abs(noise.y));
        material.slope += towards * (rise * steepness);
        material.sunlit *= 1.0 - SHADOW_DEPTH * steps * shadow;
        material.albedo *= 1.0 + HOLLOWS * (relief * by_the_step - face);
    }
}

#endif
