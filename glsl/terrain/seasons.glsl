// What the date does to the ground: the rains, autumn, bare woods and snow. It is laid on in each pixel,
// so that the tiles outlast any change of time. Its thresholds and colours are an artist's choice.
#ifndef TERRAIN_SEASONS
#define TERRAIN_SEASONS
#include "clouds/weather.glsl"
#include "terrain/climate.glsl"
#include "terrain/grain.glsl"

// With a luminance of about 1.
const vec3 AUTUMN_LEAVES = vec3(1.9, 0.95, 0.1), DORMANT = vec3(1.3, 0.95, 0.65);

// Above this temperature the land is as its map shows it.
const float SUMMER = 16.0;

// The fraction of the trees that are conifers, and keep their needles: most where it is cold or high.
float conifers(Climate climate, float altitude) { return 1.0 - smoothstep(1.0, 9.0, climate.mean - 0.004 * altitude); }

// Trees end where the warmest month has 10 degrees (Koeppen 1936), and are stunted before.
float tree_vigour(Climate climate) { return smoothstep(5.0, 13.0, warmest_month(climate)); }

// With no wood to shelter it, a tree needs more.
float lone_tree_vigour(Climate climate) { return smoothstep(0.6, 1.0, tree_vigour(climate)); }

// Returns how far the plants are dormant. `trees` and `evergreen` are coverages.
float turn_leaves(inout vec3 albedo, Climate climate, float trees, float evergreen) {
    float now = temperature(climate, AIR_LAG_DAYS);
    float is_cooling = smoothstep(0.0, 1.0, temperature(climate, AIR_LAG_DAYS + 15.0) - now);
    // The yellower crowns turn first.
    float lateness = 5.0 * (1.0 - smoothstep(0.4, 0.75, albedo.r / (albedo.g + 1e-3)));
    float autumn = is_cooling * trees * (1.0 - smoothstep(11.0, SUMMER, now + lateness));
    float dormant = 1.0 - smoothstep(1.0, 6.0, now - 3.0 * trees);
    vec3 turned = mix(mix(albedo, AUTUMN_LEAVES * luminance(albedo), autumn), DORMANT * luminance(albedo), dormant);
    // Snow is no redder than it is green either.
    const vec2 SNOWY_BLUE = vec2(0.12, 0.25);
    float plants = greenness(albedo) * (1.0 - smoothstep(SNOWY_BLUE.x, SNOWY_BLUE.y, albedo.b));
    albedo = mix(albedo, turned, plants * (1.0 - 0.8 * evergreen));
    return dormant;
}

// The tropics' rains follow the sun, and come in late summer. Savanna is green then, and straw half a year later.
void follow_rains(inout vec3 albedo, vec3 up, float trees, float footprint) {
    const float RAINS_LAG_DAYS = 55.0;
    // Sines of latitude; and the reds of land that is always green, of savanna, and of desert.
    const vec4 BELT = vec4(0.08, 0.16, 0.24, 0.35), REDS = vec4(0.03, 0.06, 0.32, 0.46);
    // With a luminance of about 1, and under it.
    const vec3 DRY_GRASS = vec3(1.3, 0.97, 0.5), WET_GRASS = vec3(0.6, 0.78, 0.29);
    float belt = smoothstep(BELT.x, BELT.y, abs(up.z)) * (1.0 - smoothstep(BELT.z, BELT.w, abs(up.z)));
    if (belt == 0.0) return;
    float grass = belt * smoothstep(REDS.x, REDS.y, albedo.r) * (1.0 - smoothstep(REDS.z, REDS.w, albedo.r))
        * (1.0 - smoothstep(0.5, 0.7, albedo.b / (albedo.r + 1e-3))) * (1.0 - 0.6 * trees);
    if (grass == 0.0) return;
    float rains = -sign(up.z) * safe_cos(terrain.year_angle - TAU * RAINS_LAG_DAYS / 365.25);
    // Fire and grazing leave patches of bare soil. This is their noise's tile, and where its edge lies.
    const float PATCHES_M = 2300.0, BARE = 0.3;
    const vec2 EDGE = vec2(-0.9, 0.3);
    float lod = log2(footprint * DETAIL_TEXELS / PATCHES_M);
    float patches = textureLod(cloud_detail, up * (frame.radius / PATCHES_M), lod).r;
    grass *= mix(BARE, 1.0, smoothstep(EDGE.x, EDGE.y, patches));
    albedo = mix(albedo, luminance(albedo) * (rains > 0.0 ? WET_GRASS : DRY_GRASS), 0.8 * grass * square(rains));
}

