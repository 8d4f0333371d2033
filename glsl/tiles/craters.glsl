// The craters of a world without rain. They stand on the lattices of `erosion.glsl`'s octaves.
// Their shapes are an artist's choice.
#ifndef TILES_CRATERS
#define TILES_CRATERS
#include "tiles/lava.glsl"

// How much of a large crater lava buries, and from which cells on.
const float BURIED = 0.85;
const vec2 BURIED_FROM_M = vec2(300.0, 3000.0);
const float FLOOR_DARKNESS = 9.0;

// The gradient and the height, in cells. Most are tiny, and most are old: shallow, with a worn rim.
vec4 crater_at(vec3 offset, float chance) {
    float radius = 0.62 * square(square(chance)) + 1e-3, freshness = square(fract(29.0 * chance));
    float x = dot(offset, offset) / square(radius), rest = max(1.0 - x, 0.0);
    // The height, and its derivative in x.
    vec2 apron = vec2(rest * rest, -2.0 * rest), bowl = vec2(3.5 * x - 1.3, 3.5);
    float wear = mix(0.9, 0.05, freshness), on_apron = saturate(0.5 + 0.5 * (bowl.x - apron.x) / wear);
    vec2 shape = mix(bowl, apron, on_apron) - vec2(wear * on_apron * (1.0 - on_apron), 0.0);
    return mix(0.45, 1.4, freshness) * vec4(2.0 * offset / radius * shape.y, shape.x * radius);
}

// Adds those of the octaves from `first` to before `end`.
void add_craters(inout Ground ground, Site site, int first, int end) {
    for (int index = first; index < end; index++) {
        Octave octave = landscape.octaves[index];
        if (octave.craters == 0.0) continue;
        Tetrahedron around = tetrahedron_at(index, site.offset);
        vec4 sum = vec4(0.0);
        for (int corner = 0; corner < 4; corner++) {
            vec4 from_corner = lattice_corner(around, corner);
            sum += crater_at(from_corner.xyz, fract(64.0 * from_corner.w));
        }
        float weight = octave.craters * octave_fade(octave) * invention(octave, ground);
        weight *= 1.0 - BURIED * lava_coverage(ground) * smoothstep(BURIED_FROM_M.x, BURIED_FROM_M.y, octave.cell_m);
        ground.height += vec4(sum.xyz, sum.w * octave.cell_m) * weight;
        // Dark sand gathers on their floors.
        ground.crest += FLOOR_DARKNESS * sum.w * weight;
    }
}

#endif
