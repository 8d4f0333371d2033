// The projected grid that is being drawn: the land's or the water's.
#ifndef GRID_UNIFORM
#define GRID_UNIFORM
#include "frame/frame.glsl"

uniform Grid {
    mat3 axes;
    vec3 anchor_offset;
    float dome_offset;
    // Inward planes of the frustum.
    vec4 frustum[4];
    vec3 culling_eye_ws;
    float warp;
    float clearance;
    float triangle_angle;
    // An upscaled frame has its vertices this much farther apart. They read the same cells, so the ground keeps its
    // shape.
    float sparseness;
    // Beyond this range the surface is too flat to need its triangles, which grow by up to that factor.
    float even_range;
    float most_coarsening;
    int patches;
    float lowest;
    float highest;
    // How far waves can carry a vertex sideways.
    float sway;
} grid;

#endif
