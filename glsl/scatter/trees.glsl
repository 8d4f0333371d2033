// Trees and shrubs: ribbons of wood, and cards of leaves that face the viewer. A distant tree keeps its first few cards
// and enlarges them to the same area (Cook et al. 2007), so its LOD changes with no step.
// The numbers are an artist's choice.
#ifndef SCATTER_TREES
#define SCATTER_TREES
#include "scatter/foliage.glsl"
#include "scatter/instance.glsl"

const int BROADLEAF = SCATTER_TREE, CONIFER = SCATTER_TREE + 1, RAIN_FOREST = SCATTER_TREE + 2,
          ACACIA = SCATTER_TREE + 3, PINE = SCATTER_TREE + 4;

struct Species {
    float height_m;
    float crown_radius_m;
    // Of the height.
    float crown_depth;
    vec3 bark;
};

Species species_of(int kind) {
    if (kind == BROADLEAF) return Species(20.0, 6.4, 0.78, vec3(0.105, 0.095, 0.078));
    if (kind == CONIFER) return Species(24.0, 4.5, 0.7, vec3(0.095, 0.072, 0.056));
    if (kind == PINE) return Species(21.0, 4.6, 0.5, vec3(0.105, 0.075, 0.055));
    if (kind == RAIN_FOREST) return Species(28.0, 8.4, 0.62, vec3(0.1, 0.098, 0.075));
    if (kind == ACACIA) return Species(8.5, 5.0, 0.5, vec3(0.105, 0.075, 0.054));
    return Species(2.0, 1.7, 1.2, vec3(0.09, 0.075, 0.06));
}

bool has_needles(Instance it) { return kind_of(it) == CONIFER || kind_of(it) == PINE; }

const vec3 TWIG_ALBEDO = vec3(0.075, 0.064, 0.052);

// Quads from this number on are wood: the trunk's segments, those of the limb to each lobe of the crown, and then a
// twig to each of the first cards.
const int MOST_CARDS = 1024, TRUNK_SEGMENTS = 5, LIMB_SEGMENTS = 5, LOBES = 13;

float most_cards(Instance it) {
    return has_needles(it) ? (kind_of(it) == PINE ? 10.0 : 19.0) * it.height + 30.0 : 45.0 * it.radius;
}

float tree_detail(Instance it, float footprint) {
    // How many cards a crown has whose radius is one pixel.
    const float CARDS = 0.014;
    // A lone tree shows its outline against the sky, and has few neighbours to pay for. So it has this many times more,
    // and none more from this coverage of trees on.
    const float ALONE = 5.0, CLOSED_WOODS = 0.4;
    float cards = CARDS * square(it.radius / footprint);
    // Upscaling blurs the crowns of a wood into each other, and there this fraction of them is enough.
    const float UPSCALED = 0.5;
    float in_woods = frame.drawn_pixel_angle > frame.pixel_angle ? UPSCALED : 1.0;
    if (kind_of(it) != SCATTER_SHRUB)
        cards *= mix(ALONE, in_woods, saturate(unpackUnorm4x8(it.traits).x / CLOSED_WOODS));
    // From above, a conifer's first card is a line, and it needs some boughs.
    float fewest = has_needles(it) ? 1.0 + 7.0 * square(dot(safe_normalize(it.root_ws), it.axis)) : 1.0;
    return clamp(cards * (has_needles(it) ? 2.0 : 1.0), fewest, most_cards(it));
}

int trunk_segments(float detail) { return detail < 8.0 ? 1 : TRUNK_SEGMENTS; }

// A far limb is a pixel wide, and shows none of its bends.
int limb_segments(float detail) {
    const float LIMBS_FROM = 16.0, CARDS_PER_SEGMENT = 45.0;
    return detail < LIMBS_FROM ? 0 : min(1 + int(detail / CARDS_PER_SEGMENT), LIMB_SEGMENTS);
}

// Against the sky, a card with no twig would float. In a wood nobody can tell.
int twigs(Instance it, float detail) {
    // They come from this many cards on, and faster than cards do, so that they catch up.
    const float TWIGS_FROM = 60.0, PER_CARD = 1.5, MOST_TWIGS = 160.0, IN_WOODS = 0.5;
    return unpackUnorm4x8(it.traits).x > IN_WOODS
        ? 0
        : int(clamp(PER_CARD * (detail - TWIGS_FROM), 0.0, min(detail, MOST_TWIGS)));
}

int wood_quads(Instance it, float detail) {
    // A shrub's own leaves hide its stem.
    if (detail < (kind_of(it) == SCATTER_SHRUB ? 8.0 : 1.01)) return 0;
    return trunk_segments(detail) + (has_needles(it) ? 0 : limb_segments(detail) * LOBES + twigs(it, detail));
}

