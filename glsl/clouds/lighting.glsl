// How a segment of cloud responds to light.
//
// Each point is lit as if it lay in a slab: the one that touches the cloud's nearest surface, and gives the sun the
// same way in. For a true slab that is exact. `karman validate` measures what it costs in a cumulus.
#ifndef CLOUDS_LIGHTING
#define CLOUDS_LIGHTING
#include "clouds/crossing.glsl"
#include "clouds/slab.glsl"
#include "clouds/smoothing.glsl"
#include "clouds/stipple.glsl"
#include "frame/lights.glsl"

// The cloud around a point, as its lighting needs it.
struct Surroundings {
    SlabPoint slab;
    // The zenith cosine of the surface's normal; negative if the slab is lit on its base.
    float upright;
};

// What the field says around a point.
struct Probes {
    FieldSample here;
    // The gradient and the Laplacian of the gap to the cloud's top.
    vec3 gradient;
    float laplacian;
    // The optical depth towards the key light.
    float to_sun;
};

bool is_in_anvil(FieldSample here) {
    return min(here.gaps.z, here.gaps.w) > min(here.gaps.x, here.gaps.y) && here.gaps.y < 0.0;
}

// Reads the field at the corners of a tetrahedron around the point, for the gradient and the Laplacian.
void probe_around(inout Probes probes, vec3 from_foot, vec3 up, Weather weather, CloudPopulation population) {
    // In `clouds.size`. Light diffuses about this far, so smaller bumps do not show in it.
    const float DIFFUSION_LENGTH = 0.045;
    const int CORNERS = 4;
    float level = max(population.lod.level, thermal_levels(weather, probes.here.gaps.x).x);
    float aside = clouds.size * max(DIFFUSION_LENGTH, FINE_TILE / NOISE_TEXELS * exp2(level));
    vec3 around = safe_normalize(cross(up, lights.key + vec3(1e-4, 0.0, 0.0)));
    bool in_anvil = is_in_anvil(probes.here);
    float own = in_anvil ? probes.here.gaps.w : probes.here.gaps.y;
    [[dont_unroll]] for (int index = 1; index <= CORNERS; index++) {
        vec3 corner = index == CORNERS ? up : (safe_sqrt(8.0) * around - up) / 3.0;
        vec4 gaps = sample_field(place_at(from_foot + corner * aside), weather, population, 1).gaps;
        float rise = ((in_anvil ? gaps.w : gaps.y) - own) / aside * (3.0 / float(CORNERS));
        probes.gradient += corner * rise;
        probes.laplacian += 2.0 * rise / aside;
        around = safe_cos(TAU / 3.0) * around + safe_sin(TAU / 3.0) * cross(up, around);
    }
}

// Reads the field at the point, along the key light in growing steps, and around the point.
Probes probe_field(vec3 from_foot, Weather weather, NoiseLod lod) {
    // In `clouds.size`.
    const float LONGEST_MARCH = 4.0;
    // The last step must reach the highest top, for a deck. Cumuli stand lower, so the others crowd nearer.
    const float CROWDING = 0.6;
    // The first steps are short enough to see the billows.
    const int AMONG_BILLOWS = 2;
    Place place = place_at(from_foot);
    CloudPopulation population = population_of(place, weather, lod);
    float reach = min((highest_top(place, weather) - weather.base) / max(dot(place.up, lights.key), 0.01),
        LONGEST_MARCH * clouds.size);

    Probes probes = Probes(FieldSample(vec4(0.0), 0.0, 0.0, 0.0), vec3(0.0), 0.0, 0.0);
    // From the far end, so that the last sample is the point's own.
    float beyond = reach, t = reach;
    for (int index = clouds.light_samples; index >= 0; index--) {
        FieldSample there =
            sample_field(place_at(from_foot + lights.key * t), weather, population, index <= AMONG_BILLOWS ? 1 : 0);
        Crossing crossing = crossing_between(there, probes.here);
        probes.to_sun += crossing.extinction * (crossing.leaves - crossing.enters) * (beyond - t);
        probes.here = there;
        float fraction = float(index - 1) / float(clouds.light_samples);
        beyond = t, t = reach * CROWDING * fraction * square(fraction);
    }
    probe_around(probes, from_foot, place.up, weather, population);
    return probes;
}

