// What the ground is made of. The map's colour is the mean; rock, soil, plants, sand and snow vary about it.
// Every threshold and contrast here is an artist's choice.
#ifndef TILES_LAND_COVER
#define TILES_LAND_COVER
#include "terrain/ground_map.glsl"
#include "tiles/biomes.glsl"
#include "tiles/canopy.glsl"
#include "tiles/coast.glsl"
#include "tiles/dunes.glsl"
#include "tiles/erosion.glsl"
#include "tiles/farmland.glsl"
#include "tiles/lava.glsl"
#include "tiles/rivers.glsl"
#include "tiles/speckle.glsl"
#include "tiles/strata.glsl"
#include "tiles/streams.glsl"

// What lies under the snow that a map shows.
const vec3 THAWED_GROUND = vec3(0.15, 0.125, 0.10), TUNDRA = vec3(0.105, 0.098, 0.052);
// The logarithm of what a desert's range multiplies the albedo by.
const vec3 RANGE_TINT = vec3(-0.5, -0.5, -0.46);
const vec3 LUSH = vec3(0.92, 0.97, 1.0), PARCHED = vec3(1.9, 1.25, 1.2);
// Plants end at about this fraction of the snow line.
const float TREE_LINE = 0.68;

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

vec3 map_color(vec2 uv, Ground ground, float blur_levels) {
    // A texel is kilometres wide. Reading it from a little aside turns its square edges into ragged ones.
    // Blown dust has the most ragged of all.
    const float RAGGEDNESS = 0.3, IN_DUST = 0.8;
    vec2 aside = vec2(ground.mottle.x, ground.crest) * (landscape.is_desert ? IN_DUST : RAGGEDNESS)
        / vec2(textureSize(color_map, 0));
    vec3 stored =
        textureLod(color_map, uv + aside, max(log2(job.cell_m / landscape.color_texel_m), 0.0) + blur_levels).rgb;
    return saturate(stored * landscape.color_grade.x + landscape.color_grade.y);
}

vec3 map_color(vec2 uv, Ground ground) { return map_color(uv, ground, 0.0); }

// The mip level, the tile and the pixel each filter the map. This unsharp mask gives back what they take from it.
// It leaves the hue, by which the seasons tell what grows.
vec3 sharpened(vec3 color, vec3 blurred) {
    const float MOST = 0.35;
    // In the map's texels. A wider cell stands for a whole region, and keeps its mean.
    const vec2 UNTIL_CELLS = vec2(1.0, 2.5);
    float amount = 1.0 - smoothstep(UNTIL_CELLS.x, UNTIL_CELLS.y, job.cell_m / landscape.color_texel_m);
    return color * (1.0 + amount * clamp(1.0 - luminance(blurred) / (luminance(color) + 1e-4), -MOST, MOST));
}

// The darkest ground a texel or two away. One snowy peak whitens a whole texel, and its valleys are like that ground.
vec3 color_around(vec2 uv, Ground ground) {
    vec4 sum = vec4(0.0);
    for (int index = 0; index < 4; index++) {
        vec2 aside = (3.0 * vec2(index & 1, index >> 1) - 1.5) / vec2(textureSize(color_map, 0));
        vec3 color = map_color(uv + aside, ground);
        sum += vec4(color, 1.0) / square(square(luminance(color) + 0.01));
    }
    return sum.rgb / sum.w;
}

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
    const float SAND_STRAYING = 0.4, SAND_EDGE = 0.1;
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

// Where nothing grows, rock keeps more of the colour of its own dust.
vec3 rock_albedo(vec3 bare, Biome biome, vec4 mottle) {
    vec3 rock = mix(rock_under(bare, landscape.is_living, !landscape.is_living && !landscape.is_desert), 0.62 * bare,
        0.8 * biome.strata);
    return rock * exp(dot(mottle.yzw, vec3(0.17, 0.2, 0.1)));
}

