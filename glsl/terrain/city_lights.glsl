// Towns at night. Each pattern here has a mean of 1 through any footprint, so together they sum to the night map.
// Their sizes and fractions are an artist's choice.
#ifndef TERRAIN_CITY_LIGHTS
#define TERRAIN_CITY_LIGHTS
#include "terrain/cache.glsl"
#include "terrain/night_map.glsl"
#include "terrain/streets.glsl"
#include "terrain/upright.glsl"

// Of the Gaussian that stands for a pixel, in footprints.
const float PIXEL_DEVIATION = 0.4;

// A row of Gaussians, seen through a footprint. Its mean is 1 however wide that is.
float comb(float to_line, float period, float deviation, float footprint) {
    float width = length(vec2(deviation, PIXEL_DEVIATION * footprint));
    float line = period / (safe_sqrt(TAU) * width) * exp(-0.5 * square(to_line / width));
    return mix(line, 1.0, smoothstep(0.15 * period, 0.4 * period, width));
}

// The light of a town's lamps, over its mean.
float street_lights(GridPoint at, float footprint) {
    const float LAMPS_APART_M = 27.5, POOL_M = 2.5, ROAD_M = 4.0;
    // Of the light: from the roads between districts, and from windows and yards.
    const float ROADS = 0.25, YARDS = 0.03;
    Plot district = district_at(at);
    vec2 to_street = to_nearest_line(district.from_centre, BLOCK_M);
    vec2 to_lamp = to_nearest_line(district.from_centre, LAMPS_APART_M);
    float streets = 0.0;
    for (int axis = 0; axis < 2; axis++) {
        // Some streets are bright and most are dim.
        int number = int(round(district.from_centre[axis] / BLOCK_M));
        float own = 3.0 * square(hash3(ivec3(number, axis, 1024.0 * district.random.y)).x);
        streets += 0.5 * mix(1.0, own, resolved(1.5 * BLOCK_M, footprint))
            * comb(to_street[axis], BLOCK_M, POOL_M, footprint)
            * comb(to_lamp[1 - axis], LAMPS_APART_M, POOL_M, footprint);
    }
    streets *= mix(1.0, 0.3 + 1.4 * district.random.z, resolved(at.cell_m, footprint));
    // A Voronoi diagram has two cells' length of edge in each cell.
    float roads = comb(district.to_edge, 0.5 * at.cell_m, ROAD_M, footprint);
    // Houses and trees hide most lamps. The cube of a uniform number has a mean of a quarter.
    float shown = hash3(ivec3(round(district.from_centre / LAMPS_APART_M), 1024.0 * district.random.y)).x;
    shown = mix(1.0, 4.0 * shown * square(shown), resolved(LAMPS_APART_M, footprint));
    return YARDS + shown * (ROADS * roads + (1.0 - ROADS - YARDS) * streets);
}

// Walls hide most of a town's lamps, and the few that shine at the eye give most of its light. The mean is 1.
float lamps_in_sight(CubePoint point, float footprint, float sine) {
    const float RARITY = 14.0, EVEN_GLOW = 0.02;
    Strips strips = strips_at(point, footprint, sine);
    float lamps =
        mix(safe_pow(strip_of(strips, 0).x, RARITY), safe_pow(strip_of(strips, 1).x, RARITY), square(strips.coarser));
    return mix((RARITY + 1.0) * lamps, 1.0, EVEN_GLOW);
}

// A junction in each cell, from the corner of the cell that `at` is in; and a random number.
vec3 junction(GridPoint at, ivec2 step_to) {
    vec3 random = hash3(at.cell + ivec3(step_to, 0));
    return vec3(vec2(step_to) + random.xy, random.z);
}

// A town at each junction, and roads from it to three of its neighbours. Every cell has the same light, and only shares
// it out in its own way.
float road_network(CubePoint point, float cell_m, float road_m, float footprint) {
    // In cells: a town's radius; the widths over which it all blurs away; a bend's length, and its reach.
    const float TOWN_RADIUS = 0.04, BEND = 0.25, WINDING = 0.04;
    const vec2 BLURRED_AWAY = vec2(0.1, 0.25);
    // The most of its cell's light that a town has; and how much of the rest goes to the road to the largest town.
    const float LARGEST_TOWN = 0.9, FAVOURING = 5.0;
    GridPoint at = on_grid(point, terrain.root_cell_m, cell_m);
    float width = length(vec2(road_m, PIXEL_DEVIATION * footprint)) / at.cell_m,
          radius = length(vec2(TOWN_RADIUS, 0.6 * width));
    if (width >= BLURRED_AWAY.y) return 1.0;
    at.inside += WINDING * value_noise3(on_grid(point, terrain.root_cell_m, BEND * cell_m)).xy;
    float light = 0.0;
    for (int index = 0; index < 9; index++) {
        ivec2 cell = ivec2(index % 3, index / 3) - 1;
        vec3 from = junction(at, cell);
        vec2 way = at.inside - from.xy, roads = vec2(0.0, 1e-12);
        for (int road = 0; road < 3; road++) {
            vec3 to = junction(at, cell + ivec2(road != 0, road != 1));
            vec2 along = to.xy - from.xy;
            float span = length(along) + 1e-3, aside = length(way - along * saturate(dot(way, along) / square(span)));
            float area = safe_sqrt(TAU) * width * span + TAU * square(width);
            roads += vec2(exp(-0.5 * square(aside / width)) / area, 1.0) * safe_pow(to.z, FAVOURING);
        }
        // A town thins out exponentially (Clark 1951).
        float town = exp(-length(way) / radius) / (TAU * square(radius));
        light += mix(roads.x / roads.y, town, LARGEST_TOWN * square(from.z));
    }
    return mix(light, 1.0, smoothstep(BLURRED_AWAY.x, BLURRED_AWAY.y, width));
}

