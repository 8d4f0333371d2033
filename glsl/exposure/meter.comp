#version 460
// Auto-exposure. A histogram of the picture finds the subject and the highlights, and the incident light tells a white
// subject from a brightly lit grey one. All numbers are an artist's choice, and all stops are of cd/m2.
#include "exposure/incident.glsl"

const int COLUMNS = 64, ROWS = 40;
const int BINS = 224;
const float BINS_PER_STOP = 4.0;
const float DARKEST_STOP = -22.0;
// Of the picture, unless a moon is its subject.
EXPORT const float BURNT_FRACTION = 0.02;
// Red over blue, from which ground counts as sand.
const float TAN = 1.5;
// Blue over green, from which it may be snow.
const float PALE = 0.58;
// Green over red and blue, from which it is foliage.
const float LEAFY = 1.05;

layout(local_size_x = COLUMNS) in;
layout(push_constant) uniform Meter {
    // 1 jumps to the reading.
    float adaptation;
    // The darkest subject that the lens opens for: in stops, and as a reflectance.
    float darkest;
    float least_reflectance;
    // 0 after sunset, when even snow should look dim.
    float daylight;
    // The fraction of the picture that may burn out, and how many stops above the subject the rest may be.
    float burnt_fraction;
    float headroom;
    // 1 from above the sunlit air; and 1 from under it.
    float haziness;
    float backlight;
    // 1 near sunlit ground that has no sky to fill its shadows.
    float hard_shadows;
    // Replaces the reading, when positive.
    float fixed_exposure;
} meter;
uniform sampler2D reduced_picture;
uniform sampler2D surface_distance;
// What a luminance in cd/m2 is multiplied by.
buffer ExposureStorage { float exposure; };

shared uint histogram[BINS];
// Of the samples that show the ground: how many, the sum of their bins, and how many are tan, pale and leafy.
shared uint ground_count, ground_bins, tan_count, pale_count, leafy_count;

float stop_of(float bin) { return DARKEST_STOP + (bin + 0.5) / BINS_PER_STOP; }

float of_ground(uint sum) { return float(sum) / float(max(ground_count, 1u)); }

// The stop that this fraction of the picture exceeds.
float exceeded_by(float fraction) {
    int bin = BINS - 1;
    float brighter = float(histogram[bin]), wanted = fraction * float(COLUMNS * ROWS);
    for (; bin > 0 && brighter < wanted; brighter += float(histogram[bin])) bin--;
    return stop_of(float(bin) + (brighter - wanted) / max(float(histogram[bin]), 1.0));
}

// The mean of what lies within some stops of the highlights, so that black space around a planet does not count.
float subject_under(float highlights) {
    vec2 sum = vec2(0.0);
    for (int bin = 0; bin < BINS && stop_of(float(bin - 1)) <= highlights; bin++) {
        float belongs = 1.0 - smoothstep(2.15, 5.15, highlights - meter.headroom - stop_of(float(bin)));
        sum += vec2(stop_of(float(bin)), 1.0) * float(histogram[bin]) * belongs;
    }
    return sum.x / sum.y;
}

// How far the ground is a desert, which may be as bright as cloud or snow but is not to be shown white. Under a low sun
// those are tan as well.
float sandiness(float sun_cosine) {
    float is_high = smoothstep(0.25, 0.45, sun_cosine);
    return is_high * smoothstep(0.4, 0.8, of_ground(tan_count));
}

float ground_stop() { return stop_of(of_ground(ground_bins)); }

float ground_fraction() { return float(ground_count) / float(COLUMNS * ROWS); }

// Whether there is enough ground in the picture to expose for.
const float LEAST_GROUND = 0.05, AMPLE_GROUND = 0.35;
float ground_counts() { return smoothstep(LEAST_GROUND, AMPLE_GROUND, ground_fraction()); }