// The diffuse light deep in an endless cloud, by the sun's cosine on its surface: Eddington's approximation.
float deep_source(float cosine) { return cosine * (2.0 + 3.0 * cosine); }
// The cosine at which that is the mean over a sphere.
const float MEAN_FACING = 1.0 / 3.0;

// `enclosed` is the fraction of the light that leaves through its sides which neighbours give back.
Surroundings equivalent_slab(Probes probes, vec3 up, vec3 direction, NoiseLod lod, float enclosed) {
    FieldSample here = probes.here;
    bool in_anvil = is_in_anvil(here);
    vec2 depths =
        in_anvil ? here.gaps.zw * anvil_extinction(here.gaps.z + here.gaps.w) : here.gaps.xy * here.extinction;
    // An overhang counts as a wall.
    vec3 outward = -probes.gradient;
    outward += up * max(0.05 - dot(outward, up), 0.0);
    vec3 normal = normalize(outward);
    float metres_per_gap = 1.0 / max(length(outward), 1.0), curvature = -0.5 * probes.laplacian * metres_per_gap;
    float upright = dot(normal, up), above = max(depths.y, 0.0) * metres_per_gap, below = max(depths.x, 0.0);
    float sun_cosine = dot(up, lights.key), to_sun = probes.to_sun;
    // After sunset the slab is lit on its base. So grazing a light passes many more wisps than the march has steps, and
    // finds neither a clear way nor a blocked one: its depth is drawn towards that of a slab with the base's own
    // slopes. That softens the edges, and hardly changes the mean.
    if (sun_cosine < 0.0 && below < above) {
        const float BASE_SLOPE = 0.1, TOWARDS_SLAB = 0.7;
        float cosine = BASE_SLOPE - sun_cosine, in_slab = (below + BASE_SLOPE) / cosine;
        to_sun = exp2(mix(log2(to_sun + 1.0), log2(in_slab + 1.0), TOWARDS_SLAB)) - 1.0;
        return Surroundings(
            SlabPoint(below, above, to_sun, cosine * min(in_slab / (to_sun + 1e-3), 1.0), -dot(direction, up)),
            -upright);
    }

    // Clouds that are too small to see are domes of this radius.
    float radius = 0.5 * HIDDEN_CHORD * clouds.size;
    float hidden = max_of(lod.lost.xz) * narrow_gaps(lod) * (1.0 - square(here.coverage))
        * saturate((here.gaps.x + here.gaps.y) / radius);
    // A dome shares its light among its sides. In diffusion theory, a sphere's sunniest point is as bright as the top
    // of a slab that is this fraction of its radius deep. `sharing` is the inverse of that depth.
    const float SPHERE_DEPTH = 0.42;
    float sharing = in_anvil ? 0.0 : (1.0 - enclosed) * (max(curvature, 0.0) + hidden / radius) / SPHERE_DEPTH;
    float beyond = extrapolation_depth(), smallness = sharing * beyond / (sharing * beyond + here.extinction + 1e-9);

    // Two estimates of the sun's cosine on the slab: from the normal, and from the length of its way in. The second is
    // lower in a cast shadow. It is higher on a side that faces away, to which light diffuses. There a large sphere's
    // solution lies nearer to the second, and a small one is lit right through.
    float facing = max(dot(normal, lights.key), 0.0);
    float by_depth = (above + beyond * max(facing, MEAN_FACING * max(1.0 - upright, smallness))) / (to_sun + beyond);
    float cosine = min(min(by_depth, mix(facing, by_depth, mix(0.7, 1.0, smallness))), 1.0);
    // What reaches the base has spread through the whole cloud, so a sunny wall nearby adds little to it. It has a
    // slab's light under a level top, and a sphere's mean behind a wall.
    float deepness = above / (above + below + 1e-3);
    cosine = mix(cosine, min(cosine, max(mix(MEAN_FACING, sun_cosine, upright), MEAN_FACING)), deepness);
    // A pixel shows the mean of hidden domes: a Lambertian sphere's, by its phase angle.
    cosine = mix(cosine, 2.0 / 3.0 * safe_pow(0.5 - 0.5 * dot(direction, lights.key), 1.7), hidden);

    // What is lit more than the mean loses light through the sides, as a shallower slab does through its base.
    float surplus =
        max(deep_source(cosine) - deep_source(MEAN_FACING), 0.0) / (deep_source(1.0) - deep_source(MEAN_FACING));
    below /= length(vec2(1.0, here.gaps.x * sharing * surplus));

    // Towards the base, light flows straight down.
    vec3 axis = normalize(mix(normal, up, deepness));
    return Surroundings(SlabPoint(above, below, to_sun, cosine, dot(direction, axis)), upright);
}

