// What the date does to the ground: the rains, autumn, bare woods, snow and the sea's ice. It is laid on in each pixel,
// so that the tiles outlast any change of time. Its thresholds and colours are an artist's choice.
#ifndef TERRAIN_SEASONS
#define TERRAIN_SEASONS
#include "common/brdf.glsl"
#include "terrain/climate.glsl"
#include "terrain/grain.glsl"
#include "terrain/plots.glsl"

// With a luminance of about 1.
const vec3 AUTUMN_LEAVES = vec3(1.9, 0.95, 0.1), DORMANT = vec3(1.3, 0.95, 0.65);

// Above this temperature the land is as its map shows it.
const float SUMMER = 16.0;

// The fraction of the trees that are conifers, and keep their needles: most where it is cold or high.
float conifers(Climate climate, float altitude) { return 1.0 - smoothstep(1.0, 9.0, climate.mean - 0.004 * altitude); }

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
void follow_rains(inout vec3 albedo, vec3 up, float trees) {
    const float RAINS_LAG_DAYS = 55.0;
    // Sines of latitude; and the reds of land that is always green, of savanna, and of desert.
    const vec4 BELT = vec4(0.08, 0.16, 0.24, 0.35), REDS = vec4(0.03, 0.06, 0.32, 0.46);
    // With a luminance of about 1, and under it.
    const vec3 DRY_GRASS = vec3(1.3, 0.97, 0.5), WET_GRASS = vec3(0.6, 0.82, 0.27);
    float belt = smoothstep(BELT.x, BELT.y, abs(up.z)) * (1.0 - smoothstep(BELT.z, BELT.w, abs(up.z)));
    if (belt == 0.0) return;
    float grass = belt * smoothstep(REDS.x, REDS.y, albedo.r) * (1.0 - smoothstep(REDS.z, REDS.w, albedo.r))
        * (1.0 - smoothstep(0.5, 0.7, albedo.b / (albedo.r + 1e-3))) * (1.0 - 0.6 * trees);
    float rains = -sign(up.z) * safe_cos(terrain.year_angle - TAU * RAINS_LAG_DAYS / 365.25);
    albedo = mix(albedo, luminance(albedo) * (rains > 0.0 ? WET_GRASS : DRY_GRASS), 0.8 * grass * square(rains));
}

