// The frame's own clouds, with all of their detail and with the weather read at every point.
#include "clouds/field.glsl"
#include "clouds/sheets.glsl"
#include "path_tracer/medium.glsl"

// How far a ray can go before it has risen by x or fallen by y. A negative one has been passed.
float distance_to_band(vec2 gaps, float view_cosine) {
    // For the planet's curve, and the slope of a base that follows the land.
    const float TILT = 0.08;
    return max(-gaps.x / (max(view_cosine, 0.0) + TILT), -gaps.y / (max(-view_cosine, 0.0) + TILT));
}

Medium cloud_medium(vec3 from_foot, Place place, vec3 direction) {
    // No wall of a cloud is steeper, and no weather lasts for a shorter way, in `clouds.size`.
    const float STEEPEST = 9.0, WEATHER_REACH = 0.7, FINEST_M = 0.1;
    if (!clouds.enabled) return Medium(0.0, 0.0, NO_SURFACE, 0.0);
    float view_cosine = dot(direction, place.up), margin = 0.005 * clouds.size;
    float clear = distance_to_band(vec2(place.altitude - clouds.base, clouds.top - place.altitude), view_cosine);
    if (clear > margin) return Medium(0.0, 0.0, clear, 0.0);

    Weather weather = weather_at(place, FINEST_M);
    Column column = column_at(place, weather, population_of(place, weather, NoiseLod(-9.0, -9.0, 1.0, vec3(0.0))), 2);
    vec4 gaps = gaps_of(place, column);
    Medium medium = Medium(0.0, 0.0, WEATHER_REACH * clouds.size, 0.0);
    if (min(gaps.x, gaps.y) > 0.0) medium.extinction = column.extinction;
    else if (min(gaps.z, gaps.w) > 0.0) medium.extinction = anvil_extinction(column.anvil_depth);

    vec2 possible = vec2(place.altitude - weather.base, highest_top(place, weather) - place.altitude);
    clear = min(-gaps.y / STEEPEST, max(-gaps.z, -gaps.w) / 2.0);
    clear = max(clear, 0.25 * distance_to_band(possible, view_cosine));
    if (clear > margin) medium.reach = min(medium.reach, clear);
    else medium = Medium(medium.extinction, clouds.extinction, medium.reach, 0.0);

    for (int sheet = MIDDLE; sheet <= HIGH; sheet++) {
        SheetKind kind = sheet_kind(sheet);
        float thickness = kind.thickness * clouds.size;
        vec2 in_sheet = 0.5 * thickness + vec2(1.0, -1.0) * (place.altitude - sheet_altitude(sheet));
        clear = clouds.sheet_amounts[sheet] > 0.0 ? distance_to_band(in_sheet, view_cosine) : NO_SURFACE;
        if (clear > margin) medium.reach = min(medium.reach, clear);
        else medium.majorant += kind.optical_depth / thickness;
        if (clear >= 0.0) continue;
        medium.extinction += sheet_at(sheet, patch_at(sheet, place, FINEST_M), place, FINEST_M).y / thickness;
        medium.ice = kind.ice;
    }
    return medium;
}
