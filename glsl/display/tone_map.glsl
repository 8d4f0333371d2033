// From exposed light to what a display shows. All numbers here are an artist's choice, unless they name a source.
#include "common/math.glsl"

// Where each channel lies between the least and the greatest: a colour's hue, as HSV has it.
vec3 hue_of(vec3 color) { return (color - min_of(color)) / max(max_of(color) - min_of(color), 1e-9); }

// Above the knee, light grows only as its logarithm. All channels shrink alike, so a colour stays what it is.
// Red grows least, since a display can make it brighter only by making it paler. Yellow must pale sooner, as it does on
// film, or a glitter path would look darker than the haze beside it.
vec3 compress_highlights(vec3 light) {
    const float KNEE = 0.9, REDNESS_HOLDS = 0.75, BURN = 0.6;
    const vec2 YELLOW_AND_RED_BURN_FROM = vec2(5.0, 100.0), RED_AND_YELLOW = vec2(0.12, 0.4);
    float over = max_of(light) / KNEE;
    if (over <= 1.0) return light;
    float redness = 1.0 - smoothstep(RED_AND_YELLOW.x, RED_AND_YELLOW.y, light.g / max_of(light));
    float purity = square(1.0 - min_of(light) / max_of(light));
    // Far above it each channel burns on its own, or the sun would not stand out from its glow.
    float burn_from =
        1.0 / mix(1.0 / YELLOW_AND_RED_BURN_FROM.y, 1.0 / YELLOW_AND_RED_BURN_FROM.x, purity * (1.0 - redness));
    return light * (1.0 + (1.0 - REDNESS_HOLDS * redness) * log(over)) / over
        + BURN * log(1.0 + max(light - KNEE, 0.0) / burn_from);
}

// By night a lamp or a star is thousands of times brighter than the ground, and each would be a white blot. So the
// longer the exposure, the more stops the shoulder holds. `white_cd_per_m2` is the luminance that is exposed to 1.
vec3 hold_lamps(vec3 light, float white_cd_per_m2) {
    const float KNEE = 0.7, POWER = 0.5;
    const vec2 NIGHT_AND_DUSK_CD_PER_M2 = vec2(0.3, 5.0);
    if (white_cd_per_m2 > NIGHT_AND_DUSK_CD_PER_M2.y) return light;
    float dusk = smoothstep(log(NIGHT_AND_DUSK_CD_PER_M2.x), log(NIGHT_AND_DUSK_CD_PER_M2.y), log(white_cd_per_m2));
    return light * safe_pow(1.0 + square(max_of(light) / KNEE), 0.5 * (POWER - 1.0) * (1.0 - dusk));
}

// Behind haze a forest is as teal as the sea, and red soil is mauve. Haze, sea and cloud all have about the green that
// lies between their red and their blue, so what departs from that is land: more is made greener, and less is let go.
vec3 part_land_from_sea(vec3 light, float strength) {
    const float BLUE_IN_GREEN = 0.3, MOST = 0.16, FROM_MAUVE = 0.5;
    const vec3 GREENING = vec3(0.5, 0.6, -2.1);
    float excess = light.g - mix(light.r, light.b, BLUE_IN_GREEN);
    // A turquoise bank is far brighter than a forest.
    const vec2 FOREST_AND_BANK = vec2(0.16, 0.26);
    strength *= 1.0 - smoothstep(FOREST_AND_BANK.x, FOREST_AND_BANK.y, light.g);
    if (excess > 0.0) return light + GREENING * (strength * min(excess, MOST * light.b));
    return light + vec3(0.0, -1.0, 1.0) * (strength * FROM_MAUVE * max(excess, -MOST * light.b));
}

