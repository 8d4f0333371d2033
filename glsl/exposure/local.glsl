// The grid of `local.comp`: stops of gain, by a pixel's place in the picture and by how bright it is once exposed.
#ifndef EXPOSURE_LOCAL
#define EXPOSURE_LOCAL
#include "common/math.glsl"

// The slices are one stop apart, and the darkest is this many below white.
EXPORT const uint LOCAL_SLICES = 16u;
const float DARKEST_SLICE = -10.0;

float slice_of(float exposed_luminance) { return log2(max(exposed_luminance, 1e-9)) - DARKEST_SLICE; }

#endif
