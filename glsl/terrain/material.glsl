// What the ground is made of. The map's colour is the mean; rock, soil, plants, sand and snow vary about it.
#ifndef TERRAIN_MATERIAL
#define TERRAIN_MATERIAL
#include "terrain/relief.glsl"

uniform sampler2D color_map;
uniform sampler3D cloud_detail;

const int LIVING = 0;
const int REGOLITH = 2;
const vec3 SAND = vec3(0.52, 0.44, 0.31);
const vec3 SNOW = vec3(0.86, 0.88, 0.92);
// `render/terrain.rs` wraps the origin of this tiling.
const float STONE_TILE_M = 3.0;

struct Material {
    vec3 albedo;
    vec3 slope;
    // The share of the sky that small hollows leave open.
    float openness;
};

vec3 map_color(MapPoint point, Relief relief, float footprint) {
    // A texel is kilometres wide. Reading it from a little aside turns its square edges into ragged ones.
    vec2 aside = vec2(relief.mottle.x, relief.crest.x) * 0.3 / vec2(frame.terrain.map_size);
    vec3 stored = textureLod(color_map, point.uv + aside, log2(footprint / frame.terrain.color_texel_m)).rgb;
    return saturate(stored * frame.terrain.color_grade.x + frame.terrain.color_grade.y);
}

// Stones from cellular noise. It is a solid texture, so unlike a triplanar one it needs no blending on slopes.
void add_stones(inout Material material, Place place, vec4 mottle, vec3 stone, float share, float coarseness, float footprint) {
    float near = 1.0 - smoothstep(0.03, 0.15, footprint);
    if (near == 0.0) return;
    // The noise slides the tiling about, so that no repeat lines up with the next.
    vec3 uvw = frame.terrain.stone_origin + place.offset / STONE_TILE_M + vec3(0.07, -0.05, 0.06) * mottle.z + vec3(0.6, 0.9, -0.7) * mottle.y;
    const float NUDGE = 1.0 / 64.0;
    vec4 lumps = vec4(textureLod(cloud_detail, uvw + vec3(NUDGE, 0, 0), 0.0).r, textureLod(cloud_detail, uvw + vec3(0, NUDGE, 0), 0.0).r,
        textureLod(cloud_detail, uvw + vec3(0, 0, NUDGE), 0.0).r, textureLod(cloud_detail, uvw, 0.0).r);
    float proud = lumps.w - mix(2.6, 0.2, share);
    float is_stone = smoothstep(0.0, 0.1, proud) * near;
    // Grains, blades and pebbles, down to millimetres.
    float grain = textureLod(cloud_detail, 7.0 * uvw, log2(footprint * 7.0 * 64.0 / STONE_TILE_M) - 0.7).r;
    material.albedo = mix(material.albedo * exp(coarseness * grain - 0.3 * square(coarseness) * near), stone * exp(0.12 * grain), is_stone);
    material.slope += flatten(lumps.xyz - lumps.w, place.up) * (2.2 - saturate(proud)) * is_stone;
    material.openness *= 1.0 - 0.6 * near * smoothstep(-0.5, 0.0, proud) * (1.0 - is_stone);
}

