// The kinds of land, as a table. A place is a blend of the rows that its colour and its climate are nearest to.
// Reflectances are linear sRGB, within the range of real ones; the rest is an artist's choice.
#ifndef TILES_BIOMES
#define TILES_BIOMES
#include "common/climate.glsl"
#include "terrain/materials.glsl"

// Each is a patchwork of light, open ground and of something darker that keeps to the hollows: woods, scrub or stones.
struct Biome {
    vec3 open;
    vec3 dark;
    float dark_fraction;
    // How far the dark part is trees, the open part can be ploughed, and beds of rock show.
    float wooded;
    float arable;
    float strata;
    float stoniness;
    // The year's mean in degrees Celsius, and its deviation.
    vec2 temperature;
};

// clang-format off
const Biome BIOMES[10] = {
    //    open                        dark                        part  trees farms strata stones temperature
    Biome(vec3(0.04,  0.065, 0.017), vec3(0.017, 0.03,  0.011), 0.98, 1.0,  0.5,  0.0,   0.1,   vec2( 25.0,  6.0)), // rain forest
    Biome(vec3(0.065, 0.095, 0.028), vec3(0.026, 0.052, 0.015), 0.88, 1.0,  1.0,  0.0,   0.1,   vec2( 11.0,  7.0)), // broadleaf forest
    Biome(vec3(0.075, 0.08,  0.036), vec3(0.032, 0.044, 0.018), 0.93, 1.0,  0.4,  0.0,   0.15,  vec2( -1.0,  6.0)), // conifer forest
    Biome(vec3(0.13,  0.098, 0.046), vec3(0.045, 0.048, 0.021), 0.4,  0.6,  0.6,  0.1,   0.3,   vec2( 24.0,  6.0)), // savanna
    Biome(vec3(0.17,  0.14,  0.068), vec3(0.09,  0.095, 0.042), 0.25, 0.05, 0.9,  0.2,   0.3,   vec2(  8.0, 10.0)), // grassland
    Biome(vec3(0.088, 0.108, 0.034), vec3(0.036, 0.06,  0.02),  0.14, 1.0,  1.0,  0.0,   0.1,   vec2( 13.0, 10.0)), // farmland
    Biome(vec3(0.56,  0.38,  0.21),  vec3(0.42,  0.28,  0.17),  0.25, 0.0,  0.0,  0.5,   0.45,  vec2( 22.0, 16.0)), // sand sea
    Biome(vec3(0.31,  0.21,  0.12),  vec3(0.19,  0.135, 0.09),  0.4,  0.0,  0.0,  1.0,   0.65,  vec2( 16.0, 18.0)), // stony desert
    Biome(vec3(0.16,  0.135, 0.1),   vec3(0.08,  0.088, 0.045), 0.4,  0.0,  0.0,  0.2,   0.5,   vec2(-10.0,  5.0)), // tundra
    Biome(SNOW,                      vec3(0.7,   0.75,  0.8),   0.1,  0.0,  0.0,  0.0,   0.0,   vec2(-25.0, 15.0)), // glacier
};
// Worlds without life have one row each: dust with dark sand in the hollows, and regolith.
const Biome DUST =
    Biome(vec3(0.3,   0.16,  0.08),  vec3(0.14,  0.092, 0.064), 0.25, 0.0,  0.0,  0.45,  0.4,   vec2(0.0));
const Biome REGOLITH =
    Biome(vec3(0.13),                vec3(0.10),                0.5,  0.0,  0.0,  0.0,   0.12,  vec2(0.0));
// clang-format on

vec3 mean_reflectance(Biome biome) { return mix(biome.open, biome.dark, biome.dark_fraction); }

// Lightness and greenness, in units of their spread within one biome.
vec2 signature(vec3 color) {
    const vec2 SPREAD = vec2(0.42, 0.2);
    return log(vec2(luminance(color), (color.g + 1e-4) / (color.r + 1e-4)) + 1e-4) / SPREAD;
}

Biome biome_of(vec3 color, Climate climate) {
    Biome sum = Biome(vec3(0.0), vec3(0.0), 0.0, 0.0, 0.0, 0.0, 0.0, vec2(0.0));
    float total = 0.0;
    for (int row = 0; row < BIOMES.length(); row++) {
        Biome it = BIOMES[row];
        vec3 apart = vec3(
            signature(color) - signature(mean_reflectance(it)), (climate.mean - it.temperature.x) / it.temperature.y);
        float weight = exp(-0.5 * min(dot(apart, apart), 100.0));
        // The two parts are kept over their mean, which is to be the map's.
        sum.open += weight * it.open / mean_reflectance(it), sum.dark += weight * it.dark / mean_reflectance(it);
        sum.dark_fraction += weight * it.dark_fraction, sum.wooded += weight * it.wooded * it.dark_fraction;
        sum.arable += weight * it.arable, sum.strata += weight * it.strata, sum.stoniness += weight * it.stoniness;
        total += weight;
    }
    return Biome(sum.open / total, sum.dark / total, sum.dark_fraction / total, sum.wooded / sum.dark_fraction,
        sum.arable / total, sum.strata / total, sum.stoniness / total, vec2(climate.mean, 0.0));
}

#endif
