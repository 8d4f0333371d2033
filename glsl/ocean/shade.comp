#version 460
// Lights the water: its slope, the sky and land that it mirrors, its body and its foam.
#include "common/optics.glsl"
#include "common/random.glsl"
#include "ocean/dome.glsl"
#include "ocean/foam.glsl"
#include "shadows/lookup.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
uniform sampler2D surface_distance;
uniform sampler2D land;
uniform sampler2D sky_dome;
// Holds the mesh's drift, until this replaces it with the water's radiance.
layout(rgba16f) uniform image2D backdrop;

layout(push_constant) uniform Shading { bool normals; } shading;

// Clear sea water: absorption per metre, and the reflectance of a shelf's greener water.
const vec3 ABSORPTION = vec3(0.36, 0.062, 0.036);
const vec3 SHELF = vec3(0.002, 0.02, 0.033);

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

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(pixel)) return;
    vec4 bed = texelFetch(land, pixel, 0);
    if (bed.a >= 0.0) {
        float range = texelFetch(surface_distance, pixel, 0).r, depth = bed.a;
        float footprint = range * frame.pixel_angle, noise = even_noise(pixel, frame.index);
        vec3 to_eye = -ray_of(pixel), position_ws = -to_eye * range;
        Place rest = place_of(position_ws - imageLoad(backdrop, pixel).xyz);
        // A few centimetres of noise bend the ripples' crests, which would otherwise run straight to the horizon.
        float wobble = 0.035 * water_noise(rest, 1.0, max(footprint, 0.17));
        // At a grazing angle the eye sees the waves' near faces, on which a pixel is shorter.
        vec3 stretch = flatten(to_eye, rest.up) / (max(dot(to_eye, rest.up), 0.0) + 0.05);
        Swell swell = swell_at(rest, Sight(1.8 * footprint, stretch, wobble));
        // Ripples outlast the swell in the shallows.
        vec4 slope = swell.slope * sqrt(shoaling(depth));
        float height = swell.displacement.w * shoaling(depth);
        float variance = roughness(swell.level) + square(frame.lights.sun_radius);
        vec3 normal = normalize(rest.up * max(1.0 - slope.w, 0.2) - slope.xyz);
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
        vec3 body = mix(mix(SHELF, DEEP_SEA, smoothstep(20.0, 250.0, depth)), 0.55 * bed.rgb, exp(-ABSORPTION * path))
            * downwelling / PI;
        // Light that has come through a crest from behind.
        float crest = saturate(height / max(frame.ocean.wave_height, 0.1) + 0.2)
            * saturate(2.5 * dot(-slope.xyz, to_eye) + 0.2);
        vec3 forward = light.key * henyey_greenstein(dot(-to_eye, frame.lights.key), 0.4);
        body += vec3(0.004, 0.04, 0.04) * forward * (0.25 + crest);

        vec3 radiance = mix(body, sky, fresnel) + light.key * glitter(normal, to_eye, frame.lights.key, variance);
        // Foam stands up from the water and lets light through, so it shines even against a low sun.
        vec3 foam = 0.75 / PI * (light.key * (0.2 + 0.8 * max(dot(normal, frame.lights.key), 0.0)) + light.sky)
            + 0.8 * forward;
        radiance = mix(radiance, foam, foam_share(rest, swell, depth, footprint));
        imageStore(backdrop, pixel, vec4(shading.normals ? normal : min(radiance, HALF_MAX), 1.0));
    }
}
