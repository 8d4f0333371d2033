#version 460
// Given a direction and the angle of a step: the frame's march along it, as the response to the key light and the
// transmittance.
#include "clouds/lighting.glsl"
#include "clouds/ray_march.glsl"
#include "probes/probe.glsl"

Segment segments[MAX_SEGMENTS];
int count = 0;

void add_segment(Segment segment) { segments[count++] = segment; }

vec4 probe(vec4 given) {
    float ground = ray_sphere(frame.altitude, frame.radius, zenith_of(given.xyz, frame.up)).x;
    CloudRay ray = camera_ray(given.xyz, ground > 0.0 ? ground : NO_SURFACE, clouds.top);
    ray_march_clouds(ray, frame.pixel_angle, given.w);
    vec2 sum = vec2(0.0);
    for (int index = 0; index < count; index++)
        sum += segments[index].weight * vec2(light_segment(ray, segments[index], frame.pixel_angle).key, 1.0);
    return vec4(vec3(sum.x), 1.0 - sum.y);
}
