// Trees and shrubs: ribbons of wood, and cards of leaves that face the viewer. A distant tree keeps its first few cards
// and enlarges them to the same area (Cook et al. 2007), so its LOD changes with no step.
// The numbers are an artist's choice.
#ifndef SCATTER_TREES
#define SCATTER_TREES
#include "scatter/cutout.glsl"
#include "scatter/instance.glsl"

const int BROADLEAF = SCATTER_TREE, CONIFER = SCATTER_TREE + 1, RAIN_FOREST = SCATTER_TREE + 2,
          ACACIA = SCATTER_TREE + 3;

struct Species {
    float height_m;
    float crown_radius_m;
    // Of the height.
    float crown_depth;
    vec3 bark;
};

Species species_of(int kind) {
    if (kind == BROADLEAF) return Species(21.0, 6.2, 0.68, vec3(0.13, 0.11, 0.085));
    if (kind == CONIFER) return Species(24.0, 5.2, 0.88, vec3(0.11, 0.075, 0.055));
    if (kind == RAIN_FOREST) return Species(31.0, 7.8, 0.48, vec3(0.12, 0.11, 0.08));
    if (kind == ACACIA) return Species(8.5, 5.0, 0.3, vec3(0.1, 0.08, 0.06));
    return Species(2.0, 1.7, 1.15, vec3(0.12, 0.095, 0.07));
}

// Quads from this number on are wood: the trunk's segments, and then two for the bough of each lobe of the crown.
const int MOST_CARDS = 1024, TRUNK_SEGMENTS = 3, LOBES = 13;

float tree_detail(float radius, float footprint) {
    const float CARD_PIXELS = 17.0;
    return clamp(16.0 * square(radius / (CARD_PIXELS * footprint)), 2.0, min(float(MOST_CARDS), 130.0 * radius));
}

int wood_quads(Instance it, float detail) {
    // A shrub's own leaves hide its stem.
    if (detail < (kind_of(it) == SCATTER_SHRUB ? 12.0 : 2.5)) return 0;
    return TRUNK_SEGMENTS + (detail < 40.0 || kind_of(it) == CONIFER ? 0 : 2 * LOBES);
}

// In the unit ball. The lobes follow a golden spiral, in an order that spreads the first few.
vec3 lobe_centre(Instance it, int lobe) {
    vec3 random = random_of(it, lobe, 0);
    float z = 1.0 - 1.65 * fract(0.08 + 0.41 * float(lobe));
    vec2 around = on_circle(0.382 * float(lobe) + float(it.seed >> 3 & 63) / 64.0) * safe_sqrt(1.0 - z * z);
    return vec3(around, z) * (0.35 + 0.5 * random.x) + 0.3 * (random - 0.5);
}

// From the unit ball to the crown, in the tree's own axes.
vec3 in_crown(Instance it, vec3 point) {
    float half_depth = 0.5 * species_of(kind_of(it)).crown_depth * it.height;
    vec3 local = point * vec3(it.radius, it.radius, half_depth) + vec3(0.0, 0.0, it.height - half_depth);
    return local + vec3(0.12 * (random_of(it, 0, 1).xy - 0.5) * it.height, 0.0);
}

// Neighbours hide the sky from all but the top.
float sky_in_stand(Instance it, float height) {
    return sky_under_trees(unpackUnorm4x8(it.traits).x * saturate(1.5 - 1.5 * height / it.height));
}

Corner wood_corner(Instance it, int quad, vec2 corner, vec3 to_viewer) {
    bool is_conifer = kind_of(it) == CONIFER;
    // Buried, for a slope.
    vec3 from = vec3(0.0, 0.0, -1.5), to = in_crown(it, vec3(0.0, 0.0, is_conifer ? 0.9 : 0.2));
    float t = (float(quad) + 0.5 + 0.5 * corner.y) / float(TRUNK_SEGMENTS), thickness = 0.011 * it.height;
    if (quad >= TRUNK_SEGMENTS) {
        int lobe = (quad - TRUNK_SEGMENTS) / 2;
        vec3 end = in_crown(it, 1.2 * lobe_centre(it, lobe));
        from = mix(from, to, saturate((end.z - from.z - 0.9 * length(end.xy)) / (to.z - from.z)) * 0.6 + 0.25);
        to = end, thickness *= 0.4, t = 0.5 * (float((quad - TRUNK_SEGMENTS) & 1) + 0.5 + 0.5 * corner.y);
    }
    vec3 crook = (random_of(it, 0, 2) - 0.5) * (is_conifer ? 0.02 : 0.1) * distance(from, to);
    vec3 local = mix(from, to, t) + crook * 4.0 * t * (1.0 - t);
    mat3 axes = axes_of(it);
    vec3 across = safe_normalize(cross(axes * (to - from), to_viewer));
    // A trunk flares at its foot, and wood at the lens gives way.
    float half_width = thickness * mix(1.0, 0.2, t) * (quad == 0 && corner.y < 0.0 ? 1.5 : 1.0);
    if (quad >= TRUNK_SEGMENTS)
        half_width *= smoothstep(0.5, 1.2, length(it.root_ws + axes * in_crown(it, vec3(0.0))) / it.radius);
    return Corner(axes * local + across * (half_width * corner.x),
        normalize(across * corner.x + 0.6 * safe_normalize(flatten(to_viewer, it.axis))),
        vec3(0.8 * half_width * corner.x, 0.11 * local.z, float(it.seed >> 3 & 63) / 64.0),
        species_of(kind_of(it)).bark, mix(0.1, 0.55, saturate(0.25 * local.z)) * sky_in_stand(it, local.z),
        2.0 * thickness, SOLID);
}

