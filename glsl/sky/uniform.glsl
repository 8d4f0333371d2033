// How the aerial perspective LUT is laid out for this frame's camera.
#ifndef SKY_UNIFORM
#define SKY_UNIFORM
#include "frame/frame.glsl"

uniform SkyLayout {
    // Level, towards the light that the sky volume is symmetric about.
    vec3 axis;
    float camera_height;
    // From the nadir: the horizon, and the last ray that meets air.
    float horizon_angle;
    float top_angle;
    // 1 spaces azimuths evenly; less crowds them towards the light.
    float azimuth_evenness;
    float moon_alignment;
    ivec3 size;
    bool has_upwelling;
} sky_layout;

#endif
