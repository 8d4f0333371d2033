#version 460
// Turns depth into distance, decides for each pixel between land and water, and lights the land.
// The two meshes never have to agree on a shore, so they cannot flicker along one.
#include "common/brdf.glsl"
#include "common/random.glsl"
#include "frame/screen_tiles.glsl"
#include "scatter/floor.glsl"
#include "scatter/occlusion.glsl"
#include "scatter/shadow.glsl"
#include "shadows/lookup.glsl"
#include "terrain/cache.glsl"
#include "terrain/city_lights.glsl"
#include "terrain/far_trees.glsl"
#include "terrain/inland_water.glsl"
#include "terrain/relief.glsl"
#include "terrain/sea_ice.glsl"
#include "terrain/seasons.glsl"

uniform sampler2D depth;
layout(r32f) uniform writeonly image2D distance_out;
// Land: radiance, and -1 less its sheen. Water: the bed's albedo, and its depth.
layout(rgba16f) uniform image2D land_out;

layout(push_constant) uniform Shading { bool normals; } shading;

// Snow scatters forwards, so at a grazing angle it shows the low sky ahead. This is the fraction of that sky, which
// `composite` adds. Its form is Schlick's, and its size an artist's choice.
float sheen_of_snow(Material material, vec3 up, vec3 to_eye) {
    const float AT_GRAZING = 0.3;
    // A face that leans towards the eye has less, and so has dark glaze. Even, it would hide the relief as fog does.
    const float PER_SLOPE = 4.0, MOST_CHANGE = 0.45;
    float relief = 1.0 + clamp(PER_SLOPE * dot(material.slope, to_eye), -MOST_CHANGE, MOST_CHANGE);
    relief *= square(material.albedo.r / SNOW.r);
    // From high up, the camera's own sky is not the ground's.
    const vec2 CLEARANCE_M = vec2(2e3, 6e3);
    return AT_GRAZING * relief * square(square(1.0 - saturate(dot(up, to_eye))))
        * (1.0 - smoothstep(CLEARANCE_M.x, CLEARANCE_M.y, terrain.clearance));
}

