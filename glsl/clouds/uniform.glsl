// What the cloud pass tells its shaders, and those that read clouds.
#ifndef CLOUDS_UNIFORM
#define CLOUDS_UNIFORM
#include "frame/frame.glsl"

// How droplets scatter: see `render/passes/clouds/optics.rs`.
struct Droplets {
    // The phase function's Legendre moments of degrees 1 and 2, and those of its forward peak alone.
    vec2 moments;
    vec2 peak_moments;
    // The fraction of scattered light that is in the peak, and the part of that which is diffraction.
    float peak;
    float diffraction;
};

// How the variance is shared among the scales.
struct Organisation {
    // What the regime map's coverage is multiplied by, and what clusters and systems add to it.
    float contrast;
    vec2 clustering;
    // The finest mip levels of the clusters and of the systems.
    vec2 finest_levels;
    // A mip bias of the broad noise, which is the finest that shows from orbit.
    float broad_bias;
    // 1 where the clouds' grain and depth change from region to region, and 0 where they are alike everywhere.
    float variety;
};

uniform Clouds {
    // Where the point under the camera lies in each tiling of the noise.
    vec3 fine_origin;
    float base;
    vec3 billow_origin;
    float thickness;
    vec3 wisp_origin;
    float extinction;
    Droplets droplets;
    Organisation organisation;
    // The cosine and sine of the angle that the wind has turned the weather by.
    vec2 turn;
    float turn_since_previous;
    float turn_in_map;
    // `Weather.kind` and the convection for the whole planet, if `is_one_kind`.
    vec2 one_kind;
    // How much of each sheet there is.
    vec2 sheet_amounts;
    // The unit of `kinds.glsl`.
    float size;
    float inverse_size;
    // The altitude that no cloud exceeds.
    float top;
    // From the point under the camera to the edge of the weather's LUT; 0 if there is none.
    float lut_reach;
    float coverage_bias;
    // The fraction of extinction that the view ray feels: all but the forward peak, unless it measures opacity.
    float view_scaling;
    // The small step over its distance, and the fraction of a step that a ray's first one takes.
    float step_angle;
    float first_step;
    int light_samples;
    int shaft_samples;
    bool is_one_kind;
    // A user's picture of the clouds, which is followed as it is.
    bool has_own_map;
    bool enabled;
} clouds;

#endif
