// Sand seas: where the map is bright, warm and level, dunes stand across the trade winds.
// They come in three sizes, each on the lattice of the nearest octave (Wilson 1972). Their shapes are an artist's
// choice.
#ifndef TILES_DUNES
#define TILES_DUNES
#include "common/climate.glsl"
#include "tiles/settlement.glsl"
#include "tiles/stripes.glsl"

uniform sampler2D color_map;

// Draa, dunes and ripples; and their heights over their octave's cell.
const vec3 DUNE_CELLS_M = vec3(2200.0, 170.0, 0.2), DUNE_HEIGHTS = vec3(0.035, 0.085, 0.04);
// The logarithm of the sand's reflectance over that of the gravel between the dunes.
const vec3 SAND_OVER_FLOOR = vec3(0.34, 0.3, 0.22);
// Thin air makes wider ones (Lapotre et al. 2016).
const float MARTIAN_RIPPLES = 4.0;

// Heights depend on it, so it is blended by hand: a sampler's weights would cut terraces.
vec3 exact_map_color(vec2 uv) {
    ivec2 size = textureSize(color_map, 0);
    vec2 texels = uv * vec2(size) - 0.5, t = fract(texels);
    vec3 color = vec3(0.0);
    for (int index = 0; index < 4; index++) {
        ivec2 corner = ivec2(index & 1, index >> 1), texel = ivec2(floor(texels)) + corner;
        vec2 weights = mix(1.0 - t, t, vec2(corner));
        texel = ivec2((texel.x + size.x) % size.x, clamp(texel.y, 0, size.y - 1));
        color += texelFetch(color_map, texel, 0).rgb * weights.x * weights.y;
    }
    return color * landscape.color_grade.x + landscape.color_grade.y;
}

// The coverage of deep sand, on a living world.
float sand_sea(vec3 color, Ground ground) {
    const vec2 RED = vec2(0.42, 0.5), BLUE_OVER_RED = vec2(0.58, 0.7), RELIEF_M = vec2(40.0, 110.0);
    const vec2 INLAND = vec2(0.3, 0.9);
    return smoothstep(RED.x, RED.y, color.r)
        * (1.0 - smoothstep(BLUE_OVER_RED.x, BLUE_OVER_RED.y, color.b / (color.r + 1e-3)))
        * (1.0 - smoothstep(RELIEF_M.x, RELIEF_M.y, ground.relief)) * smoothstep(INLAND.x, INLAND.y, ground.shore.w);
}

float sand_coverage(vec3 color, Ground ground) {
    if (landscape.roughness == 0.0) return 0.0;
    if (landscape.is_living) return sand_sea(color, ground);
    // On a desert world it gathers in patches, and has only ripples.
    const vec2 PATCH_EDGE = vec2(0.1, 0.7), IN_HOLLOWS = vec2(-0.6, -0.5);
    return landscape.is_desert ? smoothstep(PATCH_EDGE.x, PATCH_EDGE.y, dot(IN_HOLLOWS, ground.mottle.yz)) : 0.0;
}

// Of two values with their gradients.
vec4 product(vec4 a, vec4 b) { return vec4(a.xyz * b.w + b.xyz * a.w, a.w * b.w); }

// Sand climbs a round back, and falls from the brink down a plane slip face. This is the lower of the two, from 0 to
// about 1, with its gradient. `turns` run upwind from the slip face's toe.
vec4 dune_profile(vec4 turns, vec4 tallness, float slip_width, float rounding) {
    const float SUMMIT = 0.86;
    float t = min((1.0 - turns.w) / SUMMIT, 1.0);
    vec4 back = product(vec4(turns.xyz * (-6.0 / SUMMIT * t * (1.0 - t)), t * t * (3.0 - 2.0 * t)), tallness);
    vec4 slip_face = turns / slip_width;
    float is_face = saturate(0.5 + (back.w - slip_face.w) / rounding);
    return mix(back, slip_face, is_face) - vec4(0.0, 0.0, 0.0, 0.5 * rounding * is_face * (1.0 - is_face));
}

// The mean of a field of those, where it is as tall as usual.
const float MEAN_DUNE = 0.3;

// The octave's stripes, which the next octave's noise bends into crescents.
vec4 dune_field(int index, Site site, vec3 upwind, float slip_width) {
    const float RADIANS_PER_CELL = 7.5, BENDING_TURNS = 0.1, SADDLES = 0.3;
    // In the tile's cells: below these a dune is a plain wave; and the width of its brink.
    const vec2 SHAPED_CELLS = vec2(4.0, 12.0);
    const float BRINK_CELLS = 8.0;
    float cell_m = landscape.octaves[index].cell_m, cells = cell_m / job.cell_m;
    Stripes wave = stripes(tetrahedron_at(index, site.offset), upwind * RADIANS_PER_CELL);
    vec4 c = wave.cosine, s = wave.sine;
    float squared = c.w * c.w + s.w * s.w + 1e-6;
    vec4 strength = vec4(c.w * c.xyz + s.w * s.xyz, squared) * inversesqrt(squared);
    vec4 turns = vec4((c.w * s.xyz - s.w * c.xyz) / squared, atan(s.w, c.w)) / TAU, tallness = strength;
    if (index + 1 < job.octaves.z) {
        Octave finer = landscape.octaves[index + 1];
        Stripes noise = stripes(tetrahedron_at(index + 1, site.offset), vec3(0.0));
        vec4 scale = vec4(vec3(cell_m / finer.cell_m), 1.0) * octave_fade(finer);
        turns += BENDING_TURNS * scale * noise.sine;
        tallness = product(tallness, vec4(0.0, 0.0, 0.0, 1.0) + SADDLES * scale * noise.sine);
    }
    turns.w = fract(turns.w);
    vec4 shaped = product(dune_profile(turns, tallness, slip_width, BRINK_CELLS / cells), strength);
    vec4 plain = MEAN_DUNE * (s + vec4(0.0, 0.0, 0.0, 1.0));
    return mix(plain, shaped, smoothstep(SHAPED_CELLS.x, SHAPED_CELLS.y, cells));
}

