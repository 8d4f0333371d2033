// Reads the tile cache as a virtual texture: a hashed page table says where in the atlas each tile lies.
#ifndef TERRAIN_CACHE
#define TERRAIN_CACHE
#include "terrain/cube.glsl"
#include "terrain/uniform.glsl"

// Of the ground, or of the bed under water.
uniform sampler2D height_atlas;
// The slope along the face's x and y; the depth of water, negative on land; and the height of the surface.
uniform sampler2D form_atlas;
// Albedo, and the fraction of the sky that the ground around leaves open.
uniform sampler2D albedo_atlas;
// Stoniness, which on the sea bed is the coverage of weed, and where it is negative that of a river; continentality;
// the coverage of trees; and the root of that of towns.
uniform sampler2D cover_atlas;

// Open addressing with linear probing. An entry is a key of two words, which are 0 where it is empty; the tile's slot
// with its parent's above it; and the bits of how far the tile has faded in.
readonly buffer PageStorage { uvec4 page_table[]; };
EXPORT const uint PAGE_HASH_X = 0x9e3779b1u;
EXPORT const uint PAGE_HASH_Y = 0x85ebca77u;

CubePoint cube_point(vec3 offset) {
    vec3 from_foot = offset * frame.inverse_radius;
    int face = face_of(frame.up + from_foot);
    FaceOrigin origin = terrain.faces[face];
    vec3 change = to_face(from_foot, face) + origin.to_foot_and_z.xyz;
    vec2 u0 = origin.gnomonic_and_inside.xy;
    vec2 du = (change.xy - u0 * change.z) / (origin.to_foot_and_z.w + change.z), u = u0 + du;
    vec2 a0 = inversesqrt(1.0 + CUBE_WARP * u0 * u0), a = inversesqrt(1.0 + CUBE_WARP * u * u);
    vec2 dw = safe_sqrt(1.0 + CUBE_WARP) * (du * a + u0 * inverse_root_change(a0, a, CUBE_WARP * du * (u + u0)));
    return CubePoint(face, origin.cell, origin.gnomonic_and_inside.zw + dw * float((TILE_CELLS / 2) << FINEST_LEVEL));
}

// Its inverse, for a point's `cells`.
vec3 offset_of(int face, vec2 cells) {
    FaceOrigin origin = terrain.faces[face];
    vec2 u0 = origin.gnomonic_and_inside.xy, w0 = u0 * safe_sqrt((1.0 + CUBE_WARP) / (1.0 + CUBE_WARP * u0 * u0));
    vec2 dw = (cells - origin.gnomonic_and_inside.zw) / float((TILE_CELLS / 2) << FINEST_LEVEL);
    return from_face(cube_step(w0 + dw, dw) - origin.to_foot_and_z.xyz, face) * frame.radius;
}

// The tile of this level that holds the point, and where in it, from 0 to 1.
ivec2 tile_at(CubePoint point, int level, out vec2 inside) {
    int shift = FINEST_LEVEL + findMSB(TILE_CELLS) - level;
    ivec2 origin = point.origin >> shift;
    vec2 tiles = (vec2(point.origin - (origin << shift)) + point.cells) / float(1 << shift);
    ivec2 tile = clamp(origin + ivec2(floor(tiles)), 0, (1 << level) - 1);
    inside = saturate(tiles - vec2(tile - origin));
    return tile;
}

uvec2 page_key(CubePoint point, int level) {
    vec2 inside;
    return uvec2(tile_at(point, level, inside)) | uvec2(level, point.face + 1) << FINEST_LEVEL;
}

// The last two words of the finest resident tile's entry, down to `level`, which becomes that tile's.
// A resident tile's ancestors are resident too, so after a miss the search can bisect. The first try nearly always
// hits. One loop both probes and bisects: with a loop for each, lavapipe 22.3 misplaces some vertices.
uvec2 find_page(CubePoint point, inout int level) {
    int found = -1, missing = level + 1;
    uvec2 page = uvec2(0u);
    for (uint probes = 0u; level > found; level = probes == 0u ? (found + missing) >> 1 : level) {
        uvec2 key = page_key(point, level);
        uvec4 entry = page_table[(((key.x * PAGE_HASH_X + key.y * PAGE_HASH_Y) >> 16) + probes) & terrain.page_mask];
        if (entry.xy == key) found = level, page = entry.zw, probes = 0u;
        else if (entry.y == 0u) missing = level, probes = 0u;
        else probes++;
    }
    return page;
}

// Two levels to blend, as between mip levels.
struct CacheLookup {
    int face;
    vec2 fine;
    vec2 coarse;
    float fine_weight;
};

// In texels, and in steps that an f32 can add to any slot's corner exactly. Otherwise a picture would depend on which
// slots its tiles were given, and so on the pictures before it.
vec2 in_atlas(uint slot, vec2 inside) {
    const float STEPS = 1024.0;
    return vec2(atlas_corner(int(slot), TILE_CELLS + 1)) + 0.5 + round(inside * (STEPS * float(TILE_CELLS))) / STEPS;
}

// For cells of about `cell_m`, or else the finest that are resident there. A `sharpness` over 1 lets the finer level
// take over sooner.
CacheLookup look_up_sharpened(vec3 offset, float cell_m, float sharpness) {
    CubePoint point = cube_point(offset);
    float lod = clamp(log2(terrain.root_cell_m / cell_m), 0.0, terrain.finest_level);
    int found = int(ceil(lod));
    uvec2 page = find_page(point, found);
    vec2 inside;
    ivec2 tile = tile_at(point, max(found, 0), inside);
    float weight = min(sharpness * (lod + 1.0 - float(found)), 1.0) * uintBitsToFloat(page.y);
    vec2 in_parent = found > 0 ? 0.5 * (inside + vec2(tile & 1)) : inside;
    return CacheLookup(point.face, in_atlas(page.x & 0xffffu, inside), in_atlas(page.x >> 16, in_parent), weight);
}

CacheLookup look_up(vec3 offset, float cell_m) { return look_up_sharpened(offset, cell_m, 1.0); }

vec4 read_cache(sampler2D atlas, CacheLookup at) {
    return mix(textureLod(atlas, at.coarse, 0.0), textureLod(atlas, at.fine, 0.0), at.fine_weight);
}

// The same after `look_up_sharpened`, which leaves most pixels with only the fine level.
vec4 read_sharpened(sampler2D atlas, CacheLookup at) {
    vec4 fine = textureLod(atlas, at.fine, 0.0);
    return at.fine_weight < 1.0 ? mix(textureLod(atlas, at.coarse, 0.0), fine, at.fine_weight) : fine;
}

// A slope lies in the tangent plane, which gives its third part.
vec3 slope_of(vec2 along_face, vec3 up, int face) {
    vec3 normal = to_face(up, face);
    return from_face(vec3(along_face, -dot(along_face, normal.xy) / normal.z), face);
}

#endif
