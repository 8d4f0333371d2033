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

// A broadleaf with this bit in its seed is one.
const int BIRCH = 1 << 30;
bool is_birch(Instance it) { return kind_of(it) == BROADLEAF && (it.seed & BIRCH) != 0; }

// The coverage of the trees that stand around it, and of those that a sapling stands under.
float crowding(Instance it) { return unpackUnorm4x8(it.traits).x; }
float overtopping(Instance it) { return unpackUnorm4x8(it.traits).w; }

// 1 in the open, and 0 in a wood.
float loneness(Instance it) {
    const float CLOSED_WOODS = 0.4;
    return 1.0 - saturate(crowding(it) / CLOSED_WOODS);
}

const vec3 TWIG_ALBEDO = vec3(0.075, 0.064, 0.052);

// Quads from this number on are wood: the trunk's segments, those of the limb to each lobe of the crown, and then a
// twig to each of the first cards.
const int MOST_CARDS = 1024, TRUNK_SEGMENTS = 7, LIMB_SEGMENTS = 5, LOBES = 13;

float most_cards(Instance it) {
    // For each metre: of a crown's radius, and of the height of a pine, a spruce and a spruce in the shade.
    const float LEAFY = 45.0, OF_PINE = 10.0, OF_SPRUCE = 19.0, OF_SHADED_SPRUCE = 13.0, FEWEST_BOUGHS = 30.0;
    float boughs = kind_of(it) == PINE ? OF_PINE : mix(OF_SPRUCE, OF_SHADED_SPRUCE, overtopping(it));
    return has_needles(it) ? boughs * it.height + FEWEST_BOUGHS : LEAFY * it.radius;
}

float tree_detail(Instance it, float footprint) {
    // How many cards a crown has whose radius is one pixel.
    const float CARDS = 0.014;
    // A lone tree shows its outline against the sky, and has few neighbours to pay for. So it has this many times more:
    // of leaves, and of boughs.
    const vec2 ALONE = vec2(5.0, 15.0);
    float cards = CARDS * square(it.radius / footprint);
    // Upscaling blurs the crowns of a wood into each other, and there this fraction of them is enough.
    const float UPSCALED = 0.5;
    float in_woods = frame.drawn_pixel_angle > frame.pixel_angle ? UPSCALED : 1.0;
    if (kind_of(it) != SCATTER_SHRUB) cards *= mix(in_woods, ALONE[int(has_needles(it))], loneness(it));
    // From above, a conifer's first card is a line, and it needs some boughs.
    float fewest = has_needles(it) ? 1.0 + 7.0 * square(dot(safe_normalize(it.root_ws), it.axis)) : 1.0;
    return clamp(cards * (has_needles(it) ? 2.0 : 1.0), fewest, most_cards(it));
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
    // Under these heights a stand is too stunted to close.
    const vec2 CLOSING_M = vec2(7.0, 16.0);
    return 0.5 * mix(in_the_open, in_stand, crowding(it) * smoothstep(CLOSING_M.x, CLOSING_M.y, it.height)) * it.height;
}

// The trunk at this height, in the tree's own axes. It leans, and all but a conifer's winds.
vec3 on_trunk(Instance it, float height) {
    vec3 random = random_of(it, 0, 1);
    float t = height / it.height;
    // In the open, and in a wood.
    const vec2 WINDING = vec2(0.8, 0.25);
    float winding = has_needles(it) ? WINDING.y : mix(WINDING.x, WINDING.y, crowding(it));
    // Over its height: a stunted conifer on heaving ground, one that is this tall, and a broadleaf.
    const vec3 LEANING = vec3(0.3, 0.06, 0.2);
    const float SET_M = 18.0;
    vec2 aside = (random.xy - 0.5) * t + winding * on_circle(random.z + t) * t * (1.0 - t);
    float leaning = has_needles(it) ? mix(LEANING.x, LEANING.y, saturate(it.height / SET_M)) : LEANING.z;
    return vec3(aside * it.height * leaning, height);
}

// From the unit ball to the crown.
vec3 in_crown(Instance it, vec3 point) {
    return on_trunk(it, it.height + half_crown_depth(it) * (point.z - 1.0)) + vec3(point.xy * it.radius, 0.0);
}

// Neighbours hide the sky from all but the top.
float sky_in_stand(Instance it, float height) {
    return sky_under_trees(crowding(it) * saturate(1.5 - 1.5 * height / it.height));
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

// From inside a crown, a card that faced as the whole tree does would be seen on edge. So near by each faces the camera
// from where it is. For a shadow they all face the light.
vec3 card_facing(Instance it, vec3 centre, vec3 to_viewer) {
    return to_viewer == lights.key ? to_viewer : -safe_normalize(it.root_ws + centre);
}

// The newest card grows from nothing, and one at the lens gives way.
float card_growth(Instance it, int card, vec3 centre, float radius) {
    return safe_sqrt(saturate(it.detail - float(card)) * saturate(length(it.root_ws + centre) - 2.0 * radius - 0.5));
}

#endif
