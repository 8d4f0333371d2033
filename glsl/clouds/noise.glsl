// The tiling noise that `noise.comp` bakes. Ground and foam take their grain from the detail too.
#ifndef CLOUDS_NOISE
#define CLOUDS_NOISE
#include "common/math.glsl"

EXPORT const float NOISE_TEXELS = 256.0;
EXPORT const float DETAIL_TEXELS = 64.0;
EXPORT const float CELL_TEXELS = 128.0;

uniform sampler3D cloud_noise;
uniform sampler3D cloud_detail;
// Level cells, with narrow walls where it is negative.
uniform sampler3D cloud_cells;

// The detail has nothing left at this mip level.
const float BILLOWS_GONE_LEVEL = 4.5;

// The deviation that `cloud_noise` has lost at a mip level. A fit to the texture, which a test holds it to.
float lost_deviation(float level) {
    float blur = safe_pow(max(exp2(level) - 1.0, 0.0) / 8.6, 1.13);
    return safe_sqrt(1.0 - 1.0 / ((1.0 + blur) * (1.0 + 0.06 * blur * blur)));
}

#endif
