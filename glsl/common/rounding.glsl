// Rounding for histories in half floats.
//
// Vulkan lets a store round towards zero, and a mean that is stored anew in every frame then drains away. Rounding to
// the nearest would stall it instead, once a frame's step is under half a unit. Stochastic rounding has neither bias,
// and since its result is a half float already, the device's own rounding has nothing left to do.
#ifndef COMMON_ROUNDING
#define COMMON_ROUNDING
#include "common/random.glsl"

// The bits of a float that a half float has no room for.
const int DROPPED_BITS = 13;

uint rounding_noise(ivec2 pixel, uint turn) { return r2_bits(pixel, turn) >> (32 - DROPPED_BITS); }

// For values whose smallest do not matter.
vec4 round_to_normal_half(vec4 value, uint noise) {
    return uintBitsToFloat((floatBitsToUint(value) + noise) & (~0u << DROPPED_BITS));
}

vec4 round_to_half(vec4 value, uint noise) {
    // Below this the units grow no smaller, so such a value is lifted to where they are the same for a float.
    const float SMALLEST_NORMAL_HALF = 1.0 / 16384.0;
    vec4 lift = mix(vec4(0.0), vec4(SMALLEST_NORMAL_HALF), lessThan(abs(value), vec4(SMALLEST_NORMAL_HALF)));
    return round_to_normal_half(value + lift, noise) - lift;
}

#endif