// As `land_out` holds it. `river`, `snow` and the standing `trees` are coverages.
vec4 lit_land(Material material, vec3 normal, Place place, float river, float snow, float trees, float noise) {
    vec3 key = lights.key;
    float direct = max(dot(normal, key), 0.0) / PI;
    if (terrain.is_regolith) direct = hapke_brdf(normal, place.up, -normalize(position_of(place)), key);
    // What a slope does not see of the sky, it sees of sunlit ground like itself.
    float open = (0.5 + 0.5 * dot(normal, place.up)) * material.sky_visibility;
    // One that faces away from the light also sees this much of the next, which faces the light. An artist's choice.
    const float ACROSS = 0.24, MOST_AVERTED = 0.35;
    float averted = clamp(-dot(flatten(normal, place.up), key), 0.0, MOST_AVERTED);
    float on_surroundings = max(dot(place.up, key), 0.0) + averted;
    open *= 1.0 - ACROSS * averted;
    if (terrain.is_regolith) {
        // The sunlit hills stand opposite the sun, so a shadow has a relief of its own.
        const float FACING_HILLS = 2.2, LEAST = 0.25;
        open = 0.5 + 0.5 * dot(normal, place.up) - HILLS_IN_VIEW;
        on_surroundings = on_lunar_hills(place.up)
            * max(1.0 - FACING_HILLS * dot(flatten(normal, place.up), key), LEAST)
            / (1.0 + FACING_HILLS * MOST_AVERTED);
    }
    Illumination light = illumination(place, noise);
    // Snow that stalks have greyed would turn yellow.
    const vec2 SNOWY_BLUE = vec2(0.1, 0.3);
    light.sky *= canopy_tint(trees * (1.0 - smoothstep(SNOWY_BLUE.x, SNOWY_BLUE.y, material.albedo.b)));
    light.key *= material.sunlit;
    if (scatter.is_drawn) light.key *= past_scatter(position_of(place), noise);
    // That next slope is not as red or as dark as this one spot, or every stain would count twice.
    // Sand and snow are alike all round.
    const float OTHER_ROCK = 0.7;
    const vec2 PALE_RED = vec2(0.33, 0.46);
    float is_other = terrain.is_living
        ? OTHER_ROCK * averted / MOST_AVERTED * (1.0 - smoothstep(PALE_RED.x, PALE_RED.y, material.albedo.r))
        : 0.0;
    vec3 bounce = mix(material.albedo, GREY_ROCK, is_other)
        * (0.6 * square(material.sky_visibility) * light.unshadowed * on_surroundings + light.sky);
    // Snow in a wood, or under a lone crown, is not surrounded by more snow.
    const float LONE_CROWNS = 0.12, UNDER_LONE_CROWN = 0.7;
    bounce *= 1.0 - min(trees / LONE_CROWNS, 1.0) * mix(UNDER_LONE_CROWN, 1.0, trees) * snow;
    vec3 to_eye = -normalize(position_of(place));
    float sheen = snow * sheen_of_snow(material, place.up, to_eye)
        * square(light.clear_sky * material.sky_visibility * (1.0 - trees));
    vec3 sky = light.sky * (sky_on_slope(normal, place.up) * (1.0 - sheen));
    vec3 radiance = material.albedo * (light.key * direct + mix(bounce, sky, open) / PI);
    if (river < 0.01) return vec4(radiance, -1.0 - sheen);
    vec4 water = inland_water(radiance, light, place, length(position_of(place)) * frame.pixel_angle);
    return vec4(mix(radiance, water.rgb, river), -1.0 - mix(sheen, water.a, river));
}

// From afar a flat facet sags under the sphere by more air than can be ignored, so move on to the true surface.
float distance_to(vec3 position_ws, Place on_mesh, float height, float footprint) {
    float range = length(position_ws);
    float sag = (height - on_mesh.altitude) / max(-dot(position_ws, on_mesh.up) / range, 0.15);
    return range - min(sag, 0.5 * range) * smoothstep(100.0, 400.0, footprint);
}

