// The cards of broadleaved trees and of shrubs. The numbers are an artist's choice.
#ifndef SCATTER_BROADLEAVES
#define SCATTER_BROADLEAVES
#include "scatter/trees.glsl"

Corner broadleaf_corner(Instance it, int card, vec2 corner, vec3 to_viewer) {
    // The cards' area over that of the crown's outline: one alone, and many.
    const vec2 LAYERS = vec2(1.6, 3.2);
    vec3 random = random_of(it, card, 3), more = random_of(it, card, 4), lobe = lobe_centre(it, card % LOBES);
    float large = inversesqrt(it.detail);
    // An acacia's crown and a shrub's have fewer layers, and the far side shows through. In the shade a sapling spreads
    // its leaves in a single one (Horn 1971).
    const float AIRY_LAYERS = 1.9, SHADED_LAYERS = 0.9;
    bool is_sparse = kind_of(it) == ACACIA || kind_of(it) == SCATTER_SHRUB,
         is_airy = is_sparse || overtopping(it) > 0.0;
    float layers = mix(is_sparse ? AIRY_LAYERS : LAYERS.y, SHADED_LAYERS, overtopping(it));
    vec3 centre = card_centre(it, lobe, random);
    mat3 axes = axes_of(it);
    vec3 local = axes * in_crown(it, centre * (1.0 - large)), outward = axes * (lobe + 0.45 * card_in_lobe(random));
    to_viewer = card_facing(it, local, to_viewer);

    // The fewer cards there are, the more of a tree each shows.
    float fineness = it.detail / most_cards(it) * (0.5 + more.z);
    int sprite = it.detail * (0.5 + more.z) < 9.0 ? CROWN : fineness + overtopping(it) < 0.75 ? CLUMP : SPRAY;
    if (more.x < unpackUnorm4x8(it.traits).z) sprite = TWIGS;
    // Twigs point outwards. Leaves stay upright, as their shade was baked, but from above any way is up.
    const float DROOP_IN_SHADE = 0.8;
    vec3 heading = it.axis + (more - 0.5) * (0.5 - 0.4 * large);
    if (sprite == TWIGS || sprite == SPRAY)
        heading += 2.0 * (1.0 - large) * outward - DROOP_IN_SHADE * overtopping(it) * it.axis;
    vec3 across = safe_normalize(cross(heading, to_viewer)), along = cross(to_viewer, across);
    if (random.y < 0.5) across = -across;
    // A card that stands for much of a crown has that crown's shape.
    float tallness = half_crown_depth(it) / it.radius, from_side = square(dot(along, it.axis));
    vec2 radii = it.radius * large * safe_sqrt(mix(layers, LAYERS.x, large) * mix(tallness, 1.0, large))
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
