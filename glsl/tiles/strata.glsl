// Beds of hard and soft rock. In dry country they band the ground's colour, and wear back into cliffs and benches.
// Their sizes are an artist's choice.
#ifndef TILES_STRATA
#define TILES_STRATA
#include "tiles/erosion.glsl"
#include "tiles/settlement.glsl"

// From one cliff's middle to the next.
const float BENCH_M = 110.0;

// Heights are squeezed together on the benches and pulled apart between them. Higher ground stays higher, so every
// valley still drains.
void add_benches(inout Ground ground, vec3 color, float sand) {
    const vec2 DRY_RED = vec2(0.13, 0.22), GREEN_OVER_RED = vec2(0.66, 0.76), ALTITUDE_M = vec2(300.0, 700.0);
    const vec4 RELIEF_M = vec4(20.0, 60.0, 500.0, 800.0);
    const float SQUEEZE = 0.72;
    float height = job.base_m + ground.height.w;
    float dry = smoothstep(DRY_RED.x, DRY_RED.y, color.r)
        * (1.0 - smoothstep(GREEN_OVER_RED.x, GREEN_OVER_RED.y, color.g / (color.r + 1e-3)));
    float plateau = smoothstep(ALTITUDE_M.x, ALTITUDE_M.y, height) * smoothstep(RELIEF_M.x, RELIEF_M.y, ground.relief)
        * (1.0 - smoothstep(RELIEF_M.z, RELIEF_M.w, ground.relief));
    // Measured ground and a user's map keep their heights.
    float strength = landscape.is_living && first_octave() == 0 ? SQUEEZE * dry * plateau * (1.0 - sand) : 0.0;
    strength *= 1.0 - ground.measured.x;
    // Each round sharpens the cliffs, and needs finer cells.
    for (int round = 0; round < 3 && strength > 0.0; round++) {
        float angle = TAU * (job.base_m + ground.height.w) / BENCH_M;
        float weight = strength * resolved(4.0 * BENCH_M / exp2(float(round)), job.cell_m);
        ground.height += weight * vec4(ground.height.xyz * safe_cos(angle), BENCH_M / TAU * safe_sin(angle));
    }
}

// What the beds multiply the ground's colour by. They are folded, so they crop out in bands on level ground too.
vec3 strata_tint(float height, Ground ground, float steepness) {
    const float FOLDS_M = 260.0, FOLDS_DIP = 0.06;
    const vec3 CONTRAST = vec3(0.27, 0.29, 0.28), REDNESS = vec3(0.04, -0.025, -0.07);
    // Rubble blurs them, and hides the thin ones except on steep ground.
    float shown = 1.0, thinner = mix(0.25, 0.8, smoothstep(0.2, 0.7, steepness));
    float depth = height + dot(ground.mottle.xyz, vec3(FOLDS_M, 9.0, 1.5)),
          across_cell = job.cell_m * (steepness + FOLDS_DIP);
    vec3 sum = vec3(0.0);
    for (float bed_m = BENCH_M; bed_m > 5.0; bed_m /= 3.7) {
        float beds = depth / bed_m, edge = smoothstep(0.0, min(0.15 + across_cell / bed_m, 1.0), fract(beds));
        vec3 random = mix(hash3(ivec3(floor(beds), bed_m, 0)), hash3(ivec3(floor(beds) + 1.0, bed_m, 0)), edge);
        sum += shown * ((2.0 * random.x - 1.0) * CONTRAST + (2.0 * random.y - 1.0) * REDNESS)
            * resolved(2.0 * bed_m, across_cell);
        shown *= thinner;
    }
    return exp(sum);
}

#endif
