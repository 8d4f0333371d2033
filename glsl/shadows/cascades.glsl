// Cascaded shadow maps: nested squares around the camera, each snapped to its own texels so that shadows hold still.
#ifndef SHADOWS_CASCADES
#define SHADOWS_CASCADES
#include "frame/lights.glsl"
#include "shadows/uniform.glsl"

vec2 cascade_uv(Cascade cascade, vec3 point) {
    return vec2(dot(cascade.u, vec4(point, 1.0)), dot(cascade.v, vec4(point, 1.0)));
}

// `noise` frays the edge, so that the change of level blends away over time.
bool is_inside(vec2 uv, float noise) { return max_of(abs(uv - 0.5)) < 0.49 - 0.08 * noise; }

// The finest cascade that can reach this far from its middle, but for its corners. A search from there takes a step
// or two.
int finest_within(vec3 from_middle, float first_side, float ratio) {
    const float REACH = 0.58;
    return int(ceil(log2(dot(from_middle, from_middle) / square(REACH * first_side) + 1e-9) * (0.5 / log2(ratio))));
}

// Texture coordinates and level of the finest terrain map that holds an offset; a level of -1 where none does.
vec3 terrain_cascade(vec3 offset, int first, float noise) {
    vec3 found = vec3(-1.0);
    // The maps are flat, so the far side of the body would fall on them too.
    if (dot(offset, offset) > square(frame.radius)) return found;
    first = max(first, min(finest_within(offset, shadows.terrain_side_m, TERRAIN_CASCADE_RATIO), TERRAIN_CASCADES - 1));
    for (int level = first; level < TERRAIN_CASCADES && found.z < 0.0; level++) {
        vec2 uv = cascade_uv(shadows.terrain[level], offset);
        if (is_inside(uv, noise)) found = vec3(uv, level);
    }
    return found;
}

// The same for the clouds' maps, which face the light. Their levels change layers as they are renewed.
vec3 cloud_cascade(vec3 position_ws, float noise) {
    vec3 found = vec3(-1.0);
    vec3 across = flatten(position_ws - frame.ground_ws, lights.key);
    int first = min(finest_within(across, shadows.cloud_side_m, CLOUD_CASCADE_RATIO), CLOUD_CASCADES - 1);
    for (int level = max(first, shadows.first_clouds); level < CLOUD_CASCADES && found.z < 0.0; level++) {
        vec2 uv = cascade_uv(shadows.clouds[level], position_ws);
        if (is_inside(uv, noise) || level == CLOUD_CASCADES - 1) found = vec3(uv, shadows.clouds[level].layer);
    }
    return found;
}

#endif
