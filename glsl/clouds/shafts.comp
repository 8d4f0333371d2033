#version 460
// Light shafts, by a jittered ray march through the shadow maps: how much of the haze below the cloud tops and the
// peaks lies in their shadow, and how much of that below the cirrus in its own.
#include "clouds/haze.glsl"
#include "clouds/pattern.glsl"
#include "common/random.glsl"
#include "shadows/lookup.glsl"

// The shafts of `haze.glsl`, and the surface's distance.
layout(rgba16f) uniform writeonly image2D shafts_out;

// Little haze is seen from beyond.
const float LONGEST_M = 1e5;

// Where a ray that is `end` long runs below an altitude.
vec2 span_below(vec3 direction, float end, float altitude) {
    vec2 below = ray_sphere(frame.altitude - altitude, frame.radius + altitude, zenith_of(direction, frame.up));
    return min(max(below, 0.0), end);
}

// Where most of its haze lies.
float middle_of(vec2 span) { return span.x + 0.25 * min(span.y - span.x, LONGEST_M); }

vec2 amounts_at(SkyRay ray, vec2 span) {
    vec2 amounts = vec2(amount_of(aerial_perspective(ray, span.x)), amount_of(aerial_perspective(ray, span.y)));
    return vec2(amounts.x, max_of(amounts));
}

// The haze's source is the beam's part and the rest. Shadows take from each, and clouds give some back as diffuse
// light, which comes from half of all directions.
float shaded_source(CloudShade shade, vec3 direction, vec2 span) {
    Place place = place_of(direction * middle_of(span));
    float height = place.altitude - air.floor_altitude, sun_cosine = dot(place.up, lights.key);
    float view_sun_cosine = dot(direction, lights.key), beam = sun_transmittance(height, sun_cosine).y;
    float single = beam * phase(phase_column(view_sun_cosine, 0.0), height).y;
    float multiple = multiple_scattering(height, dot(direction, place.up), sun_cosine, view_sun_cosine).y;
    float diffused = shade.diffuse * beam * max(sun_cosine, 0.0) / TAU;
    return ((1.0 - shade.direct) * single - diffused + (1.0 - shade.sky) * multiple) / max(single + multiple, 1e-30);
}

// The mean shade of the haze in a span. Above the low clouds' `tops`, that of the `cirrus` is added to the maps'.
CloudShade march_shadows(vec3 direction, vec2 span, float tops, CloudShade cirrus) {
    vec3 sum = vec3(0.0);
    float total = 1e-30, transmittance = 1.0, jitter = r2_dither(own_block(), frame.index);
    // In flight the history blurs their noise away.
    int samples = is_in_flight() ? (clouds.shaft_samples + 1) / 2 : clouds.shaft_samples;
    for (int index = 0; index < samples; index++) {
        float root = (float(index) + jitter) / float(samples), stride = (span.y - span.x) * 2.0 * root / float(samples);
        Place place = place_of(direction * mix(span.x, span.y, root * root));
        float depth = medium(place.altitude - air.floor_altitude, SCALED_EXTINCTION).y * stride;
        float weight = transmittance * depth / (1.0 + 0.5 * depth);
        CloudShade shade = shade_in_air(place, jitter);
        if (place.altitude > tops)
            shade = CloudShade(shade.direct * cirrus.direct, shade.diffuse + cirrus.diffuse, shade.sky * cirrus.sky);
        sum += weight * vec3(1.0 - shade.direct, shade.diffuse, 1.0 - shade.sky);
        total += weight;
        transmittance *= exp(-depth);
    }
    sum /= total;
    return CloudShade(1.0 - sum.x, sum.y, 1.0 - sum.z);
}

// The maps shade nothing above the low clouds. This is the cirrus's shade there, for a whole `span` at once.
CloudShade cirrus_shade(vec3 direction, vec2 span) {
    // Over these cosines of the sun, the air gains about as much diffuse light as it loses of the beam.
    const vec2 HIGH_COSINES = vec2(0.08, 0.17);
    // In `clouds.size`: a low sun's way through the sheet is long, and blurs its shadow.
    const float BLUR = 6.0;
    Place place = place_of(direction * middle_of(span));
    float weight = 1.0 - smoothstep(HIGH_COSINES.x, HIGH_COSINES.y, dot(place.up, lights.key));
    if (weight == 0.0 || span.x == span.y || !clouds.enabled) return UNSHADED;
    place.altitude = sheet_altitude(MIDDLE);
    float footprint = max(span.x * cloud_spread(), BLUR * clouds.size);
    CloudShade shade = shade_of_sheets(place, sheet_coverages(place, footprint), lights.key, footprint);
    // Only this part of the skylight comes from the air above: a fifth of the air, in about three times the sunlight.
    // The rest comes from air that lies in the same shadow.
    const float FROM_ABOVE = 0.4;
    shade.sky = mix(shade.direct, shade.sky, FROM_ABOVE);
    return CloudShade(mix(1.0, shade.direct, weight), shade.diffuse * weight, mix(1.0, shade.sky, weight));
}

void main() {
    if (is_outside_blocks()) return;
    vec3 direction = ray_of(marched_pixel(own_block()));
    float end = marched_range(own_block());

    // Most cloud is low in the layer.
    float tops = clouds.enabled ? base_over(place_over(vec3(0.0), 0.0)) + 0.3 * clouds.size : 0.0;
    float ceiling = frame.altitude >= tops && shadows.ridge_shafts > 0.0 ? max(tops, shadows.highest_ground) : tops;
    vec2 low = span_below(direction, end, ceiling), high = span_below(direction, end, sheet_altitude(HIGH));
    low.y = min(low.y, low.x + LONGEST_M);
    CloudShade cirrus = cirrus_shade(direction, high);
    vec3 shafts = vec3(0.0);
    if (low.y > low.x) {
        float shaded = shaded_source(march_shadows(direction, low, tops, cirrus), direction, low);
        shafts = vec3(shaded, amounts_at(sky_ray(direction), low));
    }
    if (cirrus.direct < 1.0)
        shafts = widened(shafts, vec3(shaded_source(cirrus, direction, high), amounts_at(sky_ray(direction), high)));
    imageStore(shafts_out, own_block(), vec4(shafts, pack_distance(end)));
}
