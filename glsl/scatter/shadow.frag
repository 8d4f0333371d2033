#version 460
// Lets the light through between leaves.
#include "common/random.glsl"
#include "scatter/cutout.glsl"

layout(location = 0) in vec2 texture_at;
layout(location = 1) flat in int sprite;

void main() {
    if (!leaf_at(texture_at, sprite, r2_dither(ivec2(gl_FragCoord.xy), 0u)).is_there && !is_solid(sprite)) discard;
}
