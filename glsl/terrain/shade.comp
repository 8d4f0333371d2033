#version 460
// Turns depth into distance, decides per pixel between land and water, and lights the land.
// The two meshes never have to agree on a shore, so they cannot flicker along one.
#include "common/optics.glsl"
#include "shadows/lookup.glsl"
#include "terrain/material.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
uniform sampler2D depth;
uniform sampler2D night_map;
layout(r32f) uniform writeonly image2D distance_out;
// Land: radiance, and -1. Water: the bed's albedo, and its depth.
layout(rgba16f) uniform writeonly image2D land_out;

layout(push_constant) uniform Shading { bool normals; } shading;

vec3 city_lights(MapPoint point, Place place, Relief relief, float footprint) {
    float dusk = 1.0 - smoothstep(-0.09, -0.01, dot(place.up, frame.lights.sun));
    if (dusk * frame.terrain.night_radiance == 0.0) return vec3(0.0);
    float lit = textureLod(night_map, point.uv, log2(footprint / frame.terrain.night_texel_m)).r;
    // The map is as bright as a picture from orbit wants it. Near by it fades, since it holds no streets.
    float far = mix(1e-4, 1.0, square(smoothstep(2e4, 4e5, frame.altitude)));
    return vec3(1.45, 0.93, 0.42)
        * (lit * lit * exp(0.8 * relief.mottle.x) * far * dusk * frame.terrain.night_radiance);
}

vec3 lit_land(Material material, vec3 normal, Place place, vec3 to_eye, float footprint, float noise) {
    Illumination light = illumination(place, footprint, noise);
    vec3 key = frame.lights.key;
    float direct = frame.terrain.ground == REGOLITH ? hapke(normal, to_eye, key) : max(dot(normal, key), 0.0) / PI;
    // What a slope does not see of the sky, it sees of sunlit ground like itself.
    float open = (0.5 + 0.5 * dot(normal, place.up)) * material.openness;
    vec3 bounce = material.albedo * (0.6 * light.unshadowed * max(dot(place.up, key), 0.0) + light.sky);
    return material.albedo * (light.key * direct + mix(bounce, light.sky, open) / PI);
}

vec4 shade(ivec2 pixel, vec3 position_ws, inout float range) {
    Place place = place_of(position_ws);
    float footprint = range * frame.pixel_angle;
    MapPoint point = map_point(place.offset);
    MapSample map = sample_map(point, footprint);
    Relief relief = relief_at(map, place.offset, footprint, 0.0);
    bool is_water = frame.ocean.enabled && relief.shore < 0.0;
    float height = !frame.terrain.enabled ? 0.0 : is_water ? map.water_level : relief.height;
    // From afar a flat facet sags under the sphere by more air than can be ignored, so move on to the true surface.
    vec3 to_eye = -position_ws / range;
    float sag = (height - place.altitude) / max(dot(to_eye, place.up), 0.15);
    range -= min(sag, 0.5 * range) * smoothstep(100.0, 400.0, footprint);
    if (is_water) {
        return vec4(bed_albedo(relief), frame.terrain.enabled ? clamp(map.water_level - relief.height, 0.0, 1e4) : 1e3);
    }
    place.altitude = height;
    Material material = land_material(point, map, relief, place, footprint);
    vec3 normal = normalize(place.up - material.slope);
    if (shading.normals) return vec4(normal, -1.0);
    vec3 radiance = lit_land(material, normal, place, to_eye, footprint, even_noise(pixel, frame.index));
    return vec4(min(radiance + city_lights(point, place, relief, footprint), HALF_MAX), -1.0);
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(pixel)) return;
    float stored_depth = texelFetch(depth, pixel, 0).r;
    vec3 position_ws = through_pixel(pixel) * (NEAR_PLANE_M / max(stored_depth, 1e-15));
    float range = stored_depth > 0.0 ? length(position_ws) : NO_SURFACE;
    imageStore(land_out, pixel, range < NO_SURFACE ? shade(pixel, position_ws, range) : vec4(0.0, 0.0, 0.0, -1.0));
    imageStore(distance_out, pixel, vec4(range));
}
