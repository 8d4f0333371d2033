// The sun's disc and its corona.
#ifndef SPACE_SUN
#define SPACE_SUN
#include "eclipse/lookup.glsl"

// Linear limb darkening, stronger in the blue, with a mean of 1 over the disc. `cosine` is of the emission angle.
vec3 limb_darkening(float cosine) {
    const vec3 DARKENING = vec3(0.52, 0.6, 0.72);
    return (1.0 - DARKENING * (1.0 - cosine)) / (1.0 - DARKENING / 3.0);
}

// Over the radiance of the disc's centre, `radii` from it (Baumbach 1937). The streamers are an artist's choice: they
// vary about the mean, by the angle around the sun.
float corona(float radii, float around) {
    vec3 terms = vec3(0.0532, 1.425, 2.565) * safe_pow(vec3(radii), vec3(-2.5, -7.0, -17.0));
    float streamers = dot(safe_sin(vec3(2.0, 5.0, 9.0) * around + vec3(0.7, 2.0, 4.0)), vec3(0.4, 0.25, 0.14))
        + dot(safe_sin(vec3(17.0, 31.0, 53.0) * around + vec3(1.0, 5.0, 3.0)), vec3(0.08, 0.05, 0.04));
    return 1e-6 * (terms.x + terms.y * (1.0 + streamers) + terms.z * (1.0 + 0.4 * streamers));
}

vec3 sun_radiance(vec3 direction) {
    float radii = distance(direction, lights.sun) / lights.sun_radius;
    // In flight no jitter is averaged, so the edge is wider, or the sun's glare would flicker with its samples.
    const float FLIGHT_EDGE_PIXELS = 2.0;
    float edge = is_in_flight() ? FLIGHT_EDGE_PIXELS * frame.drawn_pixel_angle : frame.pixel_angle;
    float coverage = saturate((1.0 - radii) * lights.sun_radius / edge + 0.5);
    // A soft edge would reach past the moon's, and outshine a thin crescent.
    if (eclipse_light(0, vec3(0.0)).g < 0.2) coverage = step(radii, 1.0);
    vec3 mean = lights.sunlight / (PI * square(lights.sun_radius));
    // Clipped first, or the edge would be hard again.
    vec3 radiance = min(mean * limb_darkening(safe_sqrt(1.0 - square(radii))), HALF_MAX) * coverage;
    if (lights.eclipses[0].radius > 0.0) {
        vec3 across = safe_normalize(vec3(-lights.sun.y, lights.sun.x, 0.0));
        float around = atan(dot(direction, cross(lights.sun, across)), dot(direction, across) + 1e-20);
        radiance += mean * limb_darkening(1.0) * corona(max(radii, 1.0), around);
    }
    return radiance;
}

#endif
