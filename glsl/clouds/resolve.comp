#version 460
// Resolves clouds and shafts.
#define HAS_CLOUDS true
#include "clouds/resolve.glsl"