// The logarithm of how much more of the ground shows through a wood here than on average. The stands' noise slides that
// of the gaps about, which hides its tiling.
float gaps_in_wood(vec3 up, float footprint) {
    const vec2 TILES_M = vec2(1900.0, 130.0), DEVIATIONS = vec2(0.3, 0.65);
    vec2 lods = log2(footprint * DETAIL_TEXELS / TILES_M) - 1.0;
    float stands = textureLod(cloud_detail, up * (frame.radius / TILES_M.x), lods.x).r;
    float gaps = textureLod(cloud_detail, up * (frame.radius / TILES_M.y) + vec3(0.2, -0.15, 0.1) * stands, lods.y).r;
    return -dot(DEVIATIONS, vec2(stands, gaps));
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

// Returns the coverage of snow. `cover` is a texel of the cover atlas.
float add_season(inout Material material, Place place, vec4 cover, float footprint) {
    Climate climate = climate_at(place.up, place.altitude, cover.y);
    follow_rains(material.albedo, place.up, cover.z);
    if (temperature(climate, AIR_LAG_DAYS) > SUMMER) return 0.0;

    float evergreen = cover.z * conifers(climate, place.altitude), green = greenness(material.albedo);
    turn_leaves(material.albedo, climate, cover.z, evergreen);

    // Subtropical deserts get little snow, however cold; and a slope that faces the sun thaws first.
    float dry =
        (1.0 - green) * smoothstep(0.06, 0.22, material.albedo.r) * (1.0 - smoothstep(0.66, 0.76, abs(place.up.z)));
    float warmth = temperature(climate, SNOW_LAG_DAYS) + 24.0 * dry + 5.0 * material.slope.z * sign(place.up.z);
    // A high sun melts it before the air has warmed.
    const float MIDSUMMER_SUN = 7.0;
    warmth += MIDSUMMER_SUN * max(-sign(place.up.z) * safe_cos(terrain.year_angle), 0.0);
    if (warmth < 5.0 + 12.0 * dry) warmth += (1.2 + 6.0 * dry) * snowfall_noise(place.up, footprint);
    // Near by, melting snow lies in patches.
    const float PATCHES_M = 260.0, PATCHINESS = 0.9;
    float patch_lod = log2(footprint * DETAIL_TEXELS / PATCHES_M);
    if (abs(warmth) < 4.0 && patch_lod < BILLOWS_GONE_LEVEL)
        warmth += PATCHINESS * textureLod(cloud_detail, place.up * (frame.radius / PATCHES_M), patch_lod).r;
    float edge = mix(0.25, 2.5 + 20.0 * dry, smoothstep(100.0, 5000.0, footprint));
    // Trees hide more of it the lower the eye is.
    float slant = 1.0 / max(abs(dot(safe_normalize(position_of(place)), place.up)), 0.12);
    float between_trees = safe_pow(1.0 - 0.55 * cover.z - 0.2 * evergreen, slant) * 0.93 + 0.07;
    if (cover.z > 0.0) between_trees = min(between_trees * exp(cover.z * gaps_in_wood(place.up, footprint)), 1.0);
    float snow = (1.0 - smoothstep(-1.0 - edge, -1.0 + edge, warmth)) * (1.0 - 0.6 * square(cover.w))
        * min(between_trees, 1.0 - smoothstep(0.6, 1.0, length(material.slope)));
    material.albedo = mix(material.albedo, SNOW, snow);
    return snow;
}

// The coverage of floes. Large ones are cracked into small ones, and as the `concentration` falls, the leads between
// them widen and more of them are gone.
float floe_coverage(CubePoint point, float concentration, float footprint, out float shade) {
    const vec3 FLOES_M = vec3(5000.0, 600.0, 40.0);
    float coverage = 1.0, open = 1.0 - concentration;
    shade = 1.0;
    for (int size = 0; size < 3 && resolved(FLOES_M[size], footprint) > 0.0; size++) {
        GridPoint at = on_grid(point, terrain.root_cell_m, FLOES_M[size]);
        Plot floe = plot_at(at);
        float lead =
            at.cell_m * max(0.1 * open + (size == 0 ? 0.006 : -0.002), 0.0) * exp(0.7 * value_noise(at) - 0.25);
        // The lead lies on both sides of the edge, and is seen through a box as wide as the footprint.
        vec2 sides = saturate(0.5 + (floe.to_edge + vec2(lead, -lead)) / footprint);
        float seen = resolved(FLOES_M[size], footprint), inside = seen * saturate(floe.to_edge / footprint);
        coverage *= (1.0 - seen * (sides.x - sides.y)) * (floe.random.x < square(open) ? 1.0 - inside : 1.0);
        shade *= 1.0 - 0.14 * inside * (floe.random.z - 0.5);
    }
    return coverage;
}

// Moves the point by noise at three scales, so that no crack is straight.
CubePoint ragged(CubePoint point, vec3 up, float footprint) {
    const float AMPLITUDE = 0.011;
    for (float tile_m = 24e3; tile_m > 300.0; tile_m /= 8.0) {
        vec3 uvw = up * (frame.radius / tile_m);
        float lod = log2(footprint * DETAIL_TEXELS / tile_m);
        vec2 noise = vec2(textureLod(cloud_detail, uvw, lod).r, textureLod(cloud_detail, uvw + 0.5, lod).r);
        point.cells += noise * (AMPLITUDE * tile_m * exp2(float(FINEST_LEVEL)) / terrain.root_cell_m);
    }
    return point;
}

// False on open water.
bool add_sea_ice(inout Material material, CubePoint point, float concentration, float footprint, float view_cosine) {
    const vec3 SNOWY_ICE = vec3(0.76, 0.8, 0.85), THIN_ICE = vec3(0.5, 0.58, 0.64), OPEN_SEA = vec3(0.03, 0.04, 0.06);
    float shade, coverage = floe_coverage(point, concentration, footprint, shade);
    // Floes too small to see are a mean colour.
    coverage *= mix(concentration, 1.0, resolved(600.0, footprint));
    // The sky that a lead mirrors, as a reflectance.
    vec3 water = OPEN_SEA + vec3(0.6, 0.8, 1.1) * water_fresnel(max(view_cosine, 0.15));
    material = Material(mix(water, mix(THIN_ICE, SNOWY_ICE, concentration) * shade, coverage), vec3(0.0), 1.0);
    return min(coverage, concentration) > 0.03;
}

#endif
