// The middle layer and the cirrus. Each is even from its base to its top, so one sample gives a ray's optical depth.
// The scales and weights of their noise are an artist's choice.
#ifndef CLOUDS_SHEETS
#define CLOUDS_SHEETS
#include "clouds/weather.glsl"

// Sheets form and evaporate faster than the clusters below, so the flow has sheared them less.
const float SHEET_AGE = 0.4;
// No noise reaches zero from a coverage below this.
const float NO_SHEET = -4.0;

float sheet_altitude(int sheet) { return clouds.base + sheet_kind(sheet).altitude * clouds.size; }

// What storms add to the cirrus's coverage. Their ice outlives them, and lies over a whole system as a veil.
float outflow_cirrus(Place place, vec4 regime, float footprint) {
    const float MOST = 4.6, BLUR_LEVEL = 2.5;
    const vec2 STORMS = vec2(0.35, 1.15);
    Organisation organised = clouds.organisation;
    float system = textureLod(cloud_noise, system_uvw(place), max(mesoscale_levels(footprint).y, BLUR_LEVEL)).r;
    float coverage = organised.contrast * coverage_of(regime, clouds.coverage_bias) + organised.clustering.y * system;
    // The ice drifts out over air that is drier by this coverage.
    const float DRIFTING = 0.5;
    float storms = instability_of(regime, vec2(0.0, system))
        * smoothstep(MOIST_COVERAGES.x, MOIST_COVERAGES.y, coverage + DRIFTING);
    return MOST * organised.variety * smoothstep(STORMS.x, STORMS.y, storms);
}

// The noise's mean, for both sheets.
vec2 sheet_coverages(Place place, float footprint) {
    // What the regime's high cloud adds to each; and where each starts from.
    const vec2 PER_HIGH_CLOUD = vec2(2.5, 5.0), LEAST = vec2(-4.4, -3.8);
    vec4 regime = regime_over(place, footprint);
    vec2 coverages = LEAST + PER_HIGH_CLOUD * regime.w;
    // The middle layer is rare where the air below is dry, and gives way to the low cloud over high ground.
    const float PER_DRYNESS = 0.5, GONE = 9.0, NEAR_GROUND = 0.4;
    float clearance = (sheet_altitude(MIDDLE) - lowland_under(place).a) / clouds.size;
    coverages[MIDDLE] += PER_DRYNESS * min(coverage_of(regime, 0.0), 0.0) + min(clouds.coverage_bias, 0.0)
        - GONE * (1.0 - smoothstep(0.0, NEAR_GROUND, clearance));
    // Only storms make cirrus thicker than this.
    const float PER_AMOUNT = 5.0, THICKEST_CIRRUS = 2.0;
    coverages += PER_AMOUNT * clouds.sheet_amounts;
    coverages[HIGH] = min(coverages[HIGH], THICKEST_CIRRUS) + outflow_cirrus(place, regime, footprint);
    // An amount near 0 leaves none at all.
    const float NONE = 20.0, SCARCE = 0.1;
    return coverages - NONE * (1.0 - smoothstep(0.0, SCARCE, clouds.sheet_amounts));
}

// The fraction that a sheet covers, and its optical depth there.
vec2 sheet_from(int sheet, float excess, float lost) {
    Covered part = covered_part(excess, lost);
    SheetKind kind = sheet_kind(sheet);
    return vec2(part.fraction, kind.optical_depth * smoothstep(0.0, kind.softness, part.excess));
}

// Adds noise, and the variance that its mip level has lost. `tiles` are its periods along the body's axes.
void add_sheet_noise(inout vec2 sum, float weight, vec3 point, vec3 tiles, float footprint) {
    float level = noise_level(footprint, tiles.z);
    sum += vec2(weight * textureLod(cloud_noise, point / tiles, level).r, square(weight * lost_deviation(exp2(level))));
}

vec3 sheet_point(int sheet, Place place) {
    vec3 point = with_wind(place.up) * (frame.radius / clouds.size) + 17.0 * float(sheet);
    // A warp keeps the rolls' tiling from lining up into rows. It is in `clouds.size`.
    const float WARP = 0.8;
    return sheet == MIDDLE ? point + WARP * broad_warp(point, TEMPERATE_WARP) : point;
}