// Ground that an impact or a slide has laid bare is lighter, until sunlight has aged it. Where there is wind, it takes
// the light dust off the slopes that face it, and drops it in their lee.
float bare_ground_tint(Ground ground, vec3 slope, vec3 up) {
    const float EJECTA = 0.42, SLIDES = 0.4, DRIFTED_DUST = 0.3, HALF_SWEPT_SLOPE = 0.035;
    float steepness = length(slope), lee = -dot(slope, trade_wind(up)) / (steepness + HALF_SWEPT_SLOPE);
    // A wide cell's mean slope is gentler than the walls in it.
    const vec2 SLIDING = vec2(0.1, 0.45), WIDE_CELLS_M = vec2(30.0, 1000.0);
    float walls = steepness * (1.0 + smoothstep(WIDE_CELLS_M.x, WIDE_CELLS_M.y, job.cell_m));
    float by_slope = landscape.is_desert ? DRIFTED_DUST * lee : SLIDES * smoothstep(SLIDING.x, SLIDING.y, walls);
    return exp(EJECTA * clamp(ground.crest, -1.2, 1.5) + by_slope);
}

// The map's mean height, over a few of its texels.
float surroundings_height(vec2 uv) {
    const float LEVEL = 1.3;
    return decode_ground(textureLod(ground_map, uv, LEVEL), landscape.map_scale).x;
}

// In a desert the ranges are dark with varnish and scrub, and the basins pale with what has washed out of them. This is
// how far the ground stands above its surroundings, from -1 to 1. Under `least_m` it counts for little.
float prominence(vec2 uv, Ground ground, float height, float least_m) {
    const float OF_RELIEF = 0.4;
    float above = (height - surroundings_height(uv)) / (OF_RELIEF * ground.relief + least_m);
    return above * inversesqrt(1.0 + above * above);
}

float beach_coverage(Ground ground, float above_water) {
    float by_shore = 1.0 - smoothstep(0.004, 0.012, ground.shore.w + 0.002 * (ground.mottle.y + ground.mottle.z));
    return by_shore * (1.0 - smoothstep(1.5, 3.0, above_water)) * (1.0 - smoothstep(30.0, 200.0, job.cell_m));
}

// It holds level through the subtropics, and falls to three fifths at 47 degrees and a third at 62.
float snow_line(vec3 up) { return landscape.snow_line * (1.0 - 0.9 * smoothstep(0.4, 1.12, abs(up.z))); }

// Deep in a continent the summers are hot, and the lines of snow and of trees are higher than their latitude says.
float continental_lift(Climate climate) {
    const float MILD_SWING = 12.0, PER_DEGREE_M = 110.0;
    return landscape.has_seasons ? PER_DEGREE_M * max(abs(climate.swing) - MILD_SWING, 0.0) : 0.0;
}

// Snow lies above the snow line, or on the higher ground where the map shows some; and it slides off steep faces.
float snow_coverage(Ground ground, float above_snow_line, float map_snow, float steepness, float speckle) {
    float by_map = min(4.0 * safe_sqrt(map_snow), 12.0 * map_snow) - 2.6
        + ground.mottle.x * (1.0 - ground.measured.x) * min(8.0 * map_snow, 1.0);
    float cold =
        max((above_snow_line + 1500.0 * map_snow) / 500.0, by_map) + 0.3 * ground.mottle.y - 0.6 * ground.crest;
    float coverage = smoothstep(
        -0.2, 0.2, min(cold, 2.5) - min(2.0 * max(steepness - 0.35, 0.0), 0.6) + 0.3 * (ground.mottle.z + speckle));
    // It lasts longer in a couloir.
    const float IN_COULOIRS = 0.6;
    return coverage * snow_on_slope(steepness * (1.0 + IN_COULOIRS * clamp(ground.crest, -1.0, 1.0)));
}

// A picture of the planet shows one day's snow. Where the date is to bring it, the land starts without.
vec3 without_seasonal_snow(vec3 color, vec3 up, float height) {
    const float ANTARCTIC_SINE = -0.87;
    float lasts = up.z < ANTARCTIC_SINE ? 1.0 : smoothstep(0.55, 0.9, height / max(snow_line(up), 1.0));
    const vec2 TUNDRA_ENDS_M = vec2(600.0, 1500.0);
    vec3 thawed = mix(TUNDRA, THAWED_GROUND, smoothstep(TUNDRA_ENDS_M.x, TUNDRA_ENDS_M.y, height));
    return mix(color, thawed, landscape.has_seasons ? saturate(8.0 * snow_in(color)) * (1.0 - lasts) : 0.0);
}

// What is invented is whole at the roughness of Mars, and is gone at none.
float invented_presence() { return min(landscape.roughness / 0.6, 1.0); }