// The map shows the tundra brown, as it is for most of the year. For some weeks its sedges and dwarf shrubs are green.
void green_tundra(inout vec3 albedo, Climate climate, vec3 up, float land) {
    // With a luminance of 1; and the most of the ground that it covers.
    const vec3 SEDGE = vec3(0.92, 1.08, 0.42);
    const float MOST = 0.9;
    // Each is the range over which it comes or goes: sines of latitude, today's degrees, and the blue of lichen and
    // rock.
    const vec2 NORTH = vec2(0.8, 0.87), GROWING = vec2(1.0, 5.0), BARREN_BLUE = vec2(0.05, 0.2);
    float green = smoothstep(NORTH.x, NORTH.y, up.z)
        * smoothstep(GROWING.x, GROWING.y, temperature(climate, AIR_LAG_DAYS))
        * (1.0 - smoothstep(BARREN_BLUE.x, BARREN_BLUE.y, albedo.b)) * (1.0 - greenness(albedo));
    albedo = mix(albedo, SEDGE * luminance(albedo), MOST * green * land);
}

// The logarithm of how much more of the ground shows through a wood here than on average: in bogs and burns, in thin
// stands, and in gaps. Each noise slides the next about, which hides its tiling.
float gaps_in_wood(vec3 up, float footprint) {
    const vec4 TILES_M = vec4(430e3, 37e3, 1900.0, 130.0), DEVIATIONS = vec4(0.24, 0.3, 0.3, 0.65);
    const vec3 SLIDE = vec3(0.3, -0.22, 0.15);
    vec4 lods = log2(footprint * DETAIL_TEXELS / TILES_M) - 1.0;
    float noise = 0.0, sum = 0.0;
    [[unroll]] for (int size = 0; size < 4; size++) {
        noise = textureLod(cloud_detail, up * (frame.radius / TILES_M[size]) + SLIDE * noise, lods[size]).r;
        sum -= DEVIATIONS[size] * noise;
    }
    return sum;
}

// Storms leave snow in wide swathes with ragged edges. The deviation is about 1.
float snowfall_noise(vec3 up, float footprint) {
    const vec2 TILES_M = vec2(7e5, 6e4), DEVIATIONS = vec2(0.85, 0.35);
    vec2 lods = log2(footprint * DETAIL_TEXELS / TILES_M);
    float swathes = textureLod(cloud_detail, up * (frame.radius / TILES_M.x), lods.x).r;
    // They slide the finer noise about, which hides its cells.
    vec3 uvw = up * (frame.radius / TILES_M.y) + vec3(0.6, -0.5, 0.4) * swathes;
    return dot(DEVIATIONS, vec2(swathes, textureLod(cloud_detail, uvw, lods.y + 1.0).r));
}

// From orbit a range's snow is cut up by valleys that the map is too coarse to hold. The noise's creases stand for
// them, and this is the degrees by which they are warmer.
const vec2 VALLEYS_FROM_M = vec2(150.0, 600.0);

float unseen_valleys(Place place, float footprint) {
    const vec2 TILES_M = vec2(83e3, 23e3), DEPTHS = vec2(0.8, 1.4), HIGHLAND_M = vec2(200.0, 900.0);
    vec2 lods = log2(footprint * DETAIL_TEXELS / TILES_M) - 1.5;
    float wide = textureLod(cloud_detail, place.up * (frame.radius / TILES_M.x), lods.x).r;
    float narrow = textureLod(cloud_detail, place.up * (frame.radius / TILES_M.y) + 0.05 * wide, lods.y).r;
    return -dot(DEPTHS, vec2(wide, narrow)) * smoothstep(VALLEYS_FROM_M.x, VALLEYS_FROM_M.y, footprint)
        * smoothstep(HIGHLAND_M.x, HIGHLAND_M.y, place.altitude);
}

// How laden trees are, where snow lies. They shed it at the first thaw, long before the ground does.
float snow_on_boughs(Climate climate) {
    const vec2 SHEDDING = vec2(-6.0, 0.0);
    return 1.0 - smoothstep(SHEDDING.x, SHEDDING.y, temperature(climate, AIR_LAG_DAYS));
}

// The fraction of the snow that shows between grass and scrub. Darker land has more of those. Near by they stand
// singly, and the snow between is clean.
float past_stalks(vec3 albedo, float gaps, float footprint) {
    // The fraction that they hide on land of this albedo, and the most on any.
    const float USUAL = 0.07, USUAL_ALBEDO = 0.16, MOST = 0.5;
    // The powers by which it grows with the land's darkness, and falls with the `gaps`.
    const float CONTRAST = 3.0, BY_GAPS = 0.9;
    const vec2 FROM_FOOTPRINT_M = vec2(0.2, 2.0);
    float stalks = USUAL * safe_pow(USUAL_ALBEDO / (luminance(albedo) + 1e-3), CONTRAST) * exp(-BY_GAPS * gaps);
    return 1.0 - MOST * stalks / (stalks + MOST) * smoothstep(FROM_FOOTPRINT_M.x, FROM_FOOTPRINT_M.y, footprint);
}

// Diffuse light meets level ground as a beam at this sine would: one over the diffusivity factor (Elsasser 1942).
const float DIFFUSE_SINE = 0.6;

