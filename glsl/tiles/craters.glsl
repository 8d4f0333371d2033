// The craters of a world without rain. They stand on the lattices of `erosion.glsl`'s octaves.
// Their shapes are an artist's choice.
#ifndef TILES_CRATERS
#define TILES_CRATERS
#include "common/climate.glsl"
#include "tiles/lava.glsl"

// How much of a large crater lava buries, and from which cells on.
const float BURIED = 0.85;
const vec2 BURIED_FROM_M = vec2(300.0, 3000.0);
// How many of the small ones wind has erased, and until which cells.
const float ERASED = 0.8;
const vec2 ERASED_UNTIL_M = vec2(60.0, 600.0);
// `Octave.craters` at the usual roughness.
const float USUAL_DEPTH = 0.11;

// Its radius with its apron, in cells, and how fresh it is. Most are tiny, and most are old.
vec2 crater_kind(float chance) { return vec2(0.66 * chance * square(chance) + 1e-3, square(fract(29.0 * chance))); }

// The greater of two heights with their derivatives, with the crease between them rounded off over `width`.
vec2 smooth_greater(vec2 a, vec2 b, float width) {
    float of_b = saturate(0.5 + 0.5 * (b.x - a.x) / width);
    return mix(a, b, of_b) + vec2(width * of_b * (1.0 - of_b), 0.0);
}

// The gradient and the height, in cells. An old one is shallow, with a worn rim.
vec4 crater_at(vec3 offset, float radius, float freshness) {
    if (dot(offset, offset) > square(radius)) return vec4(0.0);
    // Of the bowl, in the apron's height.
    const float STEEPNESS = 3.5, DEPTH = 1.3;
    // For the oldest and the freshest. Wind fills a bowl with sand, up to a flat floor.
    const vec2 WEAR = vec2(0.9, 0.05), RELIEF = vec2(0.45, 1.4), SAND_LEVEL = vec2(-0.2, -0.9);
    const float SAND_BLENDING = 0.15, WEAR_IN_WIND = 0.45;
    // Walls slump, so no rim is a circle. These waves dent it, in radians for each radius.
    const float DENTS = 0.055, DENT_WAVES = 7.5;
    vec3 point = offset / radius, phases = DENT_WAVES * point + vec3(50.0, 70.0, 110.0) * freshness;
    float dented = 1.0 + DENTS * (3.0 + dot(safe_sin(phases), vec3(1.0))), x = dot(point, point) * dented;
    vec3 x_gradient = 2.0 * dented * point + dot(point, point) * DENTS * DENT_WAVES * safe_sin(phases + 0.5 * PI);
    float rest = max(1.0 - x, 0.0), wear = mix(WEAR.x, WEAR.y, freshness);
    // The height, and its derivative in x.
    vec2 apron = vec2(rest * rest, -2.0 * rest), bowl = vec2(STEEPNESS * x - DEPTH, STEEPNESS);
    if (landscape.is_desert) {
        bowl = smooth_greater(bowl, vec2(mix(SAND_LEVEL.x, SAND_LEVEL.y, freshness), 0.0), SAND_BLENDING);
        wear *= WEAR_IN_WIND;
    }
    vec2 shape = -smooth_greater(-bowl, -apron, wear);
    return mix(RELIEF.x, RELIEF.y, freshness) * vec4(x_gradient * shape.y, shape.x * radius);
}

// How much lighter the ground is. The youngest lie in rays of their own ejecta. Where there is wind, it sweeps the rim
// and the lee, and leaves dark sand on the floor.
float crater_brightness(vec3 offset, float radius, float freshness, vec3 downwind) {
    const float REACH = 0.7, RIM = 0.58, RAYS = 9.0;
    // Most are smaller than any tile that shows their octave could draw.
    const vec2 SEEN_RADII = vec2(0.03, 0.15);
    if (radius < SEEN_RADII.x || dot(offset, offset) > square(REACH)) return 0.0;
    float range = length(offset), to_rim = range / (RIM * radius), within = 1.0 - smoothstep(0.5 * REACH, REACH, range);
    float rim = exp(-square(4.0 * (to_rim - 0.95))), seen = smoothstep(SEEN_RADII.x, SEEN_RADII.y, radius);
    if (landscape.is_desert) {
        float lee = dot(offset, downwind) / radius, aside = length(flatten(offset, downwind)) / (RIM * radius);
        float streak = smoothstep(0.3, 0.8, lee) * exp(-0.4 * lee - square(aside)) * safe_cos(40.0 * freshness);
        // Only some have trapped any, and it lies against the downwind wall. In others pale dust has settled.
        const vec2 FLOORS = vec2(0.5, -1.7);
        float on_floor = 1.0 - smoothstep(0.3, 0.8, length(offset / (RIM * radius) - 0.2 * downwind));
        float floor_tone = mix(FLOORS.x, FLOORS.y, square(square(fract(91.0 * freshness))));
        return seen * within * (0.5 * freshness * rim + 1.6 * streak + floor_tone * on_floor);
    }
    vec3 spokes = safe_sin(RAYS * offset / (range + 1e-6) + 70.0 * freshness);
    float halo = (1.0 + 0.3 * (spokes.x + spokes.y * spokes.z)) / (1.0 + square(0.6 * to_rim));
    return seen * within * (0.6 * freshness * rim + 2.0 * safe_pow(freshness, 12.0) * halo);
}

// Adds those of the octaves from `first` to before `end`.
void add_craters(inout Ground ground, Site site, int first, int end) {
    vec3 downwind = safe_normalize(trade_wind(site.up));
    for (int index = first; index < end; index++) {
        Octave octave = landscape.octaves[index];
        if (octave.craters == 0.0) continue;
        Tetrahedron around = tetrahedron_at(index, site.offset);
        vec4 sum = vec4(0.0);
        float brightness = 0.0;
        float erased =
            landscape.is_desert ? ERASED * (1.0 - smoothstep(ERASED_UNTIL_M.x, ERASED_UNTIL_M.y, octave.cell_m)) : 0.0;
        for (int corner = 0; corner < 4; corner++) {
            vec4 from_corner = lattice_corner(around, corner);
            if (from_corner.w < erased) continue;
            vec2 kind = crater_kind(fract(64.0 * from_corner.w));
            sum += crater_at(from_corner.xyz, kind.x, kind.y);
            brightness += crater_brightness(from_corner.xyz, kind.x, kind.y, downwind);
        }
        float weight = octave.craters * octave_fade(octave) * invention(octave, ground);
        weight *= 1.0 - BURIED * lava_coverage(ground) * smoothstep(BURIED_FROM_M.x, BURIED_FROM_M.y, octave.cell_m);
        ground.height += vec4(sum.xyz, sum.w * octave.cell_m) * weight;
        ground.crest += brightness * weight / USUAL_DEPTH;
    }
}

#endif
