#version 460
// Sums a marched ray: its segments and its sheets, each behind the air in front of it. `ray_march.glsl` has the
// formula.
#include "clouds/ambient.glsl"
#include "clouds/haze.glsl"
#include "clouds/pattern.glsl"
#include "clouds/stipple.glsl"
#include "terrain/night_map.glsl"

uniform sampler2D shafts;
uniform sampler2DArray lit_segments;
// Light and transmittance.
layout(rgba16f) uniform writeonly image2D light_out;
// The shaded fraction of the haze, the cloud's distance and the surface's.
layout(rgba16f) uniform writeonly image2D guide_out;

// Where a clear ray would most likely meet cloud: in the low layer, or else in the cirrus.
float likely_distance(CloudRay ray) {
    vec2 hits = crossings(ray, base_over(place_along(ray, 0.0)) + USUAL_HEIGHT * clouds.size);
    if (hits.y <= 0.0) hits = crossings(ray, sheet_altitude(HIGH));
    return hits.y <= 0.0 ? NO_SURFACE : max(ray.skipped + (hits.x > 0.0 ? hits.x : hits.y), clouds.size);
}

// Neighbouring blocks sampled the shadows at other distances, so together they have little noise left.
vec3 smoothed_shafts(ivec2 block) {
    vec4 own = texelFetch(shafts, block, 0);
    vec2 sum = vec2(own.x, 1.0);
    // The four at its sides, and then the four at its corners.
    [[unroll]] for (int turn = 0; turn < 2; turn++) {
        mat4 others;
        [[unroll]] for (int index = 0; index < 4; index++) {
            const ivec2 STEPS[4] = {ivec2(1, 0), ivec2(0, 1), ivec2(-1, 0), ivec2(0, -1)};
            ivec2 other = block + STEPS[index] + turn * STEPS[(index + 1) & 3];
            others[index] = texelFetch(shafts, clamp(other, ivec2(0), pattern.blocks - 1), 0);
        }
        others = transpose(others);
        sum += bilateral_weights(others[3], own.w) * mat2x4(others[0], vec4(1.0));
    }
    return vec3(sum.x / sum.y, own.yz);
}

// Of the segments' weights, from `stippled_opacity`.
float low_cloud_gain = 1.0;

vec4 entry(int layer) {
    vec4 stored = texelFetch(lit_segments, ivec3(own_block(), layer), 0);
    return stored * vec4(1.0, layer < MAX_SEGMENTS ? low_cloud_gain : 1.0, 1.0, 1.0);
}

// An entry's weight once the sheets are sorted among the segments, whose own weights hold only each other's dimming.
// `sheets` has the distance and the opacity of each.
float sorted_weight(vec4 own, int layer, int count, vec4 sheets) {
    vec2 dimming = mix(vec2(1.0), 1.0 - sheets.yw, lessThan(sheets.xz, own.xx));
    float before = 0.0;
    for (int other = 0; other < count && layer >= MAX_SEGMENTS; other++)
        if (entry(other).x <= own.x) before += entry(other).y;
    return own.y * dimming.x * dimming.y * max(1.0 - before, 0.0);
}

// Takes the first of `layers`, together with those right behind it. The same lights fall on them, and that is the dear
// part.
vec4 take_entries(inout int layers, int count, vec4 sheets) {
    // In `clouds.size`.
    const float TOGETHER = 0.1;
    vec4 sum = vec4(0.0), own = entry(findLSB(layers));
    float first = own.x;
    do {
        sum += vec4(own.x - first, 1.0, own.zw) * max(sorted_weight(own, findLSB(layers), count, sheets), 1e-20);
        layers &= layers - 1;
        own = entry(max(findLSB(layers), 0));
    } while (layers != 0 && abs(own.x - first) < TOGETHER * clouds.size);
    return vec4(first + sum.x / sum.y, sum.y, sum.zw / sum.y);
}

void main() {
    if (is_outside_blocks()) return;
    vec3 shafts = smoothed_shafts(own_block());
    // One bit for each layer that holds cloud.
    int count = 0, layers = 0;
    vec4 sheets = vec4(0.0);
    CloudRay ray = marched_ray(own_block());
    if (clouds.enabled) {
        float low_opacity = 0.0;
        while (count < MAX_SEGMENTS && entry(count).y > 0.0) low_opacity += entry(count++).y;
        if (count > 0)
            low_cloud_gain = stippled_opacity(min(low_opacity, 1.0), stipple_at(ray, entry(0).x, cloud_spread()).x);
        sheets = vec4(entry(MAX_SEGMENTS + MIDDLE).xy, entry(MAX_SEGMENTS + HIGH).xy);
        layers = (1 << count) - 1 | (int(sheets.y > 0.0) << MIDDLE | int(sheets.w > 0.0) << HIGH) << MAX_SEGMENTS;
    }

    // The light, and its distance weighted by opacity.
    vec4 sum = vec4(0.0);
    float opacity = 0.0;
    while (layers != 0) {
        vec4 own = take_entries(layers, count, sheets);
        float range = ray.skipped + own.x, weight = own.y;
        Place place = place_along(ray, own.x);
        float footprint = range * cloud_spread();
        vec3 radiance =
            cloud_radiance(Response(own.z, own.w), place, footprint, lamplight_from_below(place, footprint));
        sum += weight * vec4(through_haze(radiance, ray.direction, range, shafts), range);
        opacity += weight;
    }

    // With no cloud, reproject as if some were just out of sight, since that is what may move in.
    float range = marched_range(own_block()), fallback = min(range, likely_distance(ray));
    float shaded = shadowed_fraction(shafts, aerial_perspective(sky_ray(ray.direction), range));
    // Rounding must not leave a hole for the sun's disc.
    imageStore(light_out, own_block(), vec4(min(sum.rgb, HALF_MAX), opacity > 0.9999 ? 0.0 : 1.0 - opacity));
    imageStore(guide_out, own_block(),
        vec4(shaded, pack_distance((sum.w + FAINT * fallback) / (opacity + FAINT)), pack_distance(range), 0.0));
}
