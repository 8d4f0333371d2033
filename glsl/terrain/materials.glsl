// Reflectances that both the tiles and the pixels use. They are an artist's choice, within the range of real ones.
#ifndef TERRAIN_MATERIALS
#define TERRAIN_MATERIALS

const vec3 SAND = vec3(0.52, 0.44, 0.31);
const vec3 SNOW = vec3(0.86, 0.88, 0.92);
const vec3 SEAWEED = vec3(0.09, 0.11, 0.06);
const vec3 MOSS = vec3(0.047, 0.058, 0.021);
const vec3 GREY_ROCK = vec3(0.115, 0.105, 0.098);
// Rock on a dry world is this much of the dust that lies on it, and this much greyer.
const float DUSTED_ROCK = 0.62, DUSTED_GREYING = 0.42;

// Into a byte and back, with 0 exact.
float encode_signed(float value) { return (128.0 + 127.0 * value) / 255.0; }
float decode_signed(float stored) { return (255.0 * stored - 128.0) / 127.0; }

// Of any soil. Sand and snow have none, and a finer grain.
const float LEAST_STONINESS = 0.05;

// In a desert, stones have the colour of the ground that they weather into.
vec3 rock_under(vec3 soil, bool is_living, bool is_regolith) {
    // The solar wind has darkened the Moon's soil, and its rocks less.
    const float OVER_REGOLITH = 1.08;
    if (is_regolith) return OVER_REGOLITH * soil;
    if (!is_living) return DUSTED_ROCK * mix(soil, vec3(luminance(soil)), DUSTED_GREYING);
    return mix(soil, GREY_ROCK, mix(0.8, 0.5, smoothstep(0.12, 0.25, soil.r)));
}

// The fraction of a slope that holds its snow. Even a cliff has ledges, and `terrain/crags.glsl` draws them.
float snow_on_slope(float steepness) {
    const vec2 SLIDING = vec2(0.6, 1.3);
    const float ON_CLIFFS = 0.17;
    return mix(1.0, ON_CLIFFS, smoothstep(SLIDING.x, SLIDING.y, steepness));
}

// Soil is redder than any mixture with snow.
float is_white(vec3 color) { return smoothstep(0.66, 0.8, color.b / (color.r + 1e-3)); }

// How much of a colour is snow, which the map shows as grey where it is patchy.
float snow_in(vec3 color) { return saturate((color.b - 0.09) / 0.55) * is_white(color); }

// Plants are the only ground that is greener than it is red.
float greenness(vec3 albedo) { return smoothstep(0.8, 1.2, albedo.g / (albedo.r + 1e-3)); }

// Needles are darker and duller than a wood's mean, which has its broad leaves and its moss.
vec3 with_needles(vec3 albedo, float coverage) {
    // With a luminance of 1.
    const vec3 NEEDLES = vec3(0.8, 1.11, 0.52);
    const float DULLING = 0.6, DARKENING = 0.22;
    return mix(albedo, NEEDLES * luminance(albedo), DULLING * coverage) * (1.0 - DARKENING * coverage);
}

// How far land is as pale as dry grass or sand.
float paleness(vec3 land) { return smoothstep(0.1, 0.25, land.r); }

// How far the palest land turns a tree into dry scrub.
const float PARCHED_TREES = 0.6;

// A tree in dry grass is greener and darker than the grass, and in a wood it has the `land`'s colour.
vec3 crown_albedo(vec3 land, float woods, float most_parched) {
    const vec3 LONE_TREE = vec3(0.034, 0.042, 0.023), DRY_SCRUB = vec3(0.09, 0.085, 0.065);
    const float IN_WOOD = 0.75;
    return mix(mix(LONE_TREE, DRY_SCRUB, most_parched * paleness(land)), land, IN_WOOD * woods * greenness(land));
}

#endif
