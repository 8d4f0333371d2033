// The square that a dispatch fills.
#include "shadows/cascades.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform CascadeFill {
    // From the point under the camera.
    vec3 centre;
    float texel_m;
    vec3 right;
    int layer;
    vec3 forward;
    int texels;
    // The first, and the one after the last.
    ivec2 rows;
} cascade_fill;

ivec3 own_texel() { return ivec3(gl_GlobalInvocationID.xy + uvec2(0, cascade_fill.rows.x), cascade_fill.layer); }

// This thread's texel, from the square's centre.
vec3 texel_from_centre() {
    vec2 xy = (vec2(own_texel().xy) + 0.5 - 0.5 * float(cascade_fill.texels)) * cascade_fill.texel_m;
    return cascade_fill.right * xy.x + cascade_fill.forward * xy.y;
}

// The point of the datum sphere under the texel, for a square whose centre is on that sphere.
vec3 texel_offset() {
    vec3 along = texel_from_centre(), normal = cross(cascade_fill.right, cascade_fill.forward);
    vec3 radial = frame.up * frame.radius + cascade_fill.centre;
    float excess = dot(along, 2.0 * radial + along), rise = dot(radial, normal);
    return cascade_fill.centre + along - normal * excess / (rise + safe_sqrt(rise * rise - excess));
}
