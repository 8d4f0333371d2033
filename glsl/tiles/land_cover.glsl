// What the ground is made of. The map's colour is the mean; rock, soil, plants, sand and snow vary about it.
// Every threshold and contrast here is an artist's choice.
#ifndef TILES_LAND_COVER
#define TILES_LAND_COVER
#include "tiles/bedrock.glsl"
#include "tiles/canopy.glsl"
#include "tiles/coast.glsl"
#include "tiles/dunes.glsl"
#include "tiles/farmland.glsl"
#include "tiles/rivers.glsl"
#include "tiles/snow_line.glsl"
#include "tiles/speckle.glsl"
#include "tiles/streams.glsl"

const vec3 LUSH = vec3(0.92, 0.97, 1.0), PARCHED = vec3(1.9, 1.25, 1.2);

struct Cover {
    vec3 albedo;
    // Of the trees' crowns, beside the ground's own.
    vec3 slope;
    // Negative on a river.
    float stoniness;
    float trees;
    float town;
};

// In real imagery, the reflectance in red over which forest gives way to open land.
const vec2 FOREST_RED = vec2(0.036, 0.085);

// A desert's streams spread pale sand over their flood plains, and only their beds have plants.
float barrenness(Biome biome) {
    const vec2 STRATA = vec2(0.3, 0.8);
    return smoothstep(STRATA.x, STRATA.y, biome.strata);
}

// A biome's dark part keeps to the hollows. Those too small for the tile blur its edge by their own deviation, as with
// towns, so that its fraction holds at every level.
float dark_coverage(Site site, Ground ground, Biome biome, float speckle, Streams streams) {
    const float LOGISTIC_SCALE = 0.25, SOILS_M = 4000.0;
    float size = log2(job.cell_m), unseen = 0.55 * smoothstep(4.0, 9.0, size) + 0.45 * smoothstep(8.5, 11.5, size);
    // The widest valleys alone would show their lattice, so soils vary on another.
    float soils = 0.18 * value_noise(grid_of(site, SOILS_M));
    // Blown sand follows the landforms more closely than plants do, and has no edge.
    const float SAND_STRAYING = 0.4, SAND_EDGE = 0.18;
    float stray = dot(ground.mottle.xyz, vec3(-0.25, 0.4, 0.05)) + 0.08 * speckle;
    float hollowness = stray * (landscape.is_desert ? SAND_STRAYING : 1.0) - 0.9 * ground.crest + soils;
    // On a plain the streams take over part of that. And scrub thins out there, where a wood has an edge.
    const float TAKEN_OVER = 0.3, STREAM_DEPTH = 1.1, THINNING = 0.6;
    const vec2 SCRUB_AND_WOOD = vec2(0.5, 0.9);
    hollowness *= resolved(SOILS_M, job.cell_m) * (1.0 - TAKEN_OVER * streams.strength);
    hollowness += STREAM_DEPTH * (streams.bed + streams.flood_plain * mix(1.0, -1.0, barrenness(biome)));
    unseen =
        max(unseen, THINNING * streams.strength * (1.0 - smoothstep(SCRUB_AND_WOOD.x, SCRUB_AND_WOOD.y, biome.wooded)));
    float edge = max(LOGISTIC_SCALE * unseen, landscape.is_desert ? SAND_EDGE : mix(0.045, 0.025, biome.wooded));
    float level = LOGISTIC_SCALE * log((biome.dark_fraction + 0.004) / (1.004 - biome.dark_fraction));
    return logistic((hollowness + level) / edge);
}

// The coverage of trees on land so pale that the map shows none: along a stream's `bed`, and scattered over the
// parkland that the monsoon reaches, where they are 3 to 13 % (Brandt et al. 2020).
float dryland_trees(vec3 land, Climate climate, vec3 up, float bed, float patches) {
    const float IN_BED = 0.3, IN_PARKLAND = 0.035, PATCHINESS = 0.9;
    const vec2 MONSOON_SINES = vec2(0.25, 0.31), WARM = vec2(4.0, 14.0);
    float parkland =
        IN_PARKLAND * exp(PATCHINESS * patches) * (1.0 - smoothstep(MONSOON_SINES.x, MONSOON_SINES.y, abs(up.z)));
    return max(parkland * paleness(land), IN_BED * min(bed, 1.0)) * smoothstep(WARM.x, WARM.y, climate.mean);
}

