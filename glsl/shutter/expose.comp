#version 460
// Adds one frame to a film's exposure. Each is smeared along its own motion for as long as it stands for, so that a
// few frames make one streak and not a row of copies.
#include "frame/frame.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform ShutterSlice {
    // Of this frame in the mean so far.
    float weight;
    float reach;
} slice;
uniform sampler2D scene;
// The supersampled history. One bilinear tap is the mean of a pixel's four texels.
uniform sampler2D picture;
layout(rgba32f) uniform image2D exposed;

const float MOST_TAPS = 16.0;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(pixel)) return;
    vec2 centre = vec2(pixel) + 0.5, before;
    bool was_seen = to_history(ray_of(pixel) * exp2(texelFetch(scene, pixel, 0).a), before);
    vec2 streak = was_seen ? (centre - before) * slice.reach : vec2(0.0);
    float taps = clamp(ceil(length(streak)), 1.0, MOST_TAPS);
    vec4 mean = vec4(0.0);
    for (float tap = 0.5; tap < taps; tap++)
        mean += textureLod(picture, (centre + streak * (tap / taps - 0.5)) / vec2(frame.size), 0.0) / taps;
    if (slice.weight < 1.0)
        mean = mix(imageLoad(exposed, pixel) * vec4(vec3(frame.history_scale), 1.0), mean, slice.weight);
    imageStore(exposed, pixel, mean);
}
