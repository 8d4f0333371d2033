// Trunks, limbs, twigs and lianas, as ribbons that face the viewer. The numbers are an artist's choice.
#ifndef SCATTER_WOOD
#define SCATTER_WOOD
#include "scatter/trees.glsl"

int trunk_segments(float detail) {
    const float BENDS_FROM = 8.0, CARDS_PER_SEGMENT = 20.0;
    const int FEWEST_BENT = 3;
    return detail < BENDS_FROM ? 1 : min(FEWEST_BENT + int(detail / CARDS_PER_SEGMENT), TRUNK_SEGMENTS);
}

// A far limb is a pixel wide, and shows none of its bends.
int limb_segments(float detail) {
    const float LIMBS_FROM = 16.0, CARDS_PER_SEGMENT = 45.0;
    return detail < LIMBS_FROM ? 0 : min(1 + int(detail / CARDS_PER_SEGMENT), LIMB_SEGMENTS);
}

// They take the place of its twigs, from this many cards on.
const int LIANAS = 3, LIANA_SEGMENTS = 6;
const float LIANAS_FROM = 30.0;
bool has_lianas(Instance it) { return kind_of(it) == RAIN_FOREST && crowding(it) > 0.5; }

// Against the sky, a card with no twig would float. In a wood nobody can tell.
int twigs(Instance it, float detail) {
    // They come from this many cards on, and faster than cards do, so that they catch up.
    const float TWIGS_FROM = 60.0, PER_CARD = 1.5, MOST_TWIGS = 160.0, IN_WOODS = 0.5;
    if (has_lianas(it)) return detail < LIANAS_FROM ? 0 : LIANAS * LIANA_SEGMENTS;
    return max(crowding(it), overtopping(it)) > IN_WOODS
        ? 0
        : int(clamp(PER_CARD * (detail - TWIGS_FROM), 0.0, min(detail, MOST_TWIGS)));
}

int wood_quads(Instance it, float detail) {
    // A shrub's own leaves hide its stem.
    if (detail < (kind_of(it) == SCATTER_SHRUB ? 8.0 : 1.01)) return 0;
    return trunk_segments(detail) + (has_needles(it) ? 0 : limb_segments(detail) * LOBES + twigs(it, detail));
}

// A point on the axis of a trunk or a limb, in the tree's own axes.
struct Stem {
    vec3 local;
    vec3 heading;
    // Over the trunk's at its foot.
    float thickness;
};

// `t` runs from the root to `top`.
Stem trunk_at(Instance it, float top, float t, bool flares) {
    // It is buried for the sake of slopes. Its roots widen it, up to this part of its height.
    const float BURIED_M = 1.0, FLARE = 0.7, FLARE_HEIGHT = 0.03, AT_TOP = 0.15;
    // Old wounds and lost limbs have left it swollen here and there.
    const float SWELLING = 0.09, SWELLINGS = 9.0;
    float swollen = SWELLING * safe_sin(TAU * (random_of(it, 0, 6).x + SWELLINGS * safe_sqrt(t)));
    return Stem(on_trunk(it, t == 0.0 ? -BURIED_M : top * t), vec3(0.0, 0.0, 1.0),
        (flares ? 1.0 + FLARE * exp(-t / FLARE_HEIGHT) + swollen : 1.0) * mix(1.0, AT_TOP, t));
}

// `t` runs from the `fork` to the lobe. It leaves steeply, arches over, and winds.
vec3 on_limb(Instance it, vec3 fork, vec3 end, int lobe, float t) {
    // Over its length.
    const float WINDING = 0.34, SWERVING = 0.5, ARCHING = 0.5, WINDING_TURNS = 1.3;
    // Where a leading shoot has died, a side one has turned off sharply.
    const float KINKS = 0.2, KINK_TURNS = 2.7;
    vec3 random = random_of(it, lobe, 8);
    vec3 crook = vec3(WINDING * on_circle(random.x + WINDING_TURNS * t) + SWERVING * (random.yz - 0.5), ARCHING);
    crook += KINKS * on_circle(random.y + KINK_TURNS * t).xyx;
    return mix(fork, end, t) + crook * (distance(fork, end) * t * (1.0 - t));
}

