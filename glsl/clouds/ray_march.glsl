// The unified ray march through cloud and air (Michelic Eq. 15-20).
//
// Eq. 19 and 20 lack their running terms. With them, and summed by parts, the light along a ray is
//     T_C (I_A + T_A R) + sum over segments of (the segment's drop in T_C) (I_A + T_A S)
// where I_A and T_A run from the camera to the surface or to the segment, and S is the cloud's own radiance.
// The march finds T_C and the sum; `composite` adds the first term at full resolution. No cloud leaves the clear sky.
//
// Steps only add up optical depth. Light, which costs far more, is found later, once for each segment.
#ifndef CLOUDS_RAY_MARCH
#define CLOUDS_RAY_MARCH
#include "clouds/crossing.glsl"
#include "clouds/segment.glsl"
#include "clouds/slices.glsl"

// The including shader defines this. Segments come from near to far.
void add_segment(Segment segment);

// For a list that is full: the heavier of the two gives its light to both.
Segment merged(Segment a, Segment b) {
    float weight = a.weight + b.weight;
    if (b.weight > a.weight) a = b;
    a.weight = weight;
    return a;
}

const float OPAQUE = 0.008;
const int MAX_STEPS = 320;
// In `clouds.size`.
const float SHARED_GAP = 0.03;

// Where the march has come to.
struct March {
    Transmittance through;
    // The one under way. Its `t` is still a sum, by weight.
    Segment segment;
    // How far it has gone since it was last in cloud.
    float gap;
    int steps;
};

// A cloud's first segments are thin, since most light comes from them and it changes fastest there.
float segment_limit(float depth_before) { return depth_before < 0.5 ? 0.7 : depth_before < 2.0 ? 1.6 : 1e9; }

void end_segment(inout March march, bool has_left_cloud) {
    Segment segment = march.segment;
    // What is left of a ray that ends early would have been cloud as well.
    float rest = march.through.mean < OPAQUE ? march.through.mean : 0.0;
    march.through.mean -= rest;
    if (segment.weight > 1e-4)
        add_segment(Segment(segment.t / segment.weight, segment.weight + rest, segment.depth, segment.depth_before));
    march.segment = Segment(0.0, 0.0, 0.0, has_left_cloud ? 0.0 : segment.depth_before + segment.depth);
}

// How far the billows that a footprint shows can raise the top of a cloud's side, in `clouds.size`.
float billow_height(Weather weather, NoiseLod lod) {
    // Three deviations, on the steep foot of a `dome`.
    const float REACH = 5.0;
    CloudKind kind = kind_of(weather.kind);
    return REACH * kind.height * kind.noise.z * (1.0 - lod.lost.z);
}

// Michelic's zero-density border: beside a cloud, steps are small. Beyond it they grow with the gap.
float safe_stride(vec4 gaps, float view_cosine, float billows) {
    // Of a cloud's top without its billows, for all but the steepest walls; and a billow's half width in `clouds.size`.
    const float SLOPE = 3.5, BILLOW_RADIUS = 0.02;
    vec4 per_metre =
        vec4(max(view_cosine, 0.0) + 0.1, SLOPE, max(view_cosine, 0.0) + 0.5, max(-view_cosine, 0.0) + 0.1);
    vec4 distances = -gaps / per_metre;
    // Within the billows' reach the top is far steeper, and a longer step would cut a small cloud into strips.
    distances.y = max(-gaps.y / (SLOPE + billows / BILLOW_RADIUS), distances.y - billows * clouds.size / SLOPE);
    // A base is level but for its billows, which are this steep and this deep in `clouds.size`.
    const float BILLOW_SLOPE = 0.6, BILLOW_DEPTH = 0.02;
    distances.x = max(-gaps.x / (per_metre.x + BILLOW_SLOPE), distances.x - BILLOW_DEPTH * clouds.size / per_metre.x);
    // An anvil is smooth, so steps through it can be long. This is in `clouds.size`.
    const float ANVIL_STEP = 0.2;
    float to_anvil = max(max_of(distances.zw), -(gaps.z + gaps.w) / per_metre.z);
    return min(max_of(distances.xy), max(to_anvil, ANVIL_STEP * clouds.size));
}

