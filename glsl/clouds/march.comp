#version 460
// Marches one pixel of each block through the cloud layer and the cirrus.
#include "clouds/cirrus.glsl"
#include "clouds/field.glsl"
#include "clouds/layer.glsl"
#include "clouds/march.glsl"
#include "clouds/pattern.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
uniform sampler2D surface_distance;
uniform sampler2D shafts;
// Light and transmittance.
layout(rgba16f) uniform writeonly image2D light_out;
// The shaded share of the haze, the cloud's distance and the surface's.
layout(rgba16f) uniform writeonly image2D guide_out;

// Neighbouring blocks sampled the shadows at other distances, so together they have little noise left.
vec3 smoothed_shafts(ivec2 block) {
    vec4 own = texelFetch(shafts, block, 0);
    vec2 sum = vec2(0.0);
    for (int index = 0; index < 9; index++) {
        vec4 other = texelFetch(shafts, clamp(block + ivec2(index % 3, index / 3) - 1, ivec2(0), block_count() - 1), 0);
        sum += vec2(other.x, 1.0) * likeness(other.w, own.w);
    }
    return vec3(sum.x / sum.y, own.yz);
}

CloudSum over(CloudSum front, CloudSum back) {
    float through = front.transmittance;
    return CloudSum(front.light + through * back.light, through * back.transmittance,
        front.distance_sum + through * back.distance_sum);
}

void main() {
    ivec2 block = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(block, block_count()))) return;
    ivec2 pixel = marched_pixel(block);
    CloudRay ray = CloudRay(ray_of(pixel), texelFetch(surface_distance, pixel, 0).r, smoothed_shafts(block));

    // Neighbours start alike, which leaves no grain. A still picture shifts the start from one round to the next.
    float first_step = 1.0 - 0.75 * fract(0.618 * float(frame.still_age / uint(pattern.side * pattern.side)));
    CloudSum sum = CloudSum(vec3(0.0), 1.0, 0.0);
    if (frame.clouds.enabled) march_layer(sum, ray, vec2(frame.clouds.step_angle, first_step));

    vec2 sheet = crossings(ray.direction, cirrus_altitude());
    float sheet_t = sheet.x > 0.0 ? sheet.x : sheet.y;
    if (frame.clouds.enabled && frame.clouds.cirrus > 0.0 && sheet_t > 0.0 && sheet_t < ray.end) {
        CloudSum cirrus = cirrus_sheet(ray, sheet_t);
        if (sheet.x > 0.0) sum = over(cirrus, sum);
        else sum = over(sum, cirrus);
    }

    // With no cloud, reproject as if some were just out of sight, since that is what may move in.
    float fallback = min(ray.end, max(nearest_cloud(ray.direction), 2.0 * frame.clouds.thickness));
    float cloud_distance = (sum.distance_sum + 0.01 * fallback) / (1.01 - sum.transmittance);
    float shaded = shaded_share(ray.shafts, haze_until(sky_ray(ray.direction), ray.end));
    imageStore(light_out, block, vec4(min(sum.light, HALF_MAX), sum.transmittance));
    imageStore(guide_out, block, vec4(shaded, pack_distance(cloud_distance), pack_distance(ray.end), 0.0));
}
