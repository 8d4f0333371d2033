#ifndef COMMON_FILTERS
#define COMMON_FILTERS

// The weights of four texels at `t` between the middle two.
vec4 catmull_rom(float t) {
    return ((vec4(-0.5, 1.5, -1.5, 0.5) * t + vec4(1.0, -2.5, 2.0, -0.5)) * t + vec4(-0.5, 0.0, 0.5, 0.0)) * t
        + vec4(0, 1, 0, 0);
}

vec4 catmull_rom_slope(float t) {
    return (vec4(-1.5, 4.5, -4.5, 1.5) * t + vec4(2.0, -5.0, 4.0, -1.0)) * t + vec4(-0.5, 0.0, 0.5, 0.0);
}

// The weight of one texel from `x` texels away, and its slope.
vec2 catmull_rom_kernel(float x) {
    float d = abs(x);
    vec4 cubic = d < 1.0 ? vec4(1.5, -2.5, 0.0, 1.0) : vec4(-0.5, 2.5, -4.0, 2.0);
    return vec2(((cubic.x * d + cubic.y) * d + cubic.z) * d + cubic.w,
        sign(x) * ((3.0 * cubic.x * d + 2.0 * cubic.y) * d + cubic.z));
}

#endif
