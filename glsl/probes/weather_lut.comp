#version 460
// Given a place on the datum: its coverage and base from the weather's LUT, and then as they are.
#include "clouds/weather_lut.glsl"
#include "probes/probe.glsl"

vec4 probe(vec4 given) {
    Place place = place_over(given.xyz, 0.0);
    float footprint = length(place.offset) * frame.pixel_angle;
    Weather read = weather_near(place, footprint), exact = weather_at(place, footprint);
    return vec4(read.coverage, read.base, exact.coverage, exact.base);
}