// Seen from high up, the darks lie behind haze and the lights are all cloud. A photographer takes the haze off, and
// prints the rest on a straight line with a short shoulder, which keeps thick cloud apart from thin.
vec3 aerial_curve(vec3 light, float dustiness) {
    const vec3 HAZE = vec3(0.189, 0.181, 0.229);
    const float GAIN = 1.36;
    // Blue haze over red ground makes mauve, so warm colours lose more of their blue.
    const float WARMING = 0.9;
    const vec2 MOST_FOR_TAN_AND_RED = vec2(0.13, 0.35), TAN_AND_RED = vec2(1.55, 2.1), DUSTY_AND_HAZY = vec2(0.5, 0.75);
    vec2 over_green = light.rb / (light.g + 1e-9);
    float most =
        mix(MOST_FOR_TAN_AND_RED.x, MOST_FOR_TAN_AND_RED.y, smoothstep(TAN_AND_RED.x, TAN_AND_RED.y, over_green.x));
    // Under dust there is no blue haze to take off.
    float is_hazy = (1.0 - dustiness) * smoothstep(DUSTY_AND_HAZY.x, DUSTY_AND_HAZY.y, over_green.y);
    light.b -= clamp(WARMING * (light.r - light.g), 0.0, most * light.b) * is_hazy;
    light = part_land_from_sea(light, is_hazy);
    // Cloud hides the haze below it, and would turn yellow if that haze's colour were taken off. Only thin cloud is
    // quite grey, so grey counts as cloud when it is this many times darker.
    const vec2 GROUND_AND_CLOUD = vec2(0.25, 0.5), GREY_AND_TINTED = vec2(0.1, 0.25);
    const float IF_GREY = 2.2;
    float is_tinted = smoothstep(GREY_AND_TINTED.x, GREY_AND_TINTED.y, length(over_green - 1.0));
    is_hazy *= 1.0 - smoothstep(GROUND_AND_CLOUD.x, GROUND_AND_CLOUD.y, min_of(light) * mix(IF_GREY, 1.0, is_tinted));
    light *= GAIN * luminance(light) / (luminance(light) + mix(HAZE.ggg, HAZE, is_hazy));
    return light * inversesqrt(safe_sqrt(1.0 + (light * light) * (light * light)));
}

// The S-curve deepens every colour, and a world that is all one rust would turn orange. Its blue sunset stays as it is.
vec3 paled_in_dust(vec3 light, float dustiness) {
    const float PALING = 0.14, RUSTY_BLUE_OVER_RED = 0.75;
    float is_rusty = saturate((1.0 - light.b / (light.r + 1e-9)) / (1.0 - RUSTY_BLUE_OVER_RED));
    return mix(light, vec3(luminance(light)), PALING * dustiness * is_rusty);
}

// An S-curve on each channel. The channels leak into each other first, as a film's layers do, so that a bright colour
// pales. The curve alone would turn a bright orange yellow, so on its shoulder the hue is put back.
vec3 filmic(vec3 light, float haziness, float dustiness) {
    const float LEAK = 0.1, TOE = 0.06, HALF_WAY = 0.32, HUE_KEPT = 0.85;
    light = compress_highlights(paled_in_dust(light, dustiness));
    // Nearly the power 1.45, for the price of a root.
    vec3 leaked = mix(light, vec3(luminance(light)), LEAK), contrast = leaked * mix(safe_sqrt(leaked), vec3(1.0), TOE);
    vec3 curve = contrast / (contrast + HALF_WAY);
    if (haziness > 0.0) curve = mix(curve, aerial_curve(light, dustiness), haziness);
    float shoulder = 2.0 * max_of(curve) - 1.0;
    if (shoulder > 0.0)
        curve = mix(curve, mix(vec3(min_of(curve)), vec3(max_of(curve)), hue_of(light)), HUE_KEPT * shoulder);
    return saturate(mix(curve, vec3(luminance(curve)), -LEAK) * 1.025);
}

// In dim light the rods take over, and colour fades towards a bluish grey (Jensen et al. 2000). The range is that of
// mesopic vision in CIE 191:2010.
vec3 night_vision(vec3 light, float cd_per_m2) {
    const vec2 MESOPIC_CD_PER_M2 = vec2(0.005, 5.0);
    const vec3 ROD_TINT = vec3(0.64, 1.05, 1.58);
    const float MOST = 0.62;
    if (cd_per_m2 > MESOPIC_CD_PER_M2.y) return light;
    float rods = 1.0 - smoothstep(log(MESOPIC_CD_PER_M2.x), log(MESOPIC_CD_PER_M2.y), log(max(cd_per_m2, 1e-9)));
    // What stands out from the dark, as a lamp does, keeps its colour.
    const vec2 STANDS_OUT = vec2(0.03, 0.16);
    float is_dim = 1.0 - smoothstep(STANDS_OUT.x, STANDS_OUT.y, luminance(light));
    return mix(light, luminance(light) * ROD_TINT, MOST * square(rods) * is_dim);
}
