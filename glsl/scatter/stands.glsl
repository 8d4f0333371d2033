// Which tree or shrub stands in a habitat, how large, and of what colour. The numbers are an artist's choice.
#ifndef SCATTER_STANDS
#define SCATTER_STANDS
#include "scatter/habitat.glsl"

// What the trees of some hectares have in common. Each has a mean of 0 and a deviation of 1.
struct Stand {
    float age;
    // Towards birches, and towards yellower crowns.
    float mixture;
    float density;
};

Stand stand_at(Place place) {
    const float STAND_M = 90.0;
    vec3 noise = value_noise3(on_grid(cube_point(place.offset), terrain.root_cell_m, STAND_M)) / VALUE_NOISE_DEVIATION;
    return Stand(noise.x, noise.y, noise.z);
}

// Over permafrost, between these yearly means, pines give way to larches, which are bare in winter.
float thawed_ground(Climate climate) {
    const vec2 PERMAFROST = vec2(-9.0, -2.0);
    return smoothstep(PERMAFROST.x, PERMAFROST.y, climate.mean);
}

// One more random number, for the choices between species.
float species_chance(vec3 random) { return fract(31.0 * random.y); }

// Returns the kind, with the `BIRCH` bit.
int choose_species(Habitat habitat, Place place, Stand stand, vec3 random) {
    // Rain forest needs a closed canopy. Spruces too keep together, and most conifers that stand apart are pines.
    const vec2 CLOSED_CANOPY = vec2(0.4, 0.7), PINES_APART_AND_IN_WOODS = vec2(0.75, 0.2);
    // The degrees over which two kinds mingle.
    const float MINGLING = 8.0;
    Climate climate = habitat.climate;
    float woods = habitat.cover.z, warmth = climate.mean + MINGLING * (random.x - 0.5), chance = species_chance(random);
    bool is_open = woods <= mix(CLOSED_CANOPY.x, CLOSED_CANOPY.y, chance);
    int kind = warmth < HOT ? BROADLEAF : RAIN_FOREST;
    if (is_open && warmth > mix(DRY_WOODLAND, HOT, greenness(habitat.albedo))) kind = ACACIA;
    float pines = thawed_ground(climate) * mix(PINES_APART_AND_IN_WOODS.x, PINES_APART_AND_IN_WOODS.y, woods);
    if (random.x < conifers(climate, place.altitude)) kind = chance < pines ? PINE : CONIFER;

    // Birches seed into the gaps of the north's cool woods: this fraction of their trees, between these yearly means.
    const vec4 BIRCH_MEANS = vec4(-10.0, -4.0, 6.0, 14.0);
    const float BIRCHES = 0.17, IN_GROVES = 0.8;
    float birches = BIRCHES * log_normal(stand.mixture, IN_GROVES)
        * smoothstep(BIRCH_MEANS.x, BIRCH_MEANS.y, climate.mean)
        * (1.0 - smoothstep(BIRCH_MEANS.z, BIRCH_MEANS.w, climate.mean));
    return kind != ACACIA && place.up.z > 0.0 && fract(59.0 * random.y) < birches ? BROADLEAF | BIRCH : kind;
}

// Over its species' own. `is_low` says that it has a shrub's place, where any tree is a sapling.
float tree_size(Instance it, Habitat habitat, Stand stand, bool is_low, vec3 random) {
    // The range among full-grown trees, and among saplings over that; and what is left at the tree line.
    const vec2 GROWN = vec2(0.5, 1.15), SAPLINGS = vec2(0.13, 0.93);
    const float AT_TREE_LINE = 0.45;
    // In dry or cold land many never grow up. And in a rain forest a few giants stand over the rest.
    const float STUNTING = 0.55, BY_AGE = 0.13, EMERGENTS = 0.07, EMERGENT_SIZE = 1.5;
    float woods = habitat.cover.z, vigour = tree_vigour(habitat.climate);
    float size = mix(GROWN.x, GROWN.y, random.y) * mix(AT_TREE_LINE, 1.0, vigour);
    if (is_low) return kind_of(it) == SCATTER_SHRUB ? size : size * mix(SAPLINGS.x, SAPLINGS.y, random.z);
    if (kind_of(it) == RAIN_FOREST && fract(43.0 * random.z) < EMERGENTS) return EMERGENT_SIZE;
    float hardship = 1.0 - square(vigour) * max(greenness(habitat.albedo), woods);
    return size * (1.0 - STUNTING * hardship * square(fract(17.0 * random.z))) * exp(BY_AGE * woods * stand.age);
}

