#version 460
// Auto-exposure. A histogram of the picture finds the subject and the highlights, and the incident light tells a white
// subject from a brightly lit grey one. All numbers are an artist's choice, and all stops are of cd/m2.
#include "exposure/compensation.glsl"

// Of the picture, unless a moon is its subject.
EXPORT const float BURNT_FRACTION = 0.02;

layout(local_size_x = COLUMNS) in;
// What a luminance in cd/m2 is multiplied by.
buffer ExposureStorage { float exposure; };

// The mean of what lies within some stops of the highlights, so that black space around a planet does not count.
float subject_under(float highlights) {
    vec2 sum = vec2(0.0);
    for (int bin = 0; bin < BINS && stop_of(float(bin - 1)) <= highlights; bin++) {
        float belongs = 1.0 - smoothstep(2.15, 5.15, highlights - meter.headroom - stop_of(float(bin)));
        sum += vec2(stop_of(float(bin)), 1.0) * float(histogram[bin]) * belongs;
    }
    return sum.x / sum.y;
}

float reading() {
    // What the subject is exposed to, by night and by day; and the most that a broad highlight is.
    const vec2 MIDDLE_GREY = vec2(0.035, 0.21);
    const float BROAD_FRACTION = 0.15, BROAD_HIGHLIGHT = 2.5;
    Place place = metered_place();
    float sun_cosine = dot(place.up, lights.sun), sand = sandiness(sun_cosine);
    float white = log2(max(white_luminance(place) * graduation(place.up), 1e-12));
    float highlights = exceeded_by(meter.burnt_fraction);
    // The night side hides the sunlit things that an empty sky may hold. Airglow lights it to about this, in cd/m2.
    const float HIDING_STOPS = 3.0, UNDER_AIRGLOW = 3e-4;
    // From above, the airglow's own limb is in the picture, and is to stay faint.
    const float LIMB_STOPS = 2.2;
    const vec2 ABOVE_AIRGLOW_M = vec2(3e4, 2e5);
    float airglow = log2(UNDER_AIRGLOW) + LIMB_STOPS * smoothstep(ABOVE_AIRGLOW_M.x, ABOVE_AIRGLOW_M.y, frame.altitude);
    float on_night_side = (lights.graduation_stops + HIDING_STOPS * ground_fraction()) * night_side(frame.up);
    float darkest = max_of(vec3(meter.darkest - on_night_side, airglow, white + log2(meter.least_reflectance)));
    float subject = max(subject_under(highlights), darkest);

    // Night stays darker than day, as it does to the eye.
    float grey = MIDDLE_GREY.x * safe_pow(MIDDLE_GREY.y / MIDDLE_GREY.x, smoothstep(-13.0, 6.0, subject));
    float shown =
        max_of(vec3(subject - lightness_stops(white, sand, sun_cosine), darkest, highlights - meter.headroom));
    float exposure = grey * exp2(-shown);
    exposure = min(exposure, BROAD_HIGHLIGHT * exp2(-exceeded_by(BROAD_FRACTION)));
    exposure *= exp2(terminator_stops(exposure, sun_cosine));
    float opening =
        shadow_stops(exposure) + foliage_stops(exposure) + desert_stops(exposure, sand) + sunrise_stops(sun_cosine);
    float for_ground = under_camera_stops(exposure, grey, subject) + dark_ground_stops(exposure, subject);
    opening += min(for_ground, night_sky_room(exposure, subject));
    return exposure * exp2(opening + aerial_stops(exposure, sun_cosine, sand, white));
}

void main() {
    fill_histogram();
    if (gl_LocalInvocationIndex != 0u) return;

    if (meter.fixed_exposure > 0.0) exposure = meter.fixed_exposure;
    else if (meter.adaptation >= 1.0) exposure = reading();
    else exposure *= safe_pow(reading() / exposure, meter.adaptation);
}