// Returns the coverage of snow. `cover` is a texel of the cover atlas, and `sine` is of the view's angle with the
// ground.
float add_season(inout Material material, Place place, vec4 cover, float footprint, float sine) {
    // An ice sheet has its own snow, all the year.
    const float ICE_BLUE = 0.65;
    if (material.albedo.b > max(ICE_BLUE, material.albedo.r)) return 1.0;
    Climate climate = climate_at(place.up, place.altitude, cover.y);
    follow_rains(material.albedo, place.up, cover.z, footprint);
    float water = max(-decode_signed(cover.x), 0.0);
    green_tundra(material.albedo, climate, place.up, 1.0 - water);
    if (temperature(climate, AIR_LAG_DAYS) > SUMMER) return 0.0;

    float evergreen = cover.z * conifers(climate, place.altitude);
    vec3 summer = material.albedo;
    turn_leaves(material.albedo, climate, cover.z, evergreen);

    // Subtropical deserts get little snow, however cold; and a slope that faces the sun thaws first.
    // That is a matter of the region, and not of one field's crop.
    const vec2 OWN_COLOR_M = vec2(30.0, 300.0);
    vec3 land =
        mix(lowland_under(place).rgb, summer, mix(0.1, 1.0, smoothstep(OWN_COLOR_M.x, OWN_COLOR_M.y, footprint)));
    float dry =
        (1.0 - greenness(land)) * smoothstep(0.06, 0.22, land.r) * (1.0 - smoothstep(0.66, 0.76, abs(place.up.z)));
    float warmth = temperature(climate, SNOW_LAG_DAYS) + 24.0 * dry + 5.0 * material.slope.z * sign(place.up.z);
    // A high sun melts it before the air has warmed.
    const float MIDSUMMER_SUN = 7.0;
    warmth += MIDSUMMER_SUN * max(-sign(place.up.z) * safe_cos(terrain.year_angle), 0.0);
    if (warmth < 5.0 + 12.0 * dry) warmth += (1.2 + 6.0 * dry) * snowfall_noise(place.up, footprint);
    // Water holds its warmth, and freezes over as a whole.
    const float WATER_LAG = 2.0;
    warmth += WATER_LAG * water;
    // Near by, melting snow lies in patches.
    const float PATCHES_M = 170.0, PATCHINESS = 0.9;
    // They are the last of the drifts, which lie along the parallels.
    const vec3 DRIFTS = vec3(0.6, 0.6, 2.0);
    float patch_lod = log2(footprint * DETAIL_TEXELS / PATCHES_M);
    if (abs(warmth) < 4.0 && patch_lod < BILLOWS_GONE_LEVEL)
        warmth += PATCHINESS * (1.0 - water)
            * textureLod(cloud_detail, DRIFTS * place.up * (frame.radius / PATCHES_M), patch_lod).r;
    // A wider pixel holds more of them, and its snow thins out by degrees.
    const vec2 BLURRING_LOG_M = vec2(5.0, 11.5);
    float edge = mix(mix(0.25, 1.5, smoothstep(0.1, 2.0, footprint)), 2.5 + 20.0 * dry,
        smoothstep(BLURRING_LOG_M.x, BLURRING_LOG_M.y, log2(footprint)));
    if (footprint > VALLEYS_FROM_M.x && abs(warmth) < 2.0 * edge + 2.0) warmth += unseen_valleys(place, footprint);
    if (warmth > edge - 1.0) return 0.0;
    // Trees hide more of it the lower the eye is: the gap fraction of Nilson 1971, by a stand's plan and its side.
    const vec2 BARE_TREES = vec2(0.6, 0.6), CONIFERS = vec2(0.55, 0.5);
    const float LOWEST_SINE = 0.15, ON_BOUGHS = 0.07;
    sine = max(sine, LOWEST_SINE);
    vec2 hiding = BARE_TREES * (cover.z - evergreen) + CONIFERS * evergreen;
    float between_trees = exp(-dot(hiding, vec2(1.0, safe_sqrt(1.0 - square(sine)) / sine)));
    between_trees = mix(between_trees, 1.0, ON_BOUGHS * snow_on_boughs(climate));
    float gaps = gaps_in_wood(place.up, footprint);
    between_trees = min(between_trees * exp(cover.z * gaps), 1.0) * past_stalks(material.albedo, gaps, footprint);
    float snow = (1.0 - smoothstep(-1.0 - edge, -1.0 + edge, warmth)) * (1.0 - 0.6 * square(cover.w))
        * min(between_trees, snow_on_slope(length(material.slope)));
    // The ledges that the tiles have whitened are the same ledges.
    material.albedo = mix(material.albedo, SNOW, saturate(1.0 - (1.0 - snow) / (1.001 - snow_in(material.albedo))));
    return snow;
}

// As the camera sees it.
float add_season(inout Material material, Place place, vec4 cover, float footprint) {
    return add_season(material, place, cover, footprint, abs(dot(safe_normalize(position_of(place)), place.up)));
}

#endif
