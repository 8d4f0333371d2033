#version 460
// The first step in making a tile: its state, from its parent's.
//
// An octave joins the state only once it is so many cells wide that its crests stay sharp there. Until then
// `bake.comp` adds it anew at each level.
#include "tiles/erosion.glsl"
#include "tiles/craters.glsl"
#include "tiles/dunes.glsl"
#include "tiles/measured.glsl"

// The same images as are read: each tile has its own part of them.
layout(rgba32f) uniform writeonly image2DArray shape_out;
layout(rgba16f) uniform writeonly image2DArray look_out;

Ground from_parent(Site site) {
    float concavity;
    vec2 in_parent = vec2((job.tile & 1) * TILE_CELLS + site.cell) / 4.0;
    Ground ground = read_state(job.parent_slot, in_parent, mat2x3(0.0), concavity);
    ground.height.w += job.parent_base_m - job.base_m;
    // At the foot of a V this is the slope of its sides. The steepest over all scales is the skyline's.
    float hollow = concavity / job.cell_m;
    ground.horizon = max(ground.horizon, hollow);
    // Real ground has no octaves to say where its gullies are.
    ground.crest -= ground.measured.x * clamp(hollow, -0.5, 0.5) * step(ground.measured.y - 2.0, log2(job.cell_m));
    // Upsampling has blurred the edge of the real data to twice the width.
    ground.measured.x = saturate(2.0 * ground.measured.x - 1.0);
    return ground;
}

void main() {
    int index = int(gl_GlobalInvocationID.x);
    if (index >= STATE_SIDE * STATE_SIDE) return;
    ivec2 texel = ivec2(index % STATE_SIDE, index / STATE_SIDE);
    Site site = site_at(2 * (texel - STATE_BORDER));
    vec2 uv = map_uv_of(site);

    Ground ground;
    if (job.reads_map) ground = read_map(site, uv);
    else ground = from_parent(site);
    lay_real_data(ground, site, uv);
    vec3 color = landscape.is_living ? exact_map_color(uv) : vec3(0.0);
    erode(ground, site, job.octaves.x, job.octaves.y, false, sand_sea(color, ground));
    add_craters(ground, site, job.craters.x, job.craters.y);

    texel += atlas_corner(job.slot, STATE_SIDE);
    imageStore(shape_out, ivec3(texel, HEIGHTS),
        vec4(ground.height.w, ground.shore.w, ground.above_drainage.w, ground.relief));
    imageStore(shape_out, ivec3(texel, STEERING), vec4(ground.steering, ground.water_level));
    imageStore(look_out, ivec3(texel, MOTTLE), ground.mottle);
    imageStore(look_out, ivec3(texel, CURVES), vec4(ground.crest, ground.horizon, ground.measured));
    if (landscape.has_imagery) {
        imageStore(look_out, ivec3(texel, IMAGERY), ground.imagery);
        imageStore(look_out, ivec3(texel, IMAGERY_SCALE), vec4(ground.imagery_scale));
    }
}
