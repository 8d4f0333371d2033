// The weather at a place: all that changes only over tens of kilometres, so that a march can interpolate it.
#ifndef CLOUDS_WEATHER
#define CLOUDS_WEATHER
#include "clouds/coverage.glsl"
#include "clouds/deck.glsl"
#include "clouds/noise.glsl"
#include "clouds/uniform.glsl"

// The land under the clouds, blurred: its albedo, and its height in 65,535 m.
uniform sampler2D lowland_map;
// From `Flow::displacements`.
uniform sampler2D flow_map;

// Over high ground the base stands this far above the land, unless the scene's base is lower than that over the sea.
EXPORT const float BASE_CLEARANCE_M = 900.0;

struct Weather {
    // In deviations of the noise: at 0, half of the sky is cloud.
    float coverage;
    float base;
    // A row of `kinds.glsl`.
    float kind;
    TowerKind towers;
    // Positive under an anvil.
    float anvil;
    // The fraction of the broad noise's deviation that is convection cells.
    float cells;
};

// Into the frame that turns with the wind.
vec3 with_wind(vec3 v) {
    vec2 turn = clouds.turn;
    return vec3(turn.x * v.x + turn.y * v.y, turn.x * v.y - turn.y * v.x, v.z);
}

// Michelic's Eq. 12 tiles one texture, which repeats visibly from above. The larger tilings lie on slanted axes.
const mat3 SLANT = mat3(0.36, 0.48, -0.8, -0.8, 0.6, 0.0, 0.48, 0.64, 0.6);

float noise_level(float footprint, float tile) { return log2(footprint * clouds.inverse_size * (NOISE_TEXELS / tile)); }

vec4 lowland_under(Place place) {
    return textureLod(lowland_map, map_uv(place.up), 0.0) * vec4(1.0, 1.0, 1.0, 65535.0);
}

vec2 weather_uv(Place place) { return map_uv(place.up) - vec2(clouds.turn_in_map, 0.0); }

// Where to read noise so that it is drawn out along the wind (Neyret 2003), in `clouds.size`. A device filters the map
// in steps of some hundred metres, so this is only for noise that is far coarser. `age` scales the flow's displacement.
vec3 advected(Place place, float age) {
    return (with_wind(place.up) + age * textureLod(flow_map, weather_uv(place), 0.0).xyz)
        * (frame.radius * clouds.inverse_size);
}

vec4 regime_over(Place place, float footprint) {
    vec4 regime = regime_at(weather_uv(place), footprint * frame.inverse_radius);
    // A desert's dry air reaches far beyond it, so its clear sky does not end at a coast.
    const float REGION_LEVEL = 3.0;
    vec4 region = textureLod(lowland_map, map_uv(place.up), REGION_LEVEL);
    return clouds.has_own_map ? regime : dried(regime, region.rgb, lowland_under(place).a);
}

float base_over(Place place) { return max(clouds.base, lowland_under(place).a + min(clouds.base, BASE_CLEARANCE_M)); }

// The altitude that towers stop at. On the Earth it is half as high at the poles as at the equator.
float tropopause(Place place, Weather weather) {
    float depth = clouds.thickness * (clouds.is_one_kind ? 1.0 : 1.0 - 0.5 * square(place.up.z));
    return max(clouds.base + depth, weather.base + clouds.size);
}

// A slow warp of the broad noise, in its tiles. It draws the cells out into streets here and packs them there, so the
// grain changes every few hundred kilometres and the tiling never repeats. The numbers are an artist's choice.
vec3 broad_warp(vec3 uvw, float amplitude) {
    const mat3 WAVES_PER_TILE = mat3(0.07, 0.13, -0.05, -0.12, 0.04, 0.1, 0.06, -0.08, 0.11);
    // A sine made of parabolas, which every device computes alike.
    vec3 phase = fract(WAVES_PER_TILE * uvw) - 0.5;
    return phase * (8.0 * amplitude - 16.0 * amplitude * abs(phase));
}

// Its amplitudes. The tropics have less shear, and towers that it would flatten into slabs.
const float TROPICAL_WARP = 0.3, TEMPERATE_WARP = 0.42;

float warp_at(vec3 up) {
    const float TEMPERATE_SINE = 0.67;
    return clouds.organisation.variety * mix(TROPICAL_WARP, TEMPERATE_WARP, min(abs(up.z) / TEMPERATE_SINE, 1.0));
}

vec3 broad_uvw(vec3 up, float above_base, float warp) {
    // Drawn out upwards, so that few of a tower's bulges float free.
    const float RATE = 0.7;
    vec3 uvw = SLANT * with_wind(up) * ((frame.radius + RATE * above_base) * clouds.inverse_size / BROAD_TILE);
    return uvw + broad_warp(uvw, warp);
}