// A sheet is not flat: this is the slope of its top in one direction, from its rolls and from wider swells.
float roll_slope(int sheet, Place place, vec3 towards, float footprint) {
    const float SPAN_TEXELS = 1.5, GONE_LEVEL = 6.0;
    const vec3 SLOPES = vec3(0.06, 0.06, 0.07);
    SheetKind kind = sheet_kind(sheet);
    vec3 point = sheet_point(sheet, place);
    float slope = 0.0;
    for (int size = 0; size < 3; size++) {
        float level = max(noise_level(footprint, kind.wave_tiles[size]), kind.wave_level);
        if (level > GONE_LEVEL) continue;
        vec3 uvw = point / kind.wave_tiles[size],
             aside = with_wind(towards) * (SPAN_TEXELS * exp2(level) / NOISE_TEXELS);
        slope += SLOPES[size] * (textureLod(cloud_noise, uvw + aside, level).r - textureLod(cloud_noise, uvw, level).r);
    }
    return slope;
}

// A layer of water cools at its top, which feeds it. So the middle layer has an edge, and does not thin out over
// hundreds of kilometres.
const float SHARPENING = 1.6, HALF_EDGE = 0.35;

// The `coverage` with the noise that shows from orbit, and that noise's lost variance. `air` is from `advected`.
vec2 sheet_patches(int sheet, float coverage, vec3 air, float footprint) {
    // The deviations of two octaves, and their tilings. The cirrus's are drawn out along the parallels.
    const vec2 MIDDLE_WEIGHTS = vec2(0.85, 0.4), MIDDLE_TILES = vec2(900.0, 110.0), HIGH_WEIGHTS = vec2(0.95, -0.85);
    const vec3 PLUME_TILES = vec3(680.0, 680.0, 320.0), STREAK_TILES = vec3(300.0, 300.0, 75.0);
    // How far the plumes bend the streaks, and how those slant.
    const float BENDING = 3.0, SLANTING = 0.3;
    vec2 sum = vec2(coverage, 0.0);
    if (sheet == HIGH) {
        add_sheet_noise(sum, HIGH_WEIGHTS.x, air, PLUME_TILES, footprint);
        air.z += BENDING * (sum.x - coverage) + SLANTING * air.x;
        add_sheet_noise(sum, HIGH_WEIGHTS.y, air, STREAK_TILES, footprint);
        return sum;
    }
    add_sheet_noise(sum, MIDDLE_WEIGHTS.x, air, MIDDLE_TILES.xxx, footprint);
    add_sheet_noise(sum, MIDDLE_WEIGHTS.y, air, MIDDLE_TILES.yyy, footprint);
    sum.x += SHARPENING * clamp(sum.x, -HALF_EDGE, HALF_EDGE);
    // Even in the middle of a patch it stays thin enough to break up into rolls and cells.
    const float SOLID = 0.9, THINNING = 0.7;
    return sum - vec2(THINNING * max(sum.x - SOLID, 0.0), 0.0);
}

// What shows of a sheet from orbit.
struct SheetPatch {
    float coverage;
    vec3 air;
    // From `sheet_patches`.
    vec2 sum;
};

// `coverages` are the `sheet_coverages` of a place nearby.
SheetPatch patch_at(int sheet, Place place, vec2 coverages, float footprint) {
    if (coverages[sheet] < NO_SHEET) return SheetPatch(coverages[sheet], vec3(0.0), vec2(0.0));
    vec3 air = advected(place, SHEET_AGE);
    return SheetPatch(coverages[sheet], air, sheet_patches(sheet, coverages[sheet], air, footprint));
}

SheetPatch patch_at(int sheet, Place place, float footprint) {
    return patch_at(sheet, place, sheet_coverages(place, footprint), footprint);
}

// A sheet is domed where it is dense: this is the slope that its patches give its top.
float patch_slope(int sheet, SheetPatch it, vec3 towards, float footprint) {
    // In `clouds.size`.
    const float RISE = 0.3, SHORTEST_SPAN = 0.6;
    float span = max(footprint / clouds.size, SHORTEST_SPAN);
    vec2 ahead = sheet_patches(sheet, it.coverage, it.air + with_wind(towards) * span, footprint);
    return RISE / span * (dome(ahead.x) - dome(it.sum.x));
}

