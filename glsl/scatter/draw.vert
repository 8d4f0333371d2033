#version 460
// Builds each quad, and lights it by the sky.
#include "scatter/quad.glsl"

layout(location = 0) out vec3 shadow_at_ws;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec3 texture_at;
// Radiance: from the key light where it falls squarely, and from all else.
layout(location = 3) out vec3 direct;
layout(location = 4) out vec3 ambient;
layout(location = 5) flat out vec4 cutout;

void main() {
    uint entry;
    gl_Position = vec4(0.0, 0.0, -1.0, 1.0);
    if (!find_entry(PICTURE_LIST, entry)) return;
    Instance it = instances[entry >> QUAD_BITS];
    Corner corner = corner_of(it, entry, -safe_normalize(it.root_ws + it.axis * (0.6 * it.height)));
    gl_Position = to_clip(frame.lens, it.root_ws + corner.from_root);
    shadow_at_ws = it.root_ws + corner.from_root + lights.key * corner.shadow_bias;
    normal = corner.normal, texture_at = corner.texture_at, cutout = corner.cutout;

    // What it does not see of the sky, it sees of sunlit things like itself.
    // A leaf takes light on both of its sides, and passes on twice what it reflects.
    float sides = cutout == SOLID ? 1.0 : 2.0;
    float open = (1.0 - (1.0 - dot(corner.normal, it.axis)) * 0.45 / sides) * corner.sky_visibility;
    vec3 bounce = sides * it.albedo * (0.6 * it.key * max(dot(it.axis, lights.key), 0.0) + it.sky);
    bounce *= safe_sqrt(corner.sky_visibility);
    direct = corner.albedo * it.key / PI;
    ambient = corner.albedo * mix(bounce, it.sky, open) * sky_on_slope(corner.normal, it.axis) / PI;
}
