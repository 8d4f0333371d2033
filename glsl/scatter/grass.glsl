// A patch of grass, or of ferns and herbs: a few cards that face the viewer. The numbers are an artist's choice.
#ifndef SCATTER_GRASS_GLSL
#define SCATTER_GRASS_GLSL
#include "scatter/foliage.glsl"
#include "scatter/instance.glsl"

const vec3 STRAW = vec3(0.3, 0.235, 0.12);

// Grass comes on two grids. The wider has a few taller tufts in a cell, and is seen from farther.
bool is_tussock(Instance it) { return it.radius > 0.6; }

// Distant grass is seen from the side, where few tufts hide the ground.
float grass_detail(Instance it, float footprint) {
    // For the fine grid and the wide one: the most tufts, and the footprint from which all are drawn.
    const vec2 MOST_TUFTS = vec2(6.0, 4.0), ALL_FROM_FOOTPRINT_M = vec2(0.008, 0.06);
    // Less grows in the shade of a wood; and there, or in dry land, a tussock stands alone.
    const float SHADING = 0.74, ALONE_IN_WOODS = 0.5;
    vec4 traits = unpackUnorm4x8(it.traits);
    float most = is_tussock(it) ? mix(MOST_TUFTS.y, 1.0, saturate(traits.x / ALONE_IN_WOODS + traits.y + traits.z))
                                : MOST_TUFTS.x * (1.0 - SHADING * square(traits.x));
    float from_above = 1.0 + 2.0 * square(dot(safe_normalize(it.root_ws), frame.up));
    return clamp(most * from_above * ALL_FROM_FOOTPRINT_M[int(is_tussock(it))] / footprint, 1.0, most);
}

// The kinds of wood, which a patch keeps in these two bits of its seed.
const int BOREAL = 1 << 3, TROPICAL = 1 << 4;

// `chance` is much the same across a colony.
int undergrowth_of(Instance it, float chance) {
    // The fractions of the colonies that are ferns, and in the tropics palms.
    const float BOREAL_FERNS = 0.42, TROPICAL_FERNS = 0.45, TEMPERATE_FERNS = 0.6, PALMS = 0.35;
    if ((it.seed & BOREAL) != 0) return chance < BOREAL_FERNS ? FERN : HEATH;
    if ((it.seed & TROPICAL) == 0) return chance < TEMPERATE_FERNS || is_tussock(it) ? FERN : HERB;
    if (is_tussock(it) && chance > 1.0 - PALMS) return PALM;
    return chance < TROPICAL_FERNS ? FERN : HERB;
}

// A plant's height over the grass's, and its half width over that.
vec2 plant_shape(int sprite) {
    if (sprite == TUFT) return vec2(1.0);
    if (sprite == FERN) return vec2(1.05, 1.1);
    if (sprite == HEATH) return vec2(0.85, 1.4);
    return sprite == PALM ? vec2(2.0, 0.55) : vec2(1.4, 0.7);
}

Corner tuft_corner(Instance it, int tuft, vec2 corner, vec3 to_viewer) {
    vec3 random = random_of(it, tuft, 0), more = random_of(it, tuft, 1);
    // The coverage of trees and of snow, how dry it is, and which kind its colony is of.
    vec4 traits = unpackUnorm4x8(it.traits);
    int sprite = more.x < mix(0.08, 0.45, traits.z) * (1.0 - traits.x) + traits.y ? STALKS : TUFT;
    if (more.y < mix(0.03, 0.85, smoothstep(0.4, 0.8, traits.x)) * (1.0 - traits.y))
        sprite = undergrowth_of(it, traits.w + 0.3 * more.z);
    vec2 shape = plant_shape(sprite);
    float height = it.height * (0.55 + 0.7 * random.z) * shape.x * saturate(it.detail - float(tuft));
    // From above it leans away, or it would be a line.
    vec3 across = safe_normalize(cross(frame.up + 0.3 * (more - 0.5), to_viewer));
    vec3 along = normalize(frame.up + 1.5 * cross(to_viewer, across));
    vec3 root = axes_of(it) * vec3(it.radius * (2.4 * random.xy - 1.2), -0.02);
    // Close to the lens a card would show its texels, so none is taller than this over its distance.
    const float TALLEST = 0.3;
    height = min(height, TALLEST * length(it.root_ws + root) / max(shape.y, 1.0));
    // From straight above a card spins as the camera moves. So someone on foot treads it down: within these distances,
    // and under these heights of the eye.
    const vec2 UNDERFOOT_M = vec2(0.3, 0.7), ON_FOOT_M = vec2(2.0, 2.8);
    height *= max(smoothstep(UNDERFOOT_M.x, UNDERFOOT_M.y, length(flatten(it.root_ws + root, frame.up))),
        smoothstep(ON_FOOT_M.x, ON_FOOT_M.y, length(frame.ground_ws)));
    float rise = 0.5 + 0.5 * corner.y, half_width = height * shape.y;
    float dryness = max(sprite == STALKS ? 0.2 : 0.1 * square(more.z), traits.y);
    // Some of it has died.
    const float DEAD = 0.13, DEAD_DRYNESS = 0.3;
    if (fract(23.0 * more.y) < DEAD) dryness = max(dryness, DEAD_DRYNESS);
    // In the damp of a wood that rots, and is never straw.
    const float ROTTING = 0.8;
    dryness *= 1.0 - ROTTING * traits.x * (1.0 - traits.y);
    if (random.x < 0.5) across = -across;
    // Its foot is dead leaves, in its own shade.
    const vec3 AT_FOOT = vec3(0.62, 0.5, 0.45), AT_TIP = vec3(1.25, 1.33, 1.35);
    vec3 albedo = mix(it.albedo * (0.8 + 0.4 * fract(9.0 * random.x)), STRAW, dryness) * mix(AT_FOOT, AT_TIP, rise);
    // Leaves that last for years are thick and dark.
    const vec3 EVERGREEN = vec3(0.6, 0.68, 0.8);
    if (sprite >= HEATH) albedo *= EVERGREEN;
    // The sky that its own leaves let down to there. Broad ones hide more than blades do.
    const float UNDER_BLADES = 0.6, UNDER_LEAVES = 0.05;
    float open_at_foot = sprite >= FERN ? UNDER_LEAVES : UNDER_BLADES;
    return Corner(root + along * (height * rise) + across * (half_width * corner.x), frame.up + 0.4 * to_viewer,
        vec3(corner, more.z), albedo, mix(open_at_foot, 1.0, rise), height, across, sprite);
}

#endif
