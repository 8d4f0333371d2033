// A desert's plain is what is left of older ones: terraces of gravel, and buttes under a hard cap. Their stones are
// dark with varnish, and the sand between them is pale. The shapes are an artist's choice.
#ifndef TILES_BUTTES
#define TILES_BUTTES
#include "tiles/mesas.glsl"

// Adds their height where the map's `color` is a desert's, and returns the coverage of varnish less its mean.
float add_buttes(inout Ground ground, Site site, vec3 color, float sand) {
    // Of the longest octave that outlines them, and the outline's mean gradient per cell.
    const float CELL_M = 4500.0, GRADIENT = 9.0;
    // Of the terraces and of the buttes: their contours, the ground above those, their heights and half widths.
    const vec2 CONTOURS = vec2(0.1, 0.8), ABOVE = vec2(0.43, 0.13), HEIGHTS_M = vec2(9.0, 110.0),
               HALF_WIDTHS_M = vec2(32.0, 90.0);
    // The varnish on their tops, and on their scarps.
    const vec2 ON_TOP = vec2(0.34, 0.22), ON_SCARP = vec2(0.08, 0.35);
    const vec2 DRY_RED = vec2(0.18, 0.28), BLUE_OVER_RED = vec2(0.7, 0.85), HILLS_M = vec2(90.0, 260.0),
               INLAND = vec2(0.6, 1.0);
    // The buttes gather in regions this wide, and a deviation of that noise moves their contour so far.
    const float REGIONS_M = 3e4, GATHERING = 0.2;
    float weight = smoothstep(DRY_RED.x, DRY_RED.y, color.r)
        * (1.0 - smoothstep(BLUE_OVER_RED.x, BLUE_OVER_RED.y, color.b / (color.r + 1e-3)))
        * (1.0 - smoothstep(HILLS_M.x, HILLS_M.y, ground.relief)) * smoothstep(INLAND.x, INLAND.y, ground.shore.w)
        * (1.0 - sand) * (1.0 - ground.measured.x) * min(landscape.roughness, 1.0);
    int first = first_octave_under(CELL_M);
    // A user's map keeps its heights.
    if (weight == 0.0 || first >= job.octaves.z || first_octave() > 0) return 0.0;

    Octave octave = landscape.octaves[first];
    vec4 outline = mesa_outline(site, first);
    vec2 contours = CONTOURS + vec2(0.0, GATHERING * regional_noise(site, REGIONS_M, 0));
    weight *= octave_fade(octave);
    // In half widths.
    const float FRAYING = 1.5;
    float varnish = 0.0;
    for (int bed = 0; bed < 2; bed++) {
        float half_width_m = length(vec2(HALF_WIDTHS_M[bed], job.cell_m));
        vec4 x = (outline - vec4(0.0, 0.0, 0.0, contours[bed])) * (octave.cell_m / (GRADIENT * half_width_m));
        vec4 rise = scarp(x) + vec4(0.0, 0.0, 0.0, 0.5 - ABOVE[bed]);
        ground.height += rise * (HEIGHTS_M[bed] * weight);
        // Sand blows over the edge, and stones wash down the gullies.
        float on_top =
            0.5 + scarp(x + FRAYING * (ground.mottle.y + ground.crest) * HALF_WIDTHS_M[bed] / half_width_m).w;
        varnish += ON_TOP[bed] * (on_top - ABOVE[bed])
            + ON_SCARP[bed] * HALF_WIDTHS_M[bed] / (half_width_m * (1.0 + x.w * x.w));
    }
    return weight * varnish;
}

vec3 varnish_tint(float varnish) {
    const vec3 LOG_VARNISH = vec3(-1.0, -1.08, -1.0);
    return exp(LOG_VARNISH * varnish);
}

#endif
