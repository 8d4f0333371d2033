#version 460
// Fills the sky that the water mirrors: clear air, and a coarse march through the clouds. A part each frame.
#include "atmosphere/march.glsl"
#include "clouds/field.glsl"
#include "clouds/lighting.glsl"
#include "ocean/dome.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform DomeRows {
    int first;
    float water_level;
} rows;
// Per unit of sunlight, so that a change of pre-exposure leaves older rows valid.
layout(rgba32f) uniform writeonly image2D dome_out;

const int CLOUD_STEPS = 16;

vec3 clear_sky(vec3 direction) {
    float height = max(rows.water_level - air.floor_altitude, 0.0) + 1.0;
    Path path = path_of(height, zenith_of(direction, frame.up), false);
    Beam beam = beam_of(path, height, dot(frame.lights.key, frame.up), dot(frame.lights.key, direction));
    // At night the key light is the moon, and twilight is left to the mean of the sky.
    vec3 sky = to_rgb(march_air(path, beam, 12).light) * frame.lights.sunlight * frame.lights.key_share;
    if (frame.lights.key != frame.lights.sun) sky = max(sky, skylight(place_over(vec3(0.0), rows.water_level)) / PI);
    return sky;
}

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy) + ivec2(0, rows.first);
    vec3 direction = dome_axes() * dome_direction((vec2(texel) + 0.5) / vec2(imageSize(dome_out)));
    vec2 zenith = zenith_of(direction, frame.up);
    vec3 start_ws = frame.up * (rows.water_level - frame.altitude);
    float transmittance = 1.0;
    float near = max(ray_sphere(rows.water_level - frame.clouds.base, frame.radius + frame.clouds.base, zenith).y, 0.0);
    float far = ray_sphere(rows.water_level - cloud_top(), frame.radius + cloud_top(), zenith).y;
    Blur blur = blur_of(0.01 * near);
    // A mirror image is too blurred to show the weather change along the ray.
    Weather weather = weather_at(place_of(start_ws + direction * mix(near, far, 0.15)), blur.footprint);
    vec4 shares = vec4(0.0);
    for (int index = 0; index < CLOUD_STEPS && frame.clouds.enabled && far > near && transmittance > 0.02; index++) {
        vec2 root = midpoint_sample(0.0, 1.0, CLOUD_STEPS, index);
        float t = mix(near, far, root.x * root.x);
        Place place = place_of(start_ws + direction * t);
        float opacity = 1.0
            - exp(-cloud_extinction(cloud_shape(place, weather, blur), blur) * 2.0 * root.x * root.y * (far - near));
        if (opacity < 0.002) continue;
        float light_depth = depth_to_light(start_ws + direction * t, weather, blur, 2, 4);
        shares += transmittance * opacity * light_shares(light_depth, 1.0, layer_share(place) / weather.top);
        transmittance *= 1.0 - opacity;
    }
    vec3 cloud =
        cloud_radiance(shares / max(1.0 - transmittance, 1e-6), place_of(start_ws + direction * near), direction);
    float seen = (1.0 - transmittance) * exp(-near * medium(0.5 * frame.clouds.base, SCALED_EXTINCTION).y);
    imageStore(dome_out, texel, vec4(mix(clear_sky(direction), cloud, seen) / frame.lights.sunlight, 1.0));
}
