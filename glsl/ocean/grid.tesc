#version 460
#define GRID frame.water_grid
#include "grid/control.glsl"
