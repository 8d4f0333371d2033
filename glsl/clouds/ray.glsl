// A ray through the clouds, and the sum that its slices add up to (see `march.glsl`).
#ifndef CLOUDS_RAY
#define CLOUDS_RAY
#include "sky/volume.glsl"

struct CloudRay {
    vec3 direction;
    float end;
    // Shadows take the share x of the haze that lies between the amounts y and z.
    vec3 shafts;
};

struct CloudSum {
    vec3 light;
    float transmittance;
    // Weighted by opacity.
    float distance_sum;
};

// The opacity that clear air counts as in a ray's mean distance.
const float FAINT = 0.01;

vec2 crossings(vec3 direction, float altitude) {
    return ray_sphere(frame.altitude - altitude, frame.radius + altitude, zenith_of(direction, frame.up));
}

// How much haze there is, in one wavelength and in the frame's units.
float amount_of(Haze haze) { return haze.light.y * frame.lights.sunlight.g; }

// The share of this haze that shadows take away.
float shaded_share(vec3 shafts, Haze haze) {
    return shafts.x * (clamp(amount_of(haze), shafts.y, shafts.z) - shafts.y) / max(amount_of(haze), 1e-30);
}

// Puts one slice of cloud, `t` metres away, behind those so far.
void add_slice(inout CloudSum sum, CloudRay ray, vec3 radiance, float opacity, float t) {
    Haze haze = haze_until(sky_ray(ray.direction), t);
    float weight = sum.transmittance * opacity;
    sum.light +=
        weight * (haze_radiance(haze) * (1.0 - shaded_share(ray.shafts, haze)) + to_rgb(haze.transmittance) * radiance);
    sum.distance_sum += weight * t;
    sum.transmittance -= weight;
}

#endif
