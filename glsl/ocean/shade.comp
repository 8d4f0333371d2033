#version 460
// Lights the water: its slope, the sky and land that it mirrors, its body and its foam.
#include "common/optics.glsl"
#include "common/random.glsl"
#include "ocean/dome.glsl"
#include "ocean/swell.glsl"
#include "shadows/lookup.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
uniform sampler2D surface_distance;
uniform sampler2D land;
uniform sampler2D wave_drift;
uniform sampler2D sky_dome;
uniform sampler3D cloud_detail;
layout(rgba16f) uniform writeonly image2D water_out;

layout(push_constant) uniform Shading { bool normals; } shading;

// Clear sea water: absorption per metre, and the reflectance of the deep and of a shelf's greener water.
const vec3 ABSORPTION = vec3(0.36, 0.062, 0.036);
const vec3 DEEP = vec3(0.0012, 0.0075, 0.026);
const vec3 SHELF = vec3(0.002, 0.02, 0.033);

// The slope variance of the waves that are too short for this level.
float roughness(float level) {
    vec2 ends = frame.ocean.roughness[int(max(level - frame.ocean.levels.x, 0.0))];
    return mix(ends.y, ends.x, square(1.0 - fract(max(level, frame.ocean.levels.x))));
}

// Rough water spreads its view of the sky, and mostly up and down.
vec3 mirrored_sky(vec3 direction, float variance) {
    vec3 local = direction * dome_axes(), sum = vec3(0.0);
    vec3 aside = vec3(-local.y, local.x, 0.0);
    const vec2 TAPS[3] = {vec2(0.0, 1.3), vec2(0.4, 0.1), vec2(-0.4, -0.4)};
    for (int tap = 0; tap < 3; tap++) {
        vec3 spread = local + sqrt(variance) * (aside * TAPS[tap].x + vec3(0.0, 0.0, TAPS[tap].y));
        sum += textureLod(sky_dome, dome_uv(normalize(spread)), 0.0).rgb;
    }
    return sum / 3.0 * frame.lights.sunlight;
}

// Walks the mirrored ray across the picture. Alpha is how surely it met land.
vec4 mirrored_land(vec3 position_ws, vec3 direction, float range, float noise) {
    vec4 found = vec4(0.0);
    float t = (0.02 * range + 1.0) * (1.0 + noise);
    for (int index = 0; index < 12 && frame.terrain.enabled; index++, t *= 1.8) {
        vec3 probe_ws = position_ws + direction * t;
        vec2 pixel;
        if (!to_pixel(frame.lens, probe_ws, pixel)) break;
        float there = texelFetch(surface_distance, ivec2(pixel), 0).r, here = length(probe_ws);
        if (there > here || there < here - t) continue;
        found = texelFetch(land, ivec2(pixel), 0);
        found.a = found.a < 0.0 ? 1.0 - smoothstep(0.9, 1.0, max_of(abs(2.0 * pixel / vec2(frame.size) - 1.0))) : 0.0;
        break;
    }
    return found;
}