// The stops by which ground that is lighter than sand is shown lighter, as snow must be.
float lightness_stops(float white, float sand, float sun_cosine) {
    const float SAND = 0.27, SAND_STOPS = 0.55;
    // Under a low sun the lit slopes and clouds are far above the mean, and need the room.
    const vec2 LOW_AND_HIGH_SNOW_STOPS = vec2(0.9, 2.8), LOW_AND_HIGH_SINES = vec2(0.05, 0.4);
    float snow = mix(LOW_AND_HIGH_SNOW_STOPS.x, LOW_AND_HIGH_SNOW_STOPS.y,
        smoothstep(LOW_AND_HIGH_SINES.x, LOW_AND_HIGH_SINES.y, sun_cosine));
    float reflectance = ground_stop() - white;
    // What is far brighter than white is glare or lamps.
    float is_matt = 1.0 - smoothstep(0.7, 1.7, reflectance);
    return clamp(1.9 * (reflectance - log2(SAND)), 0.0, mix(snow, SAND_STOPS, sand)) * is_matt * ground_counts()
        * meter.daylight;
}

// Foliage is darker than middle grey, and in the sun it would look bleached at that.
float foliage_stops(float exposure) {
    const float LIGHTEST_FOLIAGE = 0.1, MOST_CLOSING = 1.0;
    return clamp(log2(LIGHTEST_FOLIAGE / exposure) - ground_stop(), -MOST_CLOSING, 0.0) * ground_counts()
        * smoothstep(0.3, 0.7, of_ground(leafy_count));
}

// Snow may not be slate grey under a brighter sky. But beside a patch of it, most of the picture may be grass.
// `grey` is what the subject is exposed to.
float snow_stops(float exposure, float grey) {
    // Over that grey.
    const float DARKEST_SNOW = 2.5, MOST_OPENING = 2.5;
    const vec2 MOSTLY_PALE = vec2(0.2, 0.5);
    float is_snow = smoothstep(MOSTLY_PALE.x, MOSTLY_PALE.y, of_ground(pale_count));
    return clamp(log2(DARKEST_SNOW * grey / exposure) - ground_stop(), 0.0, MOST_OPENING) * ground_counts() * is_snow
        * over_snow();
}

// For the snow or the wood that the camera stands in. `subject` is in stops.
float under_camera_stops(float exposure, float grey, float subject) {
    // Snow is to stay dimmer after sunset, and gets this fraction. Nor is the inside of a wood to be black by night.
    const float AFTER_SUNSET = 0.9, IN_WOODS_STOPS = 2.4;
    const vec2 UNDER_AIR_M = vec2(2e3, 1e4), NIGHT_STOPS = vec2(-13.0, -6.0);
    float for_snow =
        max(meter.backlight, AFTER_SUNSET * (1.0 - smoothstep(UNDER_AIR_M.x, UNDER_AIR_M.y, terrain.clearance)));
    if (for_snow == 0.0) return 0.0;
    return mix(snow_stops(exposure, grey) * for_snow,
        IN_WOODS_STOPS * (1.0 - smoothstep(NIGHT_STOPS.x, NIGHT_STOPS.y, subject)), among_trees());
}

// By night a picture that is nearly all dark ground or sea would be black. `subject` is in stops.
float dark_ground_stops(float exposure, float subject) {
    const float DARKEST_GROUND = 0.018, MOST_OPENING = 2.8;
    const vec2 MOSTLY_GROUND = vec2(0.4, 0.8), NIGHT_STOPS = vec2(-10.0, -5.0), UNDER_AIR_M = vec2(5e3, 1.5e4);
    return clamp(log2(DARKEST_GROUND / exposure) - ground_stop(), 0.0, MOST_OPENING)
        * smoothstep(MOSTLY_GROUND.x, MOSTLY_GROUND.y, ground_fraction()) * float(terrain.is_living)
        * (1.0 - among_trees()) * (1.0 - smoothstep(NIGHT_STOPS.x, NIGHT_STOPS.y, subject))
        * (1.0 - smoothstep(UNDER_AIR_M.x, UNDER_AIR_M.y, terrain.clearance));
}