// Marches over `span`, in a slice whose `ends` have the weather `first` and `last`.
void ray_march_slice(inout March march, CloudRay ray, vec2 span, vec2 ends, Weather first, Weather last, float spread,
    float step_angle) {
    FieldSample before;
    for (float t = span.x, stride = 0.0; march.steps < MAX_STEPS && march.through.mean > 0.0; march.steps++) {
        Place place = place_along(ray, t);
        Weather weather = mix_weather(first, last, (t - ends.x) / (ends.y - ends.x));
        NoiseLod lod = lod_along(ray, t, spread);
        FieldSample here = sample_field(place, weather, lod, 2);
        if (stride == 0.0) before = here;
        Crossing crossing = crossing_between(before, here);
        before = here;
        float view_cosine = dot(ray.direction, place.up);
        move_sideways(march.through, stride * safe_sqrt(1.0 - square(view_cosine)));

        // Eq. 15 and 16, integrated over the step, so that brightness does not depend on its length.
        float extinction = crossing.extinction * clouds.view_scaling, enters = t - (1.0 - crossing.enters) * stride;
        float whole = extinction * (crossing.leaves - crossing.enters) * stride;
        float depth = min(whole, segment_limit(march.segment.depth_before) - march.segment.depth);
        float weight = in_cloud(march.through, crossing.coverage) * (1.0 - exp(-depth)),
              inside = depth / max(extinction, 1e-20);
        march.through.mean -= weight;
        march.segment.weight += weight;
        march.segment.t += weight * (enters + inside * mean_free_fraction(depth));
        march.segment.depth += depth;

        bool is_full = depth < whole;
        // Wisps that lie close together share one segment, or they would fill the list.
        march.gap = whole == 0.0 ? march.gap + stride : (1.0 - crossing.leaves) * stride;
        bool has_left = march.gap > SHARED_GAP * clouds.size && !is_full;
        if (is_full || has_left || march.through.mean < OPAQUE) end_segment(march, has_left);
        if (t >= span.y && !is_full) break;

        // Steps grow with distance, but only as far as the clouds that can still be seen. They lengthen as the budget
        // runs out.
        float range = ray.skipped + t;
        float fine =
            min(step_angle * max(range, 0.6 * clouds.size), 6.0 * step_angle * clouds.size + 3.0 * range * spread);
        fine *= (t == span.x ? clouds.first_step : 1.0) * exp2(8.0 * square(float(march.steps) / float(MAX_STEPS)));
        // A full segment takes only part of its last step, and the next starts from there.
        float safe = safe_stride(here.gaps, view_cosine, billow_height(weather, lod));
        stride = is_full ? 0.0 : min(max(fine, safe), span.y - t);
        t = is_full ? enters + inside : stride == span.y - t ? span.y : t + stride;
    }
}

// `spread` is the footprint over its distance, and `step_angle` the same for the small step.
void ray_march_clouds(CloudRay ray, float spread, float step_angle) {
    // A ray can cross the layer once or twice, start in it or end in it (Michelic Fig. 12).
    // All of those are the span inside the top sphere, less the span inside the base sphere.
    vec2 below = crossings(ray, clouds.base);
    ray.end = min(ray.end, crossings(ray, clouds.top).y);
    if (ray.end <= below.y) ray.end = min(ray.end, below.x);
    March march = March(Transmittance(1.0, 1.0), Segment(0.0, 0.0, 0.0, 0.0), 0.0, 0);
    float number = below.x <= 0.0 ? slice_at(ray, max(below.y, 0.0)) : 0.0;
    Weather first;
    // The first turn only reads the weather at the start.
    for (vec2 ends = vec2(-1.0); ends.y < ray.end && march.steps < MAX_STEPS && march.through.mean > 0.0; number++) {
        float end = slice_start(ray, number);
        ends = vec2(ends.y < 0.0 ? end : ends.y, end);
        Place place = place_along(ray, end);
        Weather last = weather_along(ray, end, spread);
        if (ends.x == ends.y) first = last;
        // Only the part under the tallest cloud that this weather can hold is marched.
        vec2 under = crossings(ray, max(highest_top(place, first), highest_top(place, last)) + 1.0);
        vec2 span = vec2(max(ends.x, under.x), min(min(ends.y, under.y), ray.end));
        if (span.x >= below.x) span.x = max(span.x, below.y);
        if (span.y <= below.y) span.y = min(span.y, below.x);
        if (span.x < span.y) ray_march_slice(march, ray, span, ends, first, last, spread, step_angle);
        if (span.y < ends.y || span.x >= span.y) {
            end_segment(march, true);
            march.through.clear = march.through.mean;
        }
        first = last;
    }
    end_segment(march, true);
}

#endif
