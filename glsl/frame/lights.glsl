// The frame's lights, from `render/lighting.rs`.
#ifndef FRAME_LIGHTS
#define FRAME_LIGHTS
#include "frame/frame.glsl"

// The shadow of another body. Angles are as the shadowed body sees them.
struct Eclipse {
    vec3 occluder;
    // 0 where there is no shadow.
    float radius;
    float angular_radius;
    // How far the occluder's air reaches beyond its limb.
    float air_angle;
};

struct CatalogueStar {
    vec3 direction;
    vec3 illuminance;
};

EXPORT const int ECLIPSE_ROWS = 8;
EXPORT const int PLANETS = 5;

uniform Lights {
    vec3 sun;
    float sun_radius;
    // Illuminance above the air, pre-exposed like every radiance in the frame.
    vec3 sunlight;
    // Moonlight and starlight are fractions of sunlight.
    float moon_fraction;
    vec3 moon;
    float star_fraction;
    // The light that casts shadows: the sun, or at night the moon.
    vec3 key;
    float key_fraction;
    // See `exposure/graduation.glsl`.
    float graduation_stops;
    // The first is the focused body's, with its occluder measured from the camera; the others' from their own centres.
    Eclipse eclipses[ECLIPSE_ROWS];
    // In lux.
    CatalogueStar planets[PLANETS];
} lights;

// The sky is brightest on the key light's side, even behind cloud, so relief shows in the shade. This is the gain for
// a surface that leans that way. An artist's choice.
float sky_on_slope(vec3 normal, vec3 up) {
    const float LOPSIDEDNESS = 0.8, LEAST = 0.5;
    return max(1.0 + LOPSIDEDNESS * dot(normal, flatten(lights.key, up)), LEAST);
}

// 1 where the key light has set, and the glow above it is the chief light.
float twilight_fraction(float key_cosine) {
    const float RISEN_COSINE = 0.12;
    return 1.0 - smoothstep(0.0, RISEN_COSINE, key_cosine);
}

#endif