// One point stands for a segment only while that is short beside its distance. Nearer, the field's shape would show as
// marbling, where all that an eye can see is fog. So the cloud around the camera is lit as the weather's mean slab.
Surroundings as_fog(Surroundings around, Place place, Column usual, vec3 direction, float fog) {
    const float LEAST_DEPTH = 3.0, OUTERMOST = 0.2, LOWEST_COSINE = 0.1;
    float height = max(usual.top - usual.base, 1.0),
          depth = max(height * usual.extinction, LEAST_DEPTH * (1.0 - usual.coverage));
    // Broken cloud stands higher and lower than its mean, and a point in it is still some way inside.
    float margin = OUTERMOST * (1.0 - square(usual.coverage));
    float above = depth * clamp((usual.top - place.altitude) / height, margin, 1.0 - margin);
    float cosine = max(dot(place.up, lights.key), LOWEST_COSINE);
    SlabPoint own = around.slab;
    // Depths blend as their logarithms, which light is more nearly linear in.
    vec3 depths = exp2(mix(log2(vec3(own.above, own.below, own.to_sun) + 1.0),
                      log2(vec3(above, depth - above, above / cosine) + 1.0), fog))
        - 1.0;
    vec2 cosines = mix(vec2(own.sun_cosine, own.view_cosine), vec2(cosine, dot(direction, place.up)), fog);
    return Surroundings(SlabPoint(depths.x, depths.y, depths.z, cosines.x, cosines.y), mix(around.upright, 1.0, fog));
}

// 1 at the base of the `usual_column`, and 0 far above its top.
float burial(Place place, Column usual) {
    return exp(-max(place.altitude - usual.base, 0.0) / max(2.0 * (usual.top - usual.base), 1.0));
}

// How far a point at that `burial` has neighbours around it.
float among_neighbours(float buried) { return saturate(3.0 * buried); }

// The mean flux from sunlit cloud, over the beam's: a little under a half sphere's 0.5, chosen beside the path tracer.
const float SUNLIT_FLUX = 0.45;

// The fraction of a surface's surroundings that is sunlit cloud: its neighbours, and the other billows of its own.
float sunlit_surroundings(Place place, Column usual, SlabPoint slab, float sideways) {
    float sun_cosine = max(dot(place.up, lights.key), LOWEST_SUN_COSINE),
          neighbours = slant_coverage(usual, sun_cosine);
    // Low in the layer the neighbours shade each other, and far above it there are none.
    float buried = burial(place, usual);
    // They send on what falls on their field, some up and the rest down, and a wall sees half of each.
    float others = neighbours * among_neighbours(buried) * min(0.5 * sun_cosine / SUNLIT_FLUX, 1.0);
    // Billows stand out from the mean surface, so the sun reaches some that are well round its side.
    // They reflect as the equivalent slab does, which has lost what leaves through the cloud's sides.
    float g = clouds.droplets.moments.x;
    float own = (1.0 - diffuse_transmittance(slab.above + slab.below, g)) * diffuse_transmittance(0.7 * slab.to_sun, g);
    // Even a level top gets some of what a low sun puts on the walls around it.
    return mix(neighbours - usual.coverage, 1.0, sideways) * mix(others, 1.0, own) * (1.0 - neighbours * buried);
}

// The weather as the march had it, or a point might lie outside its cloud.
Weather marched_weather(CloudRay ray, float t, float spread) {
    float number = slice_at(ray, t);
    vec2 ends = vec2(slice_start(ray, number), slice_start(ray, number + 1.0));
    return mix_weather(
        weather_along(ray, ends.x, spread), weather_along(ray, ends.y, spread), (t - ends.x) / (ends.y - ends.x));
}

