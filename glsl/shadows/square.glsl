// The square that a dispatch fills.
#include "shadows/cascades.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform ShadowSquare {
    // From the point under the camera.
    vec3 centre;
    float texel_m;
    vec3 right;
    int level;
    vec3 forward;
    int texels;
} square_map;

// This thread's texel, from the square's centre.
vec3 texel_from_centre() {
    vec2 xy = (vec2(gl_GlobalInvocationID.xy) + 0.5 - 0.5 * float(square_map.texels)) * square_map.texel_m;
    return square_map.right * xy.x + square_map.forward * xy.y;
}

// The point of the datum sphere under the texel, for a square whose centre is on that sphere.
vec3 texel_offset() {
    vec3 along = texel_from_centre(), normal = cross(square_map.right, square_map.forward);
    vec3 radial = frame.up * frame.radius + square_map.centre;
    float excess = dot(along, 2.0 * radial + along), rise = dot(radial, normal);
    return square_map.centre + along - normal * excess / (rise + safe_sqrt(rise * rise - excess));
}

ivec3 own_texel() { return ivec3(gl_GlobalInvocationID.xy, square_map.level); }
