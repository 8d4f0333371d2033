// What `place.comp` hands to the draws: instances, and a list of the quads that each is to be drawn with.
#ifndef SCATTER_INSTANCE
#define SCATTER_INSTANCE
#include "common/random.glsl"
#include "frame/lights.glsl"
#include "scatter/uniform.glsl"

EXPORT const int SCATTER_GRASS = 0;
EXPORT const int SCATTER_ROCK = 1;
EXPORT const int SCATTER_SHRUB = 2;
// The other species follow it: see `trees.glsl`.
EXPORT const int SCATTER_TREE = 3;
// A population of these has rocks for its instances, whose variety says what they are.
EXPORT const int SCATTER_OUTCROP = -1;

EXPORT const uint MOST_INSTANCES = 65536u;
const uint PICTURE_LIST = 0u, SHADOW_LIST = 1u;
EXPORT const uint LISTS = 2u;
// In each list.
EXPORT const uint MOST_QUADS = 262144u;
// A draw repeats one small index buffer of this many quads, so that each corner is built once.
EXPORT const uint BATCH_QUADS = 256u;
// An entry of a list is an instance's index, above this many bits of the quad's number in it.
const int QUAD_BITS = 11;

struct Instance {
    vec3 root_ws;
    float radius;
    // Up; or for what lies on the ground, the ground's normal.
    vec3 axis;
    float height;
    // Illuminance.
    vec3 key;
    // How many cards or facets its size in the picture deserves.
    float detail;
    vec3 sky;
    // With the kind in the lowest three bits.
    int seed;
    vec3 albedo;
    // A byte each: the coverage of trees around, that of snow, how leafless or dry it is, and its variety.
    uint traits;
};

int kind_of(Instance it) { return it.seed & 7; }
vec3 random_of(Instance it, int part, int draw) { return hash3(ivec3(it.seed, part, draw)); }

// How far it reaches from its axis; a rock, with its rubble.
float bound_of(Instance it) {
    return (kind_of(it) == SCATTER_ROCK ? 2.8 : 1.5) * it.radius
        + (kind_of(it) == SCATTER_GRASS ? 1.4 : 0.12) * it.height;
}

// A shadow needs less.
float shadow_detail(Instance it) {
    return kind_of(it) <= SCATTER_ROCK ? min(it.detail, 2.0) : max(0.18 * it.detail, 1.0);
}

// The fraction of the trees like this one that cast a shadow. Where they are narrower than its texels, fewer and wider
// ones darken as much (Cook et al. 2007).
float shadow_casters(Instance it) {
    const float FEWEST = 0.3;
    return kind_of(it) <= SCATTER_ROCK ? 1.0 : clamp(it.radius / shadow_texel_m(it.root_ws), FEWEST, 1.0);
}

#ifndef LIST_ACCESS
#define LIST_ACCESS readonly
#endif
layout(std140) LIST_ACCESS buffer InstanceStorage { Instance instances[]; };
LIST_ACCESS buffer DrawStorage {
    // Eight words for each list: its VkDrawIndexedIndirectCommand, then how many quads asked for room, and got it.
    uvec4 draws[2u * LISTS];
    uint instance_count;
    uint quads[];
};

// One corner of a quad, as each kind's generator returns it.
struct Corner {
    vec3 from_root;
    vec3 normal;
    // In a sprite, with a random number; or in the grain of a solid.
    vec3 texture_at;
    vec3 albedo;
    float sky_visibility;
    // How far towards the light it looks up its shadow.
    float shadow_bias;
    // The way that a sprite's x runs, and its layer.
    vec3 across;
    int sprite;
};

// With the axis as z.
mat3 axes_of(Instance it) {
    vec3 x = normalize(cross(it.axis, vec3(0.36, 0.48, 0.8)) + 1e-6);
    return mat3(x, cross(it.axis, x), it.axis);
}

vec2 on_circle(float turns) { return vec2(safe_cos(TAU * turns), safe_sin(TAU * turns)); }

#endif
