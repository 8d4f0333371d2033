// The blocks and cracks of bare rock, and the drifts that wind carves in snow. Tiles lie level, so on a cliff their
// texels are drawn out; this is a solid texture, in the two sizes that suit the footprint.
#ifndef TERRAIN_CRAGS
#define TERRAIN_CRAGS
#include "frame/lights.glsl"
#include "terrain/cube.glsl"
#include "terrain/grain.glsl"

struct Carving {
    // Repeats along the face's axes, which must be whole numbers, and upwards.
    vec3 repeats;
    float slope;
    // How dark the creases are.
    float cracks;
    // The footprint at which half of it is left.
    float fading_m;
    // The texture's period in the picture, and the shortest that it has on the ground.
    float tile_pixels;
    float finest_m;
    // How far its slope gathers into one scarp, with level ground on both sides.
    float terracing;
};

// An artist's choice. Beds make rock's blocks flat, and the wind makes sastrugi long.
const Carving CRAGS = Carving(vec3(1.0, 1.0, 1.5), 0.75, 0.24, 100.0, 85.0, 0.0, 0.0);
const Carving SASTRUGI = Carving(vec3(1.0, 2.0, 0.0), 0.26, 0.045, 2.5, 130.0, 9.0, 0.85);

void carve(inout Material material, Carving carving, float weight, CubePoint point, Place place, float footprint) {
    float tile_m = max(carving.tile_pixels * footprint, carving.finest_m);
    float level = 0.5 * clamp(log2(tile_m / terrain.root_cell_m) + float(FINEST_LEVEL), 2.0, 26.0);
    // Only the slope towards the light shows, so one more read serves for the gradient.
    vec3 towards = safe_normalize(flatten(lights.key, place.up));
    vec3 nudge = vec3(to_face(towards, point.face).xy, 0.5 * dot(lights.key, place.up)) * (1.2 / DETAIL_TEXELS);
    // In the noise's deviations.
    const float SCARP_WIDTH = 0.28, SCARP_STEEPNESS = 3.5;
    // From afar a pixel holds many scarps, and their mean is the plain slope.
    const vec2 SCARP_FOOTPRINT_M = vec2(0.1, 0.6);
    float terracing = carving.terracing * (1.0 - smoothstep(SCARP_FOOTPRINT_M.x, SCARP_FOOTPRINT_M.y, footprint));
    vec2 sum = vec2(0.0);
    [[unroll]] for (int octave = 0; octave < 2; octave++) {
        int shift = 2 * (int(level) + octave);
        vec3 cells = vec3(vec2(point.origin & ((1 << shift) - 1)) + point.cells,
            place.altitude * exp2(float(FINEST_LEVEL)) / terrain.root_cell_m);
        vec3 uvw = cells * carving.repeats / float(1 << shift);
        float here = textureLod(cloud_detail, uvw, 0.0).r, fade = octave == 0 ? 1.0 - fract(level) : fract(level);
        float scarp = mix(1.0, SCARP_STEEPNESS * saturate(1.0 - abs(here) / SCARP_WIDTH), terracing);
        sum += safe_sqrt(fade) * vec2(here, scarp * (textureLod(cloud_detail, uvw + nudge, 0.0).r - here));
    }
    weight *= inversesqrt(1.0 + 3.0 * footprint / carving.fading_m);
    material.slope += towards * (carving.slope * weight * sum.y);
    // Level on the blocks, and with a mean of about 1.
    material.albedo *= 1.0 + carving.cracks * weight * (clamp(1.6 * sum.x + 0.8, -4.0, 1.0) - 0.2);
}

#endif
