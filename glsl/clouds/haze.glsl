// The air before a cloud, with the shafts that shadows cut from it.
// `shafts` says that shadows take the fraction x of the haze that lies between the amounts y and z.
#ifndef CLOUDS_HAZE
#define CLOUDS_HAZE
#include "sky/aerial_perspective.glsl"

// How much haze there is, in one wavelength and in the frame's units.
float amount_of(AerialPerspective haze) { return haze.light.y * lights.sunlight.g; }

// The fraction of this haze that shadows take away.
float shadowed_fraction(vec3 shafts, AerialPerspective haze) {
    return shafts.x * (clamp(amount_of(haze), shafts.y, shafts.z) - shafts.y) / max(amount_of(haze), 1e-30);
}

// One stretch that takes as much as `inner` does, and `outer` around it. It grows only as far as the outer shade is
// deep, so that a faint one leaves the near shafts where they are.
vec3 widened(vec3 inner, vec3 outer) {
    const float DEEP = 0.5;
    if (inner.z == inner.y) return outer;
    vec2 added = vec2(min(outer.y - inner.y, 0.0), max(outer.z - inner.z, 0.0));
    vec2 amounts = inner.yz + added * saturate(outer.x / DEEP);
    return vec3((inner.x * (inner.z - inner.y) + outer.x * (added.y - added.x)) / (amounts.y - amounts.x), amounts);
}

// What the camera sees of an opaque cloud `range` away.
vec3 through_haze(vec3 radiance, vec3 direction, float range, vec3 shafts) {
    AerialPerspective haze = aerial_perspective(sky_ray(direction), range);
    return haze_radiance(haze) * (1.0 - shadowed_fraction(shafts, haze)) + to_rgb(haze.transmittance) * radiance;
}

#endif
