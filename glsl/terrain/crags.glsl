// The blocks and cracks of bare rock. Tiles lie level, so on a cliff their texels are drawn out; this is a solid texture,
// in the two sizes that suit the footprint. Its contrasts are an artist's choice.
#ifndef TERRAIN_CRAGS
#define TERRAIN_CRAGS
#include "frame/lights.glsl"
#include "terrain/cube.glsl"
#include "terrain/grain.glsl"

void add_crags(inout Material material, CubePoint point, Place place, float bareness, float footprint) {
    // Of a repeat, in pixels; and how much flatter the blocks are than wide, as beds make them.
    const float TILE_PIXELS = 75.0, BEDDING = 1.5;
    const float SLOPE = 0.6, CRACKS = 0.17;
    float level = 0.5 * clamp(log2(TILE_PIXELS * footprint / terrain.root_cell_m) + float(FINEST_LEVEL), 2.0, 26.0);
    // Only the slope towards the light shows, so one more read serves for the gradient.
    vec3 towards = to_face(safe_normalize(flatten(lights.key, place.up)), point.face);
    vec3 nudge = vec3(towards.xy, 0.5 * dot(lights.key, place.up)) * (1.2 / DETAIL_TEXELS);
    vec2 sum = vec2(0.0);
    [[unroll]] for (int octave = 0; octave < 2; octave++) {
        int shift = 2 * (int(level) + octave);
        float tile_m = terrain.root_cell_m * exp2(float(shift - FINEST_LEVEL));
        vec3 uvw = vec3((vec2(point.origin & ((1 << shift) - 1)) + point.cells) / float(1 << shift),
            BEDDING * place.altitude / tile_m);
        float here = textureLod(cloud_detail, uvw, 0.0).r, weight = octave == 0 ? 1.0 - fract(level) : fract(level);
        sum += safe_sqrt(weight) * vec2(here, textureLod(cloud_detail, uvw + nudge, 0.0).r - here);
    }
    material.slope += safe_normalize(flatten(lights.key, place.up)) * (SLOPE * bareness * sum.y);
    material.albedo *= 1.0 + CRACKS * bareness * (clamp(1.6 * sum.x + 0.8, -4.0, 1.0) - 0.2);
}

#endif
