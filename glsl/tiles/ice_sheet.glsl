// What wind and flow draw on an ice sheet. It is shaded and tinted, and changes no height. The forms are those of
// Fahnestock et al. 2000 and Scambos et al. 2012; their sizes and contrasts are an artist's choice.
#ifndef TILES_ICE_SHEET
#define TILES_ICE_SHEET
#include "tiles/land_cover.glsl"

struct IceForm {
    // Of its lattice; and the radians that its stripes turn through in that.
    float cell_m;
    float stripes;
    // Its stripes' direction: upwind, and to the side.
    vec2 across;
    float slope;
};

const int SWELLS = 0, MEGADUNES = 1, DRIFTS = 2, CREVASSES = 3, ICE_FORMS = 4;
// clang-format off
const IceForm ICE_FORM[ICE_FORMS] = {
    // The bed's hills show through the ice that flows over them.
    IceForm(18e3,  3.0,  vec2(1.0, 0.0), 0.04),
    IceForm(4e3,   7.0,  vec2(1.0, 0.0), 0.035),
    IceForm(900.0, 7.0,  vec2(0.0, 1.0), 0.03),
    IceForm(450.0, 18.0, vec2(0.8, 0.6), 0.0)};
// clang-format on

// The logarithm of what wind glaze multiplies the snow by. Its grains are coarse, so it is darker and bluer.
const vec3 GLAZE = vec3(-0.2, -0.15, -0.085);
const vec3 CREVASSE = vec3(0.36, 0.52, 0.7);

// Where the ice is stretched over a swell, it cracks across. This is the cracks' coverage.
float crevasse_coverage(Stripes wave, float swell, float region) {
    const vec2 FIELDS = vec2(0.6, 1.3), OPEN = vec2(0.62, 0.9);
    float field = smoothstep(FIELDS.x, FIELDS.y, region + swell);
    return smoothstep(OPEN.x, OPEN.y, field * wave.cosine.w);
}

void add_ice_sheet(inout Cover cover, Site site, Ground ground, float steepness) {
    const vec2 SNOWY_BLUE = vec2(0.7, 0.85), TOO_STEEP = vec2(0.08, 0.25);
    float weight = smoothstep(SNOWY_BLUE.x, SNOWY_BLUE.y, cover.albedo.b) * (1.0 - ground.imagery.a)
        * (1.0 - smoothstep(TOO_STEEP.x, TOO_STEEP.y, steepness)) * invented_presence();
    if (weight == 0.0 || !landscape.is_living || !landscape.has_terrain) return;

    // Each region has more of one form and less of another.
    const float REGION_M = 3e4;
    vec3 region = value_noise3(grid_of(site, REGION_M)), upwind = -trade_wind(site.up);
    vec3 heights = vec3(0.0);
    float cracked = 0.0;
    for (int index = 0, form = 0; index < job.octaves.z && form < ICE_FORMS; index++) {
        Octave octave = landscape.octaves[index];
        IceForm it = ICE_FORM[form];
        if (is_too_long(octave, it.cell_m)) continue;
        vec3 across = mat2x3(upwind, cross(site.up, upwind)) * it.across;
        Stripes wave = stripes(tetrahedron_at(index, site.offset), across * it.stripes);
        float fade = resolved(octave.cell_m * min(TAU / it.stripes, 1.0), job.cell_m) * invention(octave, ground);
        if (form == MEGADUNES) fade *= saturate(0.6 + region.x);
        cover.slope += flatten(wave.cosine.xyz, site.up) * (weight * fade * it.slope / max(it.stripes, PI));
        if (form == CREVASSES) cracked = fade * crevasse_coverage(wave, heights[SWELLS], region.y);
        else heights[form] = fade * wave.cosine.w;
        form++;
    }
    // The wind sweeps what stands high, and the edge of that is ragged.
    const vec3 SWEPT = vec3(0.9, 0.9, 0.45);
    const float RAGGEDNESS = 0.35, EDGE = 0.22;
    float swept = dot(SWEPT, heights) + RAGGEDNESS * ground.mottle.y;
    float glazed = 0.5 + 0.5 * swept * inversesqrt(square(swept) + square(EDGE));
    // No snow is whiter than this.
    const float MEAN_GLAZED = 0.35, FRESH_SNOW = 0.95;
    vec3 albedo = min(cover.albedo * exp(GLAZE * (weight * (glazed - MEAN_GLAZED))), FRESH_SNOW);
    cover.albedo = mix(albedo, CREVASSE, weight * cracked);
}

#endif
