#version 460
// Given a point of a square that drains to +x, and a number of cuts: the outflows of the small square that holds it.
#include "probes/probe.glsl"
#include "tiles/catchments.glsl"

vec4 probe(vec4 given) {
    Catchment it = Catchment(GridPoint(ivec3(5, 9, 80), given.xy, 1.0), vec4(1.0, 0.0, 0.0, 0.0));
    for (int cut = 0; cut < int(given.z); cut++) it = quarter_of(it, crossings_of(it.at.cell));
    return it.outflows;
}
