#version 460
// Gathers sunlight that has scattered or bounced once.
#define FIRST_ORDER 1
#include "atmosphere/gather.glsl"
