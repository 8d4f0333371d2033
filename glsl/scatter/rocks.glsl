// What lies on the ground: rocks with their rubble, and fallen wood. The numbers are an artist's choice.
#ifndef SCATTER_ROCKS
#define SCATTER_ROCKS
#include "scatter/foliage.glsl"
#include "scatter/instance.glsl"
#include "terrain/materials.glsl"

// A cube's, but for the one that lies on the ground.
const int FACES = 5;

// A rock's variety and the ground that it lies in, as bits of its traits.
const uint LOG = 1u << 24, OUTCROP = 2u << 24, IN_SOIL_BIT = 4u << 24, IN_REGOLITH_BIT = 8u << 24;
bool is_log(Instance it) { return (it.traits & LOG) != 0u; }
bool is_outcrop(Instance it) { return kind_of(it) == SCATTER_ROCK && (it.traits & OUTCROP) != 0u; }

// A loose rock rolls off what is steeper than its angle of repose.
float resting_chance(float steepness) {
    const vec2 REPOSE = vec2(0.65, 0.9);
    return 1.0 - smoothstep(REPOSE.x, REPOSE.y, steepness);
}

// How wide a pixel is where it ends. A stick is lost by its thickness, long before its length.
float last_footprint(Instance it) {
    const float OVER_THICKNESS = 2.5, OVER_RADIUS = 1.2;
    return is_log(it) ? OVER_THICKNESS * it.height : OVER_RADIUS * it.radius;
}

// Quads along a face's side, or pieces of a log.
float rock_detail(Instance it, float footprint) {
    const float QUADS_AT_ONE_PIXEL = 0.7;
    return clamp(round(QUADS_AT_ONE_PIXEL * safe_sqrt(it.radius / footprint)), 1.0, is_log(it) ? 3.0 : 12.0);
}

// The pieces that have broken off a rock. More are drawn as it comes near, each smaller than the last.
int chips_of(int side) { return min(3 * (side - 1), 18); }

int rock_quads(Instance it, float detail) {
    int side = int(detail);
    return FACES * (is_log(it) ? side : side * side + (is_outcrop(it) ? 0 : chips_of(side)));
}

// Through a point of a face, which runs from -1 to 1.
vec3 cube_direction(int face, vec2 at) {
    float facing = (face & 1) == 0 ? 1.0 : -1.0;
    return normalize(face < 2 ? vec3(facing, at) : face < 4 ? vec3(at.x, facing, at.y) : vec3(at, 1.0));
}

// Where the corner of one of a face's quads lies on it.
vec2 on_face(Instance it, int cell, vec2 corner) {
    int side = int(it.detail);
    return (2.0 * vec2(cell % side, cell / side) + 1.0 + corner) / it.detail - 1.0;
}

mat3 turned_axes(Instance it, float turns) {
    vec2 turn = on_circle(turns);
    return axes_of(it) * mat3(turn, 0.0, -turn.y, turn.x, 0.0, 0.0, 0.0, 1.0);
}

// How far a unit sphere reaches in a direction once random planes have cut it, and weather has made it lumpy.
float cut_sphere(Instance it, int piece, vec3 direction, vec3 phases) {
    const int CUTS = 9;
    const vec2 CUT_RADII = vec2(0.5, 0.8);
    // More of the planes face up than down.
    const vec3 MIDDLE = vec3(0.5, 0.5, 0.35);
    const float LUMPS = 0.035, LUMPS_RADIANS = 6.0;
    float reach = 1.0;
    for (int cut = 0; cut < CUTS; cut++) {
        vec3 random = random_of(it, cut + CUTS * piece, 0);
        float radius = mix(CUT_RADII.x, CUT_RADII.y, fract(17.0 * random.x));
        reach = min(reach, radius / max(dot(direction, safe_normalize(random - MIDDLE)), 0.1));
    }
    vec3 lumps = LUMPS_RADIANS * direction + TAU * phases;
    return reach
        * (1.0 + LUMPS * (safe_sin(lumps.x + 2.0 * safe_sin(lumps.y)) + safe_sin(lumps.z + 2.0 * safe_sin(lumps.x))));
}

