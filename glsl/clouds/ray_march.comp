#version 460
// Marches one pixel of each block through the cloud layer, and lists the segments of cloud that it meets.
#include "clouds/pattern.glsl"
#include "clouds/ray_march.glsl"

layout(rgba32f) uniform image2DArray segments;

int count = 0;

void add_segment(Segment segment) {
    // Light costs as much for a faint segment as for any other. In flight the blur hides more.
    const float FAINTEST_AT_REST = 0.03, FAINTEST_IN_FLIGHT = 0.13;
    float faintest = is_in_flight() ? FAINTEST_IN_FLIGHT : FAINTEST_AT_REST;
    bool is_merged = count == MAX_SEGMENTS || (count > 0 && segment.weight < faintest);
    if (!is_merged) count++;
    ivec3 texel = ivec3(own_block(), count - 1);
    if (is_merged) segment = merged(unpack_segment(imageLoad(segments, texel)), segment);
    imageStore(segments, texel, pack_segment(segment));
}

void main() {
    if (is_outside_blocks()) return;
    ray_march_clouds(marched_ray(own_block()), cloud_spread(), clouds.step_angle);
    if (count < MAX_SEGMENTS) imageStore(segments, ivec3(own_block(), count), vec4(0.0));
}
