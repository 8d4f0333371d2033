#version 460
// Light shafts, by a jittered ray march through the shadow maps: how much of the haze below the cloud tops and the
// peaks lies in their shadow.
#include "clouds/haze.glsl"
#include "clouds/pattern.glsl"
#include "common/random.glsl"
#include "shadows/lookup.glsl"

// The shafts of `haze.glsl`, and the surface's distance.
layout(rgba16f) uniform writeonly image2D shafts_out;

// Little haze is seen from beyond.
const float LONGEST_M = 1e5;

void main() {
    if (is_outside_blocks()) return;
    vec3 direction = ray_of(marched_pixel(own_block()));
    float end = marched_range(own_block()), jitter = r2_dither(own_block(), frame.index);

    // Most cloud is low in the layer.
    float ceiling = clouds.enabled ? base_over(place_over(vec3(0.0), 0.0)) + 0.3 * clouds.size : 0.0;
    if (frame.altitude >= ceiling && shadows.ridge_shafts > 0.0) ceiling = max(ceiling, shadows.highest_ground);
    vec2 below = ray_sphere(frame.altitude - ceiling, frame.radius + ceiling, zenith_of(direction, frame.up));
    float from = max(below.x, 0.0), to = max(min(min(below.y, end), from + LONGEST_M), from);
    if (to == from) {
        imageStore(shafts_out, own_block(), vec4(0.0, 0.0, 0.0, pack_distance(end)));
        return;
    }
    vec3 light = vec3(0.0);
    float total = 1e-30, transmittance = 1.0;
    // In flight the history blurs their noise away.
    int samples = is_in_flight() ? (3 * clouds.shaft_samples + 3) / 4 : clouds.shaft_samples;
    for (int index = 0; index < samples; index++) {
        float root = (float(index) + jitter) / float(samples);
        Place place = place_of(direction * mix(from, to, root * root));
        float depth = medium(place.altitude - air.floor_altitude, SCALED_EXTINCTION).y * (to - from) * 2.0 * root
            / float(samples);
        float weight = transmittance * depth / (1.0 + 0.5 * depth);
        CloudShade shade = shade_in_air(place, jitter);
        light += weight * vec3(1.0 - shade.direct, shade.diffuse, 1.0 - shade.sky);
        total += weight;
        transmittance *= exp(-depth);
    }

    // The haze's source is the beam's part and the rest. Shadows take from each, and clouds give some back as diffuse
    // light, which comes from half of all directions.
    Place middle = place_of(direction * mix(from, to, 0.25));
    float height = middle.altitude - air.floor_altitude, sun_cosine = dot(middle.up, lights.key);
    float view_sun_cosine = dot(direction, lights.key), beam = sun_transmittance(height, sun_cosine).y;
    vec3 sources = vec3(beam * phase(phase_column(view_sun_cosine, 0.0), height).y, -beam * max(sun_cosine, 0.0) / TAU,
        multiple_scattering(height, dot(direction, middle.up), sun_cosine, view_sun_cosine).y);
    float shaded = dot(light / total, sources) / max(sources.x + sources.z, 1e-30);

    SkyRay ray = sky_ray(direction);
    vec2 amounts = vec2(amount_of(aerial_perspective(ray, from)), amount_of(aerial_perspective(ray, to)));
    imageStore(shafts_out, own_block(), vec4(shaded, amounts.x, max_of(amounts), pack_distance(end)));
}
