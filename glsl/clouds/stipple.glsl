// From orbit a pixel holds only a few cumuli, so its cover and its light vary by chance. The mip levels keep just their
// mean, which looks like smoke, and this puts the chance back.
#ifndef CLOUDS_STIPPLE
#define CLOUDS_STIPPLE
#include "clouds/crossing.glsl"
#include "clouds/slices.glsl"
#include "common/random.glsl"

// Two white noises with a deviation of 1, in cells about as wide as the footprint. Two sizes blend, as mip levels do.
vec2 white_noise(Place place, float footprint) {
    const float UNIFORM_VARIANCE = 1.0 / 12.0;
    float level = log2(footprint), coarser = fract(level);
    vec3 cells = SLANT * with_wind(place.up) * (frame.radius * exp2(-floor(level)));
    mat2 sizes = mat2(hash3(ivec3(floor(cells))).xy, hash3(ivec3(floor(0.5 * cells))).xy) - 0.5;
    return sizes * safe_sqrt(vec2(1.0 - coarser, coarser) / UNIFORM_VARIANCE);
}

// The chance in the means of two things over the footprint, in the deviations of a single cloud's.
vec2 stipple_at(CloudRay ray, float t, float spread) {
    float hidden = 1.0 - lod_along(ray, t, spread).fine_weight, footprint = (ray.skipped + t) * spread;
    // In flight a pixel is marched too seldom to hold it.
    if (hidden == 0.0 || is_in_flight()) return vec2(0.0);
    // Clouds gather, so a mean's variance falls only with the footprint's width. Beyond the fine noise's largest cells,
    // which are this many clouds wide, it falls with the area.
    const float CELL_CHORDS = 2.0;
    float chords = max(footprint / (HIDDEN_CHORD * clouds.size), 1.0),
          variance = min(CELL_CHORDS / chords, 1.0) / chords;
    return hidden * safe_sqrt(variance) * white_noise(place_along(ray, t), footprint);
}

// What the low clouds' `opacity` is multiplied by: as each is there or not, its deviation is the binomial's.
float stippled_opacity(float opacity, float stipple) {
    float room = min(opacity, 1.0 - opacity);
    return 1.0 + clamp(safe_sqrt(opacity * (1.0 - opacity)) * stipple, -room, room) / opacity;
}

#endif