// `it.albedo` is the soil's. Dust of it lies on a rock's top and banks up at its foot, and in a wood moss grows there.
vec3 rock_albedo(Instance it, vec3 local, vec3 random) {
    const vec2 TONES = vec2(0.75, 1.3), FOOT = vec2(0.05, 0.3);
    const float MOST_DUST = 0.7;
    vec3 traits = unpackUnorm4x8(it.traits).xyz;
    vec3 rock = rock_under(it.albedo, (it.traits & IN_SOIL_BIT) != 0u, (it.traits & IN_REGOLITH_BIT) != 0u)
        * mix(TONES.x, TONES.y, random.z);
    float dust = max(MOST_DUST * random.x * saturate(0.5 + local.z), 1.0 - smoothstep(FOOT.x, FOOT.y, local.z));
    return mix(rock, mix(it.albedo, MOSS, traits.x), max(dust * (1.0 - greenness(it.albedo)), traits.x * random.y));
}

Corner rock_corner(Instance it, int quad, vec2 corner) {
    // Over the rock's radius: the first chip's, and how far the chips lie from its centre.
    const float FIRST_CHIP = 0.42;
    const vec2 STREWN = vec2(0.75, 2.6), WIDTHS = vec2(0.6, 1.0);
    const float GRAIN_PER_ROOT_M = 0.22;
    int side = int(it.detail), cell = quad / FACES, chip = max(cell - side * side + 1, 0);
    vec3 direction = cube_direction(quad % FACES, chip > 0 ? corner : on_face(it, cell, corner)),
         random = random_of(it, chip, 1);
    vec3 local =
        direction * cut_sphere(it, chip, direction, random) * vec3(1.0, mix(WIDTHS.x, WIDTHS.y, random.x), 1.0);
    vec3 sizes = vec3(it.radius, it.radius, it.height), centre = vec3(0.0), more = random_of(it, chip, 2);
    if (chip > 0) {
        centre.xy = on_circle(more.z) * (it.radius * mix(STREWN.x, STREWN.y, square(random.z)));
        sizes *= FIRST_CHIP * inversesqrt(float(chip));
    }
    mat3 axes = turned_axes(it, random.y);
    return Corner(axes * (centre + local * sizes), axes * direction,
        GRAIN_PER_ROOT_M * local * safe_sqrt(sizes.x) + random, rock_albedo(it, local, more), saturate(0.7 + local.z),
        0.5 * sizes.x, vec3(0.0), STONE);
}

// A crooked prism that tapers, and is closed by its ends' shrinking. `it.radius` is half its length.
Corner log_corner(Instance it, int quad, vec2 corner) {
    const float CROOK = 0.12, AT_TIP = 0.45, SUNK = 0.45;
    const vec3 GRAIN_PER_M = vec3(0.15, 1.3, 1.3);
    vec3 random = random_of(it, 0, 1);
    float along = (2.0 * float(quad / FACES) + 1.0 + corner.y) / it.detail - 1.0;
    vec3 outward = vec3(0.0, on_circle((float(quad % FACES) + 0.5 * corner.x) / float(FACES)));
    vec3 local = vec3(along, CROOK * safe_sin(2.5 * along + TAU * random.x), 0.0) * it.radius
        + (outward + vec3(0.0, 0.0, 1.0 - SUNK)) * (it.height * mix(1.0, AT_TIP, 0.5 + 0.5 * along));
    mat3 axes = turned_axes(it, random.y);
    return Corner(axes * local, axes * outward, GRAIN_PER_M * local + random,
        mix(it.albedo, MOSS, saturate(1.3 * random.z * outward.z)), saturate(0.65 + 0.5 * outward.z), 2.0 * it.height,
        vec3(0.0), STONE);
}

#endif
