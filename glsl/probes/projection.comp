#version 460
#define GRID frame.land_grid
#include "grid/grid.glsl"
#include "probes/probe.glsl"

vec4 probe(vec4 given) { return vec4(project((0.5 + 0.5 * given.xy) * float(GRID.patches)), 0.0); }
