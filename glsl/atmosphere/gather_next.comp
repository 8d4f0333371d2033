#version 460
// Gathers the order before, which is bound as the scattering table.
#define FIRST_ORDER 0
#include "atmosphere/gather.glsl"
