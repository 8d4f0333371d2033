// On a desert world, wind strips soft beds from under hard ones. What is left is mesas with ragged scarps, and knobs
// beyond them, as in Mars's etched and fretted terrain. The shapes are an artist's choice.
#ifndef TILES_MESAS
#define TILES_MESAS
#include "tiles/craters.glsl"
#include "tiles/settlement.glsl"

// Of the longest octave that outlines them.
const float MESA_CELL_M = 14e3;

int first_octave_under(float cell_m) {
    int first = 0;
    while (first < job.octaves.z && is_too_long(landscape.octaves[first], cell_m)) first++;
    return first;
}

// Several octaves' noise, with its gradient per metre. The scarps follow its contours.
vec4 mesa_outline(Site site, int first) {
    // Streams fret an edge more deeply than wind does, down to this cell. Finer still it is only rubble.
    const float GAIN = 0.52, FRETTED_GAIN = 0.64, RUBBLE_GAIN = 0.43, FRETTED_M = 400.0;
    int octaves = landscape.is_living ? 12 : 6;
    vec4 sum = vec4(0.0);
    float weight = 1.0;
    for (int index = first; index < min(first + octaves, job.octaves.z); index++) {
        Octave octave = landscape.octaves[index];
        vec4 noise = stripes(tetrahedron_at(index, site.offset), vec3(0.0)).sine;
        sum += vec4(noise.xyz / octave.cell_m, noise.w) * (weight * octave_fade(octave));
        weight *= !landscape.is_living ? GAIN : octave.cell_m > FRETTED_M ? FRETTED_GAIN : RUBBLE_GAIN;
    }
    return sum;
}

void add_mesas(inout Ground ground, Site site) {
    // The contours of the two hard beds, and the fraction of the ground that lies above each.
    const vec2 CONTOURS = vec2(-0.35, 0.55), ABOVE = vec2(0.69, 0.21), SCARPS_M = vec2(60.0, 150.0);
    // A scarp's half width; and the outline's mean gradient, per cell.
    const float HALF_WIDTH_M = 110.0, GRADIENT = 4.5;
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

    vec4 outline = mesa_outline(site, first);
    // A tile too coarse for a scarp gets a wider one.
    float half_width_m = length(vec2(HALF_WIDTH_M, job.cell_m));
    for (int bed = 0; bed < 2; bed++) {
        vec4 x = (outline - vec4(0.0, 0.0, 0.0, CONTOURS[bed])) * (octave.cell_m / (GRADIENT * half_width_m));
        float on_scarp = 1.0 / (1.0 + x.w * x.w);
        vec4 rise = scarp(x) + vec4(0.0, 0.0, 0.0, 0.5 - ABOVE[bed]);
        ground.height += rise * (SCARPS_M[bed] * weight);
        ground.crest += weight * (PALE_TOPS * rise.w - DARK_SCARPS * on_scarp * HALF_WIDTH_M / half_width_m);
    }
}

#endif