// From orbit, a cloud's sunward edge is lighter and its far edge darker (Varnai and Marshak 2002). The towers that do
// this are too small for the field's gradient to hold, so its slope counts several times over, which brings it nearer
// to the path tracer. One edge gains what the other loses.
float side_illumination(Probes probes, vec3 up, NoiseLod lod, float chance_slope, float enclosed) {
    const float STEEPENING = 3.2, MOST = 0.36, LOWEST_COSINE = 0.3, HALF_STEEP_LEVEL = 6.0;
    // A closed deck hides no towers, and its slopes already count in its slab.
    const float IN_CLOSED_DECK = 0.15;
    float slope = -dot(flatten(probes.gradient, up), lights.key) * STEEPENING * mix(1.0, IN_CLOSED_DECK, enclosed)
        * max(exp2(0.5 * (lod.level - HALF_STEEP_LEVEL)), 1.0);
    slope += chance_slope * length(flatten(lights.key, up));
    slope *= smoothstep(0.75, 1.0, lod.lost.x) / max(dot(up, lights.key), LOWEST_COSINE);
    return 1.0 + slope * inversesqrt(1.0 + square(slope / MOST));
}

// Around sunset the sky is the chief light, and far from even. This is what a surface gains by facing its glow, and by
// standing on a billow and not in a hollow. The second is an artist's choice.
float twilight_gain(Probes probes, vec3 up) {
    // A billow's size, in `clouds.size`; the most that it changes the light by; and the least that is left.
    const float BILLOW = 0.045, MOST = 0.14, LEAST = 0.3;
    float on_billow = -clamp(BILLOW * clouds.size * probes.laplacian, -MOST, MOST);
    float gain = sky_on_slope(safe_normalize(-probes.gradient), up) + on_billow;
    return mix(1.0, max(gain, LEAST), twilight_fraction(dot(up, lights.key)));
}

Response light_segment(CloudRay ray, Segment segment, float spread) {
    Weather weather = marched_weather(ray, segment.t, spread);
    NoiseLod lod = lod_along(ray, segment.t, spread);
    float stipple = stipple_at(ray, segment.t, spread).y;
    vec3 point = ray.start + ray.direction * segment.t;
    Probes probes = probe_field(point, weather, lod);
    Place place = place_at(point);
    Column usual = usual_column(place, weather);
    float enclosed = square(usual.coverage) * among_neighbours(burial(place, usual));
    Surroundings around = equivalent_slab(probes, place.up, ray.direction, lod, enclosed);
    // In `clouds.size`.
    const vec2 FOG_RANGE = vec2(0.03, 0.11);
    float fog = 1.0 - smoothstep(FOG_RANGE.x, FOG_RANGE.y, (ray.skipped + segment.t) / clouds.size);
    if (fog > 0.0) around = as_fog(around, place, usual, ray.direction, fog);

    // A wall sees the sky, the ground, and other cloud.
    float outer = weight_of_above(around.slab), sideways = 1.0 - abs(around.upright);
    float key = segment_source(around.slab, segment, dot(ray.direction, lights.key), 0.0);
    // The deviation of the hidden clouds' slopes, for each unit of the fine noise. An inversion levels a deck's. Both
    // are an artist's choice.
    const float HIDDEN_SLOPES = 0.3, IN_CLOSED_DECK = 0.5;
    float chance_slope = HIDDEN_SLOPES * mix(1.0, IN_CLOSED_DECK, enclosed) * kind_of(weather.kind).noise.x * stipple;
    key *= side_illumination(probes, place.up, lod, chance_slope, enclosed);
    key = smoothed_in_deck(key, probes.here, place, ray.direction, lod, enclosed * (1.0 - fog));
    // An overhang sees less of the sky than a wall, and more of what lies below.
    float overhang = max(dot(safe_normalize(probes.gradient), place.up), 0.0);
    return Response(key + outer * sunlit_surroundings(place, usual, around.slab, sideways) * SUNLIT_FLUX / PI,
        (around.upright < 0.0 ? 1.0 - outer : outer) * (1.0 - 0.5 * sideways * (1.0 + overhang))
            * twilight_gain(probes, place.up));
}

#endif
