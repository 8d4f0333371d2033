// From cloudiness to clouds, where noise is too small to see and only its statistics are known.
#ifndef CLOUDS_COVERAGE
#define CLOUDS_COVERAGE
#include "clouds/kinds.glsl"

// A picture of the cloudiness, as from a satellite; black if there is none.
uniform sampler2D weather_map;
// From `maps/weather.rs`: more cloudiness, how much it lies in sheets, convection, and high cloud.
uniform sampler2D regime_map;

// Noise is cut off here, which bounds the clouds' height.
const float MOST_DEVIATIONS = 2.8;
// In deviations of the noise, where a map has no cloud and the most.
const float COVERAGE_IN_BLACK = -2.9, COVERAGE_IN_WHITE = 3.0;

// The regime, with all of the cloudiness. `angle` is the footprint, seen from the body's centre.
vec4 regime_at(vec2 uv, float angle) {
    vec2 levels = log2(angle / PI * vec2(textureSize(weather_map, 0).y, textureSize(regime_map, 0).y));
    vec4 regime = textureLod(regime_map, uv, levels.y);
    regime.x = mix(regime.x, 1.0, textureLod(weather_map, uv, levels.x).r);
    return regime;
}

// The wind carries the weather along, but a desert stays where it is, and its sinking air clears what passes over.
// Sand is bright and red, where snow is bright and white. A high plateau heats the air, and makes clouds of its own.
vec4 dried(vec4 regime, vec3 albedo, float height) {
    const vec2 REDNESS = vec2(0.05, 0.17), PLATEAU_M = vec2(3500.0, 4800.0);
    const float LEFT_OVER_SAND = 0.02;
    float desert =
        smoothstep(REDNESS.x, REDNESS.y, albedo.r - albedo.b) * (1.0 - smoothstep(PLATEAU_M.x, PLATEAU_M.y, height));
    regime.xw *= mix(LEFT_OVER_SAND, 1.0, square(1.0 - desert));
    // The air that drains off an ice sheet is as dry, though it keeps its cirrus.
    const vec2 ICE_BLUE = vec2(0.45, 0.65), ICE_SHEET_M = vec2(300.0, 1800.0);
    const float LEFT_OVER_ICE = 0.06;
    float ice = smoothstep(ICE_BLUE.x, ICE_BLUE.y, albedo.b) * smoothstep(ICE_SHEET_M.x, ICE_SHEET_M.y, height);
    regime.x *= mix(1.0, LEFT_OVER_ICE, ice);
    return regime;
}

// In deviations of the noise. A picture's grey is a reflectance, which takes fewer bright cumuli than thin sheets: half
// of the sky is cloud at a grey of 0.31 or of 0.13.
float coverage_of(vec4 regime, float bias) {
    const float CUMULUS_GAMMA = 0.6, SHEET_GAMMA = 0.33;
    float gamma = mix(CUMULUS_GAMMA, SHEET_GAMMA, saturate(2.0 * regime.y));
    return min(mix(COVERAGE_IN_BLACK, COVERAGE_IN_WHITE, safe_pow(regime.x, gamma)) + bias, COVERAGE_IN_WHITE);
}

// Cumuli spread into a sheet where they cover the sky, and stay small and even where they are few. A sheet is
// thinner, so it comes by degrees: or more cover would be no brighter, and from orbit all would be one grey.
float kind_row(float sheets, float coverage) {
    const vec2 SPREADING = vec2(0.2, 3.3), FEW = vec2(-1.2, 0.3);
    float heaped = mix(HUMILIS_ROW, CUMULUS_ROW, smoothstep(FEW.x, FEW.y, coverage));
    return max(heaped * (1.0 - sheets) - smoothstep(SPREADING.x, SPREADING.y, coverage), STRATUS_ROW);
}

// What a pixel holds of a field whose mean is `excess`, and whose unseen part has the deviation `lost`.
struct Covered {
    // The fraction where the field is positive, and its mean there.
    float fraction;
    float excess;
};

// The unseen part's distribution is taken as the biweight kernel, which is much like a normal one, and whose integrals
// are polynomials. It ends at this many deviations: the square root of 7.
const float KERNEL_REACH = 2.646;