vec3 soil_and_plants(vec3 bare, float plant_coverage, float woods, vec4 mottle) {
    float dryness = smoothstep(-0.2, 1.3, dot(mottle.yzw, vec3(0.6, 0.8, 0.4))) * (1.0 - 0.7 * woods);
    vec3 plants = bare * mix(LUSH, PARCHED, dryness) * exp(0.2 * mottle.z + 0.16 * mottle.w - 0.06);
    vec3 soil = bare * exp(dot(mottle, vec4(0.02, 0.06, 0.09, 0.12)) * vec3(1.0, 1.05, 1.15));
    return mix(soil, plants, plant_coverage);
}

float beach_coverage(Ground ground, float above_water) {
    float by_shore = 1.0 - smoothstep(0.004, 0.012, ground.shore.w + 0.002 * (ground.mottle.y + ground.mottle.z));
    return by_shore * (1.0 - smoothstep(1.5, 3.0, above_water)) * (1.0 - smoothstep(30.0, 200.0, job.cell_m));
}

Cover invented_cover(Site site, vec2 uv, Ground ground, Surface surface, float sand, Climate climate) {
    float presence = invented_presence(), speckle = landscape.has_terrain ? presence * speckle_at(site) : 0.0;
    vec3 color = map_color(uv, ground), up = site.up;
    // Lamps keep all of the coverage, since they must sum to the night map.
    float lit = town_coverage(site, uv), town = lit * buildable(length(ground.steering));
    if (!landscape.has_terrain) return Cover(color, vec3(0.0), 0.0, 0.0, lit);
    color = without_seasonal_snow(color, up, surface.height);
    // Found early, so that what it reads need not wait in registers.
    vec2 dry = landscape.is_living ? vec2(1.0, 0.0) : on_dry_world(color, uv, ground, surface, up);
    vec4 mottle = ground.mottle;
    float steepness = length(surface.slope), above_water = surface.height - ground.water_level;
    float living = landscape.is_living ? 1.0 : 0.0, lift = continental_lift(climate);

    Thawed land = thawed_land(color, uv, ground, surface.height - lift, up);
    vec3 bare = land.color;
    float green = land.green, alpine = land.alpine;

    float rocky =
        smoothstep(0.6, 0.8, steepness + 0.1 * mottle.y + 0.08 * (mottle.z + speckle) - 0.5 * green) * (1.0 - sand);
    float sandy = landscape.has_ocean ? beach_coverage(ground, above_water) : 0.0;
    // The snow line is higher too where little falls.
    const float LIFT_IN_DESERT_M = 700.0;
    float above_snow_line =
        surface.height - snow_line(up) - lift - (landscape.has_seasons ? LIFT_IN_DESERT_M * paleness(bare) : 0.0);
    float snowy = living * snow_coverage(ground, above_snow_line, land.snow, steepness, speckle),
          buried = max(snowy, sandy);
    Biome biome = REGOLITH;
    if (landscape.is_desert) biome = DUST;
    if (landscape.is_living) biome = biome_of(bare, climate);
    // A polar island can be as dark in the map as a forest. These are of the warmest month, in degrees Celsius.
    const vec2 TREES_BEGIN = vec2(3.0, 6.0);
    biome.wooded *= (1.0 - alpine) * smoothstep(TREES_BEGIN.x, TREES_BEGIN.y, warmest_month(climate));
    Streams streams = streams_at(site, ground, living * presence * (1.0 - square(sand)), speckle + mottle.y);
    // In the palest deserts even the beds are nearly bare.
    const vec2 PALE_RED = vec2(0.3, 0.5);
    const float LEFT_IN_PALEST = 0.35;
    streams.bed *= mix(1.0, LEFT_IN_PALEST, smoothstep(PALE_RED.x, PALE_RED.y, bare.r));
    float dark = mix(dark_coverage(site, ground, biome, speckle, streams), biome.dark_fraction, sand),
          woods = dark * biome.wooded;
    woods = max(woods, dryland_trees(bare, climate, up, streams.bed, mottle.y) * living * (1.0 - sand));
    // Nobody ploughs a wood or a steep slope, but scattered trees are cleared.
    const vec2 CLEARED_WOODS = vec2(0.25, 0.55);
    float farmed = farming(uv, biome.arable, bare.r, climate) * (1.0 - alpine)
        * (1.0 - smoothstep(0.1, 0.22, length(ground.steering)));
    woods *= 1.0
        - farmed * resolved(0.1 * DISTRICT_M, job.cell_m) * (1.0 - smoothstep(CLEARED_WOODS.x, CLEARED_WOODS.y, woods));
    farmed *= 1.0 - woods;
    vec3 patchwork = mix(biome.open, biome.dark, dark) / mean_reflectance(biome);
    vec3 albedo = soil_and_plants(bare * patchwork, green, woods, mottle * (1.0 - 0.9 * sand));
    if (max(farmed, town) > 0.0) {
        Plot district = district_at(grid_of(site, DISTRICT_M));
        Farmland farms = farmland_at(district);
        vec3 in_town = albedo;
        albedo = mix(albedo, albedo * farms.tint * (1.0 - farms.built.a) + farms.built.rgb, farmed);
        woods += farmed * farms.trees;
        // The coverage of trees in a garden.
        const float PLANTED = 0.3;
        woods = mix(woods, PLANTED * build_town(in_town, district), town);
        albedo = mix(albedo, in_town, town);
    }
    float trees = woods * (1.0 - max(rocky, buried));
    Canopy canopy = canopy_at(site, trees);
    albedo *= canopy.tint;
    vec3 wet_sand = SAND * mix(0.55, 1.0, smoothstep(0.1, 0.35, above_water)) * exp(0.05 * (mottle.z + mottle.w));
    albedo = mix(albedo, rock_albedo(bare, biome, mottle), rocky);
    albedo *= bedrock_tint(uv, ground, surface, biome.strata * (1.0 - sand), rocky);
    albedo = mix(mix(albedo, wet_sand, sandy), SNOW, snowy);

    // From orbit the map says it all.
    float from_orbit = smoothstep(0.05, 0.6, job.cell_m / landscape.color_texel_m);
    float stoniness = clamp(biome.stoniness + 0.4 * rocky + 0.15 * mottle.z, LEAST_STONINESS, 1.0);
    if (from_orbit > 0.0) {
        vec3 blurred = without_seasonal_snow(map_color(uv, ground, 1.0), up, surface.height);
        albedo = mix(albedo, sharpened(color, blurred), from_orbit);
    }
    albedo = mix(albedo * dry.x, color, dry.y);
    albedo *= stream_tint(streams, green, barrenness(biome), 1.0 - max(buried, town));
    float patterned = max(sand, farmed * resolved(0.25 * DISTRICT_M, job.cell_m));
    // Sand is smoother still.
    const float SAND_SMOOTHNESS = 0.6;
    float speckled = presence * mix(1.0, PATTERNED_SPECKLE, max(patterned, buried)) * (1.0 - SAND_SMOOTHNESS * sand);
    albedo *= speckle_tint(speckle, biome, speckled);
    // On a desert world the sand is thin, and stones stand out of it.
    const float THROUGH_SAND = 0.3;
    if (landscape.is_desert) sand *= 1.0 - THROUGH_SAND;
    vec3 rubble =
        presence * speckle_slope(site, landscape.is_living ? biome.stoniness + 2.0 * rocky : 1.0, max(buried, sand));
    return Cover(albedo, canopy.slope + rubble, stoniness * (1.0 - max(buried, sand)),
        mix(trees, biome.dark_fraction * biome.wooded, from_orbit), lit);
}