TowerKind tower_kind(float convection) {
    vec2 weights = saturate(2.0 * convection - vec2(0.0, 1.0));
    return TowerKind(mix(mix(NO_TOWERS.height, CONGESTUS.height, weights.x), CUMULONIMBUS.height, weights.y),
        mix(mix(NO_TOWERS.threshold, CONGESTUS.threshold, weights.x), CUMULONIMBUS.threshold, weights.y));
}

// What the mip levels average away here is missing from the cover, so they come late.
vec2 mesoscale_levels(float footprint) {
    const float LEVEL_BIAS = -1.0;
    return noise_level(footprint, CLUSTER_TILE) + vec2(0.0, log2(CLUSTER_TILE / SYSTEM_TILE)) + LEVEL_BIAS;
}

// Where to read noise that the flow has drawn out. Large things last longer, and the wind has had more time with them.
vec3 drawn_uvw(Place place, float age, float tile) {
    // Any would do. This one gives the Earth's named views the weather that they are named for.
    const vec3 PHASE = vec3(0.25, 0.125, 0.875);
    return SLANT * advected(place, age) / tile + PHASE;
}

const float CLUSTER_AGE = 1.4, SYSTEM_AGE = 3.2;

vec3 cluster_uvw(Place place) { return drawn_uvw(place, CLUSTER_AGE, CLUSTER_TILE); }
vec3 system_uvw(Place place) { return drawn_uvw(place, SYSTEM_AGE, SYSTEM_TILE); }

// Clusters of some tens of kilometres, and systems of some hundreds.
vec2 mesoscale_noise(Place place, float footprint) {
    vec2 levels = max(mesoscale_levels(footprint), clouds.organisation.finest_levels);
    return vec2(textureLod(cloud_noise, cluster_uvw(place), levels.x).r,
        textureLod(cloud_noise, system_uvw(place), levels.y).r);
}

// Storms gather in the middle of systems.
float instability_of(vec4 regime, vec2 mesoscale) {
    // Of the regime's convection; and what clusters and systems add to that.
    const float USUAL = 0.78;
    const vec2 STORMINESS = vec2(0.05, 0.3);
    return regime.z * (USUAL + dot(STORMINESS, mesoscale));
}

// They need moist air around them: from none to enough between these coverages.
const vec2 MOIST_COVERAGES = vec2(-2.6, 0.8);

// No noise makes an anvil from a `Weather.anvil` below this.
const float NO_ANVIL = -0.9;

// The convection from which anvils spread freely.
const float FULL_CONVECTION = 0.9;

// Anvils have the towers' own noise, blurred, and spread only where those reach the tropopause. In the middle of a
// `system` they merge into one shield, and little of that noise is left.
float anvil_over(Place place, Weather weather, float convection, float system, float footprint) {
    const float BLUR_LEVEL = 4.0, LOSS_BELOW_FULL = 7.0, MERGED_SMOOTHING = 0.8;
    const vec2 MERGING_SYSTEMS = vec2(0.2, 2.6);
    float merged = smoothstep(MERGING_SYSTEMS.x, MERGING_SYSTEMS.y, system);
    float anvil = ANVIL_SPREAD - CUMULONIMBUS.threshold - LOSS_BELOW_FULL * max(FULL_CONVECTION - convection, 0.0)
        + ANVIL_MERGING * merged;
    if (anvil > -MOST_DEVIATIONS) {
        vec3 uvw = broad_uvw(place.up, 0.5 * (tropopause(place, weather) - weather.base), warp_at(place.up));
        float level = max(noise_level(footprint, BROAD_TILE), BLUR_LEVEL);
        anvil += (1.0 - MERGED_SMOOTHING * safe_sqrt(merged)) * textureLod(cloud_noise, uvw, level).r;
    }
    return max(anvil, -1.0);
}

float sea_coverage(Place place) {
    // Only water is both dark and bluer than it is red.
    const vec2 BLUENESS = vec2(0.0, 0.02), SNOWY_BLUE = vec2(0.1, 0.2);
    vec3 albedo = lowland_under(place).rgb;
    return smoothstep(BLUENESS.x, BLUENESS.y, albedo.b - albedo.r)
        * (1.0 - smoothstep(SNOWY_BLUE.x, SNOWY_BLUE.y, albedo.b));
}

// From 0 to 1 between these sines of the latitude.
float poleward_of(vec2 sines, Place place) { return smoothstep(sines.x, sines.y, abs(place.up.z)); }

