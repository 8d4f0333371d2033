#version 460
// Cuts leaves out of their cards, and adds the key light.
#include "clouds/noise.glsl"
#include "frame/lights.glsl"
#include "scatter/cutout.glsl"
#include "scatter/shadow.glsl"

layout(location = 0) in vec3 shadow_at_ws;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 texture_at;
layout(location = 3) in vec3 direct;
layout(location = 4) in vec3 ambient;
layout(location = 5) flat in vec4 cutout;
// As `terrain/shade.comp` writes it.
layout(location = 0) out vec4 land_out;

layout(push_constant) uniform Shading { bool normals; } shading;

// What a leaf lets through, over what it reflects.
const vec3 TRANSLUCENCY = vec3(0.85, 0.95, 0.35);

void main() {
    vec3 facing = safe_normalize(normal), lit;
    float tint, to_sky = 1.0, noise = r2_dither(ivec2(gl_FragCoord.xy), frame.index);
    if (cutout == SOLID) {
        vec3 facet = safe_normalize(cross(dFdy(shadow_at_ws), dFdx(shadow_at_ws)));
        float texels = length(fwidth(texture_at)) * DETAIL_TEXELS;
        vec2 grain = vec2(textureLod(cloud_detail, texture_at, log2(texels) - 1.0).r,
            textureLod(cloud_detail, 5.0 * texture_at, log2(5.0 * texels) - 1.0).r);
        facing = safe_normalize(0.6 * facing + facet * dot(facet, facing) + 0.09 * grain.xyx * vec3(1.0, 1.0, -1.0));
        tint = exp(0.2 * (grain.x + grain.y));
        lit = vec3(max(dot(facing, lights.key), 0.0));
    } else {
        Leaf leaf = leaf_at(texture_at.xy, fwidth(texture_at.x), cutout, noise);
        if (!leaf.is_there) discard;
        tint = leaf.is_behind ? 0.4 : 0.75 + 0.65 * leaf.random.z;
        // Each leaf is tilted at random, and is a Lambertian surface on both sides.
        vec3 tilted = safe_normalize(facing + 1.8 * (leaf.random - 0.5));
        float cosine = dot(tilted, lights.key);
        lit = abs(cosine) * (cosine * dot(tilted, shadow_at_ws) < 0.0 ? vec3(1.0) : TRANSLUCENCY);
        // A level leaf has the whole sky, and one on edge has its neighbours.
        to_sky = cutout.x > 0.0 ? 0.35 + 1.9 * square(dot(tilted, frame.up)) : 1.0;
        // The shadow map is too coarse for a crown's shade on itself.
        lit *= smoothstep(-0.7, 0.25, dot(facing, lights.key));
    }
    lit *= past_scatter(shadow_at_ws, noise);
    land_out = vec4(shading.normals ? facing : min(tint * (direct * lit + ambient * to_sky), HALF_MAX), -1.0);
}