// A river from open land is brown with silt, and one from forest nearly black.
const vec3 SILTY_WATER = vec3(0.075, 0.068, 0.04), PEATY_WATER = vec3(0.022, 0.028, 0.022);

// `coverage` is the water's, and that of the water with its banks.
void add_inland_water(inout Cover cover, vec2 coverage, vec3 water) {
    const vec3 MUD = vec3(0.2, 0.165, 0.11);
    cover.albedo += (water - cover.albedo) * coverage.x + (MUD - cover.albedo) * 0.2 * (coverage.y - coverage.x);
    cover.slope *= 1.0 - coverage.y, cover.trees *= 1.0 - coverage.y, cover.town *= 1.0 - coverage.y;
    cover.stoniness = cover.stoniness * (1.0 - coverage.y) - coverage.x;
}

// `coverage` is from `river_coverage`.
void add_river(inout Cover cover, vec3 coverage, vec3 land) {
    // Through dry land it draws a green line, unless that land is snow.
    const vec3 RIPARIAN = vec3(0.4, 0.62, 0.45);
    cover.albedo *= mix(vec3(1.0), RIPARIAN, coverage.z * paleness(land) * (1.0 - snow_in(cover.albedo)));
    // No stone shows in wider cells, and a narrow river would be lost among them.
    const vec2 STONY_CELLS_M = vec2(15.0, 40.0), FOREST_AND_OPEN_RED = vec2(0.01, 0.09);
    cover.stoniness *= 1.0 - smoothstep(STONY_CELLS_M.x, STONY_CELLS_M.y, job.cell_m);
    float silt = smoothstep(FOREST_AND_OPEN_RED.x, FOREST_AND_OPEN_RED.y, land.r);
    add_inland_water(cover, coverage.xy, mix(PEATY_WATER, SILTY_WATER, silt));
}

