// The air's temperature through the year, as a sine about a mean. Both follow latitude and continentality.
// It is an artist's sketch of the Earth's climate, in degrees Celsius, and no model of it.
#ifndef COMMON_CLIMATE
#define COMMON_CLIMATE
#include "common/math.glsl"

struct Climate {
    float mean;
    // Negative in the south.
    float swing;
};

float warmest_month(Climate climate) { return climate.mean + abs(climate.swing); }

// A warm or cold sea, as a Gaussian about a direction.
float anomaly(vec3 up, vec3 centre, float radius) { return exp((dot(up, centre) - 1.0) / square(radius)); }

Climate climate_at(vec3 up, float altitude, float continentality) {
    const float EQUATOR = 27.0, TO_THE_POLE = -46.0, MILD_SEA = 12.0;
    const vec2 SEA_AND_LAND_SWING = vec2(5.0, 25.0);
    // Less than in the free air, since high ground is warmed by the sun.
    const float LAPSE_PER_M = 0.0048;
    // 66 N 5 E, where the North Atlantic Drift keeps the sea open; and the South Pole.
    const vec3 NORWEGIAN_SEA = vec3(0.405, 0.035, 0.914), SOUTH = vec3(0.0, 0.0, -1.0);
    float drift = anomaly(up, NORWEGIAN_SEA, 0.2), sine = abs(up.z);
    float mean =
        EQUATOR + square(sine) * (TO_THE_POLE * sine + MILD_SEA * (0.6 - continentality)) - LAPSE_PER_M * altitude;
    return Climate(mean + 10.0 * drift - 6.0 * anomaly(up, SOUTH, 0.45) - 4.0 * anomaly(up, -SOUTH, 0.2),
        up.z * mix(SEA_AND_LAND_SWING.x, SEA_AND_LAND_SWING.y, continentality) * (1.0 - 0.5 * drift));
}

// The way that it blows: westwards, and towards the equator.
vec3 trade_wind(vec3 up) {
    vec3 east = safe_normalize(vec3(-up.y, up.x, 0.0));
    return -0.8 * east - 0.6 * cross(up, east) * clamp(8.0 * up.z, -1.0, 1.0);
}

#endif
