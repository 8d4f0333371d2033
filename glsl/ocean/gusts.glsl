// What makes one stretch of sea differ from the next. The sizes are an artist's choice.
#ifndef OCEAN_GUSTS
#define OCEAN_GUSTS
#include "clouds/noise.glsl"
#include "frame/frame.glsl"

// With a deviation of about 1, which fades as the footprint outgrows it. An f32 places it to half a metre.
float sea_noise(Place place, float tile_m, float footprint) {
    return textureLod(cloud_detail, place.up * (frame.radius / tile_m), log2(footprint * DETAIL_TEXELS / tile_m)).r;
}

// How far crests are moved, in metres. A few exact sines would show from above as a weave; this spreads each over
// the wavelengths and directions around it. It starts only where the mesh is too far to show the difference.
float crest_wander(Place place, float footprint) {
    // For the chop, the wind sea and the swell.
    const vec3 TILES_M = vec3(170.0, 1700.0, 5300.0), WANDER_M = vec3(1.3, 16.0, 50.0);
    const vec3 FROM_FOOTPRINT_M = vec3(0.03, 0.5, 2.5);
    vec3 weights = WANDER_M * smoothstep(FROM_FOOTPRINT_M, 4.0 * FROM_FOOTPRINT_M, vec3(footprint));
    // A smoother mip level, since a crease in it would break the crests.
    vec3 blur = max(vec3(footprint), 2.0 * TILES_M / DETAIL_TEXELS), noises;
    [[unroll]] for (int band = 0; band < 3; band++) noises[band] = sea_noise(place, TILES_M[band], blur[band]);
    return dot(weights, noises);
}

// Gusts roughen the water and slicks smooth it. This multiplies the variance of its slopes.
float gustiness(Place place, float footprint) {
    // Single gusts, and the squalls and calms that they gather in. These slide them about, which hides their cells.
    const vec2 TILES_M = vec2(3.1e4, 4.7e5), DEVIATIONS = vec2(0.17, 0.14);
    const vec3 SLIDE = vec3(0.5, -0.37, 0.25);
    float squalls = sea_noise(place, TILES_M.y, footprint);
    place.up += SLIDE * (squalls * TILES_M.x * frame.inverse_radius);
    return exp(dot(DEVIATIONS, vec2(sea_noise(place, TILES_M.x, footprint), squalls)));
}

#endif
