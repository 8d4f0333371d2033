// A rock: a sphere that random planes have cut, meshed as five faces of a cube. The numbers are an artist's choice.
#ifndef SCATTER_ROCKS
#define SCATTER_ROCKS
#include "scatter/foliage.glsl"
#include "scatter/instance.glsl"

// Quads along a face's side.
float rock_detail(float radius, float footprint) {
    return clamp(round(0.7 * safe_sqrt(radius / footprint)), 1.0, 12.0);
}

int rock_quads(float detail) { return 5 * int(detail * detail); }

Corner rock_corner(Instance it, int quad, vec2 corner) {
    const int CUTS = 9;
    const float LUMPS = 0.035, LUMPS_RADIANS = 6.0;
    int side = int(it.detail), face = quad % 5, cell = quad / 5;
    vec2 on_face = (2.0 * vec2(cell % side, cell / side) + 1.0 + corner) / it.detail - 1.0;
    float facing = (face & 1) == 0 ? 1.0 : -1.0;
    vec3 direction = normalize(face < 2 ? vec3(facing, on_face)
            : face < 4                  ? vec3(on_face.x, facing, on_face.y)
                                        : vec3(on_face, 1.0));
    float reach = 1.0;
    for (int cut = 0; cut < CUTS; cut++) {
        vec3 random = random_of(it, cut, 0);
        float height = 0.5 + 0.3 * fract(17.0 * random.x);
        reach = min(reach, height / max(dot(direction, safe_normalize(random - vec3(0.5, 0.5, 0.35))), 0.1));
    }
    vec3 random = random_of(it, 0, 1), lumps = LUMPS_RADIANS * direction + TAU * random;
    reach *= 1.0 + LUMPS * (safe_sin(lumps.x + 2.0 * safe_sin(lumps.y)) + safe_sin(lumps.z + 2.0 * safe_sin(lumps.x)));
    vec3 local = direction * reach * vec3(1.0, 0.65 + 0.35 * random.x, 1.0);
    vec2 turn = on_circle(random.y);
    mat3 axes = axes_of(it) * mat3(turn, 0.0, -turn.y, turn.x, 0.0, 0.0, 0.0, 1.0);
    vec3 from_root = axes * (local * vec3(it.radius, it.radius, it.height) + vec3(0.0, 0.0, 0.15 * it.height));
    return Corner(from_root, axes * direction, 0.22 * local * safe_sqrt(it.radius) + random, it.albedo,
        saturate(0.7 + local.z), 0.5 * it.radius, vec3(0.0), SOLID);
}

#endif
