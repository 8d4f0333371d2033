// Which pixel of each block is marched in this frame, and its ray.
#include "clouds/ray.glsl"
#include "common/random.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform MarchPattern {
    ivec2 pixel;
    ivec2 blocks;
    // Where in its pixel the ray passes; 0 if every pixel is marched, with the frame's own jitter.
    vec2 jitter;
    int side;
} pattern;
uniform sampler2D surface_distance;

// In a shader with a thread for each block.
ivec2 own_block() { return ivec2(gl_GlobalInvocationID.xy); }
bool is_outside_blocks() { return any(greaterThanEqual(own_block(), pattern.blocks)); }

// A block that hangs over the picture's edge marches the nearest pixel inside.
ivec2 marched_pixel(ivec2 block) { return min(block * pattern.side + pattern.pixel, frame.size - 1); }
float marched_range(ivec2 block) { return texelFetch(surface_distance, marched_pixel(block), 0).r; }

CloudRay marched_ray(ivec2 block) {
    vec2 shift =
        float(pattern.side > 1) * (pattern.jitter - frame.jitter) * 2.0 * frame.lens.half_extent / vec2(frame.size);
    vec3 to_surface = through_pixel(marched_pixel(block));
    CloudRay ray = camera_ray(normalize(to_surface + frame.lens.axes * vec3(shift, 0.0)), 0.0, clouds.top);
    // The range is the unshifted ray's. From orbit, the two differ by more than the layer is deep.
    ray.end = camera_ray(normalize(to_surface), marched_range(block), clouds.top).end;
    return ray;
}

// The angle over which clouds are filtered. A pixel is seldom marched in flight, so there anything finer would be
// specks.
float cloud_spread() {
    // In pixels: the frame's own, and the picture's.
    const float AT_REST = 0.95, IN_FLIGHT = 1.55;
    return is_in_flight() ? IN_FLIGHT * frame.pixel_angle : AT_REST * frame.drawn_pixel_angle;
}
