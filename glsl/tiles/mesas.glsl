// On a desert world, wind strips soft beds from under hard ones. What is left is mesas with ragged scarps, and knobs
// beyond them, as in Mars's etched and fretted terrain. The shapes are an artist's choice.
#ifndef TILES_MESAS
#define TILES_MESAS
#include "tiles/craters.glsl"
#include "tiles/settlement.glsl"

// Of the longest octave that outlines them.
const float MESA_CELL_M = 14e3;

// Several octaves' noise, with its gradient per metre. The scarps follow its contours. The `gains` from one octave to
// the next are those of an edge's bays, and of its rubble.
vec4 mesa_outline(Site site, int first, int octaves, vec2 gains) {
    const float RUBBLE_CELL_M = 400.0;
    vec4 sum = vec4(0.0);
    float weight = 1.0;
    for (int index = first; index < min(first + octaves, job.octaves.z); index++) {
        Octave octave = landscape.octaves[index];
        vec4 noise = stripes(tetrahedron_at(index, site.offset), vec3(0.0)).sine;
        sum += vec4(noise.xyz / octave.cell_m, noise.w) * (weight * octave_fade(octave));
        weight *= octave.cell_m > RUBBLE_CELL_M ? gains.x : gains.y;
    }
    return sum;
}

// A hard layer, which is left where the outline exceeds a contour.
struct Bed {
    float contour;
    // The fraction of the ground that lies above that.
    float above;
    // Of its scarp.
    float height_m;
    float half_width_m;
};

// Where a point lies by a bed's edge.
struct BedEdge {
    // Inwards, in half widths.
    float across;
    // The half width over that which the tile has to draw; and the scarp's coverage.
    float sharpness;
    float on_scarp;
};

// `run_m` is the mean distance over which the outline changes by 1. The ground keeps its mean height.
BedEdge add_bed(inout Ground ground, Bed bed, vec4 outline, float run_m, float weight) {
    // A tile too coarse for a scarp gets a wider one.
    float half_width_m = length(vec2(bed.half_width_m, job.cell_m)), sharpness = bed.half_width_m / half_width_m;
    vec4 x = (outline - vec4(0.0, 0.0, 0.0, bed.contour)) * (run_m / half_width_m);
    ground.height += (scarp(x) + vec4(0.0, 0.0, 0.0, 0.5 - bed.above)) * (bed.height_m * weight);
    return BedEdge(x.w, sharpness, sharpness / (1.0 + x.w * x.w));
}

// The coverage of a bed's top, less its mean.
float on_top(Bed bed, float across) { return 0.5 + scarp(vec4(across)).w - bed.above; }

void add_mesas(inout Ground ground, Site site) {
    const Bed BEDS[2] = {Bed(-0.35, 0.69, 60.0, 110.0), Bed(0.55, 0.21, 150.0, 110.0)};
    // Of the outline; the last is its mean gradient, per cell.
    const int OCTAVES = 6;
    const float GAIN = 0.52, GRADIENT = 4.5;
    // They gather in regions this wide, where a noise lies over this range.
    const float REGIONS_M = 9e4;
    const vec2 ETCHED = vec2(-1.1, 0.3);
    // In `Ground.crest`: dust lies on the tops, and the scarps are bare rock.
    const float PALE_TOPS = 0.55, DARK_SCARPS = 0.9;
    if (!landscape.is_desert) return;
    int first = first_octave_under(MESA_CELL_M);
    if (first >= job.octaves.z) return;
    Octave octave = landscape.octaves[first];
    // What rules out craters, such as a user's map, rules them out too.
    float weight = smoothstep(ETCHED.x, ETCHED.y, regional_noise(site, REGIONS_M, 0)) * octave_fade(octave)
        * invention(octave, ground) * min(octave.craters / USUAL_DEPTH, 1.0) * min(octave.cell_m / MESA_CELL_M, 1.0);
    // Lava has flooded their feet.
    const float FLOODED = 0.55;
    weight *= 1.0 - FLOODED * lava_coverage(ground);
    if (weight == 0.0) return;

    vec4 outline = mesa_outline(site, first, OCTAVES, vec2(GAIN));
    for (int index = 0; index < 2; index++) {
        BedEdge edge = add_bed(ground, BEDS[index], outline, octave.cell_m / GRADIENT, weight);
        ground.crest += weight * (PALE_TOPS * on_top(BEDS[index], edge.across) - DARK_SCARPS * edge.on_scarp);
    }
}

#endif
