#version 460
// Given a place on the datum: its weather's kind, cells, coverage and base.
#include "clouds/weather.glsl"
#include "probes/probe.glsl"

vec4 probe(vec4 given) {
    Weather weather = weather_at(place_over(given.xyz, 0.0), 1.0);
    return vec4(weather.kind, weather.cells, weather.coverage, weather.base);
}
