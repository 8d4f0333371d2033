#version 460
// The path tracer in the step cloud of the I3RC (Cahalan et al. 2005), which stands on the scene's base.
// Given a distance east and a seed: the mean albedo of the column there, by cosine-weighted paths from above.
#include "clouds/uniform.glsl"
#include "path_tracer/medium.glsl"

const float PERIOD_M = 500.0, THICKNESS_M = 250.0, THIN_DEPTH = 2.0, THICK_DEPTH = 18.0;

Medium cloud_medium(vec3 from_foot, Place place, vec3 direction) {
    float depth = fract(dot(from_foot, frame.east) / PERIOD_M) < 0.5 ? THIN_DEPTH : THICK_DEPTH;
    float outside = max(clouds.base - place.altitude, place.altitude - clouds.base - THICKNESS_M);
    if (outside > 10.0) return Medium(0.0, 0.0, outside, 0.0);
    return Medium(outside < 0.0 ? depth / THICKNESS_M : 0.0, THICK_DEPTH / THICKNESS_M, NO_SURFACE, 0.0);
}

#include "path_tracer/path.glsl"
#define PROBE_THREADS 64
#include "probes/probe.glsl"

vec4 probe(vec4 given) {
    const int PATHS = 16;
    vec3 start = frame.east * given.x + frame.up * (clouds.base + THICKNESS_M);
    LightPath path = start_path(start, frame.up, ENDED, hash_bits(uvec3(given.xyz) * CELL_STRIDES));
    vec3 sum = vec3(0.0);
    for (int paths = 0; paths < PATHS;) {
        if (path.stage == ENDED) {
            vec3 down = around(-frame.up, safe_sqrt(next_random(path.random_state)), next_random(path.random_state));
            path = start_path(start, down, SCATTERED, path.random_state);
        }
        advance(path, 0.0, vec3(0.0));
        if (path.stage == ENDED) sum += path.radiance, paths++;
    }
    return vec4(PI * sum / (float(PATHS) * dot(lights.key, frame.up)), 0.0);
}
