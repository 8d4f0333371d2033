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
#include "clouds/strides.glsl"

// The including shader defines this. Segments come from near to far.
void add_segment(Segment segment);

// The heavier of the two gives its light to both.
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
float segment_limit(float depth_before) {
    // Optical depths: of the first segment and of the second, and how far in each may start.
    const vec2 LIMITS = vec2(0.7, 1.6), STARTS = vec2(0.5, 2.0);
    return depth_before < STARTS.x ? LIMITS.x : depth_before < STARTS.y ? LIMITS.y : NO_SURFACE;
}

void end_segment(inout March march, bool has_left_cloud) {
    Segment segment = march.segment;
    if (segment.weight > 1e-4)
        add_segment(Segment(segment.t / segment.weight, segment.weight, segment.depth, segment.depth_before));
    march.segment = Segment(0.0, 0.0, 0.0, has_left_cloud ? 0.0 : segment.depth_before + segment.depth);
}

bool is_over(March march) { return march.steps >= MAX_STEPS || march.through.mean < OPAQUE; }

// Eq. 15 and 16, integrated over the step that ends at `t`, so that brightness does not depend on its length.
void pass_through(inout March march, Crossing crossing, float t, float stride, float view_sine) {
    float extinction = crossing.extinction * clouds.view_scaling, ahead = (1.0 - crossing.enters) * stride;
    float inside = (crossing.leaves - crossing.enters) * stride, gap = march.gap - ahead;
    move_sideways(march.through, (gap + inside) * view_sine);
    march.gap = ahead - inside;
    t -= ahead;
    // Wisps that lie close together share one segment, or they would fill the list.
    bool has_left = gap > SHARED_GAP * clouds.size, is_ended = has_left;
    // What a segment has no room for starts the next.
    for (float rest = extinction * inside; rest > 0.0; has_left = false, is_ended = true) {
        if (is_ended) end_segment(march, has_left);
        float depth = min(rest, segment_limit(march.segment.depth_before) - march.segment.depth);
        float weight = in_cloud(march.through, crossing.coverage) * (1.0 - exp(-depth)), metres = depth / extinction;
        march.through.mean -= weight;
        march.segment.weight += weight;
        march.segment.t += weight * (t + metres * mean_free_fraction(depth));
        march.segment.depth += depth;
        t += metres, rest -= depth;
    }
}

// Marches over `span`, in a slice whose `ends` have the weather `first` and `last`.
void ray_march_slice(inout March march, CloudRay ray, vec2 span, vec2 ends, Weather first, Weather last, float spread,
    float step_angle) {
    // A population holds for this many small steps, and for the long ones through clear air that follow them.
    const float STEPS_OF_POPULATION = 12.0;
    // Steps lengthen as the budget runs out, by this many doublings at its end.
    const float HASTE = 8.0;
    // In small steps.
    const float OVERSHOT = 2.0;
    FieldSample before = FieldSample(vec4(0.0), 0.0, 0.0, 0.0);
    float t = span.x, stride = 0.0, fraction = clouds.first_step, per_metre = 1.0 / (ends.y - ends.x);
    while (!is_over(march)) {
        float fine = fine_stride(ray.skipped + t, spread, step_angle)
            * exp2(HASTE * square(float(march.steps) / float(MAX_STEPS)));
        float until = min(t + STEPS_OF_POPULATION * fine, span.y), middle = 0.5 * (t + until), safe;
        Place place = place_along(ray, middle);
        Weather weather = mix_weather(first, last, (middle - ends.x) * per_metre);
        CloudPopulation population = population_of(place, weather, lod_along(ray, middle, spread));
        float view_cosine = dot(ray.direction, place.up), view_sine = safe_sqrt(1.0 - square(view_cosine));
        Clearance clearance = clearance_of(population, weather, max(first.coverage, last.coverage), view_cosine);
        do {
            FieldSample here =
                sample_field(place_along(ray, t), mix_weather(first, last, (t - ends.x) * per_metre), population, 2);
            march.steps++;
            // Over-relaxation (Keinert et al. 2014): long strides are bold, and one that lands in cloud is taken back.
            if (min(here.gaps.x, here.gaps.y) > 0.0 && stride > OVERSHOT * fine) {
                t -= 0.5 * stride, stride *= 0.5, safe = 0.0;
                continue;
            }
            Crossing crossing = crossing_between(before, here);
            march.gap += stride;
            if (crossing.extinction > 0.0) pass_through(march, crossing, t, stride, view_sine);
            if (t >= span.y) return;
            safe = safe_stride(here, clearance);
            float next = min(t + max(fraction * fine, safe), span.y);
            before = here, stride = next - t, t = next, fraction = 1.0;
        } while ((t <= until || safe > fine) && !is_over(march));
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
    float first_top;
    // The first turn only reads the weather at the start.
    for (vec2 ends = vec2(-1.0); ends.y < ray.end && !is_over(march); number++) {
        float end = slice_start(ray, number);
        ends = vec2(ends.y < 0.0 ? end : ends.y, end);
        Weather last = weather_along(ray, end, spread);
        float last_top = highest_top(place_along(ray, end), last);
        if (ends.x == ends.y) first = last, first_top = last_top;
        // Only the part under the tallest cloud that this weather can hold is marched.
        vec2 under = crossings(ray, max(first_top, last_top) + 1.0);
        vec2 span = vec2(max(ends.x, under.x), min(min(ends.y, under.y), ray.end));
        if (span.x >= below.x) span.x = max(span.x, below.y);
        if (span.y <= below.y) span.y = min(span.y, below.x);
        if (span.x < span.y) ray_march_slice(march, ray, span, ends, first, last, spread, step_angle);
        if (span.y < ends.y || span.x >= span.y) march.gap = NO_SURFACE;
        first = last, first_top = last_top;
    }
    // What is left of a ray that ends early would have been cloud as well.
    if (march.through.mean < OPAQUE) {
        march.segment.t *= 1.0 + march.through.mean / max(march.segment.weight, 1e-20);
        march.segment.weight += march.through.mean;
    }
    end_segment(march, true);
}

#endif
