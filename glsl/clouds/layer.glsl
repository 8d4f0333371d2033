// The heights that all cloud lies between, and how the cloud buffers keep distances.
#ifndef CLOUDS_LAYER
#define CLOUDS_LAYER
#include "clouds/uniform.glsl"

// An f32 distance from the camera is uncertain by this fraction: kilometres, from beyond the Moon.
const float RANGE_ERROR = 1e-6;

// The distance before which a ray cannot meet cloud.
float nearest_cloud(vec3 direction) {
    float above = frame.altitude - clouds.top, below = frame.altitude - clouds.base;
    vec2 zenith = zenith_of(direction, frame.up);
    if (below < 0.0) return ray_sphere(below, frame.radius + clouds.base, zenith).y;
    float entry = ray_sphere(above, frame.radius + clouds.top, zenith).x;
    return above <= 0.0 ? 0.0 : entry < 0.0 ? NO_SURFACE : entry * (1.0 - RANGE_ERROR);
}

// The opacity that clear air counts as in a mean distance.
const float FAINT = 0.01;

// Distances as the cloud buffers keep them, in half floats. The sky counts as a few times farther than the horizon, or
// clouds would be carried over the limb.
float pack_distance(float metres) {
    const float NEAREST_SKY_M = 4e5, HORIZONS = 4.0;
    float horizon = safe_sqrt(frame.altitude * (2.0 * frame.radius + frame.altitude));
    return log2(clamp(metres, 1.0, max(NEAREST_SKY_M, HORIZONS * horizon)));
}

// A sample that ended on a ridge says nothing of the sky beside it, nor the other way round.
vec4 bilateral_weights(vec4 packed_others, float packed_own) {
    vec4 apart = 4.0 * (packed_others - packed_own);
    return 1.0 / (1.0 + (apart * apart) * (apart * apart));
}

#endif