// The stops that the lens may open by before a night sky looks like dusk.
float night_sky_room(float exposure, float subject) {
    const float SKY_FRACTION = 0.06;
    const vec2 NIGHT_AND_DAY = vec2(0.11, 100.0), NIGHT_AND_DAY_STOPS = vec2(-10.0, 0.0);
    float lightest = mix(log2(NIGHT_AND_DAY.x), log2(NIGHT_AND_DAY.y),
        smoothstep(NIGHT_AND_DAY_STOPS.x, NIGHT_AND_DAY_STOPS.y, subject));
    return max(lightest - log2(exposure) - exceeded_by(SKY_FRACTION), 0.0);
}

// Where most of the ground lies in such a shadow, that is the subject, and the few lit hills may burn out. The mean
// light says how few they are, however blurred the metered picture is.
float shadow_stops(float exposure) {
    const float GROUND_MEAN = 0.3, DARKEST_MEDIAN = 0.06;
    float ground = ground_fraction(), sum = 0.0;
    if (meter.hard_shadows == 0.0 || ground < LEAST_GROUND) return 0.0;
    for (int bin = 0; bin < BINS; bin++) sum += float(histogram[bin]) * exp2(stop_of(float(bin)));
    float most = min(log2(GROUND_MEAN * float(ground_count) / sum), log2(DARKEST_MEDIAN) - exceeded_by(0.5 * ground));
    return max(most - log2(exposure), 0.0) * meter.hard_shadows;
}

// From above, the brightest clouds are printed white, and a deck that fills the picture stays under that.
// Under a low sun most of the light is haze, and the print is darker.
float aerial_stops(float exposure, float sun_cosine, float sand, float white) {
    const float WHITE = 0.85, DESERT = 0.5, MOST_OPENING = 0.45;
    const vec2 LOW_AND_HIGH_DECK = vec2(0.3, 0.62), LOW_AND_HIGH_CLOSING = vec2(1.3, 1.5);
    float is_high = smoothstep(0.1, 0.45, sun_cosine), deck = mix(LOW_AND_HIGH_DECK.x, LOW_AND_HIGH_DECK.y, is_high);
    deck = mix(deck, DESERT, sand);
    float room = min(log2(WHITE) - exceeded_by(meter.burnt_fraction), log2(deck) - exceeded_by(0.3)) - log2(exposure);
    // With no cloud in the picture, land and sea are still not printed as if they were cloud.
    // And a cloudy planet's whole disc is exposed for its white, which leaves most of its clouds grey.
    const float UNSEEN_WHITE = 2.5, DISC_WHITE = 1.25, DISC_CLOSING = 2.15;
    const vec2 DISC_RADII = vec2(0.3, 2.0);
    float is_disc =
        float(clouds.enabled) * smoothstep(DISC_RADII.x, DISC_RADII.y, frame.altitude * frame.inverse_radius);
    room = min(room, log2(mix(UNSEEN_WHITE, DISC_WHITE, is_disc * is_high) / exposure) - white);
    float most_closing = mix(mix(LOW_AND_HIGH_CLOSING.x, LOW_AND_HIGH_CLOSING.y, is_high), DISC_CLOSING, is_disc);
    return clamp(room, -most_closing, MOST_OPENING) * meter.haziness;
}

