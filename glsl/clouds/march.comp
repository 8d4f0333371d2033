#version 460
// Marches one pixel of each block: shafts of light in the haze, the cloud layer, and the cirrus.
#include "clouds/field.glsl"
#include "clouds/layer.glsl"
#include "clouds/march.glsl"
#include "clouds/pattern.glsl"
#include "common/random.glsl"
#include "shadows/lookup.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
uniform sampler2D surface_distance;
// Light and transmittance.
layout(rgba16f) uniform writeonly image2D light_out;
// The shaded share of the haze, the cloud's distance and the surface's.
layout(rgba16f) uniform writeonly image2D guide_out;

// How much of the haze below the cloud tops and the peaks lies in their shadow.
void find_shafts(inout CloudRay ray) {
    vec2 below = crossings(ray, max(frame.clouds.enabled ? frame.clouds.base + 0.4 * frame.clouds.thickness : 0.0, frame.terrain.highest));
    float from = max(below.x, 0.0), to = min(min(below.y, ray.end), from + 6e4);
    if (frame.clouds.enabled && frame.altitude < frame.clouds.base) to = min(to, crossings(ray, frame.clouds.base + 0.3 * frame.clouds.thickness).y);
    float dark = 0.0, total = 1e-30, transmittance = 1.0;
    int samples = to > from ? frame.clouds.shaft_samples : 0;
    for (int index = 0; index < samples; index++) {
        float root = (float(index) + ray.jitter) / float(samples);
        Place place = place_of(ray.direction * mix(from, to, root * root));
        float depth = medium(place.altitude - air.floor_altitude, SCALED_EXTINCTION).y * (to - from) * 2.0 * root / float(samples);
        float weight = transmittance * depth / (1.0 + 0.5 * depth);
        dark += weight * (1.0 - light_in_air(place, ray.jitter));
        total += weight;
        transmittance *= exp(-depth);
    }
    // Skylight still reaches shadowed air, and is all the light there is once the sun has set.
    ray.shaded = 0.72 * dark / total * smoothstep(-0.02, 0.06, dot(place_of(ray.direction * from).up, frame.lights.key));
    ray.shaded_haze = vec2(haze_until(ray.sky, from).light.y, haze_until(ray.sky, max(to, from)).light.y);
    ray.shaded_haze.y = max(ray.shaded_haze.x, ray.shaded_haze.y);
}

// A thin sheet of ice, combed out along the parallels by the wind.
CloudSum cirrus_sheet(CloudRay ray, float t) {
    Place place = place_of(ray.direction * t);
    vec3 up = with_wind(place.up);
    float slant = max(abs(dot(ray.direction, place.up)), 0.03), footprint = t * frame.pixel_angle * inversesqrt(slant);
    float tile = 61.0 * frame.clouds.thickness, level = log2(footprint * NOISE_TEXELS / tile);
    vec3 uvw = up * (frame.radius / tile);
    float patches = textureLod(cloud_noise, uvw * vec3(0.4, 0.4, 0.9), max(level, 0.0)).r;
    float bend = textureLod(cloud_noise, uvw, max(level, 2.5)).r;
    float fibres = textureLod(cloud_noise, uvw * vec3(1.7, 1.7, 11.0) + vec3(0.0, 0.0, 0.09 * bend), level + 3.0).r;
    fibres += 0.4 * textureLod(cloud_noise, uvw * vec3(13.0, 13.0, 47.0) + vec3(0.0, 0.0, 0.4 * bend), level + 5.3).r;
    // It runs ahead of the weather below.
    float amount = 0.6 * patches - 0.3 * fibres + 2.4 * sqrt(cloudiness(up + vec3(0.02, 0.0, 0.01), max(footprint, 4e4))) + 3.0 * frame.clouds.cirrus - 2.3;
    float opacity = 1.0 - exp(-0.13 * smoothstep(0.0, 2.2, amount) * min(4.0 * frame.clouds.cirrus, 1.0) / slant);

    float cosine = dot(ray.direction, frame.lights.key);
    vec3 radiance = key_light(place) * (0.55 * henyey_greenstein(cosine, 0.75) + 0.16) + skylight(place) / PI;
    CloudSum sum = CloudSum(vec3(0.0), 1.0, 0.0);
    add_slice(sum, ray, radiance * opacity, opacity, t);
    return sum;
}

CloudSum over(CloudSum front, CloudSum back) {
    float through = front.transmittance;
    return CloudSum(front.light + through * back.light, through * back.transmittance, front.distance_sum + through * back.distance_sum);
}

void main() {
    ivec2 block = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(block, block_count()))) return;
    ivec2 pixel = marched_pixel(block);

    CloudRay ray;
    ray.direction = ray_of(pixel);
    ray.zenith = zenith_of(ray.direction, frame.up);
    ray.sky = sky_ray(ray.direction);
    ray.end = texelFetch(surface_distance, pixel, 0).r;
    ray.jitter = even_noise(pixel, frame.index / uint(pattern.side * pattern.side));
    ray.step_angle = frame.clouds.step_angle;
    find_shafts(ray);

    CloudSum sum = CloudSum(vec3(0.0), 1.0, 0.0);
    vec2 sheet = crossings(ray, cirrus_altitude());
    float sheet_t = sheet.x > 0.0 ? sheet.x : sheet.y;
    if (frame.clouds.enabled) march_layer(sum, ray);
    if (frame.clouds.enabled && frame.clouds.cirrus > 0.0 && sheet_t > 0.0 && sheet_t < ray.end) {
        CloudSum cirrus = cirrus_sheet(ray, sheet_t);
        if (sheet.x > 0.0) sum = over(cirrus, sum);
        else sum = over(sum, cirrus);
    }

    // With no cloud, reproject as if some were just out of sight, since that is what may move in.
    float fallback = min(ray.end, max(nearest_cloud(ray.direction), 2.0 * frame.clouds.thickness));
    float cloud_distance = (sum.distance_sum + 0.01 * fallback) / (1.01 - sum.transmittance);
    imageStore(light_out, block, vec4(min(sum.light, HALF_MAX), sum.transmittance));
    imageStore(guide_out, block, vec4(shaded_share(ray, haze_until(ray.sky, ray.end)), pack_distance(cloud_distance), pack_distance(ray.end), 0.0));
}
