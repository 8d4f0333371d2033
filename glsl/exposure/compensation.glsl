// Exposure compensation: the stops that a photographer would add to the meter's reading, for each kind of subject.
// All numbers are an artist's choice.
#ifndef EXPOSURE_COMPENSATION
#define EXPOSURE_COMPENSATION
#include "exposure/histogram.glsl"
#include "exposure/incident.glsl"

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

// How far the ground is a desert, which may be as bright as cloud or snow but is not to be shown white. Under a low sun
// those are tan as well.
float sandiness(float sun_cosine) {
    float is_high = smoothstep(0.25, 0.45, sun_cosine);
    return is_high * smoothstep(0.4, 0.8, of_ground(tan_count));
}

// The stops by which ground that is lighter than sand is shown lighter, as snow must be.
float lightness_stops(float white, float sand, float sun_cosine) {
    const float SAND = 0.27, SAND_STOPS = 0.95;
    // A desert is printed this much lighter than its reflectance alone would have it.
    const float SUNNY_STOPS = 0.45;
    // Under a low sun the lit slopes and clouds are far above the mean, and need the room.
    const vec2 LOW_AND_HIGH_SNOW_STOPS = vec2(0.9, 2.8), LOW_AND_HIGH_SINES = vec2(0.05, 0.4);
    float snow = mix(LOW_AND_HIGH_SNOW_STOPS.x, LOW_AND_HIGH_SNOW_STOPS.y,
        smoothstep(LOW_AND_HIGH_SINES.x, LOW_AND_HIGH_SINES.y, sun_cosine));
    float reflectance = ground_stop() - white;
    // What is far brighter than white is glare or lamps.
    float is_matt = 1.0 - smoothstep(0.7, 1.7, reflectance);
    return clamp(1.9 * (reflectance - log2(SAND)) + SUNNY_STOPS * sand, 0.0, mix(snow, SAND_STOPS, sand)) * is_matt
        * ground_counts() * meter.daylight;
}

// Foliage is darker than middle grey, and in the sun it would look bleached at that.
float foliage_stops(float exposure) {
    const float LIGHTEST_FOLIAGE = 0.1, MOST_CLOSING = 1.0;
    return clamp(log2(LIGHTEST_FOLIAGE / exposure) - ground_stop(), -MOST_CLOSING, 0.0) * ground_counts()
        * smoothstep(0.3, 0.7, of_ground(leafy_count));
}

// Under a wide, dark sky the mean is low, and a desert would be bleached. From above, `aerial_stops` sees to that.
float desert_stops(float exposure, float sand) {
    const float LIGHTEST_SAND = 0.5, MOST_CLOSING = 1.0;
    return clamp(log2(LIGHTEST_SAND / exposure) - ground_stop(), -MOST_CLOSING, 0.0) * ground_counts() * sand
        * (1.0 - meter.haziness);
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
    const float GROUND_MEAN = 0.24, DARKEST_MEDIAN = 0.06;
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
    // A deck is this fraction of the picture or more, and the lens closes further for it than for a highlight.
    const float DECK_FRACTION = 0.3, DECK_CLOSING = 1.9;
    float for_deck = log2(deck / exposure) - exceeded_by(DECK_FRACTION);
    float room = log2(WHITE / exposure) - exceeded_by(meter.burnt_fraction);
    // With no cloud in the picture, land and sea are still not printed as if they were cloud.
    // And a cloudy planet's whole disc is exposed for its white, which leaves most of its clouds grey.
    const float UNSEEN_WHITE = 2.5, DISC_WHITE = 1.25, DISC_CLOSING = 2.15;
    const vec2 DISC_RADII = vec2(0.3, 2.0);
    float is_disc =
        float(clouds.enabled) * smoothstep(DISC_RADII.x, DISC_RADII.y, frame.altitude * frame.inverse_radius);
    room = min(room, log2(mix(UNSEEN_WHITE, DISC_WHITE, is_disc * is_high) / exposure) - white);
    float most_closing = mix(mix(LOW_AND_HIGH_CLOSING.x, LOW_AND_HIGH_CLOSING.y, is_high), DISC_CLOSING, is_disc);
    return min(clamp(room, -most_closing, MOST_OPENING), max(for_deck, -max(most_closing, DECK_CLOSING)))
        * meter.haziness;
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

#endif