// As `sheet_from`, with all of its noise.
vec2 sheet_at(int sheet, SheetPatch it, Place place, float footprint) {
    if (it.coverage < NO_SHEET) return vec2(0.0);
    vec3 point = sheet_point(sheet, place);
    vec2 sum = it.sum;
    if (sheet == MIDDLE) {
        const float CELL_TILE = 0.37;
        const vec3 WEIGHTS = vec3(0.4, 0.45, 0.4);
        add_sheet_noise(sum, WEIGHTS.x, point, ALTOCUMULUS.wave_tiles.yyy, footprint);
        add_sheet_noise(sum, WEIGHTS.y, point, ALTOCUMULUS.wave_tiles.xxx, footprint);
        add_sheet_noise(sum, WEIGHTS.z, point, vec3(CELL_TILE), footprint);
    } else {
        // The wind combs ice out along the parallels, and its shear bends the fibres.
        vec2 bend = vec2(0.0);
        add_sheet_noise(bend, 1.0, point, vec3(40.0), max(footprint, 2.5 * clouds.size));
        point.z += 1.2 * bend.x;
        float coarse = sum.x;
        add_sheet_noise(sum, 0.45, point, vec3(19.0, 19.0, 9.0), footprint);
        // Falling crystals trail aslant from the denser patches, and small eddies fray the trails.
        point.z += 0.04 * (sum.x - coarse) + 0.45 * point.x;
        coarse = sum.x;
        add_sheet_noise(sum, 0.3, point, vec3(2.3), footprint);
        point.z += 0.022 * (sum.x - coarse);
        add_sheet_noise(sum, -0.3, point, vec3(5.3, 5.3, 0.8), footprint);
        add_sheet_noise(sum, -0.24, point, vec3(1.2, 1.2, 0.19), footprint);
        // A thick veil has stronger fibres, or it would be one white.
        const float PER_EXCESS = 0.3;
        float gain = 1.0 + PER_EXCESS * max(it.sum.x - 1.0, 0.0);
        sum = mix(it.sum, sum, vec2(gain, square(gain)));
    }
    return sheet_from(sheet, sum.x, safe_sqrt(sum.y));
}

// The mean optical depth of each sheet, from the `sheet_coverages`.
vec2 mean_veils(vec2 coverages) {
    // The patches' deviation is about 1. The middle layer's sharpening pushes each further to its own side of 0.
    float pushed = SHARPENING * HALF_EDGE;
    vec2 middle = sheet_from(MIDDLE, coverages[MIDDLE] + pushed * clamp(coverages[MIDDLE], -1.0, 1.0), 1.0 + pushed);
    vec2 high = sheet_from(HIGH, coverages[HIGH], 1.0);
    return vec2(middle.x * middle.y, high.x * high.y);
}

// Of the noise that is finer than the patches.
const float FINE_VARIANCE = 0.35;

// How a light's way to a place passes a sheet.
struct Passage {
    // 0 if it does not.
    float weight;
    float distance_m;
    // The light's cosine there, which the planet's curve keeps from 0.
    float cosine;
};

// After sunset the light comes to a sheet's base, and has been through that same sheet far away.
Passage passage_to(int sheet, float altitude, float light_cosine) {
    // In `clouds.size`, how far under the sheet its shade begins; and the light's dips at which it has left the sheet.
    const vec2 CLEARANCES = vec2(0.1, 0.2), DIPS = vec2(0.005, 0.02);
    float rise = sheet_altitude(sheet) - altitude, clearance = rise * clouds.inverse_size;
    float cosine = safe_sqrt(square(light_cosine) + 2.0 * max(rise, 0.0) * frame.inverse_radius);
    float from_afar = smoothstep(-CLEARANCES.y, -CLEARANCES.x, clearance) * smoothstep(DIPS.x, DIPS.y, -light_cosine);
    // The second form keeps its digits under a high light.
    float distance_m = light_cosine < 0.0 ? frame.radius * (cosine - light_cosine)
                                          : 2.0 * max(rise, 0.0) / (cosine + light_cosine + 1e-6);
    return Passage(max(smoothstep(CLEARANCES.x, CLEARANCES.y, clearance), from_afar), distance_m, cosine);
}

// The sheets' optical depth where the `light` passes them on its way to a place, so that their patches cast shadows:
// straight through, and along that way.
vec2 veil_towards(Place place, vec2 coverages, vec3 light, float footprint) {
    // Through a sheet that is met on edge, the way is this many times its thickness.
    const float LONGEST_WAY = 33.0;
    vec2 veil = vec2(0.0);
    vec3 air = advected(place, SHEET_AGE), per_metre = with_wind(flatten(light, place.up)) * clouds.inverse_size;
    [[unroll]] for (int sheet = MIDDLE; sheet <= HIGH; sheet++) {
        Passage passage = passage_to(sheet, place.altitude, dot(light, place.up));
        if (passage.weight == 0.0 || coverages[sheet] < NO_SHEET) continue;
        vec2 sum = sheet_patches(sheet, coverages[sheet], air + passage.distance_m * per_metre, footprint);
        vec2 cover = sheet_from(sheet, sum.x, safe_sqrt(sum.y + FINE_VARIANCE));
        veil += passage.weight * cover.x * cover.y * vec2(1.0, min(1.0 / passage.cosine, LONGEST_WAY));
    }
    return veil;
}

#endif