// From orbit, twilight fades into black and drags the mean down. The lens closes until the brighter ground looks like
// dusk, or like day where it is as bright as that.
float terminator_stops(float exposure, float sun_cosine) {
    const float BRIGHTER_FRACTION = 0.15, HIGHEST_SINE = 0.15;
    const vec2 DUSK_AND_DAY = vec2(0.125, 0.9), DUSK_AND_DAY_STOPS = vec2(9.0, 13.0);
    float is_near =
        saturate(lights.graduation_stops) * (1.0 - smoothstep(0.5 * HIGHEST_SINE, HIGHEST_SINE, sun_cosine));
    if (is_near == 0.0) return 0.0;
    float brighter = exceeded_by(BRIGHTER_FRACTION * max(ground_fraction(), LEAST_GROUND));
    float as_by_day = brighter + lights.graduation_stops * night_side(frame.up);
    float shown =
        mix(DUSK_AND_DAY.x, DUSK_AND_DAY.y, smoothstep(DUSK_AND_DAY_STOPS.x, DUSK_AND_DAY_STOPS.y, as_by_day));
    // Nor is late twilight lost in black, as long as there is any.
    const float LATE_DUSK = 0.11, MOST_OPENING = 1.7;
    const vec2 LAST_SINES = vec2(-0.28, -0.2);
    float opening = clamp(log2(LATE_DUSK / exposure) - brighter, 0.0, MOST_OPENING) * ground_counts()
        * smoothstep(LAST_SINES.x, LAST_SINES.y, sun_cosine);
    return min(log2(shown / exposure) - brighter, opening) * is_near;
}

// From above the haze, sunrise lights little but the air and the clouds. At middle grey that would look like a dull
// day.
float sunrise_stops(float sun_cosine) {
    const float MOST_CLOSING = 1.2;
    const vec2 ABOVE_HAZE_M = vec2(3e3, 1e4), ORBIT_M = vec2(4e4, 1.5e5);
    const vec4 SINES = vec4(-0.1, -0.04, 0.03, 0.1);
    return -MOST_CLOSING * smoothstep(ABOVE_HAZE_M.x, ABOVE_HAZE_M.y, terrain.clearance)
        * (1.0 - smoothstep(ORBIT_M.x, ORBIT_M.y, frame.altitude)) * smoothstep(SINES.x, SINES.y, sun_cosine)
        * (1.0 - smoothstep(SINES.z, SINES.w, sun_cosine)) * float(clouds.enabled);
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
    float opening = shadow_stops(exposure) + foliage_stops(exposure) + sunrise_stops(sun_cosine);
    float for_ground = under_camera_stops(exposure, grey, subject) + dark_ground_stops(exposure, subject);
    opening += min(for_ground, night_sky_room(exposure, subject));
    return exposure * exp2(opening + aerial_stops(exposure, sun_cosine, sand, white));
}

void main() {
    int column = int(gl_LocalInvocationIndex);
    for (int bin = column; bin < BINS; bin += COLUMNS) histogram[bin] = 0u;
    if (column == 0) ground_count = ground_bins = tan_count = pale_count = leafy_count = 0u;
    barrier();
    for (int row = 0; row < ROWS; row++) {
        vec2 uv = (vec2(column, row) + 0.5) / vec2(COLUMNS, ROWS);
        vec4 color = textureLod(reduced_picture, uv, 0.0);
        float light = color.a / frame.pre_exposure;
        int bin = clamp(int((log2(max(light, 1e-12)) - DARKEST_STOP) * BINS_PER_STOP), 0, BINS - 1);
        atomicAdd(histogram[bin], 1u);
        if (textureLod(surface_distance, uv, 0.0).r < NO_SURFACE) {
            atomicAdd(ground_count, 1u);
            atomicAdd(ground_bins, uint(bin));
            if (color.r > TAN * color.b) atomicAdd(tan_count, 1u);
            if (color.b > PALE * color.g) atomicAdd(pale_count, 1u);
            if (color.g > LEAFY * max(color.r, color.b)) atomicAdd(leafy_count, 1u);
        }
    }
    barrier();
    if (column != 0) return;

    if (meter.fixed_exposure > 0.0) exposure = meter.fixed_exposure;
    else if (meter.adaptation >= 1.0) exposure = reading();
    else exposure *= safe_pow(reading() / exposure, meter.adaptation);
}
