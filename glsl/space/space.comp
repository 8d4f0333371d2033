#version 460
// What lies beyond the air, along the bent ray: the sun, the stars and planets, the Milky Way and the airglow.
#include "atmosphere/ray_march.glsl"
#include "common/srgb.glsl"
#include "sky/uniform.glsl"
#include "space/refraction.glsl"
#include "space/sun.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform SpaceConstants {
    mat3 to_galactic;
    ivec2 corner;
    // Pre-exposed; 0 skips the stars.
    float brightness;
    int cells;
    // At the zenith, pre-exposed.
    float airglow;
} space;

uniform sampler2D surface_distance;
uniform sampler2D milky_way;
uniform sampler2D milky_way_tint;
// In galactic coordinates, sorted into the cells of a cube; and where each cell's stars start.
readonly buffer StarStorage { CatalogueStar stars[]; };
readonly buffer CellStorage { uint star_cells[]; };
// Alpha is the ray's bending, for the bodies.
layout(rgba16f) uniform writeonly image2D backdrop;

// White in the panorama, in cd/m2: its brightest clouds come to about 20 magnitudes per square arcsecond.
const float MILKY_WAY_LUMINANCE = 0.003;
// The deviation of a star's Gaussian, in radians, at the most.
EXPORT const float WIDEST_STAR = 0.002;

uint cell_of(vec3 direction) {
    vec3 size = abs(direction);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    vec3 turned = axis == 0 ? direction : axis == 1 ? direction.yzx : direction.zxy;
    ivec2 cell = clamp(ivec2((0.5 + 0.5 * turned.yz / abs(turned.x)) * float(space.cells)), 0, space.cells - 1);
    return uint(((2 * axis + (turned.x < 0.0 ? 1 : 0)) * space.cells + cell.y) * space.cells + cell.x);
}

// A small Gaussian that holds the star's whole light, so that it keeps its brightness as it crosses pixels.
vec3 star_radiance(CatalogueStar star, vec3 direction) {
    // In pixels. At rest the jitter adds a pixel's own width to it.
    const float DEVIATION = 0.55, DEVIATION_AT_REST = 0.27;
    float deviation = frame.still_age > 1u ? DEVIATION_AT_REST : DEVIATION;
    float variance = square(min(deviation * frame.drawn_pixel_angle, WIDEST_STAR));
    vec3 apart = direction - star.direction;
    return star.illuminance * exp(-0.5 * dot(apart, apart) / variance) / (TAU * variance);
}

vec3 night_sky(vec3 direction) {
    vec3 galactic = space.to_galactic * direction;
    vec2 uv = vec2(1.0, 0.0) + vec2(-1.0, 1.0) * map_uv(galactic);
    vec3 encoded = textureLod(milky_way, uv, 0.0).r * textureLod(milky_way_tint, uv, 0.0).rgb;
    vec3 radiance = decode_srgb(encoded) * MILKY_WAY_LUMINANCE;
    uint cell = cell_of(galactic);
    for (uint index = star_cells[cell], end = star_cells[cell + 1]; index < end; index++)
        radiance += star_radiance(stars[index], galactic);
    for (int index = 0; index < PLANETS; index++) radiance += star_radiance(lights.planets[index], direction);
    return radiance;
}

// The length of the ray below this altitude.
float length_below(float altitude, vec2 zenith) {
    vec2 ends = max(ray_sphere(frame.altitude - altitude, frame.radius + altitude, zenith), 0.0);
    return ends.y - ends.x;
}

// A thin glowing shell is as bright as the ray's way through it is long (van Rhijn 1921), which at the limb is about
// 60 times the zenith's. Nested shells give it soft edges.
float van_rhijn(float altitude, float half_width, vec2 zenith) {
    const int SHELLS = 3;
    float sum = 0.0;
    for (int shell = 1; shell <= SHELLS; shell++) {
        float own = half_width * float(shell) / float(SHELLS);
        sum += max(length_below(altitude + own, zenith) - length_below(altitude - own, zenith), 0.0) / (2.0 * own);
    }
    return sum / float(SHELLS);
}

// Oxygen's green line at 558 nm, over a wider layer of sodium, hydroxyl and iron oxide that glows amber (Leinert et al.
// 1998). Their shares of the luminance are an artist's choice.
vec3 airglow(vec3 direction) {
    // Altitudes and half widths.
    const vec2 OXYGEN_M = vec2(97e3, 5e3), SODIUM_M = vec2(87e3, 12e3);
    const vec3 GREEN = 0.45 * vec3(0.5, 1.22, 0.3), AMBER = 0.55 * vec3(1.38, 0.94, 0.48);
    vec2 zenith = zenith_of(direction, frame.up);
    return space.airglow
        * (GREEN * van_rhijn(OXYGEN_M.x, OXYGEN_M.y, zenith) + AMBER * van_rhijn(SODIUM_M.x, SODIUM_M.y, zenith));
}

void main() {
    ivec2 pixel = space.corner + ivec2(gl_GlobalInvocationID.xy);
    if (outside_picture(pixel) || texelFetch(surface_distance, pixel, 0).r < NO_SURFACE) return;
    vec3 direction = ray_of(pixel);
    float bending = along_path(path_of(sky_layout.camera_height, zenith_of(direction, frame.up), false), BENDING).x;
    direction = refracted(direction, bending);
    vec3 radiance = sun_radiance(direction);
    if (space.brightness > 0.0) radiance += night_sky(direction) * space.brightness;
    if (space.airglow > 0.0) radiance += airglow(direction);
    imageStore(backdrop, pixel, vec4(min(radiance, HALF_MAX), bending));
}
