// Reflectances that both the tiles and the pixels use. They are an artist's choice, within the range of real ones.
#ifndef TERRAIN_MATERIALS
#define TERRAIN_MATERIALS

const vec3 SAND = vec3(0.52, 0.44, 0.31);
const vec3 SNOW = vec3(0.86, 0.88, 0.92);
const vec3 SEAWEED = vec3(0.09, 0.11, 0.06);
const vec3 GREY_ROCK = vec3(0.115, 0.105, 0.098);
// Of rock on a dry world, over the dust that lies on it.
const vec3 DUSTED_ROCK = vec3(0.62, 0.66, 0.72);

// Into a byte and back, with 0 exact.
float encode_signed(float value) { return (128.0 + 127.0 * value) / 255.0; }
float decode_signed(float stored) { return (255.0 * stored - 128.0) / 127.0; }

// Of any soil. Sand and snow have none, and a finer grain.
const float LEAST_STONINESS = 0.05;

// In a desert, stones have the colour of the ground that they weather into.
vec3 rock_under(vec3 soil, bool is_living) {
    return is_living ? mix(soil, GREY_ROCK, mix(0.8, 0.5, smoothstep(0.12, 0.25, soil.r))) : soil * DUSTED_ROCK;
}

// Plants are the only ground that is greener than it is red.
float greenness(vec3 albedo) { return smoothstep(0.8, 1.2, albedo.g / (albedo.r + 1e-3)); }

#endif
