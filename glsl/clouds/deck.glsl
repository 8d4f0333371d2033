// The top of a closed deck. With one grain everywhere it would look like plaster, so the broad noise gives it mounds
// and valleys, and gathers its lumps on the mounds. The numbers are an artist's choice.
#ifndef CLOUDS_DECK
#define CLOUDS_DECK
#include "clouds/coverage.glsl"
#include "clouds/uniform.glsl"

// From 0 to 1. Cumuli are heaped already, and a scene that asks for one kind gets it even.
float deck_closure(CloudKind kind, float coverage) {
    const vec2 CLOSING = vec2(0.5, 1.9);
    return float(!clouds.is_one_kind) * kind.deepening * saturate((coverage - CLOSING.x) / (CLOSING.y - CLOSING.x));
}

// What its height is multiplied by.
float mounding(float closure, float broad) {
    const float PER_DEVIATION = 0.38, MOST_BROAD = 2.2;
    return 1.0 + PER_DEVIATION * closure * clamp(broad, -MOST_BROAD, MOST_BROAD);
}

// What the fine noise is multiplied by. Turbulence is intermittent: strong over an updraught, and weak between.
float lumpiness(float closure, float broad) {
    const float USUAL = 0.45, PER_DEVIATION = 0.45, LEAST = 0.1;
    return mix(1.0, clamp(USUAL + PER_DEVIATION * broad, LEAST, 1.0), closure);
}

// No low cloud of this coverage is higher. A sheet's noise is weak, and cannot reach the cut-off.
float low_cloud_ceiling(CloudKind kind, float coverage) {
    const float OWN_DEVIATIONS = 3.4;
    float most_excess = coverage + min(OWN_DEVIATIONS * length(kind.noise), MOST_DEVIATIONS);
    return low_cloud_height(kind, most_excess) * mounding(deck_closure(kind, coverage), MOST_DEVIATIONS);
}

#endif
