#ifndef COMMON_RANDOM
#define COMMON_RANDOM

// A cell is first multiplied by these, so a neighbour's product is only an addition away.
const uvec3 CELL_STRIDES = uvec3(0x8da6b343u, 0xd8163841u, 0xcb1ab31fu);

uint hash_bits(uvec3 product) {
    uint bits = product.x ^ product.y ^ product.z;
    bits = (bits ^ (bits >> 15)) * 0x2c1b3c6du;
    return (bits ^ (bits >> 13)) * 0x297a2d39u;
}

// From 0 to 1.
float hash(uvec3 product) { return float(int(hash_bits(product) >> 8)) / 16777216.0; }

vec3 hash3(ivec3 cell) {
    return vec3(ivec3((uvec3(hash_bits(uvec3(cell) * CELL_STRIDES)) >> uvec3(2, 12, 22)) & 1023u)) / 1024.0;
}

// The R2 sequence (Roberts 2018) adds these to a point of the unit square.
const vec2 R2_STEPS = vec2(0.7548776662, 0.5698402910);

// The same across the picture, and the golden ratio in time: even in both.
uint r2_bits(ivec2 pixel, uint turn) {
    return uint(pixel.x) * 3242174889u + uint(pixel.y) * 2447445414u + turn * 2654435769u;
}
float r2_dither(ivec2 pixel, uint turn) { return float(int(r2_bits(pixel, turn) >> 8)) / 16777216.0; }

#endif
