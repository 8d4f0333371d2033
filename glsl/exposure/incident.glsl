// The incident-light meter: what falls on the scene, whatever its colour.
#include "clouds/shade.glsl"
#include "eclipse/lookup.glsl"
#include "exposure/graduation.glsl"
#include "scatter/uniform.glsl"
#include "sky/light.glsl"
#include "terrain/cache.glsl"
#include "terrain/seasons.glsl"

const float HIGH_M = 2e4;
// The fraction of the light that gets through a whole canopy. An artist's choice.
const float UNDER_CANOPY = 0.7;

// At the camera; from high up, at the ground in the middle of the picture.
Place metered_place() {
    vec3 up = frame.altitude > HIGH_M ? vertical_along(-frame.lens.axes[2]) : frame.up;
    // At dusk the sun still shines that high up, when all that the picture shows is dark.
    const float CLOUD_TOPS_M = 5e3, RISEN_SINE = 0.1;
    float highest = mix(CLOUD_TOPS_M, HIGH_M, smoothstep(0.0, RISEN_SINE, dot(up, lights.sun)));
    return place_over((up - frame.up) * frame.radius, min(frame.altitude, highest));
}

// The coverage of trees over the camera.
float among_trees() {
    const float STAND_M = 20.0;
    if (scatter.tree_range_m == 0.0) return 0.0;
    CacheLookup at = look_up(vec3(0.0), STAND_M);
    float trees = read_cache(form_atlas, at).z < 0.0 ? read_cache(cover_atlas, at).z : 0.0;
    return trees * (1.0 - smoothstep(0.5 * STAND_M, 1.5 * STAND_M, terrain.clearance));
}

// How far the ground under the camera is snow or ice. In the shade no meter could tell it from a grey one.
float over_snow() {
    const float FIELD_M = 300.0;
    const vec2 SNOWY_BLUE = vec2(0.4, 0.7);
    CacheLookup at = look_up(vec3(0.0), FIELD_M);
    vec4 form = read_cache(form_atlas, at), cover = read_cache(cover_atlas, at);
    if (form.z > 0.0) return terrain.has_sea_ice ? square(ice_concentration(frame.up, form.w, cover.y)) : 0.0;
    Material ground = Material(read_cache(albedo_atlas, at).rgb, vec3(0.0), 1.0, 1.0);
    if (terrain.has_seasons_on_land) add_season(ground, place_over(vec3(0.0), form.w), cover, FIELD_M);
    return terrain.enabled ? smoothstep(SNOWY_BLUE.x, SNOWY_BLUE.y, ground.albedo.b) : 0.0;
}

// The luminance of a white surface there, in cd/m2.
float white_luminance(Place place) {
    // The width of weather that counts. And slopes catch this much of a low sun, and trees more.
    const float FOOTPRINT_M = 2e4, ON_SLOPES = 0.2, ON_TREES = 0.8;
    float trees = among_trees();
    // With the light behind the camera, all that stands near it shows its lit side.
    const vec2 NEAR_M = vec2(30.0, 150.0);
    float is_front_lit = saturate(dot(frame.lens.axes[2], lights.key));
    is_front_lit *= scatter.tree_range_m > 0.0 ? 1.0 - smoothstep(NEAR_M.x, NEAR_M.y, terrain.clearance) : 0.0;
    float cosine = max(dot(place.up, lights.key), 0.0);
    // From high up an eclipse is one dark patch of the picture.
    vec4 sunlit = frame.altitude > HIGH_M ? vec4(1.0) : eclipse_light(0, position_of(place));
    vec2 beam_and_sky = vec2(luminance(key_light(place) * sunlit.rgb), luminance(skylight(place)) * sunlit.a);
    vec2 taken = vec2(max(cosine, mix(ON_SLOPES, ON_TREES, max(safe_sqrt(trees), is_front_lit))), 1.0);
    if (clouds.enabled) {
        Weather weather = weather_at(place, FOOTPRINT_M);
        CloudShade shade =
            mean_shade(place, usual_column(place, weather), mean_veils(sheet_coverages(place, FOOTPRINT_M)), cosine);
        vec2 below = vec2(shade.direct * taken.x + shade.diffuse * cosine, shade.sky);
        taken = mix(below, taken, smoothstep(0.0, 0.15, (frame.altitude - weather.base) / clouds.size));
    }
    return dot(beam_and_sky, taken) * safe_pow(UNDER_CANOPY, trees) / (PI * frame.pre_exposure);
}