// The first few limbs fork from the trunk. Each later one forks from one of those: five turns of the golden spiral on,
// a lobe lies beside it again.
Stem limb_at(Instance it, float top, int lobe, float t) {
    const int MAIN_LIMBS = 5;
    // Past the lobe's centre; its rise over its run; and the part of the trunk that forks.
    const float OVERSHOOT = 1.1, STEEPNESS = 1.1;
    const vec2 FORKS = vec2(0.2, 0.85);
    // How far apart the lowest forks are, and those on a main limb.
    const float TRUNK_SPACING = 0.075, LIMB_SPACING = 0.3;
    const float AT_FORK = 0.52, AT_TIP = 0.05, SIDE_LIMB = 0.75;
    int parent = lobe % MAIN_LIMBS;
    vec3 end = in_crown(it, OVERSHOOT * lobe_centre(it, parent));
    float rise = STEEPNESS * distance(end, on_trunk(it, end.z)), lowest = FORKS.x + TRUNK_SPACING * float(parent);
    vec3 fork = on_trunk(it, clamp(end.z - rise, lowest * top, FORKS.y * top));
    float thickness = AT_FORK;
    if (lobe != parent) {
        // At a corner of the main limb's ribbon, or it would start in the air.
        float segments = float(limb_segments(it.detail));
        float along = floor(LIMB_SPACING * float(lobe / MAIN_LIMBS) * segments + 0.5) / segments;
        fork = on_limb(it, fork, end, parent, along), end = in_crown(it, OVERSHOOT * lobe_centre(it, lobe));
        thickness *= SIDE_LIMB * mix(1.0, AT_TIP, along);
    }
    // Wood at the lens gives way, between these distances over its length.
    const vec2 CLEAR_OF_LENS = vec2(0.8, 1.1);
    float from_lens = length(it.root_ws + axes_of(it) * mix(fork, end, 0.5)) / distance(fork, end);
    return Stem(on_limb(it, fork, end, lobe, t), end - fork,
        thickness * smoothstep(CLEAR_OF_LENS.x, CLEAR_OF_LENS.y, from_lens) * mix(1.0, AT_TIP, t));
}

// `t` runs from the `stem` that it leaves to the card.
Stem twig_at(Instance it, Stem stem, int card, float t) {
    const vec2 THICKNESSES = vec2(0.075, 0.025);
    vec3 centre = card_centre(it, lobe_centre(it, card % LOBES), random_of(it, card, 3));
    vec3 end = in_crown(it, centre * (1.0 - inversesqrt(it.detail)));
    return Stem(mix(stem.local, end, t), end - stem.local, min(stem.thickness, mix(THICKNESSES.x, THICKNESSES.y, t)));
}

// `t` runs from the ground to a lobe of the crown. It has slipped from there, and hangs slack.
Stem liana_at(Instance it, int liana, float t) {
    const vec2 THICKNESSES = vec2(0.03, 0.13);
    const float WINDING_M = 0.3, WINDING_TURNS = 1.1, BURIED_M = 1.0;
    vec3 random = random_of(it, liana, 9), top = in_crown(it, lobe_centre(it, liana));
    vec2 root = top.xy * random.x + on_circle(random.y) * (0.6 * it.radius);
    vec2 aside = mix(root, top.xy, safe_sqrt(t * 0.9 + 0.1)) + WINDING_M * on_circle(random.z + WINDING_TURNS * t);
    // One at the lens gives way, between these distances.
    const vec2 CLEAR_OF_LENS_M = vec2(5.0, 9.0);
    float shown = smoothstep(CLEAR_OF_LENS_M.x, CLEAR_OF_LENS_M.y,
        length(flatten(it.root_ws + axes_of(it) * vec3(mix(root, top.xy, 0.5), 0.0), it.axis)));
    return Stem(vec3(aside, mix(-BURIED_M, top.z, t * (0.4 + 0.6 * t))), vec3(0.0, 0.0, 1.0),
        shown * mix(THICKNESSES.x, THICKNESSES.y, square(random.z)));
}

