#version 460
// Lights the water: its slope, the sky and land that it mirrors, its body and its foam.
#include "common/brdf.glsl"
#include "common/random.glsl"
#include "frame/screen_tiles.glsl"
#include "ocean/environment_map.glsl"
#include "ocean/foam.glsl"
#include "ocean/reflection.glsl"
#include "shadows/lookup.glsl"

uniform sampler2D environment_map;
// Holds the mesh's drift, until this replaces it with the water's radiance.
layout(rgba16f) uniform image2D backdrop;

layout(push_constant) uniform Shading { bool normals; } shading;

// Clear sea water: absorption per metre, and the reflectances of a shelf's greener water and a cold sea's.
const vec3 ABSORPTION = vec3(0.36, 0.062, 0.036);
const vec3 SHELF = vec3(0.002, 0.02, 0.033), SUBPOLAR_SEA = vec3(0.002, 0.011, 0.02);
// What bubbles add to that, and how far one sees through a storm's spray. An artist's choice.
const vec3 BUBBLES = vec3(0.025, 0.085, 0.085);
const float SPRAY_RANGE_M = 900.0, SPRAY_HEIGHT_M = 12.0;

// Rough water spreads its view of the sky, and mostly up and down. `noise` moves the taps, or each would draw a
// cloud's edge as a line down the sea.
vec3 reflected_sky(vec3 direction, float variance, float noise) {
    vec3 local = direction * local_axes(), sum = vec3(0.0);
    vec3 aside = vec3(-local.y, local.x, 0.0);
    const vec2 TAPS[3] = {vec2(0.0, 1.3), vec2(0.4, 0.1), vec2(-0.4, -0.4)};
    const float JITTER = 0.6;
    local += aside * (JITTER * safe_sqrt(variance) * (noise - 0.5));
    for (int tap = 0; tap < 3; tap++) {
        vec3 spread = local + safe_sqrt(variance) * (aside * TAPS[tap].x + vec3(0.0, 0.0, TAPS[tap].y));
        sum += textureLod(environment_map, environment_uv(normalize(spread)), 0.0).rgb;
    }
    // In an eclipse one point stands for the ray: where it has climbed through half of the air.
    const float HALF_OF_THE_AIR_M = 5.5e3, LOWEST_SINE = 0.03;
    float sunlit = eclipse_light(0, direction * (HALF_OF_THE_AIR_M / max(local.z, LOWEST_SINE))).a;
    return sum * (sunlit / 3.0) * lights.sunlight;
}

// The water at one pixel.
struct Water {
    vec3 position_ws;
    Place rest;
    float footprint;
    // The bed's albedo, and its depth.
    vec4 bed;
    Swell swell;
};

Water find_water(ivec2 pixel, vec4 bed) {
    float range = texelFetch(surface_distance, pixel, 0).r, footprint = range * frame.pixel_angle;
    vec3 to_eye = -ray_of(pixel), position_ws = -to_eye * range;
    Place rest = place_of(position_ws - imageLoad(backdrop, pixel).xyz);
    // A few centimetres of noise bend the ripples' crests, which would otherwise run straight to the horizon.
    float wobble = 0.035 * water_noise(rest, 1.0, max(footprint, 0.17)) + crest_wander(rest, footprint);
    // At a grazing angle the eye sees the waves' near faces, on which a pixel is shorter.
    vec3 stretch = flatten(to_eye, rest.up) / (max(dot(to_eye, rest.up), 0.0) + 0.05);
    Swell swell = swell_at(rest, WaveFilter(1.8 * footprint, stretch, wobble));
    return Water(position_ws, rest, footprint, bed, swell);
}

// What comes up from below, per unit of the light that goes down: from the bed and back, along refracted rays.
vec3 upwelling(vec4 bed, vec3 up, float facing) {
    // Between these sines of latitude storms stir up nutrients, and the plankton takes the blue (Morel and Prieur
    // 1977).
    const vec2 STIRRED = vec2(0.55, 0.8);
    vec3 deep = mix(DEEP_SEA, SUBPOLAR_SEA, smoothstep(STIRRED.x, STIRRED.y, abs(up.z)));
    float path = bed.a * (1.15 + inversesqrt(1.0 - 0.56 * (1.0 - square(saturate(facing)))));
    return mix(mix(SHELF, deep, smoothstep(20.0, 250.0, bed.a)), 0.55 * bed.rgb, exp(-ABSORPTION * path)) / PI;
}

