#version 460
// Fills the environment map that the water mirrors: clear air, and a coarse ray march through the clouds.
// A frame fills a part of it.
#include "atmosphere/ray_march.glsl"
#include "clouds/ambient.glsl"
#include "clouds/lighting.glsl"
#include "clouds/ray_march.glsl"
#include "ocean/environment_map.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform EnvironmentRows {
    int first;
    float water_level;
} rows;
// Per unit of uneclipsed sunlight, so that a change of pre-exposure leaves older rows valid.
layout(rgba32f) uniform writeonly image2D environment_out;

// A mirror image is blurred by about this angle, which the march may take for its footprint and its step.
const float BLUR = 0.04;

// And one segment can stand for all of a ray's: it lies where the heaviest does, and has the weight of them all.
Segment cloud = Segment(0.0, 0.0, 0.0, 0.0);

void add_segment(Segment segment) {
    if (segment.weight > cloud.weight) cloud.t = segment.t;
    cloud.weight += segment.weight;
}

vec3 clear_sky(vec3 direction) {
    float height = max(rows.water_level - air.floor_altitude, 0.0) + 1.0;
    Path path = path_of(height, zenith_of(direction, frame.up), false);
    Beam beam = beam_of(path, height, dot(lights.key, frame.up), dot(lights.key, direction));
    // At night the key light is the moon, and twilight is left to the mean of the sky.
    vec3 sky = to_rgb(ray_march_air(path, beam, 12).light) * lights.sunlight * lights.key_fraction;
    if (lights.key != lights.sun) sky = max(sky, skylight(place_over(vec3(0.0), rows.water_level)) / PI);
    return sky;
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy) + ivec2(0, rows.first);
    vec3 direction = local_axes() * environment_direction((vec2(texel) + 0.5) / vec2(imageSize(environment_out)));
    CloudRay ray = CloudRay(frame.up * rows.water_level, direction, 0.0, NO_SURFACE);
    if (clouds.enabled) ray_march_clouds(ray, BLUR, BLUR);
    // Little light comes from deeper than this transmittance.
    const float DEEPEST = 0.3;
    cloud.depth = -log(max(1.0 - cloud.weight, DEEPEST));
    vec3 radiance = vec3(0.0);
    // No sampler is left for the night map, so the clouds get no lamplight.
    if (cloud.weight > 0.0)
        radiance =
            cloud_radiance(light_segment(ray, cloud, BLUR), place_along(ray, cloud.t), cloud.t * BLUR, vec3(0.0));
    float seen = cloud.weight * exp(-cloud.t * medium(0.5 * clouds.base, SCALED_EXTINCTION).y);
    radiance = mix(clear_sky(direction), radiance, seen) / lights.sunlight;
    imageStore(environment_out, texel, vec4(radiance, 1.0));
}
