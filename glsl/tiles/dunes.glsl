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
const vec3 DUNE_CELLS_M = vec3(1400.0, 150.0, 0.2), DUNE_HEIGHTS = vec3(0.013, 0.036, 0.018);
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

float sand_coverage(vec3 color, Ground ground) {
    if (landscape.roughness == 0.0) return 0.0;
    // On a desert world it gathers in patches, and has only ripples.
    if (!landscape.is_living)
        return landscape.is_desert ? smoothstep(0.1, 0.7, -0.6 * ground.mottle.y - 0.5 * ground.mottle.z) : 0.0;
    const vec2 RED = vec2(0.42, 0.5), BLUE_OVER_RED = vec2(0.58, 0.7), RELIEF_M = vec2(40.0, 110.0);
    return smoothstep(RED.x, RED.y, color.r)
        * (1.0 - smoothstep(BLUE_OVER_RED.x, BLUE_OVER_RED.y, color.b / (color.r + 1e-3)))
        * (1.0 - smoothstep(RELIEF_M.x, RELIEF_M.y, ground.relief)) * smoothstep(0.3, 0.9, ground.shore.w);
}

// The sum of e^n sin(n x) / n, which leans towards a sawtooth as e nears 1: a long back and a slip face. And its
// gradient.
vec4 dune_profile(Stripes wave, float lean) {
    vec2 z = vec2(1.0 - lean * wave.cosine.w, lean * wave.sine.w);
    return vec4((z.x * wave.sine.xyz + z.y * wave.cosine.xyz) / dot(z, z), atan(z.y, z.x) / lean);
}

void add_dunes(inout Ground ground, Site site, float sand) {
    const float LEAN = 0.72, RADIANS_PER_CELL = 7.0;
    if (sand == 0.0) return;
    // From one region to the next the wind veers, and there is more sand or less to build with.
    const float REGION_M = 3e4, VEERING = 0.3, LEAST_DRAA = 0.15;
    GridPoint region = grid_of(site, REGION_M);
    float veer = value_noise(region);
    region.cell.z += 512;
    float supply = mix(LEAST_DRAA, 1.0, smoothstep(-1.0, 0.7, value_noise(region)));
    vec3 upwind = -trade_wind(site.up);
    upwind = (upwind + cross(site.up, upwind) * (VEERING * veer)) * inversesqrt(1.0 + square(VEERING * veer));
    for (int index = 0, size = landscape.is_living ? 0 : 2; index < job.octaves.z && size < 3; index++) {
        Octave octave = landscape.octaves[index];
        if (is_too_long(octave, DUNE_CELLS_M[size] * (landscape.is_living ? 1.0 : MARTIAN_RIPPLES))) continue;
        // A tile too coarse for the slip face gets a rounder dune.
        float cells = octave.cell_m / job.cell_m, lean = LEAN * smoothstep(0.0, 24.0, cells) + 0.05;
        vec4 dune = dune_profile(stripes(tetrahedron_at(index, site.offset), upwind * RADIANS_PER_CELL), lean);
        float weight = DUNE_HEIGHTS[size] * sand * octave_fade(octave) * invention(octave, ground);
        if (size++ == 0) weight *= supply;
        ground.height += vec4(dune.xyz, dune.w * octave.cell_m * smoothstep(3.0, 8.0, cells)) * weight;
    }
}

#endif
