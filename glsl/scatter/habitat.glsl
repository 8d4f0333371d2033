// What grows or lies at a place, from the tile cache and the climate. The thresholds are an artist's choice.
#ifndef SCATTER_HABITAT
#define SCATTER_HABITAT
#include "scatter/grass.glsl"
#include "scatter/outcrops.glsl"
#include "scatter/patches.glsl"
#include "scatter/trees.glsl"
#include "terrain/cache.glsl"
#include "terrain/seasons.glsl"

// Leaves are lighter than the land that they make, which holds their shadows too.
const float LEAF_OVER_CANOPY = 1.29, BLADE_OVER_MEADOW = 1.25;
// The yearly means from which the tropics' plants grow, and the low, airy trees of dry land.
const float HOT = 20.0, DRY_WOODLAND = 11.0;

struct Habitat {
    // With its leaves on.
    vec3 albedo;
    // A texel of the cover atlas.
    vec4 cover;
    Climate climate;
    // Coverages.
    float plants;
    float snow;
    // What hills and crowns leave of the sky.
    float sky_visibility;
    Patches patches;
};

Habitat habitat_at(Place place, CacheLookup at) {
    vec4 texel = read_cache(albedo_atlas, at);
    vec3 albedo = texel.rgb;
    vec4 cover = read_cache(cover_atlas, at);
    cover.x = max(decode_signed(cover.x), 0.0);
    vec3 summer = albedo;
    Climate climate = climate_at(place.up, place.altitude, cover.y);
    if (terrain.has_seasons_on_land)
        follow_rains(albedo, place.up, cover.z, 1.0), green_tundra(albedo, climate, place.up, 1.0);
    // Plants, green or dry, are dark and reflect little blue. Soil is redder, and sand and snow have no stones.
    // Snow or water in a map's texel makes it bluer, but what is green is plants all the same.
    const vec2 LACK_OF_BLUE = vec2(0.18, 0.36), GREENER = vec2(1.0, 1.15), GREEN_OVER_RED = vec2(0.55, 0.8);
    const vec2 SANDY_RED = vec2(0.2, 0.33);
    float is_dry_or_green =
        max(smoothstep(LACK_OF_BLUE.x, LACK_OF_BLUE.y, (albedo.g - albedo.b) / (albedo.g + albedo.b + 1e-3)),
            smoothstep(GREENER.x, GREENER.y, albedo.g / max_of(albedo.rb + 1e-3)));
    float plants = is_dry_or_green * smoothstep(GREEN_OVER_RED.x, GREEN_OVER_RED.y, albedo.g / (albedo.r + 1e-3))
        * (1.0 - smoothstep(SANDY_RED.x, SANDY_RED.y, albedo.r)) * saturate(cover.x / LEAST_STONINESS)
        * (terrain.is_living ? 1.0 : 0.0);
    Material ground = Material(summer, vec3(0.0), 1.0, 1.0);
    float snow = terrain.has_seasons_on_land
        ? add_season(ground, place, vec4(encode_signed(cover.x), cover.y, 0.0, cover.w), 1.0)
        : 0.0;
    Patches patches = patches_at(cube_point(place.offset));
    return Habitat(albedo, cover, climate, plants, snow, texel.a * sky_in_gap(patches, cover.z), patches);
}

// Each of these gives an instance its shape and colour, and returns the chance that it is there.

float sow_grass(inout Instance it, Habitat habitat, vec3 random) {
    const vec2 DRY_AND_LUSH_M = vec2(0.24, 0.36);
    const float RANK_GROWTH = 0.4, TUSSOCK_HEIGHT = 1.6, TUSSOCK_SHADE = 0.75;
    float green = greenness(habitat.albedo);
    // The shade of a wood keeps its undergrowth green, and in a hot one that is rank.
    const vec3 UNDERGROWTH = vec3(0.035, 0.06, 0.017);
    float woods = habitat.cover.z, rankness = 1.0 + RANK_GROWTH * woods * smoothstep(15.0, 24.0, habitat.climate.mean);
    it.albedo = mix(habitat.albedo, UNDERGROWTH, 0.7 * woods);
    // Where the map shows only soil, its colour is not the grass's. This has a luminance of 1.
    const vec3 STRAW = vec3(1.14, 1.0, 0.58);
    it.albedo = mix(STRAW * luminance(it.albedo), it.albedo, max(habitat.plants, woods));
    // A map's deepest greens are those of a canopy, which has filtered the light twice. A blade has at least
    // this much red over its green.
    const float IN_THE_OPEN = 0.7, IN_SHADE = 0.6;
    it.albedo.r = max(it.albedo.r, mix(IN_THE_OPEN, IN_SHADE, woods) * it.albedo.g);
    if (terrain.has_seasons_on_land) turn_leaves(it.albedo, habitat.climate, woods, 0.0);
    // It grows in patches: some taller, and some yellower.
    const vec3 YELLOWING = vec3(0.17, 0.07, 0.05);
    const float PATCH_HEIGHTS = 0.3;
    const vec2 PATCH_RANGE = vec2(0.85, 1.4), SEEDLINGS = vec2(0.62, 1.2);
    Patches patches = habitat.patches;
    float thriving = mix(1.0, undergrowth(patches), woods);
    float tallness = clamp(exp(PATCH_HEIGHTS * patches.growth), PATCH_RANGE.x, PATCH_RANGE.y)
        * mix(1.0, mix(SEEDLINGS.x, SEEDLINGS.y, thriving), woods);
    it.albedo *= exp(YELLOWING * patches.species);
    it.albedo *= BLADE_OVER_MEADOW * (is_tussock(it) ? TUSSOCK_SHADE : 1.0);
    it.height = mix(DRY_AND_LUSH_M.x, DRY_AND_LUSH_M.y, green) * (0.7 + 0.6 * random.x) * tallness
        * (1.0 - 0.3 * habitat.snow) * (is_tussock(it) ? TUSSOCK_HEIGHT * rankness : 1.0);
    it.traits = packUnorm4x8(vec4(habitat.cover.z, habitat.snow, 1.0 - green, 0.5 + 0.25 * patches.species));
    it.seed &= ~(BOREAL | TROPICAL);
    it.seed |= habitat.climate.mean > HOT ? TROPICAL : random.y < conifers(habitat.climate, 0.0) ? BOREAL : 0;
    // Some dry stalks stand out of the snow.
    const float THROUGH_SNOW = 0.015;
    // Some seedlings stand even where the floor is bare.
    const float SPARSEST = 0.65;
    // And all but the palest stony desert has a few tufts.
    const float IN_DESERT = 0.07;
    const vec2 PALEST_RED = vec2(0.3, 0.42), STONY = vec2(0.2, 0.4);
    float tufts = IN_DESERT * log_normal(patches.growth, 1.0) * smoothstep(STONY.x, STONY.y, habitat.cover.x)
        * (1.0 - smoothstep(PALEST_RED.x, PALEST_RED.y, habitat.albedo.r)) * step(0.0, warmest_month(habitat.climate));
    // Even an open wood has its undergrowth: all of it from this coverage of trees.
    const float OPEN_WOOD = 0.5;
    return max_of(vec3(habitat.plants, saturate(woods / OPEN_WOOD), tufts)) * mix(SPARSEST, 1.0, thriving)
        * mix(1.0, THROUGH_SNOW, smoothstep(0.5, 0.8, habitat.snow));
}