// Broken cumulus over a cool sea, where cold air flows out over warmer water.
float open_cells(Place place, float sea, float sheets, float coverage) {
    const vec2 SHEETS = vec2(0.1, 0.5), COVERAGES = vec2(0.2, 1.2), SINES = vec2(0.35, 0.6);
    float open = (1.0 - smoothstep(SHEETS.x, SHEETS.y, sheets)) * (1.0 - smoothstep(COVERAGES.x, COVERAGES.y, coverage))
        * sea * poleward_of(SINES, place);
    // The border is narrow, since the rows between have no cells at all.
    const float HALF_BORDER = 0.1;
    return smoothstep(0.5 - HALF_BORDER, 0.5 + HALF_BORDER, open);
}

// Over an even sea, shallow convection has time to order itself into cells (Wood and Hartmann 2006): closed in a deck,
// and open in cold air. Towers break them up. The numbers are an artist's choice.
float cellularity(Place place, float sea, Weather weather, float convection) {
    // The walls of open cells are broken chains of cumuli, and have less of it.
    const float MOST = 0.78, OPEN = 0.8;
    const vec2 SINES = vec2(0.1, 0.25), SMOOTH_ROWS = vec2(-0.9, 0.6), HEAPED_ROWS = vec2(1.2, 1.8),
               CONVECTION = vec2(0.25, 0.55);
    if (clouds.is_one_kind) return weather.kind == STRATOCUMULUS_ROW ? MOST : 0.0;
    float closed =
        smoothstep(SMOOTH_ROWS.x, SMOOTH_ROWS.y, weather.kind) - smoothstep(HEAPED_ROWS.x, HEAPED_ROWS.y, weather.kind);
    return MOST * clouds.organisation.variety * max(closed, OPEN * (weather.kind - HUMILIS_ROW)) * sea
        * poleward_of(SINES, place) * (1.0 - smoothstep(CONVECTION.x, CONVECTION.y, convection));
}

// How far the low clouds form a deck: where the regime has sheets, and beyond the tropics wherever it is cloudy.
float deck_fraction(vec4 regime, Place place) {
    const vec2 SHEETS = vec2(0.03, 0.55), TEMPERATE_SINES = vec2(0.3, 0.6);
    const float PER_CLOUDINESS = 0.35;
    float temperate = poleward_of(TEMPERATE_SINES, place);
    return smoothstep(SHEETS.x, SHEETS.y, regime.y + PER_CLOUDINESS * regime.x * temperate);
}

// The fraction of a change in moisture that cumuli's own feedback takes back.
float damping_in(float deck) {
    const float AMONG_CUMULI = 0.58, IN_DECK = 0.22;
    return mix(AMONG_CUMULI, IN_DECK, deck);
}

// Cumuli dry the air between them, so their cover grows only slowly with its moisture. A deck cools at its top, which
// feeds it, so it closes (Wood 2012). The numbers are an artist's choice.
float with_feedback(float coverage, float deck, float high_cloud) {
    const vec2 DAMPED = vec2(-1.7, 1.6), CLOSING = vec2(-2.0, 0.0);
    const float KEPT = -1.3, DECK_GAIN = 1.1;
    coverage -= damping_in(deck) * (clamp(coverage, DAMPED.x, DAMPED.y) - KEPT);
    coverage += DECK_GAIN * deck * smoothstep(CLOSING.x, CLOSING.y, coverage);
    // With no high cloud over it the air is sinking, and its inversion keeps a closed deck thin.
    const float CLOSED = 0.5, CAPPING = 0.55;
    return coverage - CAPPING * deck * (1.0 - high_cloud) * max(coverage - CLOSED, 0.0);
}

