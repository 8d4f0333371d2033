// The lines of snow and of trees, and the land under the snow that a map shows. The numbers are an artist's choice.
#ifndef TILES_SNOW_LINE
#define TILES_SNOW_LINE
#include "tiles/biomes.glsl"
#include "tiles/map_color.glsl"

// What lies under the snow that a map shows.
const vec3 THAWED_GROUND = vec3(0.15, 0.125, 0.10), TUNDRA = vec3(0.105, 0.098, 0.052);
// Plants end at about this fraction of the snow line.
const float TREE_LINE = 0.68;

// It holds level through the subtropics, and falls to three fifths at 47 degrees and a third at 62.
float snow_line(vec3 up) { return landscape.snow_line * (1.0 - 0.9 * smoothstep(0.4, 1.12, abs(up.z))); }

// Deep in a continent the summers are hot, and the lines of snow and of trees are higher than their latitude says.
float continental_lift(Climate climate) {
    const float MILD_SWING = 12.0, PER_DEGREE_M = 110.0;
    return landscape.has_seasons ? PER_DEGREE_M * max(abs(climate.swing) - MILD_SWING, 0.0) : 0.0;
}

// Snow lies above the snow line, or on the higher ground where the map shows some; and it slides off steep faces.
float snow_coverage(Ground ground, float above_snow_line, float map_snow, float steepness, float speckle) {
    // The cold is counted in steps of this height, and snow in the map lowers the line by the second.
    const float COLD_STEP_M = 500.0, LOWERED_M = 1500.0;
    // In those steps: the cold where the map has no snow, and its gains with the root of that snow and with a trace.
    const float WITH_NONE = -2.6, PER_ROOT = 4.0, PER_TRACE = 12.0, MOTTLED_FROM = 0.125;
    // What noise adds and a crest takes; the most there is; and half the width of the snow's edge.
    const float PER_NOISE = 0.3, SWEPT_CREST = 0.6, COLDEST = 2.5, EDGE = 0.2;
    // The slope from which snow slides, and what that takes: for each unit of slope, and at most.
    const float SLIDING_SLOPE = 0.35, PER_SLOPE = 2.0, MOST_SLID = 0.6;
    float by_map = WITH_NONE + min(PER_ROOT * safe_sqrt(map_snow), PER_TRACE * map_snow)
        + ground.mottle.x * (1.0 - ground.measured.x) * min(map_snow / MOTTLED_FROM, 1.0);
    float cold = max((above_snow_line + LOWERED_M * map_snow) / COLD_STEP_M, by_map) + PER_NOISE * ground.mottle.y
        - SWEPT_CREST * ground.crest;
    float slid = min(PER_SLOPE * max(steepness - SLIDING_SLOPE, 0.0), MOST_SLID);
    float coverage = smoothstep(-EDGE, EDGE, min(cold, COLDEST) - slid + PER_NOISE * (ground.mottle.z + speckle));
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

#endif