// How far the palest land turns it into dry scrub.
float most_parched(bool is_low, vec3 random) {
    return mix(is_low ? PARCHED_TREES : 2.0 * PARCHED_TREES - 1.0, 1.0, random.x);
}

void shape_tree(inout Instance it, Habitat habitat, float size, bool is_low, vec3 random) {
    // In the open a tree spreads instead of climbing, and in a wood even a small one reaches its neighbours.
    const float HEIGHT_IN_OPEN = 0.75, CLOSING = 0.35, SAPLING_WIDTH = 0.9;
    // Of the height and the radius: a birch's, and what the driest scrub loses.
    const vec2 OF_BIRCH = vec2(0.9, 0.6), SCRUB_LOSS = vec2(0.75, 0.65);
    Species species = species_of(kind_of(it));
    float woods = habitat.cover.z, vigour = tree_vigour(habitat.climate);
    bool is_scrub = kind_of(it) == SCATTER_SHRUB;
    vec2 shape = vec2(species.height_m * size * mix(HEIGHT_IN_OPEN, 1.0, woods),
        species.crown_radius_m * (is_low && !is_scrub ? SAPLING_WIDTH * size : mix(size, 1.0, CLOSING * woods)));
    if (is_birch(it)) shape *= OF_BIRCH;
    if (is_scrub)
        shape *=
            1.0 - SCRUB_LOSS * (most_parched(is_low, random) * paleness(habitat.albedo) * (1.0 - square(random.z)));

    // Conifers differ in width. Between these yearly means, the load of snow keeps their boughs this short.
    const vec2 SLENDERNESS = vec2(0.75, 1.3), SNOW_LOADED = vec2(-4.0, 5.0);
    const float UNDER_SNOW = 0.62;
    float unloaded = max(smoothstep(SNOW_LOADED.x, SNOW_LOADED.y, habitat.climate.mean), woods * vigour);
    if (kind_of(it) == CONIFER)
        shape.y *= mix(SLENDERNESS.x, SLENDERNESS.y, fract(13.0 * random.z) * safe_sqrt(vigour))
            * mix(UNDER_SNOW, 1.0, unloaded);
    it.height = shape.x, it.radius = shape.y;
}

// Returns how far it has dropped its leaves.
float color_crown(inout Instance it, Habitat habitat, Stand stand, bool is_low, vec3 random) {
    // The ranges of a crown's red and of its tone; its blue; and the stand's part in its red.
    const vec2 REDS = vec2(0.92, 1.17), TONES = vec2(0.8, 1.2);
    const float BLUE = 0.8, BY_STAND = 0.06, LIGHTER_IN_SHADE = 0.2;
    float woods = habitat.cover.z, evergreen = float(has_needles(it));
    it.albedo = crown_albedo(habitat.albedo, woods, most_parched(is_low, random))
        * vec3(mix(REDS.x, REDS.y, random.z) * exp(BY_STAND * woods * stand.mixture), 1.0, BLUE)
        * mix(TONES.x, TONES.y, fract(7.0 * random.y));
    it.albedo = with_needles(it.albedo, evergreen);

    // The scrub of dry land fades as its grass does, with no autumn colours. Needles do not turn at all.
    const float ALL_NEEDLES = 1.25;
    float turning = is_low || kind_of(it) == ACACIA ? max(greenness(habitat.albedo), woods) : 1.0;
    float bare =
        terrain.has_seasons_on_land ? turn_leaves(it.albedo, habitat.climate, turning, ALL_NEEDLES * evergreen) : 0.0;
    // But frost bronzes those that stay.
    const float LARCHES = 0.6, BRONZING = 0.45;
    const vec3 BARE_LARCH = vec3(1.08, 0.99, 0.88);
    bool is_larch = species_chance(random) > 1.0 - LARCHES * (1.0 - thawed_ground(habitat.climate));
    it.albedo = mix(it.albedo, (is_larch ? BARE_LARCH : DORMANT) * luminance(it.albedo),
        bare * evergreen * (is_larch ? 1.0 : BRONZING));
    it.albedo *= LEAF_OVER_CANOPY * (is_low ? 1.0 + LIGHTER_IN_SHADE * woods : 1.0);
    return bare * (1.0 - evergreen);
}