struct Dunes {
    // How much more of the ground is sand than usual, and less of it the bare floor between the dunes.
    float sandier;
    // Positive on a ripple's crest, and on a slip face.
    float ripple;
};

// Coarse, dark grains creep up to those crests, so ripples show in the shade too.
vec3 dune_tint(Dunes dunes) {
    const vec3 CREST_OVER_TROUGH = vec3(-0.3, -0.38, -0.45);
    return exp(SAND_OVER_FLOOR * dunes.sandier + CREST_OVER_TROUGH * dunes.ripple);
}

Dunes add_dunes(inout Ground ground, Site site, float sand) {
    if (sand == 0.0) return Dunes(0.0, 0.0);
    // From one region to the next the wind veers, and there is more sand or less to build with.
    const vec2 REGIONS_M = vec2(4e4, 9e3), SUPPLY_WEIGHTS = vec2(0.85, 0.5);
    const float VEERING = 0.4, LEAST_DRAA = 0.08;
    const vec2 DRAA_SUPPLY = vec2(-0.9, 0.7);
    float veer = VEERING * regional_noise(site, REGIONS_M.x, 0);
    vec2 supplies = vec2(regional_noise(site, REGIONS_M.x, 512),
        regional_noise(site, REGIONS_M.y, 0) * resolved(REGIONS_M.y, job.cell_m));
    float supply = dot(SUPPLY_WEIGHTS, supplies);
    vec3 upwind = -trade_wind(site.up);
    upwind = (upwind + cross(site.up, upwind) * veer) * inversesqrt(1.0 + square(veer));

    // In wavelengths. A dune's slip face lies at the angle of repose; a draa's lee is a gentler slope of dunes.
    const vec3 SLIP_WIDTHS = vec3(0.3, 0.16, 0.3);
    // The heights of a field up to which its floor shows; and the mean coverage of sand that this leaves.
    const vec2 FLOOR = vec2(0.03, 0.2);
    const float USUALLY_SANDY = 0.67;
    // Dunes ride on the draa. Between those the sand runs out, and only the highest stand on the floor, as barchans.
    const float MOST_STARVED = 0.55, FED_FROM = 0.35, FOOT = 0.08;
    // As in `erode`, heights take an octave later than slopes do.
    const vec2 IN_MESH_CELLS = vec2(3.0, 8.0);
    // How much each size shows in the colour, and the supply itself.
    const vec3 TINTING = vec3(0.8, 0.75, 0.0);
    const float SUPPLY_TINTING = 0.3;
    float sandier = SUPPLY_TINTING * clamp(supply, -1.0, 1.0) * resolved(REGIONS_M.x, job.cell_m);
    float starved = 0.0, ripple = 0.0;
    for (int index = 0, size = landscape.is_living ? 0 : 2; index < job.octaves.z && size < 3; index++) {
        Octave octave = landscape.octaves[index];
        if (is_too_long(octave, DUNE_CELLS_M[size] * (landscape.is_living ? 1.0 : MARTIAN_RIPPLES))) continue;
        vec4 dune = dune_field(index, site, upwind, SLIP_WIDTHS[size]);
        float weight = octave_fade(octave) * invention(octave, ground);
        // The floor between the dunes is gravel, and has no ripples.
        const vec2 RIPPLED = vec2(-0.6, -0.2);
        if (size == 2 && landscape.is_living) weight *= smoothstep(RIPPLED.x, RIPPLED.y, sandier);
        if (size == 0) weight *= mix(LEAST_DRAA, 1.0, smoothstep(DRAA_SUPPLY.x, DRAA_SUPPLY.y, supply));
        // A smooth maximum with the floor.
        float above = dune.w - starved, root = length(vec2(above, FOOT * starved + 1e-4));
        dune = 0.5 * vec4(dune.xyz * (1.0 + above / root), above + root);
        float left = square(1.0 - starved), cells = octave.cell_m / job.cell_m;
        float height =
            (dune.w - MEAN_DUNE * square(left)) * octave.cell_m * smoothstep(IN_MESH_CELLS.x, IN_MESH_CELLS.y, cells);
        ground.height += vec4(dune.xyz, height) * (DUNE_HEIGHTS[size] * weight * sand);
        sandier += TINTING[size] * weight * (smoothstep(FLOOR.x, FLOOR.y, dune.w) - USUALLY_SANDY * left);
        // A dune is paler up its back, and its slip face is of loose sand, which is darker than any crust.
        const float PALER_TOP = 0.45, SLIP_FACE = 0.45;
        const vec2 SLIPPING = vec2(0.25, 0.5);
        if (size == 1) sandier += PALER_TOP * weight * (dune.w - MEAN_DUNE * square(left));
        if (size == 1)
            ripple = SLIP_FACE * weight * smoothstep(SLIPPING.x, SLIPPING.y, DUNE_HEIGHTS[1] * length(dune.xyz));
        if (size == 2) ripple += weight * (dune.w - MEAN_DUNE);
        starved = size++ == 0 ? MOST_STARVED * (1.0 - smoothstep(0.0, FED_FROM, dune.w)) : 0.0;
    }
    return Dunes(landscape.is_living ? sandier * sand : 0.0, ripple * sand);
}

#endif
