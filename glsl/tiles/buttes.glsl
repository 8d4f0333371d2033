// A desert's plain is what is left of older ones: terraces of gravel, and buttes under a hard cap. Their stones are
// dark with varnish, and the sand between them is pale. The shapes are an artist's choice.
#ifndef TILES_BUTTES
#define TILES_BUTTES
#include "tiles/mesas.glsl"

// How far a place is the plain of a stony desert, by the map's `color`.
float desert_plain(Ground ground, vec3 color) {
    // Each is the range over which it comes or goes: pale land, but not grey or white; hills; and `Ground.shore`.
    const vec2 DRY_RED = vec2(0.18, 0.28), BLUE_OVER_RED = vec2(0.7, 0.85), HILLS_M = vec2(90.0, 260.0),
               INLAND = vec2(0.6, 1.0);
    return smoothstep(DRY_RED.x, DRY_RED.y, color.r)
        * (1.0 - smoothstep(BLUE_OVER_RED.x, BLUE_OVER_RED.y, color.b / (color.r + 1e-3)))
        * (1.0 - smoothstep(HILLS_M.x, HILLS_M.y, ground.relief)) * smoothstep(INLAND.x, INLAND.y, ground.shore.w);
}

// Adds their height, and returns the coverage of varnish less its mean.
float add_buttes(inout Ground ground, Site site, vec3 color, float sand) {
    // Of the longest octave that outlines them, and the outline's mean gradient per cell. Streams fret an edge more
    // deeply than wind does.
    const float CELL_M = 4500.0, GRADIENT = 9.0;
    const int OCTAVES = 12;
    const vec2 GAINS = vec2(0.64, 0.43);
    // The terraces and the buttes; the varnish on their tops, and on their scarps.
    const Bed BEDS[2] = {Bed(0.1, 0.43, 9.0, 32.0), Bed(0.8, 0.13, 110.0, 90.0)};
    const vec2 ON_TOP = vec2(0.34, 0.22), ON_SCARP = vec2(0.08, 0.35);
    // The buttes gather in regions this wide, and a deviation of that noise moves their contour so far.
    const float REGIONS_M = 3e4, GATHERING = 0.2;
    // Sand blows over the edge, and stones wash down the gullies: by this many half widths.
    const float FRAYING = 1.5;
    float weight =
        desert_plain(ground, color) * (1.0 - sand) * (1.0 - ground.measured.x) * min(landscape.roughness, 1.0);
    int first = first_octave_under(CELL_M);
    // A user's map keeps its heights.
    if (weight == 0.0 || first >= job.octaves.z || first_octave() > 0) return 0.0;

    Octave octave = landscape.octaves[first];
    vec4 outline = mesa_outline(site, first, OCTAVES, GAINS);
    float gathering = GATHERING * regional_noise(site, REGIONS_M, 0), varnish = 0.0;
    weight *= octave_fade(octave);
    for (int index = 0; index < 2; index++) {
        Bed bed = BEDS[index];
        bed.contour += gathering * float(index);
        BedEdge edge = add_bed(ground, bed, outline, octave.cell_m / GRADIENT, weight);
        float frayed = edge.across + FRAYING * (ground.mottle.y + ground.crest) * edge.sharpness;
        varnish += ON_TOP[index] * on_top(bed, frayed) + ON_SCARP[index] * edge.on_scarp;
    }
    return weight * varnish;
}

vec3 varnish_tint(float varnish) {
    const vec3 LOG_VARNISH = vec3(-1.0, -1.08, -1.0);
    return exp(LOG_VARNISH * varnish);
}

#endif
