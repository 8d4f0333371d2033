#version 460
// Finds how each of a marched ray's segments responds to light.
#include "clouds/lighting.glsl"
#include "clouds/pattern.glsl"

layout(rgba32f) uniform image2DArray segments;

void main() {
    if (is_outside_blocks()) return;
    // In `clouds.size`: the weather is the same over this distance.
    const float NEARBY = 0.1;
    Weather weather;
    float weather_t = -NO_SURFACE;
    for (ivec3 texel = ivec3(own_block(), 0); texel.z < MAX_SEGMENTS && imageLoad(segments, texel).y > 0.0; texel.z++) {
        Segment segment = unpack_segment(imageLoad(segments, texel));
        CloudRay ray = marched_ray();
        if (segment.t - weather_t > NEARBY * clouds.size)
            weather = marched_weather(ray, segment.t, cloud_spread()), weather_t = segment.t;
        Response response = light_segment(ray, segment, weather, cloud_spread());
        imageStore(segments, texel, vec4(segment.t, segment.weight, response.key, response.above));
    }
}
