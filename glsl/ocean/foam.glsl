// Whitecaps, at the coverage of Monahan and O'Muircheartaigh 1980, and surf. Their shapes are an artist's choice.
#ifndef OCEAN_FOAM
#define OCEAN_FOAM
#include "common/random.glsl"
#include "ocean/gusts.glsl"
#include "ocean/swell.glsl"

// Cells with creases between them, in tiles of the grain over `scale`.
float water_noise(Place rest, float scale, float footprint) {
    vec3 uvw = scale * (frame.grain_origin + rest.offset / GRAIN_TILE_M);
    return textureLod(cloud_detail, uvw, log2(scale * footprint * DETAIL_TEXELS / GRAIN_TILE_M)).r;
}

// The walls between cells of rising water, with a deviation of about 1. Each size bends the next one's into curls.
float foam_lace(Place rest, float footprint) {
    const float SHARPENING = 0.2;
    const vec4 SCALES = vec4(1.0, 4.0, 13.0, 41.0), WEIGHTS = vec4(0.45, 0.58, 0.56, 0.45);
    const vec3 CURL_M = vec3(0.03, -0.02, 0.025);
    float lace = 0.0;
    for (int octave = 0; octave < 4; octave++) {
        float noise = water_noise(rest, SCALES[octave], SHARPENING * footprint);
        lace -= WEIGHTS[octave] * noise;
        rest.offset += CURL_M * (noise / SCALES[octave]);
    }
    return lace;
}

// Crests break where they are both high and squeezed. That measure is Gaussian, so the threshold that leaves
// the whitecap coverage above it can be worked out.
float breaking_threshold() { return safe_sqrt(-2.0 * log(ocean.whitecap_coverage + 1e-9)) - 0.7; }

float breaking_at(Swell swell) {
    // Each of about seven octaves adds a like fraction to the squeeze's variance.
    float kept = clamp((ocean.levels.y - 1.0 - swell.level) / 7.0, 0.2, 1.0);
    float squeeze = swell.slope.w / (ocean.squeeze * safe_sqrt(kept) + 1e-4);
    // In a storm the short waves break too, wherever they ride.
    vec2 weights = mix(vec2(0.7, 0.42), vec2(0.8, 0.35), ocean.storminess);
    return dot(weights, vec2(squeeze, swell.displacement.w / (0.25 * ocean.wave_height + 1e-4))) - breaking_threshold();
}

// Foam that has outlasted its crest, and that the wind has drawn into lines.
float streaks(Place rest, float breaking, float lace, float footprint) {
    const float MEAN = 0.16;
    vec3 uvw = ocean.streak_origin + rest.offset * ocean.streak_axes;
    float lod = log2(footprint * length(ocean.streak_axes[0]) * DETAIL_TEXELS);
    float crease = -0.7 * (textureLod(cloud_detail, uvw, lod).r + textureLod(cloud_detail, 4.0 * uvw, lod + 2.0).r);
    float foam = 0.75 * smoothstep(0.0, 2.0, crease + 0.55 * lace + 0.35 * (breaking + 1.0));
    return ocean.storminess * mix(foam, MEAN, smoothstep(0.0, 3.5, lod));
}

// A dense core, in a net of older foam that thins outwards. It whitens by degrees with its layers of bubbles, whose
// number is lognormal.
float whitecaps(float breaking, float lace) {
    const float LAYERS_AT_THRESHOLD = 0.42, HALF_WHITE_LAYERS = 0.8;
    const vec2 GROWTH = vec2(1.7, 1.15), RIM = vec2(-1.2, 0.1);
    const float RAGGEDNESS = 0.35;
    float layers = LAYERS_AT_THRESHOLD * exp(dot(GROWTH, vec2(breaking, lace)))
        * smoothstep(RIM.x, RIM.y, breaking + RAGGEDNESS * min(lace, 1.0));
    return layers / (layers + HALF_WHITE_LAYERS);
}