Corner wood_corner(Instance it, int quad, vec2 corner, vec3 to_viewer) {
    // Where a trunk ends in the crown's unit ball, for a broadleaf and a conifer; and its radius over its height.
    const vec2 TOPS = vec2(0.3, 0.8), SLENDERNESS = vec2(0.009, 0.016);
    int segments = trunk_segments(it.detail), in_limbs = quad - segments;
    float top = in_crown(it, vec3(0.0, 0.0, TOPS[int(has_needles(it))])).z, along = 0.5 + 0.5 * corner.y;
    // Short segments at the foot, where it flares.
    const float CROWDING = 2.4;
    float t = (float(quad) + along) / float(segments);
    t *= safe_pow(t, CROWDING - 1.0);
    Stem stem = trunk_at(it, top, t, segments > 1);
    int in_limb = limb_segments(it.detail);
    int twig = in_limbs - in_limb * LOBES;
    // A twig leaves one of the last corners of its limb.
    float corners = twig < 0 ? float(in_limbs / LOBES) + along : float(max(in_limb - 1 - (twig / LOBES & 1), 1));
    if (in_limbs >= 0) stem = limb_at(it, top, in_limbs % LOBES, corners / float(in_limb));
    if (twig >= 0 && has_lianas(it))
        stem = liana_at(it, twig % LIANAS, (float(twig / LIANAS) + along) / float(LIANA_SEGMENTS));
    else if (twig >= 0) stem = twig_at(it, stem, twig, along);
    mat3 axes = axes_of(it);
    vec3 across = safe_normalize(cross(axes * stem.heading, to_viewer)), random = random_of(it, 0, 2);
    // The wind makes it this much stouter in the open, and the race for light makes a sapling this much thinner.
    const float STOUTNESS = 1.5, SPINDLY = 0.36, OF_BIRCH = 0.65;
    float woods = crowding(it);
    float half_width = mix(SLENDERNESS.x, SLENDERNESS.y, random.x) * mix(STOUTNESS, 1.0, woods)
        * (is_birch(it) ? OF_BIRCH : 1.0) * mix(1.0, SPINDLY, overtopping(it)) * it.height * stem.thickness;

    // A trunk at the lens would fill the picture, so it gives way: between these distances, in its own radii.
    const vec2 CLEAR_OF_LENS = vec2(14.0, 16.0);
    if (in_limbs < 0) {
        vec3 nearest = it.root_ws + axes * on_trunk(it, clamp(-dot(it.root_ws, it.axis), 0.0, top));
        half_width *= smoothstep(CLEAR_OF_LENS.x, CLEAR_OF_LENS.y, length(nearest) * stem.thickness / half_width);
    }

    // Neither lichen nor moss grows in dry land. Moss keeps to the foot, so there the bark starts above it.
    bool is_dry = kind_of(it) == ACACIA;
    const float ABOVE_MOSS_M = 5.0;
    const vec3 LICHEN = vec3(0.115, 0.125, 0.095);
    const vec2 TONES = vec2(0.6, 1.2);
    vec3 bark =
        mix(species_of(kind_of(it)).bark, LICHEN, square(random.y) * float(!is_dry)) * mix(TONES.x, TONES.y, random.z);
    // A birch turns white as its wood thickens.
    const vec3 BIRCH_BARK = vec3(0.42, 0.41, 0.37);
    const vec2 WHITE_FROM_M = vec2(0.01, 0.04);
    if (is_birch(it)) bark = mix(TWIG_ALBEDO, BIRCH_BARK, smoothstep(WHITE_FROM_M.x, WHITE_FROM_M.y, half_width));
    // The sky that its own crown leaves it, in the open and in a wood, where its limbs lie in the shade of many leaves.
    const vec2 UNDER_CROWN = vec2(0.75, 0.3);
    const float AT_FOOT = 0.6, UNDERGROWTH_M = 4.0, LIMB_SHADE = 0.58;
    float open = mix(UNDER_CROWN.x, UNDER_CROWN.y, woods)
        * mix(AT_FOOT, 1.0, max(saturate(stem.local.z / UNDERGROWTH_M), 1.0 - woods));
    if (in_limbs >= 0) bark *= 1.0 - LIMB_SHADE * woods;
    // How far the normal faces the viewer, for the sky's light.
    const float ROUNDNESS = 0.6;
    return Corner(axes * stem.local + across * (half_width * corner.x),
        across * corner.x + ROUNDNESS * safe_normalize(flatten(to_viewer, it.axis)),
        vec3(half_width * corner.x, stem.local.z + ABOVE_MOSS_M * float(is_dry), random.x), bark,
        open * sky_in_stand(it, stem.local.z), 2.0 * half_width, across, is_birch(it) ? WHITE_BARK : BARK);
}

#endif
