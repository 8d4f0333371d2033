#version 460
// Keeps the swell for `shade.comp`, which adds the shorter waves.
layout(location = 0) in vec4 displacement;
layout(location = 1) in vec4 slope;
layout(location = 0) out vec4 displacement_out;
layout(location = 1) out vec4 slope_out;

void main() {
    displacement_out = displacement;
    slope_out = slope;
}
