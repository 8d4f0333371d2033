// The crags and buttresses of a steep face, whose mesh is too smooth to have them. Each is a great rock, most of which
// is in the ground. The numbers are an artist's choice.
#ifndef SCATTER_OUTCROPS
#define SCATTER_OUTCROPS
#include "scatter/patches.glsl"
#include "scatter/rocks.glsl"

// The chance that a cell has one, as far as its slope decides that.
float outcrop_chance(float steepness) {
    const float MOST = 0.9;
    const vec2 STEEP = vec2(0.45, 0.85);
    return MOST * smoothstep(STEEP.x, STEEP.y, steepness);
}

// A boulder's size, over that of a rock which has such a cell to itself.
const float BOULDER_SIZE = 0.9;

// Impacts throw them out in clusters.
float boulder_chance(CubePoint point) {
    const float MEAN = 0.6, CLUSTER_M = 110.0, CLUSTERING = 1.3;
    return MEAN * log_normal(value_noise(on_grid(point, terrain.root_cell_m, CLUSTER_M)), CLUSTERING);
}

// From 0 to 1: it sinks away before a camera could be inside it.
float clear_of_lens(Instance it) {
    const vec2 RADII = vec2(1.0, 2.0);
    return smoothstep(RADII.x, RADII.y, length(it.root_ws) / max(it.radius, it.height));
}

// Bedrock parts along its joints into upright pillars, which all face much the same way, and along its beds into
// courses. `it.albedo` is the face's own.
Corner outcrop_corner(Instance it, int quad, vec2 corner) {
    // The turns that the joints stray by; and the courses in half of its height.
    const float STRAYING = 0.09, COURSES = 2.6;
    // Over the radius: how far a course is set back; how far the pillar tapers; and where its corners are broken off.
    const float SET_BACK = 0.22, TAPER = 0.18, BROKEN = 1.55, SHADOW_BIAS = 0.1;
    const vec2 WIDTHS = vec2(0.5, 1.0), TONES = vec2(0.95, 1.35), OPEN_AT_FOOT_AND_TOP = vec2(0.75, 1.0);
    const float GRAIN_PER_ROOT_M = 0.16;
    vec3 direction = cube_direction(quad % FACES, on_face(it, quad / FACES, corner)), random = random_of(it, 0, 1);
    vec3 local = direction * min(1.0 / max_of(abs(direction)), BROKEN * cut_sphere(it, 0, direction, random));
    vec3 course = random_of(it, int(COURSES * (local.z + 1.0)), 2);
    local.xy = local.xy * (1.0 - TAPER * local.z - SET_BACK * course.z) + SET_BACK * (course.xy - 0.5);
    local.y *= mix(WIDTHS.x, WIDTHS.y, random.x);
    mat3 axes = turned_axes(it, STRAYING * random.y);
    // The normal of a cube with rounded edges.
    vec3 squares = direction * direction, normal = normalize(direction * squares * squares);
    return Corner(axes * (local * vec3(it.radius, it.radius, it.height)), axes * normal,
        GRAIN_PER_ROOT_M * local * safe_sqrt(it.radius) + random, it.albedo * mix(TONES.x, TONES.y, random.z),
        mix(OPEN_AT_FOOT_AND_TOP.x, OPEN_AT_FOOT_AND_TOP.y, saturate(local.z)), SHADOW_BIAS * it.radius, vec3(0.0),
        STONE);
}

#endif
