// The mean light under a field of clouds, from the same slab solution that lights them.
#ifndef CLOUDS_SHADE
#define CLOUDS_SHADE
#include "clouds/crossing.glsl"
#include "clouds/sheets.glsl"
#include "clouds/slab.glsl"

// Fractions of the light under a clear sky.
struct CloudShade {
    // Of the key light: its beam, and what comes down as diffuse light.
    float direct;
    float diffuse;
    float sky;
};

// Diffraction turns light by so little that it still casts sharp shadows.
float beam_transmittance(float optical_depth) { return exp((clouds.droplets.diffraction - 1.0) * optical_depth); }

// `veil` is the optical depth of the sheets, and `albedo` the ground's.
CloudShade shade_under(Column column, float veil, float sun_cosine, float albedo) {
    float cosine = max(sun_cosine, LOWEST_SUN_COSINE), height = max(column.top - column.base, 0.0);
    float anvil = max(column.anvil_depth, 0.0), depth = column.extinction * height;
    veil += anvil * anvil_extinction(anvil);
    float shadowed = slant_coverage(column, cosine);

    float direct = beam_transmittance(veil / cosine) * mix(1.0, beam_transmittance(depth / cosine), shadowed);
    float total = mix(read_slab(veil, 0.0, cosine).w, read_slab(veil + depth, 0.0, cosine).w, shadowed);
    float g = clouds.droplets.moments.x;
    float sky = mix(diffuse_transmittance(veil, g), diffuse_transmittance(veil + depth, g), column.coverage);
    // Light goes back and forth between the ground and the base.
    float bounces = 1.0 / (1.0 - albedo * (1.0 - sky));
    return CloudShade(direct, max(total * bounces - direct, 0.0), sky * bounces);
}

// Under the sheets alone, from their `sheet_coverages`. What they scatter forwards still counts as the beam.
CloudShade shade_of_sheets(Place place, vec2 coverages, vec3 light, float footprint) {
    vec2 veil = veil_towards(place, coverages, light, footprint);
    float cosine = dot(place.up, light), g = clouds.droplets.moments.x;
    // A grazing beam that is turned even a little comes down more steeply, and is no longer like it. The cosine from
    // which that is of no account is about the width of the phase function's forward lobe.
    const float LOBE_SINE = 0.3;
    float forwards = mix(clouds.droplets.diffraction, g, saturate(cosine / LOBE_SINE));
    float beam = exp((forwards - 1.0) * veil.y);
    return CloudShade(beam, max(read_slab(veil.x, 0.0, cosine).w - beam, 0.0), diffuse_transmittance(veil.x, g));
}

// Under the sheets' mean, and the `usual_column`.
CloudShade mean_shade(Place place, Column usual, vec2 veils, float sun_cosine) {
    return shade_under(usual, veils[MIDDLE] + veils[HIGH], sun_cosine, luminance(lowland_under(place).rgb));
}

#endif
