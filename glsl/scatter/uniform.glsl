// What the scatter pass tells its shaders, and the ground's.
#ifndef SCATTER_UNIFORM
#define SCATTER_UNIFORM
#include "frame/frame.glsl"

// The side of the blocks of pixels that occlusion is tested in.
EXPORT const int OCCLUSION_BLOCK = 8;

// One kind of thing, on a jittered grid of one face of the cube.
struct Population {
    int kind;
    int face;
    // A cell is two to this power of the cube's finest.
    int shift;
    int blocks;
    float range_m;
};
// Eight on each face.
EXPORT const int MOST_POPULATIONS = 48;

EXPORT const float FLECK_TILE_M = 4.0;

uniform Scatter {
    Population populations[MOST_POPULATIONS];
    // Two directions across the key light, and the one towards it.
    mat3 shadow_axes;
    // The inward normals of the frustum's sides.
    vec3 frustum[4];
    // See `shadow.glsl`. The first is where the camera lies in the tiling of the sunflecks.
    vec3 fleck_origin;
    float shadow_knee_m;
    float shadow_reach_m;
    float shadow_texel_angle;
    // A pixel's angle, as the level of detail (LOD) counts it.
    float lod_angle;
    float tree_range_m;
    bool is_drawn;
} scatter;

// Its mean, since each axis is warped apart.
float shadow_texel_m(vec3 position_ws) {
    vec2 sides = abs(((position_ws - frame.ground_ws) * scatter.shadow_axes).xy) + scatter.shadow_knee_m;
    return scatter.shadow_texel_angle * safe_sqrt(sides.x * sides.y);
}

// Towards the end of its range a thing sinks into the ground, whose own colour then stands for it.
float emergence(float distance_m, float range_m) {
    return 1.0 - smoothstep(0.55 * range_m, range_m + 1e-3, distance_m);
}

// The height of the sheet that stands for a forest beyond that range. An artist's choice.
const float CANOPY_M = 15.0;

// The chance of a tree in a cell of open, green land. An artist's choice.
const float LONE_TREES = 0.006;

// The sky that is left under this coverage of trees. An artist's choice.
float sky_under_trees(float coverage) { return 1.0 - 0.6 * coverage; }

// Much of that light has come through leaves or off them, and has lost its blue. An artist's choice.
vec3 canopy_tint(float coverage) { return mix(vec3(1.0), vec3(1.03, 1.02, 0.85), coverage); }

#endif
