#version 460
// Cuts leaves out of their cards, and lights them and the solids. The numbers are an artist's choice.
#include "common/brdf.glsl"
#include "common/random.glsl"
#include "frame/lights.glsl"
#include "scatter/cutout.glsl"
#include "scatter/shadow.glsl"
#include "scatter/solids.glsl"
#include "terrain/materials.glsl"

layout(location = 0) in vec3 shadow_at_ws;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 texture_at;
layout(location = 3) in vec3 ambient;
layout(location = 4) flat in vec3 direct;
layout(location = 5) in vec3 albedo;
layout(location = 6) flat in vec3 across;
layout(location = 7) flat in int sprite;
layout(location = 8) flat in float snow;
// As `terrain/shade.comp` writes it.
layout(location = 0) out vec4 land_out;

layout(push_constant) uniform Shading { bool normals; } shading;

// The radiance of bark or stone. `sunlit` is what the shadow map leaves of the key light.
vec3 lit_solid(float sunlit, out vec3 facing) {
    // How far a stone's facets are rounded off.
    const float SMOOTHNESS = 0.6;
    mat2x3 along = mat2x3(dFdx(shadow_at_ws), dFdy(shadow_at_ws));
    vec3 rounded = safe_normalize(normal), facet = safe_normalize(cross(along[1], along[0])), at = texture_at;
    if (sprite != STONE) {
        // A trunk is a flat ribbon, so its bark is wrapped round the cylinder that it stands for.
        float sine = clamp(dot(normal, across), -1.0, 1.0);
        rounded = across * sine + safe_normalize(flatten(normal, across)) * safe_sqrt(1.0 - sine * sine);
        at.x *= (0.5 * PI - safe_acos(abs(sine)) + 1e-3) / (abs(sine) + 1e-3);
    } else {
        rounded = safe_normalize(SMOOTHNESS * rounded + facet * dot(facet, rounded));
    }
    mat2x3 across_pixel = mat2x3(dFdx(at), dFdy(at));
    float pixel = length(abs(across_pixel[0]) + abs(across_pixel[1]));
    Grain grain = sprite == STONE ? stone_grain(at, pixel)
        : sprite == BARK          ? bark_grain(at, pixel)
                                  : birch_grain(at, pixel);
    // Bump mapping by the height's differences across the pixel (Mikkelsen 2010).
    mat2x3 ways = mat2x3(safe_normalize(along[0]), safe_normalize(along[1]));
    vec2 rises = vec2(dFdxFine(grain.height), dFdyFine(grain.height));
    if (sprite == STONE) {
        // Those come in blocks of two pixels, which a rock's wide faces show. So there it is read again, this many
        // pixels towards the light.
        const float SPAN = 1.0;
        vec2 towards = safe_normalize(vec3(lights.key * ways, 0.0)).xy;
        rises = towards * ((stone_grain(at + across_pixel * (SPAN * towards), pixel).height - grain.height) / SPAN);
    }
    facing = safe_normalize(rounded - ways * rises / max(pixel, 1e-9));
    // The sky is brighter overhead and towards the sun, so bumps show in the shade too.
    const float SKY_GRADIENT = 0.45;
    float towards_sky = 1.0 + SKY_GRADIENT * dot(facing - rounded, frame.up + flatten(lights.key, frame.up));
    // Snow lies on a stone where it is nearly level.
    const vec2 SNOW_HOLDS = vec2(0.35, 0.6);
    float white = sprite != STONE ? 0.0 : smoothstep(SNOW_HOLDS.x, SNOW_HOLDS.y, snow * dot(facing, frame.up));
    return mix(albedo * grain.tint, SNOW, white)
        * (direct * sunlit * max(dot(facing, lights.key), 0.0) + ambient * max(towards_sky, 0.0));
}

