#version 460
#include "common/srgb.glsl"
#include "present/window.glsl"

uniform sampler2D image;
layout(location = 0) in vec2 uv;
layout(location = 1) in vec4 color;
layout(location = 0) out vec4 color_out;

void main() {
    color_out = color * textureLod(image, uv, 0.0);
    if (window.decode) color_out.rgb = decode_srgb(color_out.rgb);
}
