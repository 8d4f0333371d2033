// The great rivers, from lines, as in Bruneton and Neyret 2008. The coarse levels clear a valley around each, and the
// fine ones paint its water on the floor. The shapes are an artist's choice.
#ifndef TILES_RIVERS
#define TILES_RIVERS
#include "tiles/settlement.glsl"
#include "tiles/state.glsl"

// See `maps/rivers.rs`.
uniform usampler2D river_buckets;
uniform sampler2D river_points;

// Of the valley's width.
const float FLOOD_PLAIN = 0.3;
// Of the relief around it.
const float VALLEY_DEPTH = 0.7;

// The way from the nearest river's centre line, in metres; and that river's width, which is 0 if none is near.
vec4 nearest_river(vec3 up, vec2 uv) {
    ivec2 size = textureSize(river_buckets, 0);
    ivec2 bucket = ivec2(texelFetch(river_buckets, min(ivec2(uv * vec2(size)), size - 1), 0).xy);
    int columns = textureSize(river_points, 0).x;
    vec4 nearest = vec4(landscape.valley_m, 0.0, 0.0, 0.0), from = vec4(0.0);
    for (int index = bucket.x; index < bucket.x + bucket.y && landscape.is_living; index++) {
        vec4 to = texelFetch(river_points, ivec2(index % columns, index / columns), 0);
        vec3 reach = to.xyz - from.xyz, way = up - from.xyz;
        float along = saturate(dot(way, reach) / max(dot(reach, reach), 1e-20));
        way = flatten(way - reach * along, up) * landscape.radius;
        if (to.w > 0.0 && dot(way, way) < dot(nearest.xyz, nearest.xyz))
            nearest = vec4(way, from.w > 0.0 ? mix(from.w, to.w, along) : to.w);
        from = to;
    }
    return nearest;
}

// The height and the relief, with no river's valley cleared.
vec2 mapped_ground(vec2 uv) {
    return decode_ground(textureLod(ground_map, uv, 0.0), landscape.map_scale).xz * vec2(1.0, landscape.roughness);
}

// No hill is invented on the flood plain, which lies as low as the invented valleys' floors.
void clear_valley(inout Ground ground, Site site, vec2 uv) {
    float seen = resolved(2.0 * landscape.valley_m, job.cell_m);
    if (seen == 0.0) return;
    vec3 way = nearest_river(site.up, uv).xyz;
    float side_m = (1.0 - FLOOD_PLAIN) * landscape.valley_m, t = saturate((landscape.valley_m - length(way)) / side_m);
    vec4 valley = seen * vec4(safe_normalize(way) * (-6.0 * t * (1.0 - t) / side_m), smoothstep(0.0, 1.0, t));
    ground.height -= VALLEY_DEPTH * ground.relief * valley;
    ground.steering -= VALLEY_DEPTH * ground.relief * valley.xyz;
    ground.relief *= 1.0 - valley.w;
}

// Coverages: of the water, of the water with its banks, and of the land that it keeps green.
vec3 river_coverage(Site site, vec2 uv, Ground ground) {
    const vec2 BENDS_M = vec2(1500.0, 600.0);
    // Over a bend's length.
    const float SWING = 0.16;
    // Only a plain can be a flood plain. Real data have their own rivers, which these would miss.
    if (job.cell_m > 0.5 * landscape.valley_m || (!job.reads_map && ground.relief > 5.0)) return vec3(0.0);
    vec3 bends = vec3(0.0);
    for (int octave = 0; octave < 2; octave++) {
        GridPoint at = grid_of(site, BENDS_M[octave]), other = at;
        other.cell.z += 512;
        bends.xy +=
            vec2(value_noise(at), value_noise(other)) * SWING * BENDS_M[octave] * resolved(at.cell_m, job.cell_m);
    }
    vec4 river = nearest_river(site.up + flatten(from_face(bends, job.face), site.up) / landscape.radius, uv);
    float to_line = length(river.xyz) + dot(ground.mottle.yz, vec2(0.04 * river.w, 1.0));
    float banks_m = river.w > 0.0 ? 1.08 * river.w + min(4.0 * job.cell_m, 60.0) : 0.0;
    // Of the valley's width: where the green thins out, and how ragged its edge is.
    const vec2 WATERED = vec2(0.35, 0.75);
    const float RAGGEDNESS = 0.12;
    // Hills halve it at this relief. And it widens and narrows along the river, by this deviation of its logarithm.
    const float HALF_WIDTH_RELIEF_M = 200.0, SWELLING = 0.5;
    float narrowing = (1.0 + mapped_ground(uv).y / HALF_WIDTH_RELIEF_M) * exp(SWELLING * ground.mottle.x);
    float aside = max(narrowing, 1.0) * to_line / landscape.valley_m
        + RAGGEDNESS * clamp(ground.mottle.y + ground.crest, -2.0, 2.0);
    return vec3(line_coverage(to_line, river.w), line_coverage(to_line, banks_m),
               1.0 - smoothstep(WATERED.x, WATERED.y, aside))
        * (1.0 - max(ground.measured.x, ground.imagery.a));
}

#endif