// A leaf reflects and transmits as a Lambertian surface, and its wax mirrors a little light without colour.
vec3 lit_leaf(Leaf leaf, float sunlit, out vec3 facing) {
    // What it lets through, over what it reflects.
    const vec3 TRANSLUCENCY = vec3(0.85, 0.95, 0.35);
    // The leaves in a pixel face many ways, so light wraps this far round their mean normal.
    const float WRAP = 0.35, TILT = 1.6;
    // How much redder a leaf is by its tilt, which is random, and by its light: the outer ones are young and yellow.
    const vec2 YELLOWING = vec2(0.45, 0.04);
    // At a grazing angle the wax mirrors the sky, by Schlick's form of Fresnel's term.
    const float WAX = 0.008, GRAZING_WAX = 0.06, GLOSS = 0.045, GLOSS_POWER = 14.0;
    vec3 to_eye = -normalize(shadow_at_ws), crown = safe_normalize(normal);
    facing = safe_normalize(crown + TILT * (mat2x3(across, cross(to_eye, across)) * leaf.normal));
    // The shadow map is too coarse for a crown's shade on itself, or a leaf's on the next. A leaf is either in the
    // sun or not, and the lit ones make up for the rest.
    const vec2 SHADED_AND_OPEN = vec2(0.6, 1.3);
    const float FULL_SUN = 1.5;
    sunlit *= smoothstep(-0.9, 0.2, dot(crown, lights.key)) * FULL_SUN
        * smoothstep(SHADED_AND_OPEN.x, SHADED_AND_OPEN.y, leaf.shade);
    float reflected = max(dot(facing, lights.key) + WRAP, 0.0) / (1.0 + WRAP);
    float transmitted = PI * henyey_greenstein(-dot(to_eye, lights.key), 0.25);
    // Needles are thick, and hide each other. They are too narrow to mirror much.
    const float THROUGH_NEEDLES = 0.3, OFF_NEEDLES = 0.3;
    bool is_needles = sprite == BOUGH || sprite == SPIRE;
    if (is_needles) transmitted *= THROUGH_NEEDLES;
    if (sprite == DEAD_BOUGH) transmitted = 0.0;
    float glint = GLOSS * safe_pow(dot(facing, safe_normalize(to_eye + lights.key)), GLOSS_POWER);
    float upturned = dot(facing, frame.up);
    vec3 color = albedo * vec3(1.0 + dot(YELLOWING, vec2(leaf.normal.x, leaf.shade - 1.0)), 1.0, 1.0);
    // Snow lies on what is open to the sky.
    const vec2 SNOW_HOLDS = vec2(0.55, 1.1);
    float laden = upturned * leaf.shade;
    // On a bough it gathers along the upper edge: what is kept of each shoot's own, what all gain, and that edge.
    const vec3 ON_BOUGH = vec3(0.6, 0.25, 1.6);
    if (sprite == BOUGH) laden = dot(ON_BOUGH, vec3(laden, 1.0, texture_at.x * dot(across, frame.up)));
    color = mix(color, 0.85 * SNOW, snow * smoothstep(SNOW_HOLDS.x, SNOW_HOLDS.y, laden));
    vec3 sky = ambient * leaf.shade * (0.62 + 0.6 * upturned);
    float wax = WAX + GRAZING_WAX * saturate(upturned) * square(square(1.0 - abs(dot(facing, to_eye))));
    if (is_needles) wax *= OFF_NEEDLES;
    return color * (direct * sunlit * (reflected + TRANSLUCENCY * transmitted) + sky)
        + (is_leafless(sprite) ? vec3(0.0) : direct * sunlit * glint * min(8.0 * albedo.g, 1.0) + wax * sky);
}

// What the shadow map leaves of the key light on a leaf.
float sun_on_leaf(Leaf leaf, float noise) {
    // The darker leaves lie deeper than their card, which also breaks up the shadow map's texels on it.
    const float DEPTH_M = 1.2;
    float deeper = sprite >= TUFT ? 0.0 : DEPTH_M * (0.5 + fract(5.0 * noise) - leaf.shade);
    float sunlit = past_scatter(shadow_at_ws + normalize(shadow_at_ws) * deeper, noise);
    // The map has no grass, whose blades shade each other's feet, and the more so under a low sun.
    const float SWARD_OPTICAL_DEPTH = 0.3, LOWEST_SINE = 0.15;
    float sward = sprite >= TUFT ? SWARD_OPTICAL_DEPTH * (0.5 - 0.5 * texture_at.y) : 0.0;
    return sunlit * exp(-sward / max(dot(frame.up, lights.key), LOWEST_SINE));
}

void main() {
    // Layers of data have no jitter, and must agree from frame to frame.
    float noise = r2_dither(ivec2(gl_FragCoord.xy), frame.jitter == vec2(0.0) ? 0u : frame.index);
    vec3 facing = vec3(0.0), radiance = vec3(0.0);
    bool is_there = true;
    if (is_solid(sprite)) {
        radiance = lit_solid(past_scatter(shadow_at_ws, noise), facing);
    } else {
        // Each card has a noise of its own, or those behind would have the same holes.
        Leaf leaf = leaf_at(texture_at.xy, sprite, fract(noise + texture_at.z));
        // Most of a card is empty, and a driver may run on after a discard. A branch it can skip.
        is_there = leaf.is_there;
        if (is_there) radiance = lit_leaf(leaf, sun_on_leaf(leaf, noise), facing);
    }
    if (!is_there) discard;
    land_out = vec4(shading.normals ? facing : min(radiance, HALF_MAX), -1.0);
}
