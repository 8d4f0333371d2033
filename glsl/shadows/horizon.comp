#version 460
// A horizon map (Max 1988) for one direction, the light's.
// For each texel of ground: how far the light clears the skyline, and the altitude below which air is in shadow.
// The clearance crosses zero at a shadow's edge, so the edge stays sharp between texels.
#include "frame/lights.glsl"
#include "shadows/fill.glsl"

uniform sampler2DArray shadow_heights;
layout(rg16f) uniform writeonly image2DArray horizon_out;

const int STEPS = 36;

void main() {
    vec3 offset = texel_offset(), up = frame.up + offset / frame.radius;
    float ground = texelFetch(shadow_heights, own_texel(), 0).r;
    vec2 zenith = zenith_of(lights.key, up);
    float light_slope = zenith.x / max(zenith.y, 0.05);
    vec3 towards = safe_normalize(flatten(lights.key, up));

    // No farther than the highest peak could reach.
    float t = 1.5 * cascade_fill.texel_m, headroom = max(shadows.highest_ground - ground, 1.0);
    float reach = max(min(headroom / max(light_slope, 1e-3), safe_sqrt(2.0 * frame.radius * headroom)), 4.0 * t);
    float growth = max(safe_pow(reach / t, 1.0 / float(STEPS)), 1.1);
    float clearance = 1.0, shadow_top = -1e4;
    // Outwards through the cascades. In each, the ray is a parabola: straight, less the planet's curve.
    for (int level = cascade_fill.layer; level < TERRAIN_CASCADES; level++) {
        Cascade cascade = shadows.terrain[level];
        mat2x3 axes = mat2x3(cascade.u.xyz, cascade.v.xyz);
        vec2 start = cascade_uv(cascade, offset), along = towards * axes, down = up * axes;
        for (; t < reach; t *= growth) {
            float drop = 0.5 * t * t * frame.inverse_radius;
            vec2 uv = start + along * t - down * drop;
            if (!is_inside(uv, 0.0)) break;
            float top = textureLod(shadow_heights, vec3(uv, level), 0.0).r - drop - t * light_slope;
            clearance = min(clearance, (ground - top) / t);
            shadow_top = max(shadow_top, top);
        }
    }
    imageStore(horizon_out, own_texel(), vec4(max(clearance, -1.0), shadow_top, 0.0, 0.0));
}