// The regime's coverage, with the clusters and systems of the `mesoscale` noise, which is scaled by `evening`.
float clustered_coverage(vec4 regime, vec2 mesoscale, float deck, float evening, float footprint) {
    Organisation organised = clouds.organisation;
    // Turbulence is intermittent: the clusters are strong inside a system, weak between, and weakest in a deck.
    const float USUAL_CLUSTERS = 1.15, PER_SYSTEM = 0.4, IN_DECK = 0.85;
    const vec2 CLUSTER_RANGE = vec2(0.8, 1.5);
    float strength = clamp(USUAL_CLUSTERS + PER_SYSTEM * mesoscale.y, CLUSTER_RANGE.x, CLUSTER_RANGE.y);
    organised.clustering.x *= mix(1.0, strength * mix(1.0, IN_DECK, deck), organised.variety);
    // Clusters that a wide footprint has averaged away still hold gaps and clouds, which draws the cover towards a
    // half.
    float lost = organised.clustering.x * evening * lost_deviation(exp2(mesoscale_levels(footprint).x));
    lost *= 1.0 - damping_in(deck) * (1.0 - deck) * organised.variety;
    // The contrast is about the coverage of fair weather, which it leaves as it is.
    const float FAIR = -0.35;
    float synoptic = min(mix(FAIR, coverage_of(regime, clouds.coverage_bias), organised.contrast), COVERAGE_IN_WHITE);
    // No overcast is unbroken for thousands of kilometres. Where no high cloud shows that the air rises, it has at most
    // this coverage; and in it the systems are stronger by this much, so that slots open between them.
    const float IN_SINKING_AIR = 1.1, IN_OVERCAST = 0.9;
    const vec2 OVERCAST = vec2(0.8, 2.0);
    organised.clustering.y *= 1.0 + organised.variety * IN_OVERCAST * smoothstep(OVERCAST.x, OVERCAST.y, synoptic);
    synoptic = min(synoptic, mix(COVERAGE_IN_WHITE, IN_SINKING_AIR, organised.variety * (1.0 - regime.w)));
    float coverage = synoptic + dot(organised.clustering, mesoscale);
    return mix(coverage, with_feedback(coverage, deck, regime.w), organised.variety) * inversesqrt(1.0 + square(lost));
}

Weather weather_at(Place place, float footprint) {
    const float EVENING_OUT = 0.4;
    float evening = 1.0 / (1.0 + EVENING_OUT * (square(clouds.coverage_bias) + float(clouds.has_own_map)));
    Organisation organised = clouds.organisation;
    vec4 regime = regime_over(place, footprint);
    vec2 mesoscale = mesoscale_noise(place, footprint) * evening;

    Weather weather;
    float deck = deck_fraction(regime, place), sea = sea_coverage(place);
    weather.coverage = clustered_coverage(regime, mesoscale, deck, evening, footprint);
    weather.base = base_over(place);
    float instability = instability_of(regime, mesoscale);
    float convection = saturate(instability * smoothstep(MOIST_COVERAGES.x, MOIST_COVERAGES.y, weather.coverage));
    // Their ice drifts out over air that is drier by this coverage, so an anvil is far wider than its tower.
    const float DRIFTING = 1.35;
    float outflow = FULL_CONVECTION * saturate(instability)
        * smoothstep(MOIST_COVERAGES.x, MOIST_COVERAGES.y, weather.coverage + DRIFTING);
    // A planet's own weather has had time to heap its clouds up and spread them, as this much more coverage would.
    const float MATURITY = 0.65, SHEETS_IN_DECK = 0.62;
    weather.kind = kind_row(
        mix(regime.y, SHEETS_IN_DECK * deck, organised.variety), weather.coverage + MATURITY * organised.variety);
    // Whole regions have open cells. If single clusters decided that, the border would wind about like a worm.
    float regional = weather.coverage - organised.clustering.x * mesoscale.x;
    weather.kind = mix(weather.kind, OPEN_CELL_ROW, organised.variety * open_cells(place, sea, regime.y, regional));
    if (clouds.is_one_kind) {
        weather.kind = clouds.one_kind.x, outflow = 0.0;
        convection = clouds.one_kind.y * smoothstep(-2.5, -1.0, weather.coverage);
    }
    weather.cells = cellularity(place, sea, weather, convection);
    weather.anvil = anvil_over(place, weather, max(convection, outflow), mesoscale.y, footprint);
    weather.towers = tower_kind(convection);
    weather.towers.threshold -= ANVIL_FEEDING * smoothstep(0.0, 1.0, weather.anvil);
    return weather;
}

Weather mix_weather(Weather a, Weather b, float fraction) {
    return Weather(mix(a.coverage, b.coverage, fraction), mix(a.base, b.base, fraction), mix(a.kind, b.kind, fraction),
        TowerKind(
            mix(a.towers.height, b.towers.height, fraction), mix(a.towers.threshold, b.towers.threshold, fraction)),
        mix(a.anvil, b.anvil, fraction), mix(a.cells, b.cells, fraction));
}

// No cloud but a sheet stands higher.
float highest_top(Place place, Weather weather) {
    float depth = tropopause(place, weather) - weather.base;
    float low = clouds.size * low_cloud_ceiling(kind_of(weather.kind), weather.coverage);
    float towers = depth
        * (weather.anvil > NO_ANVIL ? 1.0 : weather.towers.height * dome(MOST_DEVIATIONS - weather.towers.threshold));
    return weather.base + min(max(low, towers), depth);
}

#endif
