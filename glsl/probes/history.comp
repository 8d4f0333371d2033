#version 460
// A running mean of a value at a weight, kept for 4000 frames in half floats whose stores truncate.
#include "common/rounding.glsl"
#include "probes/probe.glsl"

vec4 truncated_to_half(vec4 value) { return uintBitsToFloat(floatBitsToUint(value) & 0xffffe000u); }

vec4 probe(vec4 given) {
    vec4 rounded = vec4(0.5 * given.x), plain = rounded;
    for (uint turn = 0u; turn < 4000u; turn++) {
        rounded = truncated_to_half(
            round_to_half(mix(rounded, given.xxxx, given.y), rounding_noise(ivec2(gl_GlobalInvocationID), turn)));
        plain = truncated_to_half(mix(plain, given.xxxx, given.y));
    }
    return vec4(rounded.x, plain.x, 0.0, 0.0);
}
