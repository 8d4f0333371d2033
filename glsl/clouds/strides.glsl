// How far the march may step. Michelic's zero-density border: beside a cloud, steps are small, and beyond it they grow
// with the gap. The slopes are usual ones and not bounds, since the march takes back a stride that was too long. They
// are the boldest that hardly change the picture.
#ifndef CLOUDS_STRIDES
#define CLOUDS_STRIDES
#include "clouds/crossing.glsl"

// The small step. It grows with distance, but only as far as the clouds that can still be seen.
float fine_stride(float range, float spread, float step_angle) {
    // The ranges between which it grows at `step_angle`, in `clouds.size`; and the footprints that it gains beyond.
    const float NEAREST = 0.6, FARTHEST = 12.0, FOOTPRINTS = 3.0;
    return min(step_angle * max(range, NEAREST * clouds.size),
        FARTHEST * step_angle * clouds.size + FOOTPRINTS * range * spread);
}

// How far a ray can go for each metre of a gap.
struct Clearance {
    // To the surfaces of `gaps_of`, without their billows.
    vec4 smooth_surfaces;
    // To the low cloud's base and top among their billows, and how far those reach.
    vec2 billowed;
    vec2 billow_reach;
    // Above the base. Only towers and anvils stand higher.
    float ceiling;
    // One over the height of a tower whose `dome` is 1.
    float per_tower_height;
    // How far the ray can go for each deviation that the broad noise lacks to make a tower.
    float per_deviation;
};

// `coverage` is the greatest ahead.
Clearance clearance_of(CloudPopulation population, Weather weather, float coverage, float view_cosine) {
    // The slopes of a base, of a top, and of an anvil's underside and top.
    const vec4 SLOPES = vec4(0.1, 3.5, 0.2, 0.1);
    // In `clouds.size`: the way in which a billow rises, and how deep it dents a base.
    const float BILLOW_RADIUS = 0.05, BASE_DENT = 0.02;
    const float DENT_SLOPE = 0.6;
    // One and a half deviations of the billows, on the steep foot of a `dome`.
    const float BILLOW_REACH = 2.5;
    CloudKind kind = population.kind;
    float billows = BILLOW_REACH * kind.height * kind.noise.z * (1.0 - population.lod.lost.z);
    vec4 slopes = SLOPES + max(vec4(view_cosine, 0.0, view_cosine, -view_cosine), 0.0);
    // The shortest way in which the broad noise gains a deviation, in `clouds.size`.
    const float PER_DEVIATION = 0.4;
    float per_tower_height = 1.0 / ((population.tropopause - weather.base) * weather.towers.height);
    // A ray that descends meets a tower where it is wider. This is the slope of `dome_excess` at 1.
    float widening = (2.0 + 2.0 * DOME_BLUNTING) * per_tower_height * max(-view_cosine, 0.0);
    // Among its billows a top is far steeper, and a longer step would cut a small cloud into strips.
    return Clearance(1.0 / slopes, 1.0 / (slopes.xy + vec2(DENT_SLOPE, billows / BILLOW_RADIUS)),
        vec2(BASE_DENT, billows) * clouds.size / slopes.xy, clouds.size * low_cloud_ceiling(kind, coverage),
        per_tower_height, 1.0 / (clouds.inverse_size / PER_DEVIATION + widening));
}

float safe_stride(FieldSample here, Clearance clearance) {
    // What finer noise can add to a tower, in deviations of the broad.
    const float ROUGHNESS = 0.15;
    vec4 gaps = here.gaps;
    // An anvil is smooth, so steps through it can be long. This is in `clouds.size`.
    const float ANVIL_STEP = 0.2;
    vec4 distances = -gaps * clearance.smooth_surfaces;
    float to_low_cloud = max_of(max(-gaps.xy * clearance.billowed, distances.xy - clearance.billow_reach));
    float to_tower =
        (dome_excess(gaps.x * clearance.per_tower_height) - here.towering - ROUGHNESS) * clearance.per_deviation;
    to_low_cloud = max(to_low_cloud, min((gaps.x - clearance.ceiling) * clearance.smooth_surfaces.w, to_tower));
    float to_anvil = max(max_of(distances.zw), -(gaps.z + gaps.w) * clearance.smooth_surfaces.z);
    // In flight, the wisps that a longer one misses would be blurred away.
    const float IN_FLIGHT = 1.35;
    return min(to_low_cloud, max(to_anvil, ANVIL_STEP * clouds.size)) * (is_in_flight() ? IN_FLIGHT : 1.0);
}

#endif
