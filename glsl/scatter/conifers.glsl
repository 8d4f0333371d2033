// The cards of spruces, larches and pines. The numbers are an artist's choice.
#ifndef SCATTER_CONIFERS
#define SCATTER_CONIFERS
#include "scatter/trees.glsl"

// A conifer's first card is the whole tree, which narrows to a core as the boughs come and it is `filled`.
Corner spire_corner(Instance it, vec2 corner, vec3 to_viewer, vec3 albedo, float filled, vec3 random) {
    // Over the crown's radius: alone, and as the core of a spruce and of a pine.
    const float WIDTH = 1.15, SPRUCE_CORE = 0.5, PINE_CORE = 0.3;
    const float CORE_TONE = 0.6, OPENNESS = 0.9, ROUNDNESS = 0.6, THICKNESS = 0.8;
    vec3 across = safe_normalize(cross(it.axis, to_viewer)) * (random.x < 0.5 ? 1.0 : -1.0);
    vec3 on_axis = axes_of(it) * in_crown(it, vec3(0.0, 0.0, corner.y));
    float half_width = it.radius
        * mix(WIDTH, kind_of(it) == PINE ? PINE_CORE : SPRUCE_CORE * (1.0 - overtopping(it)), filled)
        * saturate(0.5 * length(it.root_ws) / it.height);
    // Alone it would be too neat a cone, so it narrows to this as soon as a few boughs can make its outline ragged.
    const float LONE_CORE = 0.55;
    const vec2 FEW_BOUGHS = vec2(4.0, 14.0);
    half_width *=
        mix(1.0, LONE_CORE, smoothstep(FEW_BOUGHS.x, FEW_BOUGHS.y, it.detail) * (1.0 - filled) * loneness(it));
    return Corner(on_axis + across * (half_width * corner.x), across * corner.x + ROUNDNESS * (to_viewer + it.axis),
        vec3(corner, random.y), albedo * mix(1.0, CORE_TONE, filled),
        sky_in_stand(it, dot(on_axis, it.axis)) * OPENNESS, THICKNESS * half_width, across, SPIRE);
}

// A bough's slope, and its reach over the crown's radius. `down` runs from the top of the crown to its foot.
vec2 bough_shape(int kind, float down, float chance) {
    // The slopes at the top and at the foot; the reach at the top; what the shaded foot loses of its own; and its
    // spread.
    const vec2 SPRUCE_SLOPES = vec2(0.3, -0.6), SPRUCE_REACHES = vec2(0.8, 1.3);
    const float SPRUCE_TIP = 0.08, SPRUCE_SHADED = 0.3;
    if (kind != PINE)
        return vec2(mix(SPRUCE_SLOPES.x, SPRUCE_SLOPES.y, safe_sqrt(down)),
            (SPRUCE_TIP + down * (1.0 - SPRUCE_SHADED * square(down)))
                * mix(SPRUCE_REACHES.x, SPRUCE_REACHES.y, chance));
    // A pine's crown is blunt and ragged, and all but its lowest boughs rise.
    const vec2 PINE_SLOPES = vec2(0.6, -0.25), PINE_REACHES = vec2(0.6, 1.5);
    const float PINE_TIP = 0.22, PINE_WIDENING = 0.8, PINE_SHADED = 0.45;
    return vec2(mix(PINE_SLOPES.x, PINE_SLOPES.y, down),
        (PINE_TIP + PINE_WIDENING * safe_sqrt(down) * (1.0 - PINE_SHADED * down))
            * mix(PINE_REACHES.x, PINE_REACHES.y, square(chance)));
}

// They reach from the live crown down to head height, and the lowest have broken off short.
Corner dead_bough_corner(Instance it, int card, vec2 corner, vec3 to_viewer, vec3 outward) {
    // Of the tree's height; and of its crown's radius, at the foot and at the top.
    const vec2 HEIGHTS = vec2(0.05, 0.55), LENGTHS = vec2(0.3, 0.9);
    const float DROOP = 0.25, STRAYING_SLOPE = 0.5, HALF_WIDTH = 0.14, OPENNESS = 0.5, KEPT = 0.4;
    const vec3 DEAD_BARK = vec3(0.03, 0.027, 0.021);
    vec3 random = random_of(it, card, 4);
    vec3 foot = axes_of(it) * on_trunk(it, it.height * mix(HEIGHTS.x, HEIGHTS.y, random.x));
    vec3 stem = (outward + it.axis * (STRAYING_SLOPE * (random.y - 0.5) - DROOP))
        * (it.radius * mix(LENGTHS.x, LENGTHS.y, random.x) * (0.5 + random.z));
    stem *= step(fract(7.0 * random.z), KEPT) * card_growth(it, card, foot + 0.5 * stem, 0.5 * length(stem));
    vec3 across = safe_normalize(cross(stem, to_viewer));
    return Corner(foot + stem * (0.5 + 0.5 * corner.y) + across * (corner.x * HALF_WIDTH * length(stem)),
        outward + it.axis, vec3(corner, random.y), DEAD_BARK, OPENNESS * sky_in_stand(it, dot(foot, it.axis)), 0.0,
        across, DEAD_BOUGH);
}

