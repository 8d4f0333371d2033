#version 460
#define GRID frame.land_grid
#include "grid/control.glsl"
