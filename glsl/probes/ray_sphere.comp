#version 460
#include "common/sphere.glsl"
#include "probes/probe.glsl"

vec4 probe(vec4 given) { return vec4(ray_sphere(given.x, given.y, given.zw), 0.0, 0.0); }
