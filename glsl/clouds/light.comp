#version 460
// Finds how each of a marched ray's segments responds to light. Rays have few segments or many, so a workgroup pools
// them first (stream compaction), and no thread waits while another lights its sixth.
#include "clouds/lighting.glsl"
#include "clouds/pattern.glsl"

layout(rgba32f) uniform image2DArray segments;

const uint SIDE = gl_WorkGroupSize.x, THREADS = SIDE * SIDE;
// A segment's layer times THREADS, plus its ray's thread.
shared uint pool[THREADS * MAX_SEGMENTS];
shared uint pooled;

void pool_own_segments() {
    uint count = 0u;
    while (count < MAX_SEGMENTS && !is_outside_blocks() && imageLoad(segments, ivec3(own_block(), count)).y > 0.0)
        count++;
    uint first = atomicAdd(pooled, count);
    for (uint layer = 0u; layer < count; layer++) pool[first + layer] = layer * THREADS + gl_LocalInvocationIndex;
}

void light(ivec3 texel) {
    Segment segment = unpack_segment(imageLoad(segments, texel));
    Response response = light_segment(marched_ray(texel.xy), segment, cloud_spread());
    imageStore(segments, texel, vec4(segment.t, segment.weight, response.key, response.above));
}

void main() {
    if (gl_LocalInvocationIndex == 0u) pooled = 0u;
    barrier();
    pool_own_segments();
    barrier();
    for (uint index = gl_LocalInvocationIndex; index < pooled; index += THREADS) {
        uint entry = pool[index];
        light(ivec3(gl_WorkGroupID.xy * SIDE + uvec2(entry, entry / SIDE) % SIDE, entry / THREADS));
    }
}
