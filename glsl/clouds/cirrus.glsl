#include "clouds/ray.glsl"
#include "clouds/weather.glsl"
#include "common/optics.glsl"
#include "sky/light.glsl"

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
    float amount = 0.6 * patches - 0.3 * fibres
        + 2.4 * sqrt(cloudiness(up + vec3(0.02, 0.0, 0.01), max(footprint, 4e4))) + 3.0 * frame.clouds.cirrus - 2.3;
    float opacity = 1.0 - exp(-0.13 * smoothstep(0.0, 2.2, amount) * min(4.0 * frame.clouds.cirrus, 1.0) / slant);

    float cosine = dot(ray.direction, frame.lights.key);
    vec3 radiance = key_light(place) * (0.55 * henyey_greenstein(cosine, 0.75) + 0.16) + skylight(place) / PI;
    CloudSum sum = CloudSum(vec3(0.0), 1.0, 0.0);
    add_slice(sum, ray, radiance, opacity, t);
    return sum;
}
