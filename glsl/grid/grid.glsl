// Michelic's projected grid.
#ifndef GRID_PROJECTION
#define GRID_PROJECTION
#include "grid/uniform.glsl"

// Michelic Eq. 1, 2 and 4, for a point counted in patches. Two departures: the square is warped first, so that
// cells grow with their distance; and the result is the small offset from the camera's foot, not a position.
vec3 project(vec2 point) {
    vec2 xy = point * 2.0 / float(grid.patches) - 1.0;
    float ring = max(max_of(abs(xy)), 1e-9), x = grid.warp * ring;
    vec2 g = xy * (x < 0.1 ? x + x * x * x / 6.0 : sinh(x)) / (sinh(grid.warp) * ring);
    vec2 squares = g * g;
    float across = squares.x + squares.y;
    // A corner is farther out than an edge; past the equator that would pull it back in.
    float z = (1.0 - squares.x * squares.x) * (1.0 - squares.y * squares.y)
        + grid.dome_offset * (grid.dome_offset < 0.0 ? max(safe_sqrt(across), 1.0) : 1.0);
    float norm = safe_sqrt(across + z * z);
    return grid.anchor_offset + grid.axes * vec3(g, z > 0.0 ? -across / (norm + z) : z - norm) * (frame.radius / norm);
}

// The wanted length of a triangle's edge, this far away.
float spacing_at(float range) {
    return grid.triangle_angle * range * clamp(safe_sqrt(range / grid.even_range), 1.0, grid.most_coarsening);
}

// It depends on the anchor alone, so the vertices hold still with it.
float vertex_spacing(vec3 offset) {
    return grid.sparseness * spacing_at(length(vec2(distance(offset, grid.anchor_offset), grid.clearance)));
}

// A patch's corners run (0, 0), (1, 0), (0, 1), (1, 1).
vec2 patch_corner(int vertex) {
    int index = vertex >> 2;
    return vec2(index % grid.patches + (vertex & 1), index / grid.patches + (vertex >> 1 & 1));
}

// The longer side of the patches that meet at a corner.
float patch_size(vec2 corner, vec3 offset) {
    vec2 outward = mix(vec2(-1.0), vec2(1.0), greaterThanEqual(corner, vec2(0.5 * float(grid.patches))));
    return distance(project(clamp(corner + outward, 0.0, float(grid.patches))), offset)
        + 0.3 * distance(project(corner - outward), offset);
}

// What the vertex shader tells the control shader.
struct Corner {
    vec2 point;
    vec3 offset;
    // The lowest and highest that the surface can be near here.
    vec2 altitudes;
    // Positive where the other grid is sure to cover this one.
    float covered;
    // Vertices per wanted spacing. Rugged ground gets more, so that its outline hardly depends on where they fall.
    float density;
};

#endif
