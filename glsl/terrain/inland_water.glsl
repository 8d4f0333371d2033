// Rivers and small lakes, which the tiles paint on the ground. They have no waves, only ripples that tilt the mirror.
#ifndef TERRAIN_INLAND_WATER
#define TERRAIN_INLAND_WATER
#include "common/brdf.glsl"
#include "shadows/lookup.glsl"
#include "terrain/cache.glsl"
#include "terrain/patterns.glsl"

// The slope towards the eye that a pixel holds. `sine` is of the view ray's angle with the water. The sizes are an
// artist's choice.
float ripple_slope(Place place, float footprint, float sine) {
    // Periods in the picture, and the shortest on the ground: of the ripples, and of the gusts that raise them.
    const vec2 PERIOD_PIXELS = vec2(40.0, 900.0), FINEST_M = vec2(1.2, 120.0);
    // The ripples' deviation, the footprint that halves it, and how far a gust tilts the facets that the eye sees.
    const float RIPPLES = 0.11, HALVED_M = 0.6, GUSTS = 0.025;
    // In a period.
    const float NUDGE = 2.0 / DETAIL_TEXELS;
    // At a grazing angle the shorter waves hide behind the longer.
    vec2 periods = max(PERIOD_PIXELS * footprint * vec2(safe_pow(sine + 0.01, -0.6), 1.0), FINEST_M);
    CubePoint point = cube_point(place.offset), behind = point;
    behind.cells += to_face(normalize(position_of(place)), point.face).xy
        * (NUDGE * periods.x * exp2(float(FINEST_LEVEL)) / terrain.root_cell_m);
    float gust = smoothstep(-1.0, 1.0, two_octaves(point, periods.y));
    float rise = two_octaves(behind, periods.x) - two_octaves(point, periods.x);
    return RIPPLES * (0.5 + gust) * left_at(footprint, HALVED_M) * rise + GUSTS * 2.0 * gust;
}

// Its radiance over what comes up from `below`; and in alpha, the fraction of the low sky that `composite` is to add.
vec4 inland_water(vec3 below, Illumination light, Place place, float footprint) {
    // Cox and Munk's slopes in a light breeze, and the least cosine that they show the eye.
    const float SLOPE_VARIANCE = 0.015, LEAST_COSINE = 0.12;
    // From high up, the camera's own sky is not the water's. There the low sky is this many times the mean.
    const vec2 CLEARANCE_M = vec2(2e3, 6e3);
    const float LOW_SKY = 1.5;
    vec3 to_eye = -normalize(position_of(place));
    float slope = ripple_slope(place, footprint, abs(dot(to_eye, place.up)));
    vec3 normal = normalize(place.up + safe_normalize(flatten(to_eye, place.up)) * slope);
    float cosine = length(vec2(max(dot(normal, to_eye), 0.0), LEAST_COSINE)), fresnel = water_fresnel(cosine);
    // A ray that leaves steeply sees the high sky instead.
    float low = square(light.clear_sky) * square(1.0 - min(cosine, 1.0))
        * (1.0 - smoothstep(CLEARANCE_M.x, CLEARANCE_M.y, terrain.clearance));
    vec3 sky = light.sky * (mix(1.0, LOW_SKY, light.clear_sky) * (1.0 - low) / PI);
    return vec4(mix(below, sky, fresnel) + light.key * cox_munk_brdf(normal, to_eye, lights.key, SLOPE_VARIANCE),
        fresnel * low);
}

#endif