Material land_material(MapPoint point, MapSample map, Relief relief, Place place, float footprint) {
    vec3 color = map_color(point, relief, footprint);
    vec4 mottle = relief.mottle;
    float steepness = length(relief.slope);
    // From orbit the map says it all.
    float near = frame.terrain.enabled ? 1.0 - smoothstep(0.05, 0.6, footprint / frame.terrain.texel_m) : 0.0;
    bool is_living = frame.terrain.ground == LIVING;

    // The map shows patchy snow as grey. Take it out, to put it back where it would lie.
    float map_snow = is_living ? saturate((color.b - 0.09) / 0.55) * smoothstep(0.66, 0.8, color.b / (color.r + 1e-3)) : 0.0;
    vec3 bare = mix(color, vec3(0.15, 0.125, 0.10), saturate(5.0 * map_snow));
    float green = is_living ? smoothstep(0.8, 1.2, bare.g / (bare.r + 1e-3)) : 0.0;

    // Woods keep to the hollows, and are darker than the meadows by as much as those are lighter.
    float woods = smoothstep(-0.12, 0.12, 0.7 * mottle.x + 0.4 * mottle.y + 0.15 * mottle.z - 0.9 * relief.crest.y);
    vec3 plants = bare * mix(vec3(1.42, 1.27, 1.2), vec3(0.58, 0.73, 0.8), woods);
    plants *= mix(vec3(0.92, 0.97, 1.0), vec3(1.9, 1.25, 1.2), smoothstep(-0.2, 1.3, 0.6 * mottle.y + 0.6 * mottle.z + 0.4 * mottle.w));
    plants *= exp(mix(0.1, 0.4, woods) * mottle.z + 0.16 * mottle.w - 0.08);
    vec3 soil = bare * exp(dot(mottle, vec4(0.08, 0.08, 0.07, 0.12)) * vec3(1.0, 1.05, 1.15));
    vec3 albedo = mix(soil, plants, green);

    float strata = sin(relief.height * 0.045 + 2.5 * mottle.y + 5.0 * mottle.x) * (1.0 - smoothstep(15.0, 50.0, footprint));
    vec3 rock = (is_living ? mix(bare, vec3(0.115, 0.105, 0.098), 0.8) : bare * vec3(0.62, 0.66, 0.72)) * exp(0.14 * strata + 0.2 * (mottle.y + mottle.z) + 0.1 * mottle.w);
    float rocky = smoothstep(0.55, 0.9, steepness + 0.1 * mottle.y + 0.08 * mottle.z - 0.25 * green);
    albedo = mix(albedo, rock, max(rocky, relief.rock));

    float above_water = relief.height - map.water_level;
    float sandy = frame.ocean.enabled ? (1.0 - smoothstep(0.004, 0.012, relief.shore + 0.002 * (mottle.y + mottle.z))) * (1.0 - smoothstep(1.5, 3.0, above_water)) : 0.0;
    sandy *= 1.0 - smoothstep(30.0, 200.0, footprint);
    albedo = mix(albedo, SAND * mix(0.55, 1.0, smoothstep(0.1, 0.35, above_water)) * exp(0.05 * (mottle.z + mottle.w)), sandy);

    float snow_line = frame.terrain.snow_line * (1.0 - 0.95 * square(square(place.up.z))) - 1500.0 * map_snow;
    float cold = max((relief.height - snow_line) / 500.0, min(4.0 * sqrt(map_snow), 12.0 * map_snow) - 2.6 + 1.3 * relief.crest.x * min(8.0 * map_snow, 1.0)) + 0.3 * mottle.y - 0.6 * relief.crest.y;
    float snowy = is_living ? smoothstep(-0.2, 0.2, min(cold, 2.5) - 3.2 * max(steepness - 0.35, 0.0) + 0.15 * mottle.z) : 0.0;
    albedo = mix(albedo, SNOW, snowy);

    Material material = Material(mix(color, albedo, near), relief.slope, 1.0 - 0.25 * smoothstep(0.0, 1.0, -relief.crest.y) * min(3.0 * steepness, 1.0));
    float stony = ((is_living ? 0.55 : 0.1) - 0.45 * green + 0.4 * rocky + 0.15 * mottle.z) * (1.0 - max(snowy, sandy));
    if (frame.terrain.enabled) add_stones(material, place, mottle, rock, saturate(stony), mix(0.18, 0.5, green * (1.0 - relief.rock)) * (1.0 - 0.85 * max(snowy, sandy)), footprint);
    return material;
}

// Sand, with darker beds of weed and rock.
vec3 bed_albedo(Relief relief) {
    float weed = smoothstep(0.0, 0.6, 0.6 * relief.mottle.x + 0.35 * relief.mottle.y + 0.12 * relief.mottle.z + min(-14.0 * relief.shore, 1.0) - 0.75);
    return mix(SAND, vec3(0.09, 0.11, 0.06), weed) * exp(0.08 * relief.mottle.z);
}

#endif
