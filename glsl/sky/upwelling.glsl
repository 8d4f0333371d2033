// The light that the ground and the clouds around the camera send up into the air. The LUTs have one albedo for the
// whole planet, which leaves the sky far too dark over a desert, a snowfield or a deck, and too bright over a forest.
#ifndef SKY_UPWELLING
#define SKY_UPWELLING
#include "atmosphere/luts.glsl"
#include "clouds/shade.glsl"
#include "frame/lights.glsl"
#include "sky/uniform.glsl"
#include "terrain/cache.glsl"
#include "terrain/ground_map.glsl"
#include "terrain/seasons.glsl"

// The mean around the camera's foot, in its season.
vec3 regional_albedo(float width_m) {
    // With the sky that it mirrors.
    const vec3 SEA = vec3(0.055, 0.062, 0.08);
    CacheLookup at = look_up(vec3(0.0), width_m);
    vec2 height_and_land = filtered_ground(map_uv(frame.up), width_m, terrain.map_scale).xy;
    vec4 cover = read_cache(cover_atlas, at);
    Material land = Material(read_cache(albedo_atlas, at).rgb, vec3(0.0), 1.0, 1.0);
    if (terrain.has_seasons_on_land)
        add_season(land, place_over(vec3(0.0), height_and_land.x), cover, width_m, DIFFUSE_SINE);
    float ice = terrain.has_sea_ice ? ice_concentration(frame.up, 0.0, cover.y) : 0.0;
    return mix(mix(SEA, SNOW, ice), land.albedo, terrain.has_ocean ? height_and_land.y : 1.0);
}

// What they add to Costa's J, as if they were alike all round and filled the lower half of a point's view.
struct Upwelling {
    vec4 under_clouds;
    vec4 over_clouds;
    // Above the air's floor.
    float cloud_top;
};

Upwelling upwelling_light() {
    // Most of a low ray's haze is this near, and from higher up this many times the camera's height.
    const float HAZE_RANGE_M = 2e4, PER_HEIGHT = 4.0;
    // From orbit the picture holds every kind of ground.
    const vec2 ORBIT_M = vec2(3e4, 1.5e5);
    float weight = 1.0 - smoothstep(ORBIT_M.x, ORBIT_M.y, frame.altitude);
    if (weight == 0.0 || !sky_layout.follows_ground) return Upwelling(vec4(0.0), vec4(0.0), 0.0);
    float width_m = HAZE_RANGE_M + PER_HEIGHT * terrain.clearance, cosine = dot(frame.up, lights.key);
    Place foot = place_over(vec3(0.0), frame.altitude - terrain.clearance);
    vec4 ground = air.from_rgb * vec4(regional_albedo(width_m), 0.0), overall = ground;
    float top = 0.0;
    if (clouds.enabled) {
        Column usual = usual_column(foot, weather_at(foot, width_m));
        CloudShade shade = shade_under(usual, 0.0, cosine, 0.0);
        // The adding method, for a layer that absorbs nothing.
        overall = 1.0 - (shade.direct + shade.diffuse) * (1.0 - ground) / (1.0 - ground * (1.0 - shade.sky));
        top = usual.top - air.floor_altitude;
    }
    float height = max(foot.altitude - air.floor_altitude, 0.0);
    vec4 irradiance = sun_transmittance(height, cosine) * max(cosine, 0.0) + sky_irradiance(height, cosine);
    vec4 per_albedo = irradiance * (weight * lights.key_fraction * 0.5 / PI);
    return Upwelling((ground - air.ground_albedo) * per_albedo, (overall - air.ground_albedo) * per_albedo, top);
}

vec4 with_upwelling(vec4 light, Upwelling upwelling, float height) {
    // The clouds' tops are spread over this height.
    const float TOPS_M = 600.0;
    // Dark ground takes light away, but far off in the dusk there may be little to take.
    const float MOST_TAKEN = 0.5;
    float is_over = saturate(0.5 + (height - upwelling.cloud_top) / TOPS_M);
    return light + max(mix(upwelling.under_clouds, upwelling.over_clouds, is_over), -MOST_TAKEN * light);
}

#endif