// In the unit ball. The lobes follow a golden spiral, in an order that spreads the first few.
vec3 lobe_centre(Instance it, int lobe) {
    vec3 random = random_of(it, lobe, 0);
    float z = 1.0 - 1.65 * fract(0.08 + 0.41 * float(lobe));
    vec2 around = on_circle(0.382 * float(lobe) + float(it.seed >> 3 & 63) / 64.0) * safe_sqrt(1.0 - z * z);
    return vec3(around, z) * (0.42 + 0.4 * random.x) + 0.25 * (random - 0.5);
}

// A tree that has light from the side keeps its low boughs.
float half_crown_depth(Instance it) {
    float in_stand = species_of(kind_of(it)).crown_depth;
    float in_the_open = kind_of(it) == CONIFER ? 0.95 : max(in_stand, 0.45 + 0.55 * in_stand);
    return 0.5 * mix(in_the_open, in_stand, unpackUnorm4x8(it.traits).x) * it.height;
}

// The trunk at this height, in the tree's own axes. It leans, and all but a conifer's winds.
vec3 on_trunk(Instance it, float height) {
    vec3 random = random_of(it, 0, 1);
    float t = height / it.height;
    // In the open, and in a wood.
    const vec2 WINDING = vec2(0.8, 0.25);
    float winding = has_needles(it) ? WINDING.y : mix(WINDING.x, WINDING.y, unpackUnorm4x8(it.traits).x);
    vec2 aside = (random.xy - 0.5) * t + winding * on_circle(random.z + t) * t * (1.0 - t);
    return vec3(aside * it.height * (has_needles(it) ? 0.06 : 0.2), height);
}

// From the unit ball to the crown.
vec3 in_crown(Instance it, vec3 point) {
    return on_trunk(it, it.height + half_crown_depth(it) * (point.z - 1.0)) + vec3(point.xy * it.radius, 0.0);
}

// Neighbours hide the sky from all but the top.
float sky_in_stand(Instance it, float height) {
    return sky_under_trees(unpackUnorm4x8(it.traits).x * saturate(1.5 - 1.5 * height / it.height));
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
    // It is buried for the sake of slopes.
    const float BURIED_M = 1.0, FLARE = 1.7, AT_TOP = 0.15;
    return Stem(
        on_trunk(it, mix(-BURIED_M, top, t)), vec3(0.0, 0.0, 1.0), (flares ? FLARE : 1.0) * mix(1.0, AT_TOP, t));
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

// From its lobe's centre to a card's, in the crown's unit ball.
vec3 card_in_lobe(vec3 random) {
    float z = 1.0 - 1.7 * random.x;
    return vec3(on_circle(random.y) * safe_sqrt(1.0 - z * z), z);
}

vec3 card_centre(Instance it, vec3 lobe, vec3 random) {
    const vec3 LOBE_SHAPE = vec3(1.2, 1.2, 0.75);
    const vec2 FROM_LOBE = vec2(0.12, 0.42);
    return lobe
        + card_in_lobe(random) * LOBE_SHAPE * mix(FROM_LOBE.x, FROM_LOBE.y, random.z) * (1.0 - inversesqrt(it.detail));
}

// `t` runs from the `stem` that it leaves to the card.
Stem twig_at(Instance it, Stem stem, int card, float t) {
    const vec2 THICKNESSES = vec2(0.075, 0.025);
    vec3 centre = card_centre(it, lobe_centre(it, card % LOBES), random_of(it, card, 3));
    vec3 end = in_crown(it, centre * (1.0 - inversesqrt(it.detail)));
    return Stem(mix(stem.local, end, t), end - stem.local, min(stem.thickness, mix(THICKNESSES.x, THICKNESSES.y, t)));
}

Corner wood_corner(Instance it, int quad, vec2 corner, vec3 to_viewer) {
    // Where a trunk ends in the crown's unit ball, for a broadleaf and a conifer; and its radius over its height.
    const vec2 TOPS = vec2(0.3, 0.8), SLENDERNESS = vec2(0.009, 0.016);
    int segments = trunk_segments(it.detail), in_limbs = quad - segments;
    float top = in_crown(it, vec3(0.0, 0.0, TOPS[int(has_needles(it))])).z, along = 0.5 + 0.5 * corner.y;
    // Short segments at the foot, where it flares.
    float t = square((float(quad) + along) / float(segments));
    Stem stem = trunk_at(it, top, t, t == 0.0 && segments > 1);
    int in_limb = limb_segments(it.detail);
    int twig = in_limbs - in_limb * LOBES;
    // A twig leaves one of the last corners of its limb.
    float corners = twig < 0 ? float(in_limbs / LOBES) + along : float(max(in_limb - 1 - (twig / LOBES & 1), 1));
    if (in_limbs >= 0) stem = limb_at(it, top, in_limbs % LOBES, corners / float(in_limb));
    if (twig >= 0) stem = twig_at(it, stem, twig, along);
    mat3 axes = axes_of(it);
    vec3 across = safe_normalize(cross(axes * stem.heading, to_viewer)), random = random_of(it, 0, 2);
    // The wind makes it this much stouter in the open.
    const float STOUTNESS = 1.5;
    float woods = unpackUnorm4x8(it.traits).x;
    float half_width =
        mix(SLENDERNESS.x, SLENDERNESS.y, random.x) * mix(STOUTNESS, 1.0, woods) * it.height * stem.thickness;

    // Neither lichen nor moss grows in dry land. Moss keeps to the foot, so there the bark starts above it.
    bool is_dry = kind_of(it) == ACACIA;
    const float ABOVE_MOSS_M = 5.0;
    const vec3 LICHEN = vec3(0.115, 0.125, 0.095);
    const vec2 TONES = vec2(0.6, 1.2);
    vec3 bark =
        mix(species_of(kind_of(it)).bark, LICHEN, square(random.y) * float(!is_dry)) * mix(TONES.x, TONES.y, random.z);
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
        open * sky_in_stand(it, stem.local.z), 2.0 * half_width, across, BARK);
}

