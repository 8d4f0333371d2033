#version 460
// Marches one pixel of each block through the cloud layer, and lists the segments of cloud that it meets.
#include "clouds/pattern.glsl"
#include "clouds/ray_march.glsl"

layout(rgba32f) uniform image2DArray segments;

int count = 0;

void add_segment(Segment segment) {
    // Light costs as much for a faint segment as for any other.
    const float FAINTEST = 0.03;
    bool is_merged = count == MAX_SEGMENTS || (count > 0 && segment.weight < FAINTEST);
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
