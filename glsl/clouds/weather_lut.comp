#version 460
// Fills the LUT of `weather_lut.glsl`.
#include "clouds/weather_lut.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba16f) uniform writeonly image2DArray weather_out;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy);
    vec2 unit = 2.0 * (vec2(texel) + 0.5) / vec2(imageSize(weather_out).xy) - 1.0;
    vec3 level = mat2x3(local_axes()) * unit * (length(unit) * clouds.lut_reach);
    float drop = dot(level, level) / (frame.radius + safe_sqrt(square(frame.radius) - dot(level, level)));
    mat2x4 layers =
        pack_weather(weather_at(place_over(level - frame.up * drop, 0.0), length(level) * frame.pixel_angle));
    imageStore(weather_out, ivec3(texel, 0), layers[0]);
    imageStore(weather_out, ivec3(texel, 1), layers[1]);
}
