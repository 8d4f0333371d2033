// The ground as the path tracer meets it: the tile cache's heights and albedo, Lambertian land, and a level sea.
#include "atmosphere/air.glsl"
#include "common/brdf.glsl"
#include "shadows/uniform.glsl"
#include "terrain/cache.glsl"
#include "terrain/seasons.glsl"

struct Ground {
    vec3 normal;
    // At the air's four wavelengths.
    vec4 albedo;
    // Where new rays start, clear of the surface.
    float launch_height;
    bool is_water;
};

float ground_cell_m(Place place) { return length(position_of(place)) * terrain.cell_angle; }

// Heights are half floats, and a coarse cell is not flat.
float ground_tolerance(Place place) {
    return 0.05 + 0.002 * abs(place.altitude) + min(0.2 * ground_cell_m(place), 30.0);
}

// A step that will not pass far through the ground; 0 or less under it.
float distance_to_ground(Place place, float view_cosine) {
    const float STEEPEST = 1.5, TILT = 0.02;
    float tolerance = ground_tolerance(place), above_all = place.altitude - shadows.highest_ground;
    float over_peaks = above_all / (max(-view_cosine, 0.0) + TILT) + tolerance;
    if (above_all > 0.0 || !terrain.enabled) return above_all > 0.0 ? over_peaks : 0.0;
    float gap = place.altitude - read_cache(form_atlas, look_up(place.offset, ground_cell_m(place))).w;
    return gap > 0.0 ? gap / (max(-view_cosine, 0.0) + STEEPEST) + tolerance : 0.0;
}

Ground ground_under(Place place) {
    CacheLookup at = look_up(place.offset, ground_cell_m(place));
    vec4 form = read_cache(form_atlas, at);
    bool is_water = form.z > 0.0;
    Material material = Material(DEEP_SEA, vec3(0.0), 1.0, 1.0);
    if (!is_water) {
        material.albedo = read_cache(albedo_atlas, at).rgb, material.slope = slope_of(form.xy, place.up, at.face);
        if (terrain.has_seasons_on_land)
            add_season(material, place, read_cache(cover_atlas, at), ground_cell_m(place), DIFFUSE_SINE);
    }
    return Ground(normalize(place.up - material.slope), saturate(air.from_rgb * vec4(material.albedo, 0.0)),
        form.w + 2.0 * ground_tolerance(place), is_water);
}
