#ifndef COMMON_MATH
#define COMMON_MATH
#extension GL_EXT_control_flow_attributes : require

const float PI = 3.14159265358979;
const float TAU = 2.0 * PI;
// The largest value that a half-float image holds, with a margin.
const float HALF_MAX = 60000.0;

#define saturate(x) clamp(x, 0.0, 1.0)

float square(float x) { return x * x; }

// Vulkan leaves these undefined outside their domains, and rounding can take any argument there. So shaders call only
// the guarded forms, and a test holds them to that.
float safe_sqrt(float x) { return sqrt(max(x, 0.0)); }
vec2 safe_sqrt(vec2 x) { return sqrt(max(x, 0.0)); }
vec3 safe_sqrt(vec3 x) { return sqrt(max(x, 0.0)); }
float safe_pow(float x, float y) { return pow(max(x, 1e-30), y); }
vec3 safe_pow(vec3 x, vec3 y) { return pow(max(x, 1e-30), y); }
float safe_asin(float x) { return asin(clamp(x, -1.0, 1.0)); }
float safe_acos(float x) { return acos(clamp(x, -1.0, 1.0)); }
// The precision of a sine is promised only from -pi to pi.
#define reduced_angle(x) ((x)-TAU * round((x) / TAU))
float safe_sin(float x) { return sin(reduced_angle(x)); }
vec3 safe_sin(vec3 x) { return sin(reduced_angle(x)); }
float safe_cos(float x) { return cos(reduced_angle(x)); }

vec3 safe_normalize(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-30)); }
float max_of(vec2 v) { return max(v.x, v.y); }
float max_of(vec3 v) { return max(max_of(v.xy), v.z); }
float max_of(vec4 v) { return max_of(max(v.xy, v.zw)); }
float min_of(vec3 v) { return min(min(v.x, v.y), v.z); }
float min_of(vec4 v) { return min(min(v.x, v.y), min(v.z, v.w)); }
float luminance(vec3 rgb) { return dot(rgb, vec3(0.2126, 0.7152, 0.0722)); }

// The part of v in the plane whose unit normal is n.
vec3 flatten(vec3 v, vec3 n) { return v - n * dot(v, n); }

// 1 - exp(-depth), which f32 would round to nothing for thin air.
vec4 opacity_of(vec4 depth) {
    return mix(1.0 - exp(-depth), depth * (1.0 - 0.5 * depth), lessThan(depth, vec4(0.004)));
}

// In an even medium of this optical depth, the mean depth at which the light that it stops is stopped, over the whole.
float mean_free_fraction(float depth) {
    return depth < 0.1 ? 0.5 - depth / 12.0 : 1.0 / depth - 1.0 / (exp(min(depth, 30.0)) - 1.0);
}

// Puts 0 and 1 on the centres of a LUT's first and last texels.
float lut_coordinate(float unit, float texels) { return (saturate(unit) * (texels - 1.0) + 0.5) / texels; }

// Earthviewer's midpoint sum: the place of one sample, and its width.
vec2 midpoint_sample(float from, float to, int steps, int index) {
    float width = (to - from) / float(steps);
    return vec2(from + (float(index) + 0.5) * width, width);
}

#endif