vec4 shade(ivec2 pixel, vec3 position_ws, float open) {
    Place place = place_of(position_ws);
    float range = length(position_ws), footprint = range * frame.pixel_angle;
    // Like a negative mip bias, which the TAA makes affordable.
    const float SHARPNESS = 3.0;
    CacheLookup at = look_up_sharpened(place.offset, range * terrain.cell_angle, SHARPNESS);
    vec4 form = read_sharpened(form_atlas, at);
    imageStore(distance_out, pixel, vec4(distance_to(position_ws, place, form.w, footprint)));
    float dither = r2_dither(pixel, frame.index);
    bool is_water = form.z > 0.0, is_near = footprint < GRAIN_FOOTPRINT_M && terrain.enabled;
    vec4 cover =
        terrain.enabled || is_water ? read_sharpened(cover_atlas, at) : vec4(encode_signed(0.0), 0.0, 0.0, 0.0);
    // Near by, the mesh has the height more finely than a half float.
    place.altitude = mix(place.altitude, form.w, smoothstep(10.0, 40.0, footprint));

    float lamps = is_water ? 0.0 : city_lights(place, at, length(form.xy), footprint);

    Material material;
    // Its negative is the coverage of a river.
    float stoniness = 0.0, standing_trees = 0.0;
    if (is_water) {
        float ice =
            terrain.has_sea_ice && abs(place.up.z) > ICE_FREE_SINE ? ice_concentration(place.up, form.w, cover.y) : 0.0;
        vec4 bed = vec4(mix(SAND, SEAWEED, max(decode_signed(cover.x), 0.0)), form.z);
        if (ice == 0.0) return bed;
        if (!add_sea_ice(material, place, ice, footprint, -dot(position_ws, place.up) / range)) return bed;
    } else {
        vec4 albedo = read_sharpened(albedo_atlas, at);
        material = Material(albedo.rgb, slope_of(form.xy, place.up, at.face), albedo.a, 1.0);
        stoniness = decode_signed(cover.x);
        // Farther off, at a grazing angle, bare ground's own folds would count as plants.
        const vec2 FOLDS_FROM_M = vec2(15.0, 50.0);
        float is_close =
            (1.0 - smoothstep(FOLDS_FROM_M.x, FOLDS_FROM_M.y, range)) * saturate(stoniness / LEAST_STONINESS);
        material.sky_visibility *=
            mix(1.0, open, max_of(vec3(greenness(albedo.rgb), saturate(5.0 * cover.z), is_close)));
        if (range < scatter.tree_range_m) standing_trees = put_under_trees(material, cover, range);
        float trees_in_sight = add_far_trees(material.albedo, place, cover, footprint);
        float snowless = terrain.has_seasons_on_land ? 1.0 - add_season(material, place, cover, footprint) : 1.0;
        // The snow that shows between the crowns lies flat, and has none of their gains.
        stoniness *= snowless, cover.z = trees_in_sight * square(snowless);
        material.albedo *= 1.0 + cover.z * crowns_gain(position_ws / range, place.up);
        material.sunlit *= 1.0 + cover.z * upright_gain(position_ws / range, place.up);
    }
    float snow = terrain.enabled && terrain.is_living ? smoothstep(0.5, 0.75, material.albedo.b) : 0.0;
    if (terrain.enabled && footprint < FEATURELESS_FOOTPRINT_M)
        add_relief(material, place, vec3(max(stoniness, 0.0), is_water ? 0.0 : cover.z, snow), footprint);
    if (is_near && stoniness > -0.5) add_grain(material, place, max(stoniness, 0.0), footprint);
    if (is_near && stoniness > 0.0 && scatter.is_drawn)
        add_debris(material, place, vec3(stoniness, standing_trees, snow), cover.y, footprint);
    vec3 normal = normalize(place.up - material.slope);
    if (shading.normals) return vec4(normal, -1.0);
    vec3 glow = lamps * CITY_TINT;
    // Near by, what shines is the ground under the lamps. A town's usual albedo is an artist's choice.
    const vec2 LAMPLIT_FOOTPRINT_M = vec2(0.3, 3.0);
    const float TOWN_ALBEDO = 0.2;
    glow *= mix(material.albedo * (material.sky_visibility * dot(normal, place.up) / TOWN_ALBEDO), vec3(1.0),
        smoothstep(LAMPLIT_FOOTPRINT_M.x, LAMPLIT_FOOTPRINT_M.y, footprint));
    return min(vec4(glow, 0.0) + lit_land(material, normal, place, max(-stoniness, 0.0), snow, standing_trees, dither),
        HALF_MAX);
}

void main() {
    start_listing();
    ivec2 pixel;
    if (!take_pixel(pixel)) return;
    float stored_depth = texelFetch(depth, pixel, 0).r;
    if (stored_depth == 0.0) return;
    vec3 position_ws = through_pixel(pixel) * (NEAR_PLANE_M / stored_depth);
    vec4 land = scatter.is_drawn ? imageLoad(land_out, pixel) : vec4(0.0);
    float open = 1.0;
    if (scatter.is_drawn && !shading.normals && length(position_ws) < scatter.tree_range_m)
        open = ambient_occlusion(depth, pixel, stored_depth, r2_dither(pixel, frame.index));
    if (land.a < 0.0) imageStore(distance_out, pixel, vec4(length(position_ws))), land.rgb *= open;
    else land = shade(pixel, position_ws, open);
    imageStore(land_out, pixel, land);
    if (land.a >= 0.0) list_tile_of(pixel);
}