// Fallen wood is a rock that is drawn out and thin.
void fell_log(inout Instance it, float woods, vec3 random) {
    const float LENGTH_OVER_ROCK = 5.0;
    const vec2 THICKNESSES = vec2(0.03, 0.08), TONES = vec2(0.5, 1.4);
    const vec3 DEAD_WOOD = vec3(0.11, 0.088, 0.062);
    it.radius *= LENGTH_OVER_ROCK;
    it.height = it.radius * mix(THICKNESSES.x, THICKNESSES.y, random.y);
    it.albedo = DEAD_WOOD * mix(TONES.x, TONES.y, random.z);
    it.traits = packUnorm4x8(vec4(woods, 0.0, 0.0, 0.0)) | LOG;
}

// `it.radius` comes as half of the cell. The number of rocks over a size falls as its square.
float strew_rock(inout Instance it, Habitat habitat, float steepness, vec3 random) {
    // Of that radius; and the fraction of rocks that are as large as they come.
    const float SMALLEST = 0.1, RAREST = 0.02;
    const vec2 FLATNESS = vec2(0.4, 0.95), WITH_LOGS = vec2(0.4, 1.0);
    // Chances: by the stoniness squared; on a dry world, with none and by the stoniness; and in a closed wood.
    const float IN_SOIL = 1.6, IN_DUST = 0.1, IN_REGOLITH = 2.5, LOGS = 0.22;
    // Impacts throw rocks everywhere, whatever the patches of a dry world.
    const float SNOWED_IN = 0.6, EJECTA = 0.6;
    float stoniness = habitat.cover.x, woods = habitat.cover.z,
          logs = LOGS * smoothstep(WITH_LOGS.x, WITH_LOGS.y, woods);
    float stones = (terrain.is_living ? IN_SOIL * square(stoniness) : IN_DUST + IN_REGOLITH * stoniness)
        * (stone_field(habitat.patches) + (terrain.is_living ? 0.0 : EJECTA));
    // Soil washes off an open slope, and leaves its stones.
    const float PER_SLOPE = 5.0;
    stones *= 1.0 + PER_SLOPE * steepness * square(1.0 - woods);
    it.radius *= SMALLEST * inversesqrt(random.x + RAREST);
    it.height = it.radius * mix(FLATNESS.x, FLATNESS.y, random.y) * (1.0 - SNOWED_IN * habitat.snow);
    it.albedo = habitat.albedo;
    it.traits = packUnorm4x8(vec4(woods, 0.0, 0.0, 0.0)) | (terrain.is_living ? IN_SOIL_BIT : 0u)
        | (terrain.is_regolith ? IN_REGOLITH_BIT : 0u);
    if (fract(7.0 * random.z) * (stones + logs) < logs) fell_log(it, woods, random);
    return min(stones + logs, 1.0) * (1.0 - max(habitat.snow, habitat.cover.w));
}

// It is the bare rock of the face that stands out. `it.radius` comes as half of the cell.
float raise_outcrop(inout Instance it, Habitat habitat, vec3 random) {
    const vec2 SIZES = vec2(0.4, 1.2), TALLNESS = vec2(0.8, 1.5), STONY = vec2(0.25, 0.5);
    const float SUNK = 0.68;
    it.radius *= mix(SIZES.x, SIZES.y, square(random.x));
    it.height = it.radius * mix(TALLNESS.x, TALLNESS.y, random.y);
    it.root_ws -= it.axis * (SUNK * it.height);
    // The face's colour may be mixed with its snow, which lies only on top of this.
    float snow = terrain.is_living ? saturate(4.0 * snow_in(habitat.albedo)) : 0.0;
    it.albedo = mix(habitat.albedo, GREY_ROCK, snow);
    it.traits = packUnorm4x8(vec4(0.0, max(snow, habitat.snow), 0.0, 0.0)) | OUTCROP;
    return smoothstep(STONY.x, STONY.y, habitat.cover.x) * (1.0 - habitat.cover.z);
}

#endif
