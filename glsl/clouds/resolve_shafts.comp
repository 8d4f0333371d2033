#version 460
// Resolves the shafts that mountains cast in clear air.
#define HAS_CLOUDS false
#include "clouds/resolve.glsl"
