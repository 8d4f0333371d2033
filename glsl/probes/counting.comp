#version 460
// Reads the noise `given.x` times, each at a place that the read before has given.
#define PROBE_THREADS 64
#include "clouds/noise.glsl"
#include "probes/probe.glsl"

vec4 probe(vec4 given) {
    float value = given.y;
    for (float turn = 0.0; turn < given.x; turn++) value = textureLod(cloud_detail, vec3(value), 0.0).r;
    return vec4(value);
}
