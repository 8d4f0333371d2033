// The blocks and cracks of bare rock. Tiles lie level, so on a cliff their texels are drawn out; this is a solid
// texture, in the two sizes that suit the footprint. Its numbers are an artist's choice.
#ifndef TERRAIN_CRAGS
#define TERRAIN_CRAGS
#include "frame/lights.glsl"
#include "terrain/grain.glsl"
#include "terrain/patterns.glsl"

// Rock breaks along three sets of joints, into blocks with flat faces and sharp edges. This is a block's tone, its
// tilt, and the shade under its ledge; each has a mean of 0. `noise` bends the joints.
vec3 jointed_block(vec3 uvw, float noise) {
    // Blocks in a period. Where that ends, there is one more joint.
    const mat3 JOINTS = mat3(4.0, -2.0, 1.0, 3.0, 4.0, -1.0, 0.6, -0.5, 1.9);
    const vec3 BENDING = vec3(0.08, -0.07, 0.09);
    const float LEDGE = 0.14;
    vec3 blocks = JOINTS * uvw + BENDING * noise;
    // Each column has its ledges at its own heights.
    blocks.z += hash3(ivec3(floor(blocks.xy), 0)).x;
    vec3 random = hash3(ivec3(floor(blocks)));
    float under_ledge = saturate(1.0 - (1.0 - fract(blocks.z)) / LEDGE);
    return vec3(2.0 * random.xy - 1.0, (under_ledge - 0.5 * LEDGE) * 2.0 * random.z * random.z);
}

// A texel of a face that is partly snow stands for bare rock between white ledges and runnels. `noise` has a deviation
// of 1, and parts the two again: the `albedo` becomes the rock's, and this returns the snow's coverage.
float snow_on_ledges(inout vec3 albedo, float noise, float weight) {
    const float SCATTERING = 0.5, EDGE = 0.25;
    float snow = saturate((albedo.b - GREY_ROCK.b) / (SNOW.b - GREY_ROCK.b)) * is_white(albedo);
    float held = smoothstep(-EDGE, EDGE, snow - 0.5 + SCATTERING * safe_sqrt(snow * (1.0 - snow)) * noise);
    albedo = mix(albedo, mix(max(albedo - snow * SNOW, 0.0) / (1.0 - 0.9 * snow), GREY_ROCK, snow), weight);
    return held * weight;
}

void add_crags(inout Material material, float weight, CubePoint point, Place place, float footprint) {
    // Beds make the blocks flat.
    const float FLATNESS = 1.5, SLOPE = 0.5, CRACKS = 0.15, HALF_LEFT_FOOTPRINT_M = 100.0, TILE_PIXELS = 85.0;
    const float BLOCK_TONE = 0.2, BLOCK_TILT = 0.9, LEDGE_SHADE = 1.0;
    float level = pattern_level(TILE_PIXELS * footprint);
    // Only the slope towards the light shows, so one more read serves for the gradient.
    vec3 towards = safe_normalize(flatten(lights.key, place.up));
    vec3 nudge = vec3(to_face(towards, point.face).xy, 0.5 * dot(lights.key, place.up)) * (1.2 / DETAIL_TEXELS);
    float upward_cells = FLATNESS * place.altitude * exp2(float(FINEST_LEVEL)) / terrain.root_cell_m;
    // Runnels are narrower than the blocks, and long.
    const vec3 RUNNELS = vec3(4.0, 4.0, 0.8);
    const float RUNNEL_TONE = 0.16, RUNNEL_TILT = 0.22;
    float runnels = 0.0;
    vec2 sum = vec2(0.0);
    vec3 block = vec3(0.0);
    [[unroll]] for (int octave = 0; octave < 2; octave++) {
        int shift = 2 * (int(level) + octave);
        vec3 uvw = vec3(in_period(point, shift), upward_cells / float(1 << shift));
        float here = textureLod(cloud_detail, uvw, 0.0).r;
        sum += octave_weight(level, octave) * vec2(here, textureLod(cloud_detail, uvw + nudge, 0.0).r - here);
        block += octave_weight(level, octave) * jointed_block(uvw, here);
        runnels += octave_weight(level, octave) * textureLod(cloud_detail, RUNNELS * uvw, 0.0).r;
    }
    float snow = terrain.is_living ? snow_on_ledges(material.albedo, runnels, saturate(3.0 * weight)) : 0.0;
    weight *= left_at(footprint, HALF_LEFT_FOOTPRINT_M);
    material.slope +=
        towards * (weight * (SLOPE * sum.y + BLOCK_TILT * block.y + RUNNEL_TILT * runnels) * (1.0 - 0.7 * snow));
    // Level on the blocks, and with a mean of about 1.
    material.albedo *= 1.0 + CRACKS * weight * (clamp(1.6 * sum.x + 0.8, -4.0, 1.0) - 0.2);
    material.albedo *= exp(weight * (BLOCK_TONE * block.x - LEDGE_SHADE * block.z + RUNNEL_TONE * runnels));
    material.albedo = mix(material.albedo, SNOW, snow);
}

#endif
