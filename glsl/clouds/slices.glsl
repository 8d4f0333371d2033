// A ray is cut into slices that lengthen with distance, and the weather is read only at their ends.
#ifndef CLOUDS_SLICES
#define CLOUDS_SLICES
#include "clouds/field.glsl"
#include "clouds/ray.glsl"
#include "clouds/weather_lut.glsl"

// The slice's number, as a parabola: its linear and its square term, in metres.
vec2 slicing(CloudRay ray) {
    const float SHORTEST = 0.6, LONGEST_FIRST = 3.0, GROWTH = 0.22;
    return vec2(clamp(0.1 * ray.skipped, SHORTEST * clouds.size, LONGEST_FIRST * clouds.size), GROWTH * clouds.size);
}

float slice_start(CloudRay ray, float number) { return number * dot(slicing(ray), vec2(1.0, number)); }

float slice_at(CloudRay ray, float t) {
    vec2 terms = slicing(ray);
    return floor(2.0 * t / (terms.x + safe_sqrt(terms.x * terms.x + 4.0 * terms.y * t)));
}

// `spread` is the ray's footprint over its distance.
Weather weather_along(CloudRay ray, float t, float spread) {
    return weather_near(place_along(ray, t), (ray.skipped + t) * spread);
}

// A mip level blurs upwards too, through far more than the layer's depth. From orbit that would take away the speckle
// of single cumuli, so a picture that has time to average them reads a finer one.
NoiseLod lod_along(CloudRay ray, float t, float spread) {
    const float FROM_ORBIT_BIAS = -0.9, ORBIT_M = 1.5e5;
    // Footprints, in `clouds.size`.
    const vec2 DEEPER_THAN_LAYER = vec2(0.03, 0.1);
    float footprint = (ray.skipped + t) * spread;
    float bias = FROM_ORBIT_BIAS * min(ray.skipped / ORBIT_M, 1.0)
        * smoothstep(DEEPER_THAN_LAYER.x, DEEPER_THAN_LAYER.y, footprint / clouds.size);
    NoiseLod lod = noise_lod(footprint, is_in_flight() ? 0.0 : bias);
    // The last mip levels hold only a few waves, which from above would weave a lattice over a whole sea.
    const vec2 FADING_LEVELS = vec2(3.8, 5.0);
    const float SEEN_WHOLE_FROM_M = 3e4;
    lod.fine_weight =
        1.0 - min(ray.skipped / SEEN_WHOLE_FROM_M, 1.0) * smoothstep(FADING_LEVELS.x, FADING_LEVELS.y, lod.level);
    lod.lost.x = safe_sqrt(1.0 - square(lod.fine_weight) * (1.0 - square(lod.lost.x)));
    return lod;
}

#endif
