// The surfaces of stone and bark, from the clouds' detail noise. The numbers are an artist's choice.
#ifndef SCATTER_SOLIDS
#define SCATTER_SOLIDS
#include "clouds/noise.glsl"

struct Grain {
    // What the albedo is multiplied by.
    vec3 tint;
    // In the unit of the texture's coordinates.
    float height;
};

// `pixel` is the footprint, in tiles of the noise.
float grain_noise(vec3 uvw, float pixel) {
    const float SHARPENING = -1.2;
    return textureLod(cloud_detail, uvw, log2(pixel * DETAIL_TEXELS) + SHARPENING).r;
}

Grain stone_grain(vec3 uvw, float pixel) {
    // Each octave is this much finer. A bump's height is in its own octave's period.
    const float FINER = 4.3, BUMP_HEIGHT = 0.018;
    const vec3 SCALES = vec3(1.0, FINER, FINER * FINER), MOTTLING = vec3(0.14, 0.17, 0.2);
    // Slanted, or the texels of an upright face would line up in rows.
    const mat3 SLANTED = mat3(0.36, 0.48, -0.8, -0.8, 0.6, 0.0, 0.48, 0.64, 0.6);
    uvw = SLANTED * uvw;
    vec3 noise;
    [[unroll]] for (int octave = 0; octave < 3; octave++) noise[octave] =
        grain_noise(SCALES[octave] * uvw, SCALES[octave] * pixel);
    // The noise has creases, which are the cracks.
    const float CRACKS = 0.3, CRACK_LEVEL = -0.3;
    float shade = dot(MOTTLING, noise) + CRACKS * (min(noise.y, CRACK_LEVEL) - 2.0 * CRACK_LEVEL);
    // A texel that is many pixels wide would show as a facet.
    const float FACET_PIXELS = 4.0;
    vec3 bumps = min(FACET_PIXELS * DETAIL_TEXELS * pixel * SCALES, 1.0) / SCALES;
    return Grain(vec3(exp(shade)), BUMP_HEIGHT * dot(noise, bumps));
}

// `at` is in metres around the trunk and up it, and then the tree's own random number. Bark splits into plates as the
// trunk swells: its furrows run along the zeros of a noise that is drawn out upwards.
Grain bark_grain(vec3 at, float pixel_m) {
    // Tiles in a metre: of the furrows, around and up; of the flakes; and of the lichen.
    const vec2 FURROWS = vec2(4.2, 0.6);
    const float FLAKES = 7.0, LICHEN = 0.55;
    float flakes = grain_noise(vec3(FLAKES * at.xy, at.z), FLAKES * pixel_m);
    float lichen = grain_noise(vec3(LICHEN * at.xy, at.z), LICHEN * pixel_m);
    float split = grain_noise(vec3(FURROWS * at.xy, at.z), FURROWS.x * pixel_m);

    // A furrow's half width, and how far the flakes fray it, in deviations; and the mean of the plates.
    const float FURROW = 0.8, FRAYING = 0.25, MEAN_PLATE = 0.7;
    const vec2 BLURRED_M = vec2(0.005, 0.025);
    float plate = mix(smoothstep(0.0, FURROW, abs(split + FRAYING * flakes)), MEAN_PLATE,
        smoothstep(BLURRED_M.x, BLURRED_M.y, pixel_m));
    const vec2 FURROW_AND_PLATE = vec2(0.35, 1.27);
    // Rain runs down it in streaks, which show from farther off.
    const vec2 STREAKS = vec2(1.5, 0.3);
    float streaks = grain_noise(vec3(STREAKS * at.xy, -at.z), STREAKS.x * pixel_m);
    const float STREAK_TONES = 0.3, FLAKE_TONES = 0.3, PLATE_TONES = 0.22, FURROW_DEPTH_M = 0.005,
                FLAKE_HEIGHT_M = 0.001;
    vec3 tint = vec3(mix(FURROW_AND_PLATE.x, FURROW_AND_PLATE.y, plate)
        * exp(STREAK_TONES * streaks + FLAKE_TONES * flakes + PLATE_TONES * (split + lichen)));

    // Pale crusts grow on the plates, and moss where it is damp, at the foot.
    const vec3 CRUST = vec3(1.7, 1.8, 1.75), MOSS = vec3(0.7, 0.78, 0.6);
    const vec2 CRUST_EDGE = vec2(0.8, 1.2), MOSS_EDGE = vec2(-0.3, 0.5);
    const float DRYING_PER_M = 0.8, RAGGEDNESS = 0.5;
    lichen += RAGGEDNESS * flakes;
    tint *= mix(vec3(1.0), CRUST, plate * smoothstep(CRUST_EDGE.x, CRUST_EDGE.y, lichen));
    tint *= mix(vec3(1.0), MOSS, smoothstep(MOSS_EDGE.x, MOSS_EDGE.y, -lichen - DRYING_PER_M * at.y));
    return Grain(tint, FURROW_DEPTH_M * plate + FLAKE_HEIGHT_M * flakes);
}

// A birch's is smooth and white, with dark scars across it, and splits only at the foot.
Grain birch_grain(vec3 at, float pixel_m) {
    // Tiles in a metre, around and up: of the scars, and of the lenticels.
    const vec2 SCARS = vec2(0.6, 0.9), LENTICELS = vec2(1.3, 4.5), SCAR_EDGE = vec2(0.7, 1.2);
    const float FOOT_M = 1.3, AT_FOOT = 1.8, FRAYING = 0.6, DARK = 0.1, TONES = 0.12, DEPTH_M = 0.003;
    float lenticels = grain_noise(vec3(LENTICELS * at.xy, at.z), LENTICELS.y * pixel_m);
    float scars = grain_noise(vec3(SCARS * at.xy, at.z), SCARS.y * pixel_m) + FRAYING * lenticels;
    float scarred = smoothstep(SCAR_EDGE.x, SCAR_EDGE.y, scars + AT_FOOT * saturate(1.0 - at.y / FOOT_M));
    return Grain(vec3(mix(exp(-TONES * lenticels), DARK, scarred)), -DEPTH_M * scarred);
}

#endif
