#version 460
// Finds the light that the ground and the clouds around the camera send up into the air, once for the frame.
#include "atmosphere/luts.glsl"
#include "clouds/shade.glsl"
#include "frame/lights.glsl"
#include "sky/upwelling.glsl"
#include "terrain/cache.glsl"
#include "terrain/ground_map.glsl"
#include "terrain/seasons.glsl"

layout(local_size_x = 1) in;
layout(push_constant) uniform Region {
    vec3 water_albedo;
    float width_m;
    // From 0 to 1: how far it stands in for the LUTs' one albedo.
    float weight;
} region;
writeonly buffer UpwellingOutStorage { vec4 upwelling_out[]; };

// The mean around the camera's foot, in its season.
vec3 regional_albedo() {
    CacheLookup at = look_up(vec3(0.0), region.width_m);
    vec2 height_and_land = filtered_ground(map_uv(frame.up), region.width_m, terrain.map_scale).xy;
    vec4 cover = read_cache(cover_atlas, at);
    Material land = Material(read_cache(albedo_atlas, at).rgb, vec3(0.0), 1.0, 1.0);
    if (terrain.has_seasons_on_land)
        add_season(land, place_over(vec3(0.0), height_and_land.x), cover, region.width_m, DIFFUSE_SINE);
    float ice = terrain.has_sea_ice ? ice_concentration(frame.up, 0.0, cover.y) : 0.0;
    return mix(mix(region.water_albedo, SNOW, ice), land.albedo, terrain.has_ocean ? height_and_land.y : 1.0);
}

void main() {
    float cosine = dot(frame.up, lights.key), top = 0.0;
    Place foot = place_over(vec3(0.0), frame.altitude - terrain.clearance);
    vec4 ground = saturate(air.from_rgb * vec4(regional_albedo(), 0.0)), overall = ground;
    if (clouds.enabled) {
        Column usual = usual_column(foot, weather_at(foot, region.width_m));
        CloudShade shade = shade_under(usual, 0.0, cosine, 0.0);
        // The adding method, for a layer that absorbs nothing.
        overall = 1.0 - (shade.direct + shade.diffuse) * (1.0 - ground) / (1.0 - ground * (1.0 - shade.sky));
        top = usual.top - air.floor_altitude;
    }
    float height = max(foot.altitude - air.floor_altitude, 0.0);
    vec4 irradiance = sun_transmittance(height, cosine) * max(cosine, 0.0) + sky_irradiance(height, cosine);
    // Lambertian ground fills half of a point's view.
    vec4 per_albedo = irradiance * (region.weight * lights.key_fraction * 0.5 / PI);
    // The air sends some of that back to be reflected again: Eddington's approximation.
    vec4 returned = 1.0 - 1.0 / (1.0 - 0.75 * log(max(sun_transmittance(height, 1.0), 1e-6)));
    upwelling_out[UNDER_CLOUDS] = (ground - air.ground_albedo) / (1.0 - ground * returned) * per_albedo;
    upwelling_out[OVER_CLOUDS] = (overall - air.ground_albedo) / (1.0 - overall * returned) * per_albedo;
    upwelling_out[CLOUD_TOP] = vec4(top);
}