float tree_chance(Instance it, Habitat habitat, Stand stand) {
    // Wide crowns leave no room for a tree in every cell: only up to this radius, squared. Lone ones seed into groves.
    const float ROOM_M2 = 50.0, GROVES = 1.3;
    float room = min(ROOM_M2 / square(species_of(kind_of(it)).crown_radius_m), 1.0);
    return max(habitat.cover.z * room,
        habitat.plants * LONE_TREES * lone_tree_vigour(habitat.climate) * log_normal(stand.density, GROVES));
}

float shrub_chance(Habitat habitat) {
    // In a wood, on dry land, in a meadow, in a clearing of the tropics, and in a stony desert.
    const float IN_WOOD = 0.8, ON_DRY_LAND = 0.12, IN_MEADOW = 0.03, IN_CLEARING = 0.25, IN_DESERT = 0.3;
    // They spread by their roots, into thickets. A clearing has this coverage of trees, and is this warm.
    const float THICKETS = 1.3, CLEARING = 0.05, HOTTEST = HOT + 5.0;
    const vec2 BAREST_RED = vec2(0.3, 0.45), STONY = vec2(0.3, 0.5);
    float woods = habitat.cover.z;
    float in_green =
        mix(IN_MEADOW, IN_CLEARING, smoothstep(DRY_WOODLAND, HOTTEST, habitat.climate.mean) * step(CLEARING, woods));
    float in_the_open = habitat.plants * mix(ON_DRY_LAND, in_green, greenness(habitat.albedo))
        * log_normal(habitat.patches.growth, THICKETS);
    float in_desert = IN_DESERT * (1.0 - smoothstep(BAREST_RED.x, BAREST_RED.y, habitat.albedo.r))
        * smoothstep(STONY.x, STONY.y, habitat.cover.x) * tree_vigour(habitat.climate) * (1.0 - habitat.cover.w);
    return max_of(vec3(IN_WOOD * woods, in_the_open, in_desert));
}

// Gives an instance its shape and colour, and returns the chance that it is there.
float plant_tree(inout Instance it, Habitat habitat, Place place, bool is_low, vec3 random) {
    // In a wood this fraction of the shrubs' places are taken by young trees. A young pine is still a spire.
    const float SAPLINGS = 0.55, SNOW_DEPTH_M = 0.35;
    const vec2 OVERTOPPED = vec2(0.3, 1.0);
    float woods = habitat.cover.z;
    Stand stand = stand_at(place);
    int kind = choose_species(habitat, place, stand, random);
    if (is_low && kind == PINE) kind = CONIFER;
    if (is_low && random.z >= SAPLINGS * woods) kind = SCATTER_SHRUB | (kind & BIRCH);
    it.seed = (it.seed & ~BIRCH) | kind;

    shape_tree(it, habitat, tree_size(it, habitat, stand, is_low, random), is_low, random);
    float bare = color_crown(it, habitat, stand, is_low, random);
    it.root_ws -= place.up * (SNOW_DEPTH_M * habitat.snow);
    it.traits = packUnorm4x8(vec4(is_low ? 0.0 : woods, habitat.snow * snow_on_boughs(habitat.climate), bare,
        is_low ? smoothstep(OVERTOPPED.x, OVERTOPPED.y, woods) : 0.0));
    return is_low ? shrub_chance(habitat) : tree_chance(it, habitat, stand);
}

#endif