// Where a card is in the unit ball, which way it faces, and its size over the others'.
struct Spray {
    vec3 centre;
    vec3 outward;
    float size;
};

Spray broad_spray(Instance it, int card) {
    vec3 random = random_of(it, card, 3), lobe = lobe_centre(it, card % LOBES);
    float z = 1.0 - 1.7 * random.x;
    vec3 from_lobe = vec3(on_circle(random.y) * safe_sqrt(1.0 - z * z), z);
    return Spray(lobe + from_lobe * vec3(1.25, 1.25, 0.75) * (0.12 + 0.34 * random.z), lobe + 0.45 * from_lobe, 1.0);
}

// Boughs stand around a cone, and droop. Most of the needles are low down, where the cone is wide.
Spray conifer_spray(Instance it, int card) {
    const int BOUGHS = 89;
    float bough = float(card % BOUGHS), down = safe_pow(fract(0.5 + 0.618 * bough), 0.7);
    vec3 random = random_of(it, card, 3), own = random_of(it, card % BOUGHS, 0);
    vec2 around = on_circle(0.2755 * bough + 0.15 * own.x + 0.05 * random.y);
    float along = 0.25 + 0.75 * safe_sqrt(random.x), reach = down * along * (0.75 + 0.35 * own.y);
    return Spray(vec3(around * reach, 1.0 - 1.9 * down - 0.16 * reach), vec3(around * along, 0.45), 0.25 + 0.8 * down);
}

Corner card_corner(Instance it, int card, vec2 corner, vec3 to_viewer) {
    // The cards' area over that of the crown's outline.
    const float LAYERS = 3.3;
    const vec3 SNOWY = vec3(0.55);
    Species species = species_of(kind_of(it));
    bool is_conifer = kind_of(it) == CONIFER;
    Spray spray = is_conifer ? conifer_spray(it, card) : broad_spray(it, card);
    vec3 traits = unpackUnorm4x8(it.traits).xyz, random = random_of(it, card, 4);
    float outline = it.radius * 0.5 * species.crown_depth * it.height * (is_conifer ? 0.5 : 1.0);
    float radius = min(safe_sqrt(LAYERS * outline / it.detail) * spray.size, it.radius), large = radius / it.radius;
    mat3 axes = axes_of(it);
    vec3 local = in_crown(it, spray.centre * vec3(vec2(1.0 - 0.7 * large), 1.0 - 0.4 * large));
    // A spray of leaves is long, and lies more or less level. A card that stands for much of a crown is round.
    float length_over_width = mix(1.45, 1.0, large);
    bool is_bare = random.x < traits.z;
    vec3 across =
        safe_normalize(cross(is_bare ? axes * spray.outward + it.axis : random - 0.5 + 0.6 * it.axis, to_viewer));
    if (is_bare) length_over_width = 0.85, radius *= 1.25;
    vec3 aside = across * corner.x * length_over_width + cross(to_viewer, across) * corner.y / length_over_width;
    // The newest card grows from nothing, and one at the lens gives way.
    float shown = saturate(it.detail - float(card)) * saturate(length(it.root_ws + axes * local) - radius - 0.5);
    vec3 from_root = axes * local + aside * (radius * safe_sqrt(shown));
    vec3 normal = axes * spray.outward * (1.0 - large) + (aside + 0.5 * to_viewer) * (0.15 + large);
    if (is_conifer && card == 0) {
        // The first card is the cone itself, which a few round ones could not make.
        across = safe_normalize(cross(it.axis, to_viewer));
        float half_width = it.radius * 1.25 * saturate(1.0 - it.detail / 300.0)
            * (0.5 + 0.5 * saturate(1.0 - it.detail / 14.0)) * (0.55 - 0.45 * corner.y);
        from_root = axes * in_crown(it, vec3(0.0, 0.0, 1.1 * corner.y)) + across * (half_width * corner.x);
        normal = across * corner.x + 0.5 * (to_viewer + it.axis);
        corner *= 0.75;
    }
    normal = safe_normalize(normal);

    vec4 cutout = is_bare
        ? TWIGS
        : vec4(is_conifer ? 7.0 : 6.5, is_conifer ? 4.0 : 1.5, (is_conifer ? 0.2 : 0.08) + 0.6 * large, 0.0);
    cutout.w = float(card);
    vec3 albedo = is_bare ? 1.6 * species.bark : it.albedo * (0.8 + 0.4 * random_of(it, card % LOBES, 5).x);
    albedo = mix(albedo, SNOWY,
        is_bare ? 0.0 : traits.y * smoothstep(0.55, 1.0, dot(normal, it.axis)) * random.y * (1.0 - 0.6 * large));
    // A crown is dark inside and below, and some of its lobes lie in the shade of others.
    float open = (0.2 + 0.8 * min(dot(spray.centre, spray.centre), 1.0)) * (0.72 + 0.38 * spray.outward.z)
        * (0.6 + 0.7 * random_of(it, card % LOBES, 5).y);
    open = mix(min(open, 1.0), 0.9, large);
    return Corner(from_root, normal, vec3(corner, 0.0), albedo, open * sky_in_stand(it, dot(from_root, it.axis)),
        1.2 * radius, cutout);
}

#endif
