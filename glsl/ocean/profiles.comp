#version 460
// Fills one level of the table of wave profiles.
#include "ocean/profiles.glsl"

layout(local_size_x = 64) in;
layout(push_constant) uniform ProfileLevel {
    int row;
    int first_texel;
} filling;
layout(rgba16f) uniform writeonly image2DArray profiles_out;

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID) + ivec3(filling.first_texel, 2 * filling.row, 0);
    WaveTrain train = trains[texel.z];
    float level = frame.ocean.first_level + float(filling.row);
    float along = (float(texel.x) + 0.5 - 0.5 * frame.ocean.profile_size.x) * exp2(level) / TEXELS_PER_WAVE;
    vec4 own = vec4(0.0), coarser = vec4(0.0);
    for (int index = train.first; index < train.end; index++) {
        Wave wave = waves[index];
        if (kept_share(wave, level) == 0.0) break;
        vec4 profile = wave_profile(wave, along, train.chord);
        own += profile;
        coarser += profile * kept_share(wave, level + 1.0);
    }
    imageStore(profiles_out, texel, own);
    imageStore(profiles_out, texel + ivec3(0, 1, 0), coarser);
}
