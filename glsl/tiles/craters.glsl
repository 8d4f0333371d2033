// The craters of a world without rain. They stand on the lattices of `erosion.glsl`'s octaves.
// Their shapes are an artist's choice.
#ifndef TILES_CRATERS
#define TILES_CRATERS
#include "common/climate.glsl"
#include "tiles/lava.glsl"

// How much of a large crater lava buries: in the Moon's maria, and on a desert world. Then from which cells on.
const float BURIED_IN_MARIA = 0.96, BURIED_IN_DESERT = 0.88;
const vec2 BURIED_FROM_M = vec2(300.0, 3000.0);
// How many of the small ones wind has erased, and until which cells.
const float ERASED = 0.7;
const vec2 ERASED_UNTIL_M = vec2(60.0, 600.0);
// `Octave.craters` at the usual roughness.
const float USUAL_DEPTH = 0.11;

// Its radius with its apron, in cells, and how fresh it is. Most are old. On airless ground most are tiny, but it is
// saturated with craters of some kilometres, so more of those `are_large` for their cell. Wind fills the tiny ones.
vec2 crater_kind(float chance, float are_large) {
    const float WIDEST = 0.66;
    float size = chance * (landscape.is_desert ? safe_sqrt(chance) : mix(square(chance), safe_sqrt(chance), are_large));
    return vec2(WIDEST * size + 1e-3, square(fract(29.0 * chance)));
}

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

// Wind sweeps the rim and the lee, and leaves dark sand on the floor. `offset` is in the rim's radius.
float swept_brightness(vec3 offset, float freshness, vec3 downwind) {
    // Where the streak begins; how quickly it fades; and its contrast, which may be of either sign.
    const vec2 STREAK_FROM = vec2(0.5, 1.35);
    const float STREAK_FADING = 0.24, STREAK = 1.6;
    float lee = dot(offset, downwind), aside = length(flatten(offset, downwind));
    float streak = smoothstep(STREAK_FROM.x, STREAK_FROM.y, lee) * exp(-STREAK_FADING * lee - square(aside));
    // Only some have trapped any sand, and it lies against the downwind wall. In others pale dust has settled.
    const vec2 FLOOR_TONES = vec2(0.7, -2.2), FLOOR_EDGE = vec2(0.5, 0.75);
    const float BLOWN = 0.2;
    float on_floor = 1.0 - smoothstep(FLOOR_EDGE.x, FLOOR_EDGE.y, length(offset - BLOWN * downwind));
    float floor_tone = mix(FLOOR_TONES.x, FLOOR_TONES.y, square(fract(91.0 * freshness)));
    return STREAK * streak * safe_cos(40.0 * freshness) + floor_tone * on_floor;
}

// Without wind, the youngest lie in rays of their own ejecta.
float ray_brightness(vec3 offset, float freshness) {
    const float RAYS = 9.0, RAY_CONTRAST = 0.3, HALO_FADING = 0.6, HALO = 3.2, AGEING = 16.0;
    vec3 spokes = safe_sin(RAYS * safe_normalize(offset) + 70.0 * freshness);
    return HALO * safe_pow(freshness, AGEING) * (1.0 + RAY_CONTRAST * (spokes.x + spokes.y * spokes.z))
        / (1.0 + square(HALO_FADING) * dot(offset, offset));
}

// How much lighter the ground is.
float crater_brightness(vec3 offset, float radius, float freshness, vec3 downwind) {
    // In cells; and the rim's radius over the apron's.
    const float REACH = 0.7, RIM = 0.58;
    const float RIM_BRIGHTNESS = 0.8, RIM_WIDTH = 0.18, BRIGHTEST_AT = 0.95;
    // Most are smaller than any tile that shows their octave could draw.
    const vec2 SEEN_RADII = vec2(0.03, 0.15);
    if (radius < SEEN_RADII.x || dot(offset, offset) > square(REACH)) return 0.0;
    float seen =
        smoothstep(SEEN_RADII.x, SEEN_RADII.y, radius) * (1.0 - smoothstep(0.5 * REACH, REACH, length(offset)));
    offset /= RIM * radius;
    float rim = RIM_BRIGHTNESS * freshness * exp(-square((length(offset) - BRIGHTEST_AT) / RIM_WIDTH));
    float around =
        landscape.is_desert ? swept_brightness(offset, freshness, downwind) : ray_brightness(offset, freshness);
    return seen * (rim + around);
}

// Adds those of the octaves from `first` to before `end`.
void add_craters(inout Ground ground, Site site, int first, int end) {
    vec3 downwind = safe_normalize(trade_wind(site.up));
    float buried = landscape.is_desert ? BURIED_IN_DESERT : BURIED_IN_MARIA;
    // A desert world's polar caps are young: they begin between these sines of latitude, and keep this much of a
    // crater.
    const vec2 CAP_SINES = vec2(0.975, 0.987);
    const float IN_CAP = 0.12;
    float old = landscape.is_desert ? mix(1.0, IN_CAP, smoothstep(CAP_SINES.x, CAP_SINES.y, abs(site.up.z))) : 1.0;
    for (int index = first; index < end; index++) {
        Octave octave = landscape.octaves[index];
        if (octave.craters == 0.0) continue;
        Tetrahedron around = tetrahedron_at(index, site.offset);
        vec4 sum = vec4(0.0);
        float brightness = 0.0;
        float erased =
            landscape.is_desert ? ERASED * (1.0 - smoothstep(ERASED_UNTIL_M.x, ERASED_UNTIL_M.y, octave.cell_m)) : 0.0;
        const vec2 LARGE_CELLS_M = vec2(2e3, 6e3);
        float are_large = smoothstep(LARGE_CELLS_M.x, LARGE_CELLS_M.y, octave.cell_m);
        float flooded = buried * lava_coverage(ground) * smoothstep(BURIED_FROM_M.x, BURIED_FROM_M.y, octave.cell_m);
        for (int corner = 0; corner < 4; corner++) {
            vec4 from_corner = lattice_corner(around, corner);
            if (from_corner.w < erased) continue;
            vec2 kind = crater_kind(fract(64.0 * from_corner.w), are_large);
            // The freshest are younger than the lava.
            const vec2 AFTER_LAVA = vec2(0.7, 0.85);
            float left = 1.0 - flooded * (1.0 - smoothstep(AFTER_LAVA.x, AFTER_LAVA.y, kind.y));
            sum += left * crater_at(from_corner.xyz, kind.x, kind.y);
            brightness += left * crater_brightness(from_corner.xyz, kind.x, kind.y, downwind);
        }
        float weight = old * octave.craters * octave_fade(octave) * invention(octave, ground);
        ground.height += vec4(sum.xyz, sum.w * octave.cell_m) * weight;
        // Small impacts soon dig a small crater's ejecta under.
        const float GARDENED = 0.35;
        const vec2 GARDENED_CELLS_M = vec2(20.0, 300.0);
        if (!landscape.is_desert)
            brightness *= mix(GARDENED, 1.0, smoothstep(GARDENED_CELLS_M.x, GARDENED_CELLS_M.y, octave.cell_m));
        ground.crest += brightness * weight / USUAL_DEPTH;
    }
}

#endif
