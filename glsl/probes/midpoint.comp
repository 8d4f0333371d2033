#version 460
#include "common/math.glsl"
#include "probes/probe.glsl"

vec4 probe(vec4 given) {
    float sum = 0.0;
    for (int index = 0; index < int(given.z); index++) {
        vec2 here = midpoint_sample(given.x, given.y, int(given.z), index);
        sum += exp(-here.x) * here.y;
    }
    return vec4(sum);
}