// Over real imagery only what is smaller than its pixels is invented, with a mean of 1.
Cover land_cover(Site site, vec2 uv, Ground ground, Surface surface, float sand, Climate climate) {
    Cover cover = invented_cover(site, uv, ground, surface, sand, climate);
    if (landscape.has_terrain) add_river(cover, river_coverage(site, uv, ground), map_color(uv, ground));
    vec4 unseen = smoothstep(0.0, 2.0, ground.imagery_scale - MOTTLE_SCALES);
    vec3 seen = ground.imagery.rgb * exp(dot(ground.mottle * unseen, vec4(0.1, 0.15, 0.2, 0.16)));
    cover.albedo = min(cover.albedo * (1.0 - ground.imagery.a) + seen, max(SNOW, cover.albedo));
    cover.slope *= 1.0 - ground.imagery.a;
    vec3 color = ground.imagery.rgb / max(ground.imagery.a, 1e-3);
    float woods =
        landscape.is_living ? greenness(color) * (1.0 - smoothstep(FOREST_RED.x, FOREST_RED.y, color.r)) : 0.0;
    // Shadows and water are dark too, but blue.
    cover.trees = mix(cover.trees, woods * (1.0 - smoothstep(0.8, 1.0, color.b / (color.g + 1e-3))), ground.imagery.a);
    return cover;
}

// Sand gives way to darker beds of weed and rock away from the shore.
float seaweed_coverage(vec2 uv, Ground ground, vec3 up) {
    float growth = dot(ground.mottle.xyz, vec3(0.6, 0.35, 0.12)) + min(-14.0 * ground.shore.w, 1.0);
    // An inlet with this much land around it is an estuary, whose bed is dark mud.
    const vec2 ENCLOSED = vec2(0.45, 0.65);
    const float AROUND_M = 1e5;
    float mud = smoothstep(ENCLOSED.x, ENCLOSED.y, filtered_ground(uv, AROUND_M, landscape.map_scale).y);
    return max(smoothstep(0.75, 1.35, growth - 0.7 * coral_sea(ground, up)), ground.water_level == 0.0 ? mud : 0.0);
}

#endif