// The newest card grows from nothing, and one at the lens gives way.
float card_growth(Instance it, int card, vec3 centre, float radius) {
    return safe_sqrt(saturate(it.detail - float(card)) * saturate(length(it.root_ws + centre) - radius - 0.5));
}

Corner broadleaf_corner(Instance it, int card, vec2 corner, vec3 to_viewer) {
    // The cards' area over that of the crown's outline: one alone, and many.
    const vec2 LAYERS = vec2(1.6, 3.2);
    vec3 random = random_of(it, card, 3), more = random_of(it, card, 4), lobe = lobe_centre(it, card % LOBES);
    float large = inversesqrt(it.detail);
    // An acacia's crown has fewer layers, and its far side shows through.
    const float AIRY_LAYERS = 1.9;
    bool is_airy = kind_of(it) == ACACIA;
    vec3 centre = card_centre(it, lobe, random);
    mat3 axes = axes_of(it);
    vec3 local = axes * in_crown(it, centre * (1.0 - large)), outward = axes * (lobe + 0.45 * card_in_lobe(random));

    // The fewer cards there are, the more of a tree each shows.
    float fineness = it.detail / most_cards(it) * (0.5 + more.z);
    int sprite = it.detail * (0.5 + more.z) < 9.0 ? CROWN : fineness < 0.75 ? CLUMP : SPRAY;
    if (more.x < unpackUnorm4x8(it.traits).z) sprite = TWIGS;
    // Twigs point outwards. Leaves stay upright, as their shade was baked, but from above any way is up.
    vec3 heading = it.axis + (more - 0.5) * (0.5 - 0.4 * large);
    if (sprite == TWIGS || sprite == SPRAY) heading += 2.0 * (1.0 - large) * outward;
    vec3 across = safe_normalize(cross(heading, to_viewer)), along = cross(to_viewer, across);
    if (random.y < 0.5) across = -across;
    // A card that stands for much of a crown has that crown's shape.
    float tallness = half_crown_depth(it) / it.radius, from_side = square(dot(along, it.axis));
    vec2 radii = it.radius * large
        * safe_sqrt(mix(is_airy ? AIRY_LAYERS : LAYERS.y, LAYERS.x, large) * mix(tallness, 1.0, large))
        * vec2(1.0, mix(0.85, mix(1.0, tallness, from_side), large));
    // A bare crown is open, and its limbs show.
    const float TWIG_CARDS = 0.68;
    if (sprite == TWIGS) radii *= mix(TWIG_CARDS, 1.0, large);
    // Leaves hide the far side of their crown, so it is not drawn.
    const vec2 HIDDEN = vec2(-0.5, -0.25);
    float shown =
        sprite == TWIGS || is_airy ? 1.0 : smoothstep(HIDDEN.x, HIDDEN.y, dot(axes * centre, to_viewer) + large);
    vec3 aside = mat2x3(across, along) * (corner * radii) * (shown * card_growth(it, card, local, radii.x));

    vec3 own = random_of(it, card % LOBES, 5);
    vec3 albedo = sprite == TWIGS ? TWIG_ALBEDO : it.albedo * (0.85 + 0.3 * own.x);
    // A crown is dark inside and below, and some of its lobes lie in the shade of others.
    float open = (0.3 + 0.9 * min(dot(centre, centre), 1.0)) * (0.75 + 0.35 * lobe.z) * (0.7 + 0.6 * own.y);
    return Corner(local + aside, outward * (1.0 - large) + (aside / radii.x + 0.7 * to_viewer) * (0.15 + 0.6 * large),
        vec3(corner, more.y), albedo, mix(min(open, 1.0), 0.9, large) * sky_in_stand(it, dot(local + aside, it.axis)),
        0.8 * radii.x, across, sprite);
}

#endif
