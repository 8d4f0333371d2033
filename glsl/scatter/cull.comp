#version 460
// Lists the blocks of cells that may show in the picture, or cast a shadow into it. Most do not, at any height that the
// ground may have. Threads count blocks in x, and populations in y.
#include "scatter/population.glsl"

layout(local_size_x = 64) in;

void main() {
    Population population = scatter.populations[gl_GlobalInvocationID.y];
    int block = int(gl_GlobalInvocationID.x);
    ivec2 cell = first_cell_of(population, block);
    bool is_on_face = all(lessThan(uvec2(cell), uvec2((TILE_CELLS << FINEST_LEVEL) >> population.shift)));
    if (block >= population.blocks || !is_on_face) return;

    // In cells.
    const float TALLEST = 4.0;
    vec3 offset = offset_of(population, cell, vec2(0.5 * float(BLOCK_CELLS)));
    float radius = float(BLOCK_CELLS) * cell_m_of(population), tallest = TALLEST * cell_m_of(population);
    float rise = length(offset) + radius + tallest;
    vec3 under = offset + frame.ground_ws - frame.up * rise;
    if (length(offset) > population.range_m + radius
        || !sweeps_frustum(under, radius + LONGEST_SHADOW * tallest, frame.up * 2.0 * rise))
        return;
    // No bed is steeper, so under deeper water the block has no shore.
    const float STEEPEST_BED = 0.5;
    if (read_cache(form_atlas, look_up(offset, cell_m_of(population))).z < STEEPEST_BED * radius)
        list_work(gl_GlobalInvocationID.y << BLOCK_BITS | uint(block));
}
