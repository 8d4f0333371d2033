// From a vertex's index to its place: no vertex buffer holds a mesh.
#ifndef SCATTER_QUAD
#define SCATTER_QUAD
#include "scatter/broadleaves.glsl"
#include "scatter/conifers.glsl"
#include "scatter/grass.glsl"
#include "scatter/outcrops.glsl"
#include "scatter/wood.glsl"

// False for the quads that only fill up the last batch.
bool find_entry(uint list, out uint entry) {
    uint number = uint(gl_InstanceIndex) * BATCH_QUADS + uint(gl_VertexIndex) / 4u;
    entry = quads[list * MOST_QUADS + number];
    return number < draws[2u * list + 1u].z;
}

Corner corner_of(Instance it, uint entry, vec3 to_viewer) {
    int quad = int(entry) & ((1 << QUAD_BITS) - 1), index = gl_VertexIndex & 3;
    vec2 corner = 2.0 * vec2(index & 1, index >> 1) - 1.0;
    if (kind_of(it) == SCATTER_GRASS) return tuft_corner(it, quad, corner, to_viewer);
    if (is_outcrop(it)) return outcrop_corner(it, quad, corner);
    if (kind_of(it) == SCATTER_ROCK) return is_log(it) ? log_corner(it, quad, corner) : rock_corner(it, quad, corner);
    if (quad >= MOST_CARDS) return wood_corner(it, quad - MOST_CARDS, corner, to_viewer);
    if (has_needles(it)) return conifer_corner(it, quad, corner, to_viewer);
    return broadleaf_corner(it, quad, corner, to_viewer);
}

#endif
