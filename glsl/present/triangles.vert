#version 460
// The window's triangles: the picture, and the panel over it.
#include "present/window.glsl"

struct WindowVertex {
    vec4 position_and_uv;
    // sRGB with premultiplied alpha.
    uint color;
};

readonly buffer VertexStorage { WindowVertex vertices[]; };
layout(location = 0) out vec2 uv;
layout(location = 1) out vec4 color;

void main() {
    WindowVertex vertex = vertices[gl_VertexIndex];
    gl_Position = vec4(2.0 * vertex.position_and_uv.xy / window.points - 1.0, 0.0, 1.0);
    uv = vertex.position_and_uv.zw;
    color = unpackUnorm4x8(vertex.color);
}
