// Where the shadow maps' cascades lie.
#ifndef SHADOWS_UNIFORM
#define SHADOWS_UNIFORM
#include "frame/frame.glsl"

EXPORT const int TERRAIN_CASCADES = 8;
// The last holds the whole body.
EXPORT const int CLOUD_CASCADES = 6;
// A cascade's side over that of the one before.
EXPORT const float TERRAIN_CASCADE_RATIO = 2.4;
EXPORT const float CLOUD_CASCADE_RATIO = 4.0;

// Takes a position to a shadow map's texture coordinates.
struct Cascade {
    vec4 u;
    vec4 v;
    float layer;
};

uniform Shadows {
    Cascade terrain[TERRAIN_CASCADES];
    Cascade clouds[CLOUD_CASCADES];
    // The sides of the first cascade of each kind.
    float cloud_side_m;
    float terrain_side_m;
    // Finer cascades are too small to see from this height.
    int first_terrain;
    int first_clouds;
    float highest_ground;
    // How far mountains shade the haze, from 0 to 1.
    float ridge_shafts;
} shadows;

#endif
