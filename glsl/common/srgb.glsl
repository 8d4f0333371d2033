#ifndef COMMON_SRGB
#define COMMON_SRGB

vec3 encode_srgb(vec3 linear) {
    return mix(
        1.055 * pow(max(linear, 1e-6), vec3(1.0 / 2.4)) - 0.055, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}

vec3 decode_srgb(vec3 encoded) {
    return mix(pow((max(encoded, 0.0) + 0.055) / 1.055, vec3(2.4)), encoded / 12.92, lessThan(encoded, vec3(0.04045)));
}

#endif