// The BRDF towards the key light. Near by, a pixel holds few of the facets that `variance` stands for, so it has a
// glint or none: the noise gathers the light into those, and keeps its mean. The numbers are an artist's choice.
float glitter(Water water, vec3 normal, vec3 to_eye, float variance) {
    // Of the logarithm; the footprints over which the facets become many; and the BRDF that is too faint to matter.
    const float DEVIATION = 1.5, FAINT_BRDF = 0.002, TILE_PIXELS = 36.0;
    const vec2 MANY_FACETS_M = vec2(0.05, 1.5);
    float brdf = cox_munk_brdf(normal, to_eye, lights.key, variance);
    float deviation = DEVIATION * (1.0 - smoothstep(MANY_FACETS_M.x, MANY_FACETS_M.y, water.footprint));
    if (brdf < FAINT_BRDF || deviation == 0.0) return brdf;
    // A whole power of two keeps the noise's tiling. Its third axis is the waves' height, so the glints come and go.
    float scale = exp2(max(floor(log2(GRAIN_TILE_M / (TILE_PIXELS * water.footprint))), 0.0));
    vec3 uvw =
        scale * (frame.grain_origin + (water.rest.offset + water.rest.up * water.swell.displacement.w) / GRAIN_TILE_M);
    return brdf * exp(deviation * (textureLod(cloud_detail, uvw, 0.0).r - 0.5 * deviation));
}

vec3 shade(Water water, float noise) {
    float range = length(water.position_ws), depth = water.bed.a;
    vec3 to_eye = -water.position_ws / range, up = water.rest.up, key = lights.key;
    // Ripples outlast the swell in the shallows.
    vec4 slope = water.swell.slope * safe_sqrt(shoaling(depth));
    vec3 normal = normalize(up * max(1.0 - slope.w, 0.2) - slope.xyz);
    float variance = roughness(water.swell.level) * gustiness(water.rest, water.footprint) + square(lights.sun_radius);
    vec2 foam = foam_coverage(water.rest, water.swell, depth, water.footprint);
    float crest = saturate(water.swell.displacement.w * shoaling(depth) / max(ocean.wave_height, 0.1) + 0.2)
        * saturate(2.5 * dot(-slope.xyz, to_eye) + 0.2);

    // At a grazing angle the eye sees mostly the facets that lean towards it.
    float facing = dot(normal, to_eye);
    vec3 seen_normal =
        normalize(normal + to_eye * (0.5 * (safe_sqrt(facing * facing + 1.3 * variance + 0.001) - facing)));
    vec3 mirrored = reflect(-to_eye, seen_normal);
    mirrored += up * 2.0 * max(-dot(mirrored, up), 0.0);
    vec4 shore = vec4(0.0);
    if (depth < 150.0 && water.footprint < 200.0)
        shore = screen_space_reflection(water.position_ws, mirrored, range, noise);

    Illumination light = illumination(water.rest, noise);
    float far = smoothstep(0.1 * ENVIRONMENT_REACH_M, ENVIRONMENT_REACH_M, length(water.rest.offset) + range);
    vec3 above = light.sky / PI;
    if (far < 1.0) above = mix(reflected_sky(mirrored, variance, noise), above, far);
    above = mix(above, shore.rgb, shore.a);
    // A low sun shines through crests and through foam.
    vec3 forward = light.key * henyey_greenstein(dot(-to_eye, key), 0.4);
    vec3 below =
        (upwelling(water.bed, up, facing) + BUBBLES / PI * foam.y) * (light.key * max(dot(up, key), 0.0) + light.sky)
        + vec3(0.004, 0.04, 0.04) * forward * (0.25 + crest);

    vec3 radiance = mix(below, above, water_fresnel(dot(seen_normal, to_eye)))
        + light.key * glitter(water, normal, to_eye, variance);
    vec3 white = 0.75 / PI * (light.key * (0.2 + 0.8 * max(dot(normal, key), 0.0)) + light.sky) + 0.8 * forward;
    radiance = mix(radiance, white, foam.x);
    float in_spray = min(range, SPRAY_HEIGHT_M / max(dot(to_eye, up), 1e-3)) * square(ocean.storminess);
    radiance = mix(0.55 * white, radiance, exp(-in_spray / SPRAY_RANGE_M));
    return shading.normals ? normal : min(radiance, HALF_MAX);
}

void main() {
    ivec2 pixel;
    if (!take_pixel(pixel)) return;
    vec4 bed = texelFetch(land, pixel, 0);
    if (bed.a < 0.0) return;
    imageStore(backdrop, pixel, vec4(shade(find_water(pixel, bed), r2_dither(pixel, frame.index)), 1.0));
}