// The map's colour with its snow taken out, so that it can be put back where it would lie.
struct Thawed {
    vec3 color;
    // Coverages: of that snow, of plants, and of land above the tree line.
    float snow;
    float green;
    float alpine;
};

Thawed thawed_land(vec3 color, vec2 uv, Ground ground, float height, vec3 up) {
    // Over the tree line's height; and the coverages of snow at which a texel is no longer trusted, and shows no
    // ground.
    const vec2 ALPINE = vec2(0.85, 1.1);
    const float RAGGEDNESS = 0.06, SUSPECT_SNOW = 0.02, HIDING_SNOW = 0.2;
    float living = landscape.is_living ? 1.0 : 0.0;
    float alpine =
        smoothstep(ALPINE.x, ALPINE.y, height / max(TREE_LINE * snow_line(up), 1.0) + RAGGEDNESS * ground.mottle.y);
    float lowland = (1.0 - alpine) * smoothstep(0.0, SUSPECT_SNOW, living * snow_in(color));
    vec3 local = lowland > 0.0 ? mix(color, color_around(uv, ground), lowland) : color;
    float snow = living * snow_in(local);
    vec3 bare = mix(local, THAWED_GROUND, saturate(snow / HIDING_SNOW));
    float green = living * greenness(bare);
    // A texel that is all forest may hold a bare peak.
    return Thawed(mix(bare, THAWED_GROUND, green * alpine), snow, green * (1.0 - alpine), alpine);
}

// What beds and ranges multiply the albedo by, where the biome shows its `strata` or the ground is `rocky`.
vec3 bedrock_tint(vec2 uv, Ground ground, Surface surface, float strata, float rocky) {
    // A plain's own silt hides most of its beds.
    const float SILTED = 0.65, IN_CLIFFS = 0.5, LEAST_RANGE_M = 15.0;
    float living = landscape.is_living ? 1.0 : 0.0;
    float bedded = max(strata * (1.0 - SILTED * living * plainness(ground)), IN_CLIFFS * rocky) * invented_presence();
    if (bedded <= 0.01) return vec3(1.0);
    float ranges = living * prominence(uv, ground, surface.height, LEAST_RANGE_M) * (1.0 - ground.measured.x);
    return mix(
        vec3(1.0), strata_tint(surface.height, ground, length(surface.slope)) * exp(RANGE_TINT * ranges), bedded);
}

// What impacts and wind make of the `albedo`. `color` is the map's.
vec3 on_dry_world(vec3 albedo, vec3 color, vec2 uv, Ground ground, Surface surface, vec3 up) {
    albedo *= bare_ground_tint(ground, surface.slope, up);
    if (!landscape.is_desert) return albedo;
    // Dark sand gathers in the map's own craters and channels too.
    const float PALE_RIMS = 0.16, LEAST_RIM_M = 100.0;
    albedo *= exp(PALE_RIMS * invented_presence() * prominence(uv, ground, surface.height, LEAST_RIM_M));
    // From afar the invented colours give way to the map's, or they would hide its relief.
    const vec2 VEILED_CELLS_M = vec2(100.0, 800.0);
    const float VEILING = 0.35;
    // A plain has none to hide, and without them it would look out of focus.
    const float PLAIN_MOTTLING = 0.09, UNVEILING = 0.7;
    float from_afar = smoothstep(VEILED_CELLS_M.x, VEILED_CELLS_M.y, job.cell_m), plain = lava_coverage(ground);
    albedo *= exp(PLAIN_MOTTLING * from_afar * plain * ground.mottle.x);
    return mix(albedo, color, VEILING * from_afar * (1.0 - UNVEILING * plain));
}

Cover invented_cover(Site site, vec2 uv, Ground ground, Surface surface, float sand, Climate climate) {
    float presence = invented_presence(), speckle = landscape.has_terrain ? presence * speckle_at(site) : 0.0;
    vec3 color = map_color(uv, ground), up = site.up;
    // Lamps keep all of the coverage, since they must sum to the night map.
    float lit = town_coverage(site, uv), town = lit * buildable(length(ground.steering));
    if (!landscape.has_terrain) return Cover(color, vec3(0.0), 0.0, 0.0, lit);
    color = without_seasonal_snow(color, up, surface.height);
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
    if (!landscape.is_living) albedo = on_dry_world(albedo, color, uv, ground, surface, up);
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
