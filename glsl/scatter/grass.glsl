// A patch of grass. Each blade is one quad, folded across its widest part. The numbers are an artist's choice.
#ifndef SCATTER_GRASS_GLSL
#define SCATTER_GRASS_GLSL
#include "scatter/cutout.glsl"
#include "scatter/instance.glsl"

const float MOST_BLADES = 220.0, BLADE_WIDTH_M = 0.008;
const vec3 STRAW = vec3(0.3, 0.23, 0.1);

// Distant grass is seen from the side, where few blades hide the ground, so they thin out faster than they widen.
float grass_detail(float footprint) { return clamp(MOST_BLADES * safe_pow(0.0032 / footprint, 1.5), 2.0, MOST_BLADES); }

Corner blade_corner(Instance it, int blade, vec2 corner) {
    const int TUFTS = 11;
    vec3 tuft = random_of(it, blade % TUFTS, 0), random = random_of(it, blade, 1), more = random_of(it, blade, 2);
    mat3 ground = axes_of(it);
    vec2 outward = on_circle(random.x);
    vec3 lean = ground * vec3(outward, 0.0), across = ground * vec3(-outward.y, outward.x, 0.0);
    // The corners in turn: the root, the fold's two sides, and the tip.
    float along = corner.x + corner.y < -1.0 ? 0.0 : corner.x + corner.y > 1.0 ? 1.0 : 0.55;
    // In a wood, the blades are the broad fronds of ferns and herbs.
    vec2 traits = unpackUnorm4x8(it.traits).xy;
    float frond = smoothstep(0.4, 0.8, traits.x) * (1.0 - traits.y);
    float length_m =
        it.height * (0.45 + 0.55 * tuft.z) * (0.4 + 0.6 * random.y) * (1.0 + frond * (square(tuft.z) - 0.4));
    float bend = 0.15 + 0.85 * more.x + 0.4 * frond;
    float width = BLADE_WIDTH_M * (1.0 + 0.8 * frond) * safe_pow(MOST_BLADES / it.detail, 0.68)
        * saturate(it.detail - float(blade));
    vec3 root = ground * vec3(it.radius * (2.0 * tuft.xy - 1.0 + 0.55 * random.z * outward), -0.02);
    vec3 rise = frame.up * (along - 0.3 * square(bend * along)) + lean * (0.8 * bend * along * along);
    float dryness = max((1.0 - frond) * (more.y < 0.1 ? 0.6 : 0.12 * along * more.z), traits.y);
    vec3 albedo = mix(it.albedo * (0.75 + 0.5 * tuft.x) * mix(vec3(1.0), vec3(1.25, 1.05, 0.8), frond), STRAW, dryness);
    return Corner(root + rise * length_m + across * (0.25 * width * (corner.x - corner.y)),
        normalize(frame.up * (0.5 + along * bend) - 0.7 * lean), vec3(0.0), albedo * (0.55 + 0.75 * along),
        0.6 + 0.4 * along, 0.05, WHOLE_LEAF);
}

#endif
