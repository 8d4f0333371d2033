// The light that towns send up, as the air and the clouds over them see it.
#ifndef TERRAIN_NIGHT_MAP
#define TERRAIN_NIGHT_MAP
#include "clouds/weather.glsl"
#include "common/brdf.glsl"
#include "frame/lights.glsl"
#include "terrain/uniform.glsl"

// The square root of the radiance, where the brightest city is 1.
uniform sampler2D night_map;

// The map's mean over a width.
float regional_light(Place place, float width_m) {
    float texels_per_m = frame.inverse_radius / PI * float(textureSize(night_map, 0).y);
    return square(textureLod(night_map, map_uv(place.up), log2(width_m * texels_per_m)).r);
}

// What the map's unit is at a place, pre-exposed; 0 by day.
float lamp_radiance(Place place) {
    // A scene may exaggerate its map for the view from orbit. Near by, no ground outshines a city's centre.
    const float CITY_CENTRE_CD_PER_M2 = 0.5;
    const vec2 TO_ORBIT_M = vec2(2e4, 4e5);
    float near = min(terrain.night_radiance, CITY_CENTRE_CD_PER_M2 * frame.pre_exposure);
    return lamps_on_fraction(dot(place.up, lights.sun))
        * mix(near, terrain.night_radiance, square(smoothstep(TO_ORBIT_M.x, TO_ORBIT_M.y, frame.altitude)));
}

// The irradiance on a cloud's base. It makes the overcast above a town glow, from below and from orbit (Kyba et al.
// 2011).
vec3 lamplight_from_below(Place place, float footprint) {
    // Light reaches a base from this far around, and a higher one from this many times its height.
    const float GATHERED_M = 1.2e4, PER_HEIGHT = 5.0;
    float radiance = lamp_radiance(place);
    if (radiance == 0.0) return vec3(0.0);
    // The map has blurred many towns into one, and each lights its own patch. This noise's tile and its contrast are an
    // artist's choice, and the mean stays near 1.
    const float TOWNS_M = 1.1e5, CONTRAST = 1.3;
    float height = max(place.altitude - lowland_under(place).a, 0.0),
          texels = max(footprint, 0.7 * height) * (NOISE_TEXELS / TOWNS_M);
    float towns = textureLod(cloud_noise, place.up * (frame.radius / TOWNS_M), log2(texels)).r;
    radiance *= exp(CONTRAST * (towns - 0.5 * CONTRAST * (1.0 - square(lost_deviation(texels)))));
    return CITY_TINT
        * (PI * radiance * regional_light(place, max_of(vec3(GATHERED_M, PER_HEIGHT * height, footprint))));
}

#endif
