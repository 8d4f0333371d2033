#version 460
// The second step in making a tile: the texels that frames read, from its state and its finest octaves.
#include "common/srgb.glsl"
#include "tiles/land_cover.glsl"
#include "tiles/buttes.glsl"
#include "tiles/craters.glsl"
#include "tiles/ice_sheet.glsl"
#include "tiles/lesser_rivers.glsl"
#include "tiles/measured.glsl"
#include "tiles/mesas.glsl"
#include "tiles/ranges.glsl"

const int TILE_SIDE = TILE_CELLS + 1;
// Each tile's planes, one for each atlas of `terrain/cache.glsl`, start this many planes of words into its part.
// A plane has one word to spare, which keeps the wide texels of the next tile aligned.
EXPORT const int FORM_PLANE = 0;
EXPORT const int HEIGHT_PLANE = 2;
EXPORT const int ALBEDO_PLANE = 3;
EXPORT const int COVER_PLANE = 4;
EXPORT const int PLANES = 5;
const int PLANE_WORDS = TILE_SIDE * TILE_SIDE + 1;
// Deeper water looks no different, so its bed is raised to here and its tiles need no children.
EXPORT const float DEEPEST_M = 256.0;

writeonly buffer BakedStorage { uint baked[]; };
// For the CPU: the height of the surface, and the depth of water.
writeonly buffer SoundingStorage { vec2 soundings[]; };

void main() {
    int index = int(gl_GlobalInvocationID.x);
    if (index >= TILE_SIDE * TILE_SIDE) return;
    Site site = site_at(ivec2(index % TILE_SIDE, index / TILE_SIDE));
    vec2 uv = map_uv_of(site);

    Ground ground;
    float concavity;
    if (job.reads_map) ground = read_map(site, uv);
    else ground = read_state(job.slot, 0.5 * vec2(site.cell), 0.5 * per_cell(site), concavity);
    lay_real_data(ground, site, uv);
    // Only living ground takes its landforms from the colour.
    vec3 color = landscape.is_living ? exact_map_color(uv) : vec3(0.0);
    erode(ground, site, job.reads_map ? 0 : job.octaves.y, job.octaves.z, true, sand_sea(color, ground));
    float sand = sand_coverage(color, ground), inland = continentality(uv, site.up);
    add_benches(ground, color, sand);
    add_lava(ground, site);
    add_mesas(ground, site);
    float varnish = add_buttes(ground, site, color, sand);
    Dunes dunes = add_dunes(ground, site, sand);
    // The floor between the dunes is level, so what slopes is sand, right down to a dune's toe.
    // Wind sorts it from the stones, so even at a sand sea's margin a dune is clean.
    const vec2 TOE_SLOPES = vec2(0.1, 0.3), SORTED = vec2(0.1, 0.7);
    const float BARING = 1.5;
    sand *= saturate(1.0 + BARING * dunes.sandier + smoothstep(TOE_SLOPES.x, TOE_SLOPES.y, length(ground.height.xyz)));
    if (landscape.is_living) sand = smoothstep(SORTED.x, SORTED.y, sand);
    float glaze = add_ice_forms(ground, site, color);
    float river = add_lesser_rivers(ground, site, uv, color), lake = add_lakes(ground, site, uv, inland);
    // These wait through the land cover, which has no register to spare.
    uvec2 set_aside = uvec2(
        packSnorm4x8(vec4(glaze / MOST_GLAZE, lake, varnish, river)), packHalf2x16(vec2(dunes.sandier, dunes.ripple)));
    add_craters(ground, site, job.reads_map ? 0 : job.craters.y, job.craters.z);

    Surface surface = surface_of(ground, site);
    if (!landscape.has_terrain) surface = Surface(0.0, vec3(0.0), -DEEPEST_M * ground.shore.w);
    float depth = landscape.has_ocean ? clamp(surface.depth, -DEEPEST_M, DEEPEST_M) : -DEEPEST_M;
    float top = depth > 0.0 && landscape.has_terrain ? ground.water_level : surface.height;
    // The shape is written at once, which frees its registers for the cover.
    int first = int(gl_WorkGroupID.y) * PLANES * PLANE_WORDS;
    baked[first + FORM_PLANE * PLANE_WORDS + 2 * index + 1] = packHalf2x16(vec2(depth, min(top, HALF_MAX)));
    baked[first + HEIGHT_PLANE * PLANE_WORDS + index] = floatBitsToUint(max(surface.height, top - DEEPEST_M));
    soundings[int(gl_WorkGroupID.y) * TILE_SIDE * TILE_SIDE + index] = vec2(top, depth);

    float seaweed = depth > 0.0 ? seaweed_coverage(uv, ground, site.up) : 0.0;
    Cover cover = land_cover(site, uv, ground, surface, sand, climate_at(site.up, surface.height, inland));
    vec4 waiting = unpackSnorm4x8(set_aside.x);
    dunes = Dunes(unpackHalf2x16(set_aside.y).x, unpackHalf2x16(set_aside.y).y);
    cover.albedo *= mix(dune_tint(dunes) * varnish_tint(waiting.z), vec3(1.0), ground.imagery.a);
    add_ranges(cover, site, uv, ground, sand);
    if (waiting.x != 0.0) cover.albedo = with_glaze(cover.albedo, MOST_GLAZE * waiting.x);
    cover_lesser_river(cover, waiting.w);
    if (waiting.y > 0.0) add_inland_water(cover, waiting.yy, PEATY_WATER);
    // The floor of a V-shaped valley sees the cosine of its skyline's elevation.
    float sky_visibility = inversesqrt(1.0 + square(ground.horizon));
    sky_visibility *= sky_under_crown(site, cover.trees);

    baked[first + FORM_PLANE * PLANE_WORDS + 2 * index] =
        packHalf2x16(to_face(surface.slope + cover.slope, job.face).xy);
    baked[first + ALBEDO_PLANE * PLANE_WORDS + index] = packUnorm4x8(vec4(encode_srgb(cover.albedo), sky_visibility));
    vec2 stones_and_trees = depth > 0.0 ? vec2(seaweed, 0.0) : vec2(cover.stoniness, cover.trees);
    baked[first + COVER_PLANE * PLANE_WORDS + index] =
        packUnorm4x8(vec4(encode_signed(stones_and_trees.x), inland, stones_and_trees.y, safe_sqrt(cover.town)));
}
