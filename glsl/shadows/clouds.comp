#version 460
// The clouds' shade, seen along the key light: `CloudShade`, and the altitude that the shadow is cast from.
#include "clouds/ray.glsl"
#include "clouds/shade.glsl"
#include "clouds/weather_lut.glsl"
#include "shadows/fill.glsl"

layout(rgba16f) uniform writeonly image2DArray cloud_shadow_out;

const float MOST_STEPS = 12.0;
// In `clouds.size`: the width of the sky that the diffuse light on the ground comes from.
const float DIFFUSE_REACH = 0.8;

// The mip levels blur, and so does each lookup in the map. With a whole texel here, shadows would be blurred twice.
float beam_footprint() { return 0.5 * cascade_fill.texel_m; }

// The beam's transmittance, and the mean altitude at which it is stopped.
vec2 march_beam(CloudRay ray, float from, Weather first) {
    Place place = place_along(ray, from);
    float span = crossings(ray, highest_top(place, first) + 1.0).y - from;
    Weather last = first;
    if (span > clouds.size) last = weather_near(place_along(ray, from + span), beam_footprint());
    NoiseLod lod = noise_lod(beam_footprint());
    // Of the start, since most cloud is low in the layer.
    CloudPopulation population = population_of(place, first, lod);
    Transmittance through = Transmittance(1.0, 1.0);
    FieldSample before;
    float altitude_sum = FAINT * (first.base + USUAL_HEIGHT * clouds.size);
    // A texel's noise changes little over a step of its own width.
    float steps = clamp(ceil(span / cascade_fill.texel_m), 2.0, MOST_STEPS), step_squared = 1.0 / square(steps);
    for (float index = 0.0; index <= steps && span > 0.0 && through.mean > 0.1 * FAINT; index++) {
        // Most cloud is low in the layer.
        float fraction = square(index) * step_squared, stride = span * max(2.0 * index - 1.0, 0.0) * step_squared;
        place = place_along(ray, from + span * fraction);
        FieldSample here = sample_field(place, mix_weather(first, last, fraction), population, 1);
        if (index == 0.0) before = here;
        Crossing crossing = crossing_between(before, here);
        move_sideways(through, stride * length(cross(ray.direction, place.up)) * narrow_gaps(lod));
        float depth = crossing.extinction * (crossing.leaves - crossing.enters) * stride;
        float stopped = in_cloud(through, crossing.coverage) * (1.0 - beam_transmittance(depth));
        through.mean -= stopped;
        altitude_sum += stopped * (place.altitude + clamp(here.gaps.y, 0.0, 0.2 * clouds.size));
        before = here;
    }
    return vec2(through.mean, altitude_sum / (1.0 + FAINT - through.mean));
}

void main() {
    // As it stood when this map was begun, which may be a few frames ago.
    vec3 light = normalize(cross(cascade_fill.right, cascade_fill.forward));
    CloudRay ray = CloudRay(cascade_fill.centre + texel_from_centre(), light, 0.0, NO_SURFACE);
    vec2 base = crossings(ray, clouds.base);
    float from = base.x != base.y ? base.y : -dot(ray.start + frame.up * frame.radius, ray.direction);
    Place place = place_along(ray, from);
    Weather weather = weather_near(place, beam_footprint());
    vec2 beam = march_beam(ray, from, weather);

    // Under a low sun, a texel stands for a long strip of ground. Its diffuse light is that of the nearest part.
    float half_side = 0.5 * cascade_fill.texel_m * float(cascade_fill.texels);
    float footprint = max(cascade_fill.texel_m, DIFFUSE_REACH * clouds.size);
    if (abs(from) > half_side)
        place = place_along(ray, sign(from) * half_side), weather = weather_near(place, footprint);
    place.altitude = weather.base;
    vec2 coverages = sheet_coverages(place, footprint);
    CloudShade shade = shade_under(column_at(place, weather, population_of(place, weather, noise_lod(footprint)), 0),
        veil_towards(place, coverages, ray.direction, footprint).x, dot(place.up, ray.direction),
        luminance(lowland_under(place).rgb));

    for (int sheet = MIDDLE; sheet <= HIGH && beam.x > FAINT; sheet++) {
        place = place_along(ray, crossings(ray, sheet_altitude(sheet)).y);
        vec2 cover = sheet_at(sheet, patch_at(sheet, place, coverages, beam_footprint()), place, beam_footprint());
        beam.x *= mix(1.0, beam_transmittance(cover.y / max(dot(place.up, ray.direction), LOWEST_SUN_COSINE)), cover.x);
    }
    imageStore(cloud_shadow_out, own_texel(), vec4(beam.x, shade.diffuse, shade.sky, min(beam.y, HALF_MAX)));
}
