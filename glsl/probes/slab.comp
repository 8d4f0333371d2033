#version 460
// The frame's march, through a layer that is cloud from its base to its top.
#include "clouds/field.glsl"
#define cloud_shape(place, weather, blur) (place.altitude > cloud_top() + 1.0 ? -9.0 : 9.0)
#define cloud_envelope(place, weather) 9.0
#include "clouds/march.glsl"
#include "probes/probe.glsl"

vec4 probe(vec4 given) {
    CloudRay ray = CloudRay(given.xyz, zenith_of(given.xyz, frame.up), sky_ray(given.xyz), NO_SURFACE, 0.5, given.w, 0.0, vec2(0.0));
    if (ray.sky.path.grounded) ray.end = ray.sky.path.entry + ray.sky.path.span;
    CloudSum sum = CloudSum(vec3(0.0), 1.0, 0.0);
    march_layer(sum, ray);
    return vec4(sum.light, sum.transmittance);
}
