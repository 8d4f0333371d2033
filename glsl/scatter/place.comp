#version 460
// Places a block of a population, culls each thing by the frustum, picks its LOD and lists its shadow.
// A thread has a cell.
#include "scatter/lists.glsl"
#include "scatter/grass.glsl"
#include "scatter/habitat.glsl"
#include "scatter/population.glsl"
#include "scatter/stands.glsl"
#include "shadows/lookup.glsl"

layout(local_size_x = BLOCK_CELLS, local_size_y = BLOCK_CELLS) in;

// With cells as wide as the mesh reads, so that it is on the mesh.
float ground_height(vec3 offset) {
    const float TRIANGLE_CELLS = 5.0;
    float cell_m = TRIANGLE_CELLS * terrain.cell_angle * length(vec2(length(offset), terrain.clearance));
    return read_cache(height_atlas, look_up(offset, cell_m)).r;
}

vec3 ground_normal(Place place, float span) {
    vec3 east = local_axes()[0], north = local_axes()[1];
    vec2 rise = vec2(ground_height(place.offset + east * span), ground_height(place.offset + north * span));
    return normalize(place.up * span - mat2x3(east, north) * (rise - place.altitude));
}

// Grass and sticks are finer than its texels, but for tussocks in the open. `woods` is the coverage of trees.
bool shows_in_shadow_map(Instance it, float woods) {
    const float THINNEST_TEXELS = 0.25;
    if (kind_of(it) == SCATTER_GRASS) return is_tussock(it) && woods < 0.5;
    if (kind_of(it) == SCATTER_ROCK) return !is_log(it) || it.height > THINNEST_TEXELS * shadow_texel_m(it.root_ws);
    return float(it.seed >> 3 & 1023) < 1024.0 * shadow_casters(it);
}

