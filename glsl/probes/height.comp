#version 460
#include "terrain/relief.glsl"
#include "probes/probe.glsl"

vec4 probe(vec4 given) {
    float level;
    float height = ground_height(given.xyz, given.w, 0.0, level);
    return vec4(height, level, 0.0, 0.0);
}
