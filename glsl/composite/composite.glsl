// Puts the air and the clouds in front of each surface, or of space: the first term of the sum in
// `clouds/ray_march.glsl`. The including shader sets IS_ECLIPSED.
#include "atmosphere/ray_march.glsl"
#include "clouds/layer.glsl"
#include "eclipse/haze.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform Composite { bool has_ray_march; } composite;
uniform sampler2D surface_distance;
uniform sampler2D land;
uniform sampler2D backdrop;
uniform sampler2D cloud_light;
uniform sampler2D cloud_guide;
// Alpha is the logarithm of the distance to reproject by.
layout(rgba16f) uniform writeonly image2D scene_out;

// The march has lit the cloud, and the haze before it, by the whole sun. `haze` is that haze in the eclipse.
vec3 eclipsed_cloud(vec4 cloud, vec3 haze, SkyRay ray, vec3 direction, float range) {
    vec3 own = max(cloud.rgb - (1.0 - cloud.a) * haze_radiance(aerial_perspective(ray, range)), 0.0);
    vec4 sunlit = eclipse_light(0, direction * range);
    // In the umbra a cloud has the sky's light alone, which is about this fraction of a day's.
    const float SKYLIGHT = 0.15;
    return own * (sunlit.rgb + SKYLIGHT * (sunlit.a - sunlit.g)) + (1.0 - cloud.a) * haze;
}

// What snow and inland water mirror.
vec3 low_sky(vec3 direction) {
    // The sine of the middle of its wide lobe.
    const float RISE = 0.12;
    vec3 ahead = normalize(safe_normalize(flatten(direction, frame.up)) + RISE * frame.up);
    return haze_radiance(aerial_perspective(sky_ray(ahead, true), NO_SURFACE));
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(pixel)) return;
    vec3 direction = ray_of(pixel);
    float range = texelFetch(surface_distance, pixel, 0).r;
    SkyRay ray = sky_ray(direction, range == NO_SURFACE);
    // These loops come first, while least else is held in registers.
    vec3 before_surface = vec3(0.0), before_cloud = vec3(0.0);
    if (IS_ECLIPSED) before_surface = eclipsed_haze(ray, direction, range);
    if (IS_ECLIPSED && composite.has_ray_march && texelFetch(cloud_light, pixel, 0).rgb != vec3(0.0))
        before_cloud = eclipsed_haze(ray, direction, exp2(texelFetch(cloud_guide, pixel, 0).y));
    AerialPerspective haze = aerial_perspective(ray, range);
    if (!IS_ECLIPSED) before_surface = haze_radiance(haze);

    vec4 cloud = vec4(0.0, 0.0, 0.0, 1.0), guide = vec4(0.0);
    if (composite.has_ray_march) {
        guide = texelFetch(cloud_guide, pixel, 0);
        // Whatever upsampling says, no cloud is in front of a surface that is nearer than the layer.
        if (clouds.enabled && range > nearest_cloud(direction)) cloud = texelFetch(cloud_light, pixel, 0);
    }

    if (IS_ECLIPSED && cloud.rgb != vec3(0.0))
        cloud.rgb = eclipsed_cloud(cloud, before_cloud, ray, direction, exp2(guide.y));

    vec3 own = before_surface * (1.0 - guide.x);
    vec3 beyond = vec3(0.0);
    vec4 surface = texelFetch(land, pixel, 0);
    if (range == NO_SURFACE || surface.a >= 0.0) surface = texelFetch(backdrop, pixel, 0);
    else if (surface.a < -1.0) surface.rgb += (-1.0 - surface.a) * low_sky(direction);
    if (range < NO_SURFACE) own += surface.rgb * to_rgb(haze.transmittance);
    if (range == NO_SURFACE && surface.rgb != vec3(0.0)) {
        // A point of light loses the forward peaks as well, which the sky volume and the march count as getting
        // through.
        beyond =
            surface.rgb * to_rgb(exp(-along_path(ray.path, TRUE_DEPTH))) * safe_pow(cloud.a, 1.0 / clouds.view_scaling);
    }

    vec3 radiance = cloud.rgb + cloud.a * own + beyond;
    imageStore(scene_out, pixel, vec4(min(radiance, HALF_MAX), cloud.a < 0.5 ? guide.y : log2(range)));
}
