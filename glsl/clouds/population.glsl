// The clouds of one weather, as one footprint sees them: all that a column needs apart from its noise. That changes
// slowly, so a loop finds it once for many samples of the field.
#ifndef CLOUDS_POPULATION
#define CLOUDS_POPULATION
#include "clouds/weather.glsl"

// What a footprint does to the noise.
struct NoiseLod {
    // Mip levels of the fine tiling and of the broad one.
    float level;
    float broad_level;
    float fine_weight;
    // The deviations of the fine noise, the broad noise and the billows that the mipmaps have averaged away.
    vec3 lost;
};

// A mip bias for the billows, whose grain would be finer than the steps of the march.
const float BILLOW_BIAS = 0.5;

NoiseLod noise_lod(float footprint, float fine_bias) {
    float level = noise_level(footprint, FINE_TILE);
    vec2 levels = level + vec2(fine_bias, log2(FINE_TILE / BROAD_TILE) + clouds.organisation.broad_bias);
    vec3 texels = exp2(levels).xyx * vec3(1.0, 1.0, FINE_TILE / BILLOW_TILE * exp2(BILLOW_BIAS));
    return NoiseLod(
        levels.x, levels.y, 1.0, vec3(lost_deviation(texels.x), lost_deviation(texels.y), lost_deviation(texels.z)));
}

NoiseLod noise_lod(float footprint) { return noise_lod(footprint, 0.0); }

struct CloudPopulation {
    CloudKind kind;
    NoiseLod lod;
    Unseen unseen;
    float tropopause;
    // The amplitude of the `broad_warp`.
    float warp;
    float cells;
};

CloudPopulation population_of(Place place, Weather weather, NoiseLod lod) {
    CloudKind kind = kind_of(weather.kind);
    return CloudPopulation(
        kind, lod, unseen_part(kind, lod.lost), tropopause(place, weather), warp_at(place.up), weather.cells);
}

#endif