// Each bough turns about its own stem.
Corner conifer_corner(Instance it, int card, vec2 corner, vec3 to_viewer) {
    const vec2 TONES = vec2(0.7, 1.3);
    vec3 random = random_of(it, card, 3), albedo = it.albedo * mix(TONES.x, TONES.y, random.z);
    float filled = safe_sqrt(it.detail / most_cards(it));
    if (card == 0) return spire_corner(it, tapered(corner, SPIRE_TAPER), to_viewer, albedo, filled, random);

    // From one bough to the next, downwards and around: any first few are spread evenly. Most lie low, where the cone
    // is wide.
    const vec2 STEPS = vec2(0.618, 0.2755);
    const float FIRST = 0.1, CROWDING = 0.8, STRAYING_TURNS = 0.2, STRAYING_SLOPE = 0.3;
    // In the crown's unit ball.
    const vec2 FEET = vec2(0.93, -0.72);
    mat3 axes = axes_of(it);
    float down = safe_pow(fract(FIRST + STEPS.x * float(card)), CROWDING);
    // They grow in whorls, a year apart.
    const float WHORLS = 13.0, WHORL_DEPTH = 0.35;
    down = (floor(down * WHORLS) + 0.5 + WHORL_DEPTH * (fract(down * WHORLS) - 0.5)) / WHORLS;
    vec3 outward = axes * vec3(on_circle(STEPS.y * float(card) + STRAYING_TURNS * random.x), 0.0);
    vec2 shape = bough_shape(kind_of(it), down, random.y);
    // In the shade they are held level, to catch the light.
    const float LEVELLING = 0.6;
    shape.x *= 1.0 - LEVELLING * overtopping(it);
    vec3 stem = (outward + it.axis * (shape.x + STRAYING_SLOPE * (random.z - 0.5))) * it.radius * shape.y;
    vec3 foot = axes * in_crown(it, vec3(0.0, 0.0, mix(FEET.x, FEET.y, down)));

    // In a stand's shade the lowest boughs die, and stay on the trunk. The live ones lie above this part of the crown.
    const vec2 LIVE_ALONE_AND_CROWDED = vec2(1.15, 0.5), SHOWN_FROM = vec2(12.0, 40.0);
    const float RAGGED_EDGE = 0.3;
    float shade = crowding(it) * smoothstep(SHOWN_FROM.x, SHOWN_FROM.y, it.detail);
    if (down * (1.0 + RAGGED_EDGE * (random.y - 0.5)) > mix(LIVE_ALONE_AND_CROWDED.x, LIVE_ALONE_AND_CROWDED.y, shade))
        return dead_bough_corner(it, card, corner, to_viewer, outward);
    corner = tapered(corner, BOUGH_TAPER);

    // Near by a card is only this part of a high bough and of a low one, and hangs from it.
    const vec2 PARTS = vec2(0.9, 0.42), PARTING = vec2(0.3, 0.9);
    const float SPLAYING = 0.5, HANGING = 0.15;
    vec3 more = random_of(it, card, 4);
    float part = mix(1.0, mix(PARTS.x, PARTS.y, down), smoothstep(PARTING.x, PARTING.y, filled));
    foot += stem * ((1.0 - part) * safe_sqrt(more.x));
    stem = part * stem + (1.0 - part) * length(stem) * (SPLAYING * (more - 0.5) - HANGING * it.axis);

    // Over its length: its half width when there are few and many, and its thickness. Then the sky at its foot and tip.
    const vec2 HALF_WIDTHS = vec2(0.6, 0.42), OPENNESS = vec2(0.15, 1.1);
    const float THICKNESS = 0.25, OUTWARD_AT_FOOT = 0.3, UPWARD = 0.6;
    // A bough is flat. From afar, or where it is lit from all sides, it turns more to the viewer.
    const vec2 FLATNESS = vec2(0.5, 1.7);
    to_viewer = card_facing(it, foot + 0.5 * stem, to_viewer);
    float growth = card_growth(it, card, foot + 0.5 * stem, 0.5 * length(stem)), along = 0.5 + 0.5 * corner.y;
    vec3 across = safe_normalize(
        cross(stem, to_viewer + mix(FLATNESS.x, FLATNESS.y, filled * max(crowding(it), overtopping(it))) * it.axis));
    float half_width = length(stem) * mix(HALF_WIDTHS.x, HALF_WIDTHS.y, filled);
    vec3 from_root = foot + growth * (stem * along + across * (corner.x * half_width));
    return Corner(from_root, outward * (OUTWARD_AT_FOOT + along) + UPWARD * it.axis, vec3(corner, random.y), albedo,
        mix(OPENNESS.x, OPENNESS.y, along * part + (1.0 - part) * more.x) * sky_in_stand(it, dot(from_root, it.axis)),
        THICKNESS * length(stem), across, BOUGH);
}

#endif