// Where a pixel is seldom built up, its light comes as a few villages with darkness between.
float villages(CubePoint point, float built_up, float footprint) {
    const float CELL_PIXELS = 1.3, CLUMPING = 2.5, MOST_RARITY = 60.0;
    float rarity = min(CLUMPING * max(1.0 / (built_up + 1e-6) - 1.0 / MOST_BUILT_UP, 0.0), MOST_RARITY),
          level = log2(CELL_PIXELS * footprint / terrain.root_cell_m);
    // Two sizes blend, as mip levels do.
    vec2 random;
    for (int size = 0; size < 2; size++)
        random[size] =
            hash3(on_grid(point, terrain.root_cell_m, terrain.root_cell_m * exp2(floor(level) + float(size))).cell).x;
    return (rarity + 1.0) * mix(safe_pow(random.x, rarity), safe_pow(random.y, rarity), fract(level));
}

// What breaks a town's light into points, by the footprint. From straight above the streets show; from the side only
// single lamps, once the streets' own are too small; and from orbit whole villages.
float points_of_light(Place place, CubePoint point, float built_up, float footprint) {
    const vec2 LAMPS_FROM_M = vec2(5.0, 30.0), UNTIL_SINE = vec2(0.6, 0.95), VILLAGES_FROM_M = vec2(80.0, 300.0);
    float sine = abs(dot(normalize(position_of(place)), place.up));
    float as_lamps =
        smoothstep(LAMPS_FROM_M.x, LAMPS_FROM_M.y, footprint) * (1.0 - smoothstep(UNTIL_SINE.x, UNTIL_SINE.y, sine));
    return mix(mix(1.0, lamps_in_sight(point, footprint, sine), as_lamps), villages(point, built_up, footprint),
        smoothstep(VILLAGES_FROM_M.x, VILLAGES_FROM_M.y, footprint));
}

// In the night map's own unit, where the brightest city is 1.
float lamplight(Place place, float built_up, float steepness, float footprint) {
    // Of each network: its cell, and its roads' half width.
    const vec2 HIGHWAYS_M = vec2(10e3, 60.0), AVENUES_M = vec2(3500.0, 15.0);
    // Fractions of the light: of a region's, between its towns; and of a town's, on each network.
    const float BETWEEN_TOWNS = 0.1, ON_HIGHWAYS = 0.48, ON_AVENUES = 0.4;
    // Near by there is only what the tiles have built, so the first fades over these footprints; and on steep slopes.
    const vec2 BETWEEN_FROM_M = vec2(15.0, 60.0), TOO_STEEP = vec2(0.06, 0.16);
    float fraction_between = BETWEEN_TOWNS * smoothstep(BETWEEN_FROM_M.x, BETWEEN_FROM_M.y, footprint)
        * (1.0 - smoothstep(TOO_STEEP.x, TOO_STEEP.y, steepness));
    // From above the haze, this much of the light has been scattered on its way up, and is a halo around its town.
    const float SCATTERED = 0.04, REGION_M = 3e4;
    const vec2 ABOVE_HAZE_M = vec2(2e3, 3e4);
    float fraction_scattered = SCATTERED * smoothstep(ABOVE_HAZE_M.x, ABOVE_HAZE_M.y, terrain.clearance);
    float regional = regional_light(place, max(REGION_M, footprint)), between = fraction_between * regional;
    float town = (1.0 - fraction_between - fraction_scattered) * built_up / MOST_BUILT_UP;
    float halo = fraction_scattered * regional;
    if (town + between == 0.0) return halo;

    CubePoint point = cube_point(place.offset);
    float highways = road_network(point, HIGHWAYS_M.x, HIGHWAYS_M.y, footprint);
    if (town > 0.0) {
        float avenues = road_network(point, AVENUES_M.x, AVENUES_M.y, footprint);
        town *= 1.0 + ON_HIGHWAYS * (highways - 1.0) + ON_AVENUES * (avenues - 1.0);
        if (footprint < DISTRICT_M) town *= street_lights(on_grid(point, terrain.root_cell_m, DISTRICT_M), footprint);
    }
    return (town + between * highways) * points_of_light(place, point, built_up, footprint) + halo;
}

float city_lights(Place place, CacheLookup at, float steepness, float footprint) {
    float radiance = lamp_radiance(place);
    if (radiance == 0.0) return 0.0;
    return lamplight(place, square(read_cache(cover_atlas, at).w), steepness, footprint) * radiance;
}

#endif
