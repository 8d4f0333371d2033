#version 460
// Builds each quad, and finds the light that falls on it.
#include "scatter/quad.glsl"

layout(location = 0) out vec3 shadow_at_ws;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec3 texture_at;
// The radiance of a white surface: in all but the key light, and facing that squarely.
layout(location = 3) out vec3 ambient;
layout(location = 4) flat out vec3 direct;
layout(location = 5) out vec3 albedo;
layout(location = 6) flat out vec3 across;
layout(location = 7) flat out int sprite;
layout(location = 8) flat out float snow;

void main() {
    uint entry;
    gl_Position = vec4(0.0, 0.0, -1.0, 1.0);
    if (!find_entry(PICTURE_LIST, entry)) return;
    Instance it = instances[entry >> QUAD_BITS];
    Corner corner = corner_of(it, entry, -safe_normalize(it.root_ws + it.axis * (0.6 * it.height)));
    gl_Position = to_clip(frame.lens, it.root_ws + corner.from_root);
    shadow_at_ws = it.root_ws + corner.from_root + lights.key * corner.shadow_bias;
    normal = corner.normal, texture_at = corner.texture_at, albedo = corner.albedo;
    across = corner.across, sprite = corner.sprite;
    snow = kind_of(it) == SCATTER_GRASS || is_leafless(sprite) ? 0.0 : unpackUnorm4x8(it.traits).y;
    // Between these numbers of boughs, they take the snow off a conifer's core.
    const vec2 SHELTERING = vec2(20.0, 60.0);
    if (sprite == SPIRE) snow *= 1.0 - smoothstep(SHELTERING.x, SHELTERING.y, it.detail);

    // What it does not see of the sky, it sees of sunlit things like itself, and of snow.
    // A leaf takes light on both of its sides, and passes on twice what it reflects.
    // A needle is too thick to pass on much.
    float sides = is_solid(sprite) ? 1.0 : 2.0, passed = has_needles(it) ? 0.5 : 1.0;
    float open = (1.0 - (1.0 - dot(corner.normal, it.axis)) * 0.45 / sides) * corner.sky_visibility;
    vec3 bounce =
        (sides * it.albedo + 0.4 * snow) * passed * (0.6 * it.key * max(dot(it.axis, lights.key), 0.0) + it.sky);
    bounce *= safe_sqrt(corner.sky_visibility);
    direct = it.key / PI;
    ambient = mix(bounce, it.sky, open) * sky_on_slope(corner.normal, it.axis) / PI;
}
