#version 460
// A body other than the one that the camera is at: a ray-traced sphere with its own maps and its own air.
// It is dispatched over its own rectangle of the picture, and blended over what lies behind it.
#include "atmosphere/ray_march.glsl"
#include "clouds/coverage.glsl"
#include "common/brdf.glsl"
#include "eclipse/lookup.glsl"
#include "space/refraction.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform FarBody {
    // A quaternion, from the frame's axes to the body's.
    vec4 rotation;
    // From the body's centre towards the camera, and the camera's height above the air's floor.
    vec3 up;
    float height;
    ivec2 corner;
    vec2 color_grade;
    float step_m;
    float coverage_bias;
    float cloud_turn;
    // `clouds.size` times their extinction, and the asymmetry of their phase function.
    float cloud_depth;
    float cloud_asymmetry;
    float night_radiance;
    // The light of the main body on its night side, as a fraction of sunlight.
    float planetshine;
    int air_steps;
    int eclipse_row;
    bool is_regolith;
    bool has_ocean;
    bool has_clouds;
    bool has_own_cloud_map;
    bool is_behind;
} body;

uniform sampler2D ground_map;
uniform sampler2D color_map;
uniform sampler2D night_map;
uniform sampler2D surface_distance;
layout(rgba16f) uniform image2D backdrop;

vec3 rotate(vec4 q, vec3 v) { return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v); }

vec4 filtered(sampler2D map, vec2 uv, float angle) {
    return textureLod(map, uv, log2(angle / PI * float(textureSize(map, 0).y)));
}

// All directions are in the body's axes. `angle` is the pixel's footprint, seen from the centre.
vec3 surface(vec3 up, vec3 to_eye, vec3 sun, float angle) {
    vec2 uv = map_uv(up);
    vec4 ground = filtered(ground_map, uv, angle);
    float reach = max(angle, PI / float(textureSize(ground_map, 0).y));
    vec3 east = safe_normalize(vec3(-up.y, up.x, 0.0)), north = cross(up, east);
    vec2 rise = vec2(filtered(ground_map, map_uv(up + east * reach), angle).x,
                    filtered(ground_map, map_uv(up + north * reach), angle).x)
        - ground.x;
    vec3 normal = normalize(up - (east * rise.x + north * rise.y) * 65535.0 * body.step_m / (reach * air.radius));

    float cosine = dot(up, sun);
    vec3 direct = to_rgb(sun_transmittance(0.0, cosine));
    vec3 diffuse = (to_rgb(sky_irradiance(0.0, cosine)) + body.planetshine * max(dot(up, to_eye), 0.3)) / PI;
    vec3 albedo = saturate(filtered(color_map, uv, angle).rgb * body.color_grade.x + body.color_grade.y);
    vec3 radiance = albedo
        * (direct * (body.is_regolith ? hapke_brdf(normal, up, to_eye, sun) : max(dot(normal, sun), 0.0) / PI)
            + diffuse);
    if (body.has_ocean) {
        vec3 sea = DEEP_SEA * (direct * max(cosine, 0.0) / PI + diffuse)
            + direct * cox_munk_brdf(up, to_eye, sun, MEAN_SLOPE_VARIANCE);
        radiance = mix(sea + 0.05 * diffuse, radiance, ground.y);
    }
    radiance *= lights.sunlight;
    radiance += CITY_TINT * square(filtered(night_map, uv, angle).r) * body.night_radiance * lamps_on_fraction(cosine);
    if (body.has_clouds) {
        vec4 regime = regime_at(uv - vec2(body.cloud_turn / TAU, 0.0), angle);
        if (!body.has_own_cloud_map) regime = dried(regime, albedo, 0.0);
        float coverage = coverage_of(regime, body.coverage_bias);
        CloudKind kind = kind_of(kind_row(regime.y, coverage));
        LowCloud cloud = low_cloud(kind, coverage, unseen_part(kind, vec3(1.0)), coverage + MOST_DEVIATIONS,
            body.cloud_depth * (1.0 - body.cloud_asymmetry));
        float through =
            diffuse_transmittance(body.cloud_depth * max(cloud.height, 0.0) * cloud.extinction, body.cloud_asymmetry);
        vec3 high = to_rgb(sun_transmittance(2e3, cosine)) * max(cosine, 0.0) / PI;
        vec3 cloudy = (1.0 - through) * (high + diffuse) * lights.sunlight + square(through) * radiance;
        radiance = mix(radiance, cloudy, cloud.coverage);
    }
    return radiance;
}

void main() {
    ivec2 pixel = body.corner + ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(pixel) || (body.is_behind && texelFetch(surface_distance, pixel, 0).r < NO_SURFACE)) return;
    vec4 behind = imageLoad(backdrop, pixel);
    vec3 direction = refracted(ray_of(pixel), body.is_behind ? behind.a : 0.0);
    vec2 zenith = zenith_of(direction, body.up);
    Path path = path_of(body.height, zenith, meets_ground(body.height, zenith));

    if (path.span > 0.0) {
        Beam beam = beam_of(path, body.height, dot(lights.sun, body.up), dot(lights.sun, direction));
        // From the ray's nearest approach, which stays exact however far away the camera is.
        vec3 nearest = flatten(body.up, direction) * (air.radius + body.height);
        beam.rise = dot(nearest + direction * path.rise, lights.sun);
        AerialPerspective haze = ray_march_air(path, beam, body.air_steps);
        vec3 light = to_rgb(haze.light) * lights.sunlight, point = nearest;
        if (path.grounded) {
            point -= direction * safe_sqrt(square(air.radius) - dot(nearest, nearest));
            float angle = (path.entry + path.span) * frame.pixel_angle / air.radius;
            vec3 up = rotate(body.rotation, normalize(point));
            light += to_rgb(haze.transmittance)
                * surface(up, rotate(body.rotation, -direction), rotate(body.rotation, lights.sun), angle);
        }
        light *= eclipse_light(body.eclipse_row, point).rgb;
        vec3 through = path.grounded ? vec3(0.0) : to_rgb(haze.transmittance);
        imageStore(backdrop, pixel, vec4(min(light + through * behind.rgb, HALF_MAX), behind.a));
    }
}
