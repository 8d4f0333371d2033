// Reading the ground map: height, land share, local relief and water level.
#ifndef TERRAIN_MAP
#define TERRAIN_MAP
#extension GL_EXT_control_flow_attributes : require
#include "common/filters.glsl"
#include "frame/frame.glsl"

uniform sampler2D ground_map;

struct MapSample {
    float height;
    vec3 slope;
    float land;
    vec3 land_slope;
    float relief;
    float water_level;
};

// Where a point lies in the map.
struct MapPoint {
    // From the texel under the camera. In whole-map coordinates, f32 would move in steps of metres.
    vec2 texels;
    vec2 uv;
    // Gradients of the texel coordinates, per metre.
    vec3 per_east;
    vec3 per_south;
};

MapPoint map_point(vec3 offset) {
    vec3 change = offset * frame.terrain.meridian / frame.radius;
    vec2 origin = frame.terrain.latitude;
    vec2 level = vec2(origin.x + change.x, change.y);
    float cos_lat = max(length(level), 1e-9), sin_lat = origin.y + change.z;
    float cos_change = (2.0 * origin.x * change.x + dot(change.xy, change.xy)) / (cos_lat + origin.x);
    vec2 angles = vec2(atan(level.y, level.x + 1e-20),
        atan(change.z * origin.x - cos_change * origin.y, cos_lat * origin.x + sin_lat * origin.y));

    MapPoint point;
    vec2 per_radian = vec2(frame.terrain.map_size) / vec2(TAU, -PI);
    point.texels = frame.terrain.map_inside + angles * per_radian;
    point.uv = (vec2(frame.terrain.map_texel) + point.texels + 0.5) / vec2(frame.terrain.map_size);
    level /= cos_lat;
    // Meridians meet at the pole, where a slope along the grid has no one direction.
    per_radian *= min(cos_lat * 50.0, 1.0) / frame.radius;
    point.per_east = frame.terrain.meridian * vec3(-level.y, level.x, 0.0) * (per_radian.x / max(cos_lat, 0.02));
    point.per_south = frame.terrain.meridian * vec3(-sin_lat * level, cos_lat) * per_radian.y;
    return point;
}

vec4 decode_ground(vec4 texel) {
    vec4 metres = (texel * 65535.0 - 32768.0) * frame.terrain.step_m;
    return vec4(metres.x, texel.y, metres.zw);
}

vec4 filtered_ground(vec2 uv, float footprint) {
    return decode_ground(textureLod(ground_map, uv, log2(footprint / frame.terrain.texel_m)));
}

// Catmull-Rom from whole texels, because a sampler's weights have eight bits and would cut terraces.
MapSample sample_map_exactly(MapPoint point) {
    vec2 corner = floor(point.texels), inside = point.texels - corner;
    ivec2 size = frame.terrain.map_size;
    ivec4 columns = frame.terrain.map_texel.x + int(corner.x) + ivec4(-1, 0, 1, 2);
    columns += size.x * (ivec4(lessThan(columns, ivec4(0))) - ivec4(greaterThanEqual(columns, size.xxxx)));
    columns = clamp(columns, 0, size.x - 1);
    vec4 across = catmull_rom(inside.x), across_slope = catmull_rom_slope(inside.x);
    vec4 down = catmull_rom(inside.y), down_slope = catmull_rom_slope(inside.y);
    vec4 hat = vec4(0.0, 1.0 - inside.y, inside.y, 0.0);

    vec4 value = vec4(0.0);
    // Of height and of land, eastwards and then southwards.
    vec4 gradient = vec4(0.0);
    // A row at a time: sixteen reads in flight would take a quarter of a GPU's registers.
    [[dont_unroll]] for (int row = 0; row < 4; row++) {
        int y = clamp(frame.terrain.map_texel.y + int(corner.y) + row - 1, 0, size.y - 1);
        mat4 texels;
        [[unroll]] for (int column = 0; column < 4; column++) {
            texels[column] = decode_ground(texelFetch(ground_map, ivec2(columns[column], y), 0));
        }
        vec4 along = texels * across;
        value += vec4(along.xyz * down[row], mix(texels[1].w, texels[2].w, inside.x) * hat[row]);
        gradient += vec4((texels * across_slope).xy * down[row], along.xy * down_slope[row]);
    }
    mat2x3 per_texel = mat2x3(point.per_east, point.per_south);
    return MapSample(value.x, per_texel * gradient.xz, value.y, per_texel * gradient.yw, max(value.z, 0.0), value.w);
}

MapSample sample_map_filtered(MapPoint point, float footprint) {
    float reach = 0.5 * footprint / frame.terrain.texel_m;
    vec2 uv_reach = reach / vec2(frame.terrain.map_size);
    vec4 value = filtered_ground(point.uv, footprint);
    vec2 ahead = vec2(filtered_ground(point.uv + vec2(uv_reach.x, 0.0), footprint).x,
        filtered_ground(point.uv + vec2(0.0, uv_reach.y), footprint).x);
    vec2 gradient = (ahead - value.x) / reach;
    return MapSample(
        value.x, point.per_east * gradient.x + point.per_south * gradient.y, value.y, vec3(0.0), value.z, value.w);
}

MapSample sample_map(MapPoint point, float footprint) {
    MapSample map;
    // By this footprint the last octave of detail has faded, and the two reads differ by less than a pixel.
    if (footprint < 1.2 * frame.terrain.texel_m) map = sample_map_exactly(point);
    else map = sample_map_filtered(point, footprint);
    map.relief *= frame.terrain.roughness;
    return map;
}

#endif