// From afar a whitecap is smaller than its pixel, and the few long waves that are left would set them out in rows. So
// each cell of about a pixel has one by chance, which is better on a crest. The mean holds at any distance.
float far_whitecaps(Place rest, float breaking, float footprint) {
    const float LARGEST_CAP_M2 = 7.0, CELL_PIXELS = 1.3, ON_CRESTS = 0.5;
    // Most of that coverage is old, thin foam: 0.22 of the light comes back, where a fresh cap returns 0.55 (Koepke
    // 1984).
    const float WHITENESS = 0.4;
    float crest = breaking + breaking_threshold(), level = log2(CELL_PIXELS * footprint), foam = 0.0;
    float mean = WHITENESS * ocean.whitecap_coverage * clamp(1.0 + ON_CRESTS * crest, 0.0, 2.0);
    // Waves break in groups.
    const float GROUPS_TILE_M = 1100.0, GROUPING = 0.95;
    mean *= clamp(1.0 + GROUPING * sea_noise(rest, GROUPS_TILE_M, footprint), 0.0, 2.0);
    // Most caps are small and few are large (Callaghan et al. 2012): a cap's area goes as this power of a uniform
    // number.
    const float SKEW = 5.0;
    // Two sizes of cell blend, as mip levels do.
    for (float size = 0.0; size < 2.0; size++) {
        float cell_m = exp2(floor(level) + size),
              largest = max(min(LARGEST_CAP_M2 / square(cell_m), 0.8), (SKEW + 1.0) * mean);
        float random = hash3(ivec3(floor(rest.up * (frame.radius / cell_m)))).x;
        // It fades in as its chance grows.
        float chance = (SKEW + 1.0) * mean / largest;
        float own = largest * safe_pow(saturate(1.0 - random / (chance + 1e-9)), SKEW);
        // A wide cell holds many caps, and its deviation falls with the root of their number.
        float deviation = min(safe_sqrt(LARGEST_CAP_M2 / largest) / cell_m, 1.0);
        foam += mix(mean, own, deviation) * abs(1.0 - size - fract(level));
    }
    return min(foam, 1.0);
}

// 0 where the waves first break, and 1 at the water's edge.
float inshore_at(float depth) {
    // A wave breaks where it is 0.78 as high as the water is deep (McCowan 1894). Even a calm sea laps at its edge.
    const float BREAKER_INDEX = 0.78, LAPPING_M = 0.3;
    return 1.0 - depth / (LAPPING_M + ocean.wave_height / BREAKER_INDEX);
}

// Breakers run up the beach in lines, each with a steep front and foam behind it.
float surf(Place rest, Swell swell, float depth, float lace, float footprint) {
    const float LINES = 2.6;
    float inshore = inshore_at(depth);
    if (inshore <= 0.0) return 0.0;
    float alongshore = sea_noise(rest, 700.0, max(footprint, 12.0));
    float since = fract((ocean.swash_phase + 3.0 * swell.slope.w) / TAU - LINES * square(inshore) + 0.13 * alongshore);
    float line = mix(smoothstep(0.0, 0.03, since) * exp(-7.0 * since) * 1.5, 0.2, smoothstep(2.0, 12.0, footprint));
    float churn = smoothstep(0.0, 0.35, inshore + 0.12 * min(alongshore, 0.0)) * (line + 0.3 * square(square(inshore)));
    return 0.9 * smoothstep(0.1, 0.85, churn * (1.0 + 0.45 * lace)) * (1.0 - smoothstep(10.0, 60.0, footprint));
}

// The coverage of foam; and of the bubbles under and around it, which turn the water pale green.
vec2 foam_coverage(Place rest, Swell swell, float depth, float footprint) {
    // Below this no lace makes a whitecap, and over this footprint none is left.
    const float CALM = -1.6, LACE_GONE_M = 3.0;
    float breaking = breaking_at(swell);
    bool has_lace = breaking > CALM || ocean.storminess > 0.0 || inshore_at(depth) > 0.0;
    float lace = has_lace && footprint < LACE_GONE_M ? foam_lace(rest, footprint) : 0.0;
    // From afar only the long waves are seen to break, and each stands for small caps that are scattered over its
    // crest.
    const float CAPS_TILE_M = 23.0, SCATTERING = 0.6, SHRINKING = 0.75;
    float far = smoothstep(0.2, 1.2, footprint),
          caps = far > 0.0 ? far * sea_noise(rest, CAPS_TILE_M, 0.5 * footprint) : 0.0;
    float foam = whitecaps(breaking + SCATTERING * caps - SHRINKING * far, lace);
    const vec2 SMALLER_THAN_PIXEL_M = vec2(0.7, 1.8);
    // Near the horizon a pixel is also many times longer than wide, and those long waves would draw a white line.
    const vec2 GRAZING_SINES = vec2(0.01, 0.08);
    const float LENGTHENING = 4.0;
    float grazing = 1.0 - smoothstep(GRAZING_SINES.x, GRAZING_SINES.y, abs(dot(normalize(position_of(rest)), rest.up)));
    float tiny = smoothstep(SMALLER_THAN_PIXEL_M.x, SMALLER_THAN_PIXEL_M.y,
        footprint * (1.0 + LENGTHENING * grazing * (1.0 - ocean.storminess)));
    if (tiny > 0.0) foam = mix(foam, far_whitecaps(rest, breaking, footprint), tiny);
    if (ocean.storminess > 0.0) foam += (1.0 - foam) * streaks(rest, breaking, lace, footprint);
    const vec2 BUBBLING = vec2(-0.8, 0.6);
    float bubbles = max(smoothstep(CALM, BUBBLING.y, breaking) * ocean.storminess,
        smoothstep(BUBBLING.x, BUBBLING.y, breaking) * (1.0 - far));
    vec2 offshore = vec2(foam, bubbles) * shoaling(depth);
    return max(offshore, vec2(surf(rest, swell, depth, lace, footprint), 0.0));
}

#endif
