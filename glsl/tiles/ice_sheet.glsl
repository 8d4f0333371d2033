// What wind and flow draw on an ice sheet. It is shaded and tinted, and changes no height. The forms are those of
// Fahnestock et al. 2000 and Scambos et al. 2012; their sizes and contrasts are an artist's choice.
#ifndef TILES_ICE_SHEET
#define TILES_ICE_SHEET
#include "tiles/land_cover.glsl"

// The swells are the bed's hills, which show through the ice that flows over them.
const int SWELLS = 0, MEGADUNES = 1, DRIFTS = 2, CREVASSES = 3, ICE_FORMS = 4;
// Of each: its lattice's cell; the radians that its stripes turn through in that; the sine of their angle to the wind;
// and its slope.
const vec4 ICE_CELLS_M = vec4(18e3, 4e3, 900.0, 450.0), ICE_STRIPES = vec4(3.0, 7.0, 7.0, 18.0);
const vec4 ICE_SINES = vec4(0.0, 0.0, 1.0, 0.6), ICE_SLOPES = vec4(0.04, 0.035, 0.03, 0.0);

// Where the ice is stretched over a swell, it cracks across. This is the cracks' coverage.
float crevasse_coverage(Stripes wave, float swell, float region, float bridges) {
    // Over the stripes' height: its threshold where the ice is stretched most, and how sharp its lip is.
    const vec2 FIELDS = vec2(0.9, 1.6);
    const float OPEN = 0.8, LIP = 0.12, BRIDGING = 0.08;
    // It closes towards its ends, and snow bridges it in places.
    float field = smoothstep(FIELDS.x, FIELDS.y, region + swell);
    return saturate((field * wave.cosine.w + BRIDGING * bridges - OPEN) / LIP);
}

const float MOST_GLAZE = 4.0;

// Adds their slopes where the map's `color` is snow, and returns how much more glaze there is than usual.
float add_ice_forms(inout Ground ground, Site site, vec3 color) {
    const vec2 SNOWY_BLUE = vec2(0.45, 0.65), TOO_STEEP = vec2(0.08, 0.25);
    float weight = smoothstep(SNOWY_BLUE.x, SNOWY_BLUE.y, color.b) * (1.0 - ground.imagery.a)
        * (1.0 - smoothstep(TOO_STEEP.x, TOO_STEEP.y, length(ground.height.xyz))) * invented_presence();
    if (weight == 0.0 || !landscape.has_terrain) return 0.0;

    // Each region has more of one form and less of another.
    const float REGION_M = 3e4, USUAL_MEGADUNES = 0.6;
    vec3 region = value_noise3(grid_of(site, REGION_M)), upwind = -trade_wind(site.up);
    vec3 heights = vec3(0.0);
    float cracked = 0.0;
    for (int index = 0, form = 0; index < job.octaves.z && form < ICE_FORMS; index++) {
        Octave octave = landscape.octaves[index];
        if (is_too_long(octave, ICE_CELLS_M[form])) continue;
        float phase_rate = ICE_STRIPES[form], sine = ICE_SINES[form];
        vec3 across = upwind * safe_sqrt(1.0 - square(sine)) + cross(site.up, upwind) * sine;
        Stripes wave = stripes(tetrahedron_at(index, site.offset), across * phase_rate);
        float fade = resolved(octave.cell_m * min(TAU / phase_rate, 1.0), job.cell_m) * invention(octave, ground);
        if (form == MEGADUNES) fade *= saturate(USUAL_MEGADUNES + region.x);
        ground.height.xyz += wave.cosine.xyz * (weight * fade * ICE_SLOPES[form] / max(phase_rate, PI));
        if (form == CREVASSES) cracked = fade * crevasse_coverage(wave, heights[SWELLS], region.y, ground.mottle.z);
        else heights[form] = fade * wave.cosine.w;
        form++;
    }
    // The wind sweeps what stands high, and the edge of that is ragged. A crevasse counts as this much glaze.
    const vec3 SWEPT = vec3(0.9, 0.9, 0.45);
    const float RAGGEDNESS = 0.35, EDGE = 0.22, USUAL = 0.35, IN_CREVASSE = 2.2;
    float swept = dot(SWEPT, heights) + RAGGEDNESS * ground.mottle.y;
    float glazed = 0.5 + 0.5 * swept * inversesqrt(square(swept) + square(EDGE));
    return weight * (glazed - USUAL + IN_CREVASSE * cracked);
}

// Glaze has coarse grains, so it is darker and bluer. The map's snow may be a winter's, and gone from the `albedo`.
vec3 with_glaze(vec3 albedo, float glaze) {
    const vec3 LOG_GLAZE = vec3(-0.2, -0.15, -0.085);
    const vec2 SNOWY_BLUE = vec2(0.7, 0.85);
    const float FRESH_SNOW = 0.95;
    return min(albedo * exp(LOG_GLAZE * (glaze * smoothstep(SNOWY_BLUE.x, SNOWY_BLUE.y, albedo.b))), FRESH_SNOW);
}

#endif
