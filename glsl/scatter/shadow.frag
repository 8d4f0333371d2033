#version 460
// Lets the light through between leaves.
#include "scatter/cutout.glsl"

layout(location = 0) in vec2 texture_at;
layout(location = 1) flat in vec4 cutout;

void main() {
    if (!leaf_at(texture_at, fwidth(texture_at.x), cutout, r2_dither(ivec2(gl_FragCoord.xy), 0u)).is_there) discard;
}
