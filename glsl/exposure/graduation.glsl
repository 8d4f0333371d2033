// A graduated filter for the terminator. From orbit, twilight is a thousand times brighter than the cities beside it,
// so the display gives the night side more exposure. The gain follows the sun's height over each pixel's ground and not
// the picture's contents, so it draws no halo. Linear pictures do not have it.
#ifndef EXPOSURE_GRADUATION
#define EXPOSURE_GRADUATION
#include "frame/lights.glsl"

// The gain rises between these sines of the sun's elevation, more slowly than twilight falls. An artist's choice.
const vec2 GRADUATED_SINES = vec2(-0.29, 0.015);

float night_side(vec3 up) { return 1.0 - smoothstep(GRADUATED_SINES.x, GRADUATED_SINES.y, dot(up, lights.sun)); }

// Of the datum where a ray meets it, or passes nearest to it.
vec3 vertical_along(vec3 direction) {
    float r = frame.radius + frame.altitude;
    vec3 nearest = flatten(frame.up, direction) * r;
    vec3 point = nearest - direction * safe_sqrt(square(frame.radius) - dot(nearest, nearest));
    return dot(direction, frame.up) < 0.0 ? normalize(point) : frame.up;
}

// 1 under the camera.
float graduation(vec3 up) { return exp2(lights.graduation_stops * (night_side(up) - night_side(frame.up))); }

#endif