void main() {
    uint item;
    if (!take_work(item)) return;
    Population population = scatter.populations[item >> BLOCK_BITS];
    bool is_bedrock = population.kind == SCATTER_OUTCROP;
    int kind = is_bedrock ? SCATTER_ROCK : population.kind, shift = population.shift;
    ivec2 cell = first_cell_of(population, int(item & (1u << BLOCK_BITS) - 1u)) + ivec2(gl_LocalInvocationID.xy);

    // A tree stands under the very crown that `tiles/canopy.glsl` paints.
    ivec3 name = ivec3(cell, population.face + GRID_STRIDE * shift + 256 * (SCATTER_TREE - kind));
    vec3 lot = hash3(name), random = hash3(name + ivec3(0, 0, 4096));
    vec3 offset = offset_of(population, cell, 0.1 + 0.8 * lot.xy);
    float cell_m = cell_m_of(population);
    if (length(offset) > population.range_m) return;

    Place place = place_over(offset, ground_height(offset));
    Instance it;
    it.root_ws = position_of(place), it.axis = place.up, it.radius = 0.5 * cell_m;
    // At one level from every distance, so that nothing comes or goes as the camera moves.
    CacheLookup at = look_up(offset, 0.7 * cell_m);
    // Each has a range of its own, so that they thin out and draw no line.
    const float SHORTEST_RANGE = 0.55;
    float range_m = population.range_m * mix(SHORTEST_RANGE, 1.0, fract(31.0 * lot.x));
    float risen = emergence(length(it.root_ws), range_m);
    vec4 form = read_cache(form_atlas, at);
    float steepness = length(form.xy);
    float chance = is_bedrock ? outcrop_chance(steepness) : kind == SCATTER_ROCK ? resting_chance(steepness) : 1.0;
    // Where a dry world has no cliff, that population is its boulders.
    if (is_bedrock && !terrain.is_living && (terrain.is_regolith || chance == 0.0)) {
        is_bedrock = false, it.radius *= BOULDER_SIZE;
        chance = boulder_chance(cube_point(offset)) * resting_chance(steepness);
    }
    if (risen == 0.0 || form.z > -0.3 || chance == 0.0) return;

    Habitat habitat = habitat_at(place, at);
    it.seed = int(hash_bits(uvec3(name) * CELL_STRIDES) >> 1) & ~7;
    it.traits = 0u;
    if (kind == SCATTER_GRASS) chance = sow_grass(it, habitat, random);
    else if (kind != SCATTER_ROCK) chance = plant_tree(it, habitat, place, kind == SCATTER_SHRUB, random);
    else if (is_bedrock) chance *= raise_outcrop(it, habitat, random);
    else chance *= strew_rock(it, habitat, steepness, random);
    if (population.kind == SCATTER_OUTCROP) risen *= clear_of_lens(it);
    if (kind == SCATTER_ROCK) it.seed += SCATTER_ROCK;
    // Finer than the 10 bits of `lot`.
    if (lot.z + random.y / 1024.0 >= chance) return;

    // A small rock is too small to see well before the range of the large ones ends.
    float footprint = scatter.lod_angle * length(it.root_ws + place.up * (0.5 * it.height));
    if (kind == SCATTER_ROCK) risen = min(risen, emergence(footprint, last_footprint(it)));
    // In a wood, trunks and tussocks hide the small plants well before their range ends.
    const float HIDDEN_IN_WOODS = 0.55;
    if (kind == SCATTER_GRASS && !is_tussock(it))
        risen = emergence(length(it.root_ws), range_m * (1.0 - HIDDEN_IN_WOODS * habitat.cover.z));
    // The canopy rises to meet a tree.
    float met_m = kind == SCATTER_TREE && terrain.canopy_range_m > 0.0 ? 0.9 * CANOPY_M * habitat.cover.z : 0.0;
    it.root_ws -= place.up * ((1.0 - risen) * max(it.height - met_m, 0.0));
    vec3 centre_ws = it.root_ws + place.up * (0.5 * it.height);
    float bound = 0.5 * it.height + bound_of(it);
    vec3 shadow = -lights.key * it.height / max(dot(lights.key, place.up), 1.0 / LONGEST_SHADOW);
    bool is_seen = sweeps_frustum(centre_ws, bound, vec3(0.0));
    bool casts_shadow = shows_in_shadow_map(it, habitat.cover.z) && sweeps_frustum(centre_ws, bound, shadow);
    if (risen == 0.0 || !(is_seen || casts_shadow)) return;

    it.detail = kind == SCATTER_GRASS ? grass_detail(it, footprint)
        : kind == SCATTER_ROCK        ? rock_detail(it, footprint)
                                      : tree_detail(it, footprint);
    if (kind <= SCATTER_ROCK && !is_bedrock) it.axis = ground_normal(place, it.radius);
    Illumination light = illumination(place, random.z);
    it.key = light.key;
    // With no air, what stands in a shadow has only the light of the hills around.
    if (terrain.is_regolith)
        light.sky += habitat.albedo * light.unshadowed * (HILLS_IN_VIEW * on_lunar_hills(place.up));
    // What stands in the open has the sunlit ground for this part of its surroundings.
    const float GROUND_IN_VIEW = 0.5;
    // A crag in a mountain's shadow faces the sunlit side of its valley.
    if (kind >= SCATTER_SHRUB || is_bedrock)
        light.sky += habitat.albedo * (is_bedrock ? light.unshadowed : light.key)
            * (GROUND_IN_VIEW * max(dot(place.up, lights.key), 0.0) * (1.0 - habitat.cover.z));
    it.sky = light.sky * (kind == SCATTER_TREE ? 1.0 : sky_under_trees(habitat.cover.z) * habitat.sky_visibility);
    // A tree is half under the canopy.
    it.sky *= canopy_tint(habitat.cover.z * (1.0 - habitat.snow) * (kind == SCATTER_TREE ? 0.5 : 1.0));

    uint index = atomicAdd(instance_count, 1u);
    if (index >= MOST_INSTANCES) return;
    instances[index] = it;
    if (casts_shadow) list_quads(SHADOW_LIST, index, it, shadow_detail(it));
}
