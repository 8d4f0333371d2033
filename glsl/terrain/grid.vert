#version 460
// The corners of the land's patches, with bounds for culling.
#define GRID frame.land_grid
#include "grid/grid.glsl"
#include "terrain/relief.glsl"

layout(location = 0) out Corner corner;

void main() {
    corner.point = patch_corner(gl_VertexIndex);
    corner.offset = project(corner.point);
    float size = patch_size(corner.point, corner.offset), water_level;
    float height = ground_height(corner.offset, 0.25 * size, water_level);
    corner.altitudes = vec2(height - 0.5 * size, min(height + 0.5 * size, frame.terrain.highest));
    bool is_open_water = filtered_ground(map_point(corner.offset).uv, 2.0 * size).y == 0.0 && water_level - height > 3.0;
    corner.covered = frame.ocean.enabled && is_open_water ? 1.0 : 0.0;
}
