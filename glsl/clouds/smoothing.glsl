// Radiative smoothing (Marshak et al. 1995). Light that leaves a deck has wandered under several of its bumps, so it
// has lost both their shading and the sun's direction. An equivalent slab knows only one bump, and alone it would
// look like plaster.
#ifndef CLOUDS_SMOOTHING
#define CLOUDS_SMOOTHING
#include "clouds/crossing.glsl"
#include "clouds/slab.glsl"
#include "frame/lights.glsl"

// The fraction of a deck's light that has wandered so. From orbit the bumps are too small to see, and it is greater
// where the deck lies smooth under its inversion.
float wandering_fraction(Place place, NoiseLod lod) {
    // Chosen beside the path tracer.
    const float USUAL = 0.45;
    // An artist's choice.
    const float IN_SMOOTH_REGIONS = 0.9, REGION_TILE = 260.0, BLUR_LEVEL = 2.0;
    const vec2 SMOOTH_REGIONS = vec2(-0.9, 0.6), FROM_ORBIT = vec2(0.75, 1.0);
    if (lod.lost.x <= FROM_ORBIT.x) return USUAL;
    vec3 uvw = with_wind(place.up) * (frame.radius * clouds.inverse_size / REGION_TILE);
    return mix(USUAL, IN_SMOOTH_REGIONS,
        smoothstep(FROM_ORBIT.x, FROM_ORBIT.y, lod.lost.x)
            * smoothstep(SMOOTH_REGIONS.x, SMOOTH_REGIONS.y, textureLod(cloud_noise, uvw, BLUR_LEVEL).r));
}

// Blends a segment's response to the key light with a level, Lambertian deck's. `enclosed` is 1 in a closed deck, and 0
// in a lone cloud or high on a tower.
float smoothed_in_deck(float response, FieldSample here, Place place, vec3 direction, NoiseLod lod, float enclosed) {
    // It needs this optical depth, an eye above the deck and a risen sun.
    const vec2 CLOSING = vec2(0.15, 0.8), DEPTHS = vec2(1.0, 6.0), COSINES = vec2(0.0, 0.06);
    float depth = (here.gaps.x + here.gaps.y) * here.extinction, cosine = dot(place.up, lights.key);
    float weight = clouds.organisation.variety * smoothstep(CLOSING.x, CLOSING.y, enclosed)
        * smoothstep(DEPTHS.x, DEPTHS.y, depth)
        * smoothstep(COSINES.x, COSINES.y, min(cosine, -dot(direction, place.up)));
    // With the sun behind the eye no shading shows, and the glory is of light that has not wandered.
    const vec2 BACKSCATTER = vec2(0.6, 0.95);
    weight *= 1.0 - smoothstep(BACKSCATTER.x, BACKSCATTER.y, -dot(direction, lights.key));
    if (weight == 0.0) return response;
    float albedo = 1.0 - read_slab(depth, 0.0, cosine).w;
    return mix(response, albedo * cosine / PI, weight * wandering_fraction(place, lod));
}

#endif