float foam_share(Place rest, float squeeze, float height, float depth, float footprint) {
    float near = 1.0 - smoothstep(1.0, 8.0, footprint);
    vec3 uvw = frame.terrain.stone_origin + rest.offset / 3.0;
    float level = log2(footprint * 64.0 / 3.0);
    float lace =
        -0.8 * textureLod(cloud_detail, uvw, level).r - 0.6 * textureLod(cloud_detail, 4.0 * uvw, level + 2.0).r;
    // Crests break where they are squeezed the most. From afar that is a share of the sea.
    float breaking = squeeze * 7.0 + height / max(frame.ocean.wave_height, 0.1) * 2.0
        + 0.35 * log(frame.ocean.whitecap_share + 1e-9) + 0.1;
    float whitecap = mix(frame.ocean.whitecap_share, 0.8 * square(smoothstep(-0.5, 1.1, breaking + 0.3 * lace)), near);
    // Surf runs up the beach in lines.
    float surf_depth = 0.3 + 0.6 * frame.ocean.wave_height;
    float lines = sin(14.0 * depth / surf_depth + frame.ocean.swash_phase + 25.0 * squeeze);
    float surf = 0.85
        * smoothstep(
            0.2, 1.0, (1.0 - depth / surf_depth) * (0.55 + 0.45 * lines) + 0.2 * lace * step(depth, surf_depth));
    return max(whitecap, surf * (1.0 - smoothstep(10.0, 60.0, footprint)));
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(pixel)) return;
    vec4 bed = texelFetch(land, pixel, 0);
    if (bed.a >= 0.0) {
        float range = texelFetch(surface_distance, pixel, 0).r, depth = bed.a;
        float footprint = range * frame.pixel_angle, noise = even_noise(pixel, frame.index);
        vec3 to_eye = -ray_of(pixel), position_ws = -to_eye * range;
        Place rest = place_of(position_ws - texelFetch(wave_drift, pixel, 0).xyz);
        Swell swell = swell_at(rest, 1.8 * footprint, flatten(to_eye, rest.up) / max(dot(to_eye, rest.up), 0.02));
        // Ripples outlast the swell in the shallows.
        vec4 slope = swell.slope * sqrt(shoaling(depth));
        float height = swell.displacement.w * shoaling(depth);
        float variance = roughness(swell.level) + square(frame.lights.sun_radius);
        vec3 normal = normalize(rest.up * (1.0 - slope.w) - slope.xyz);
        Illumination light = illumination(rest, footprint, noise);
        vec3 downwelling = light.key * max(dot(rest.up, frame.lights.key), 0.0) + light.sky;

        // At a grazing angle the eye sees mostly the facets that lean towards it.
        float facing = dot(normal, to_eye);
        vec3 seen_normal =
            normalize(normal + to_eye * (0.5 * (sqrt(facing * facing + 1.3 * variance + 0.001) - facing)));
        float fresnel = water_fresnel(dot(seen_normal, to_eye));
        vec3 mirrored = reflect(-to_eye, seen_normal);
        mirrored += rest.up * 2.0 * max(-dot(mirrored, rest.up), 0.0);
        vec3 sky = mirrored_sky(mirrored, variance);
        sky = mix(sky, light.sky / PI, smoothstep(3e4, 3e5, length(rest.offset) + range));
        if (depth < 150.0 && footprint < 200.0) {
            vec4 shore = mirrored_land(position_ws, mirrored, range, noise);
            sky = mix(sky, shore.rgb, shore.a);
        }

        // Down to the bed and up again, along refracted rays.
        float path = depth * (1.15 + inversesqrt(1.0 - 0.56 * (1.0 - square(saturate(facing)))));
        vec3 body = mix(mix(SHELF, DEEP, smoothstep(20.0, 250.0, depth)), 0.55 * bed.rgb, exp(-ABSORPTION * path))
            * downwelling / PI;
        // Light that has come through a crest from behind.
        float crest = saturate(height / max(frame.ocean.wave_height, 0.1) + 0.2)
            * saturate(2.5 * dot(-slope.xyz, to_eye) + 0.2);
        body += vec3(0.002, 0.02, 0.016) * light.key * crest * henyey_greenstein(dot(-to_eye, frame.lights.key), 0.5);

        vec3 radiance = mix(body, sky, fresnel) + light.key * glitter(normal, to_eye, frame.lights.key, variance);
        vec3 foam = 0.7 / PI * (light.key * (0.1 + 0.9 * max(dot(normal, frame.lights.key), 0.0)) + light.sky);
        radiance = mix(radiance, foam, foam_share(rest, slope.w, height, depth, footprint));
        imageStore(water_out, pixel, vec4(shading.normals ? normal : min(radiance, HALF_MAX), 1.0));
    }
}
