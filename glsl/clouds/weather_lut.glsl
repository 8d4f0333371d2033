// From inside the air, thousands of rays pass over each place, so a frame finds the weather once, in a LUT around the
// camera. From orbit each ray has a place of its own, and finds the weather itself.
#ifndef CLOUDS_WEATHER_LUT
#define CLOUDS_WEATHER_LUT
#include "clouds/weather.glsl"

// Two layers, from `pack_weather`.
uniform sampler2DArray weather_lut;

mat2x4 pack_weather(Weather it) {
    // A half float keeps the scene's own base exactly.
    return mat2x4(it.coverage, (it.base - clouds.base) * clouds.inverse_size, it.kind, it.cells, it.towers.height,
        it.towers.threshold, it.anvil, 0.0);
}

Weather unpack_weather(vec4 low, vec4 high) {
    return Weather(low.x, clouds.base + low.y * clouds.size, low.z, TowerKind(high.x, high.y), high.z, low.w);
}

// Texels are even in the square root of the distance, as slices are.
Weather weather_near(Place place, float footprint) {
    if (dot(place.offset, place.offset) >= square(clouds.lut_reach)) return weather_at(place, footprint);
    vec2 level = place.offset * mat2x3(local_axes());
    vec2 uv = 0.5 + 0.5 * level * inversesqrt(length(level) * clouds.lut_reach + 1e-6);
    return unpack_weather(textureLod(weather_lut, vec3(uv, 0.0), 0.0), textureLod(weather_lut, vec3(uv, 1.0), 0.0));
}

#endif