// With nothing lost, it is the field itself.
Covered covered_part(float excess, float lost) {
    float reach = KERNEL_REACH * lost;
    float unit = saturate(0.5 + excess / (2.0 * reach + 1e-6)), rest = 10.0 + unit * (6.0 * unit - 15.0);
    return Covered(square(unit) * unit * rest, excess + 10.0 * reach * square(1.0 - unit) * (1.0 - unit) / rest);
}

const float DOME_FOOT_SLOPE = 1.0 / 0.6, DOME_BLUNTING = 0.5 / DOME_FOOT_SLOPE;

// A dome with a round top and steep sides, continued below zero so that it says how far off a cloud is.
float dome(float excess) {
    return excess > 0.0 ? safe_sqrt(excess + square(DOME_BLUNTING)) - DOME_BLUNTING : DOME_FOOT_SLOPE * excess;
}

// Its inverse, above zero.
float dome_excess(float height) { return height * (height + 2.0 * DOME_BLUNTING); }

// In `clouds.size`.
float low_cloud_height(CloudKind kind, float excess) {
    const float DEEPENS_FROM = 1.2;
    return kind.height * (dome(excess) + kind.deepening * max(excess - DEEPENS_FROM, 0.0));
}

// The fraction of even light that a layer with no absorption lets through: Eddington's approximation.
float diffuse_transmittance(float optical_depth, float asymmetry) {
    return 1.0 / (1.0 + 0.75 * (1.0 - asymmetry) * optical_depth);
}

struct LowCloud {
    float coverage;
    // In `clouds.size`, and in the scene's extinction.
    float height;
    float extinction;
};

// What the noise that a footprint has lost adds to the excess.
struct Unseen {
    float mean;
    float deviation;
    // Up to this excess its clouds are so thin that they count as clear.
    float rim;
};

// `lost_noise` is as in `NoiseLod`. The numbers are a fit to the whole field, which test C2 holds them to.
Unseen unseen_part(CloudKind kind, vec3 lost_noise) {
    // Unseen billows still overhang, but the finest, which are lost first, hardly do. And the broad noise is skewed.
    const vec3 LOST_MEAN = vec3(0.0, -0.165, 0.45);
    // Over the softness, and over the deviation.
    const vec2 RIM = vec2(0.11, 0.33);
    vec3 lost = kind.noise * lost_noise;
    return Unseen(dot(lost * vec3(1.0, lost_noise.y, square(lost_noise.z)), LOST_MEAN), length(lost),
        min(RIM.x * kind.softness, RIM.y * length(lost)));
}

// The one even cloud that stands for all those in a pixel. `transport_depth` is the optical depth of `clouds.size`,
// times one less the droplets' asymmetry.
LowCloud low_cloud(CloudKind kind, float excess, Unseen unseen, float most_excess, float transport_depth) {
    excess += unseen.mean;
    float greatest = min(excess + KERNEL_REACH * unseen.deviation, most_excess);
    if (greatest <= 0.0) return LowCloud(0.0, kind.height * DOME_FOOT_SLOPE * greatest, 0.0);
    Covered part = covered_part(excess - unseen.rim, unseen.deviation);
    excess = min(part.excess + unseen.rim, most_excess);
    LowCloud even =
        LowCloud(part.fraction, low_cloud_height(kind, excess), kind.extinction * saturate(excess / kind.softness));
    // Reflectance saturates with depth, so an uneven cloud reflects as a thinner even one does (Cahalan et al. 1994).
    // To second order it is thinner by its reflectance times the relative variance.
    const float MOST_VARIATION = 0.75;
    float reflectance = 1.0 - diffuse_transmittance(transport_depth * max(even.height, 0.0) * even.extinction, 0.0);
    float variance = square(min(unseen.deviation / max(excess, 1e-3), MOST_VARIATION));
    // But while its extinction still grows, its depth goes nearly as the square of the excess, whose mean is greater.
    // The gain is part of the fit in `unseen_part`.
    const float CONVEXITY = 0.7;
    float convexity = CONVEXITY * (1.0 - smoothstep(0.3, 1.0, excess / kind.softness));
    even.extinction *= (1.0 + convexity * variance) / (1.0 + reflectance * variance);
    return even;
}

#endif
