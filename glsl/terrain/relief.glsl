// What a pixel adds for the relief that level tiles cannot hold: crags, drifts, and what stands on the ground.
#ifndef TERRAIN_RELIEF
#define TERRAIN_RELIEF
#include "terrain/cache.glsl"
#include "terrain/sastrugi.glsl"
#include "terrain/upright.glsl"

// From above, a forest shows the shade between its trees. From the side it shows only their crowns, and most of all
// their lit sides with the light behind the eye: the hot spot (Li and Strahler 1992). The gains are an artist's choice.
vec3 crowns_gain(vec3 direction, vec3 up) {
    const float FROM_SIDE = 0.45, HOT_SPOT = 0.4;
    // The outer leaves are yellower.
    const vec3 TINT = vec3(1.35, 0.95, 0.6);
    return TINT * square(1.0 + min(dot(direction, up), 0.0)) * (FROM_SIDE - HOT_SPOT * dot(direction, lights.key));
}

// And they stand upright, so a low light falls on them more squarely than on level ground. This is what that light
// gains.
float upright_gain(vec3 direction, vec3 up) {
    const float MEAN_COSINE = 0.36, LOWEST_COSINE = 0.04;
    float lit_sides = square(1.0 + min(dot(direction, up), 0.0)) * (0.5 - 0.5 * dot(direction, lights.key));
    return lit_sides * max(MEAN_COSINE / max(dot(up, lights.key), LOWEST_COSINE) - 1.0, 0.0);
}

// A pixel wider than this shows only what the tiles hold.
const float FEATURELESS_FOOTPRINT_M = 150.0;

// `cover` is the stoniness, and the coverages of trees and of snow.
void add_relief(inout Material material, Place place, vec3 cover, float footprint) {
    const vec2 BARE_SLOPES = vec2(0.35, 0.8), BARE_STONINESS = vec2(0.25, 0.5);
    // How much stands on soil with no stones, on snow, and on regolith. An artist's choice.
    const float ON_SOIL = 0.8, ON_SNOW = 0.13, ON_REGOLITH = 0.4;
    CubePoint point = cube_point(place.offset);
    float seen = 1.0 - smoothstep(0.2 * FEATURELESS_FOOTPRINT_M, FEATURELESS_FOOTPRINT_M, footprint);
    // Near by, a forest's slope is mostly that of its painted crowns.
    const vec2 CROWNS_FOOTPRINT_M = vec2(2.0, 5.0);
    float of_ground = 1.0 - cover.y * (1.0 - smoothstep(CROWNS_FOOTPRINT_M.x, CROWNS_FOOTPRINT_M.y, footprint));
    float sine = abs(dot(normalize(position_of(place)), normalize(place.up - material.slope * of_ground)));
    // A texel's slope strays from the mesh's, the more so on a steep one. Where it happened to graze, strips would
    // show.
    const float STRAYING = 0.45;
    sine = length(vec2(sine, STRAYING * length(material.slope) * of_ground));
    float bareness = smoothstep(BARE_SLOPES.x, BARE_SLOPES.y, length(material.slope))
        * smoothstep(BARE_STONINESS.x, BARE_STONINESS.y, cover.x + snow_in(material.albedo)) * (1.0 - cover.y);
    if (cover.z > bareness) add_sastrugi(material, seen * cover.z, point, place, footprint);
    else if (bareness > 0.0) add_crags(material, seen * bareness, point, place, footprint);
    float roughness = min(cover.x / LEAST_STONINESS, ON_SOIL + cover.x) * (terrain.is_regolith ? ON_REGOLITH : 1.0);
    material.albedo *= upright_tint(point, footprint, sine, seen * cover.y, seen * mix(roughness, ON_SNOW, cover.z));
}

#endif
