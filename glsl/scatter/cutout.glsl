// The leaves on a card, one in each cell of a grid. Their shapes are an artist's choice.
#ifndef SCATTER_CUTOUT
#define SCATTER_CUTOUT
#include "common/random.glsl"

// A cutout is the cells from a card's centre to its edge; the square of a leaf's length over its width; how far the
// leaves behind fill the gaps at the centre; and a seed. These two cut nothing: bark or stone, and one whole leaf.
const vec4 SOLID = vec4(-1.0, 0.0, 0.0, 0.0), WHOLE_LEAF = vec4(0.0);

struct Leaf {
    bool is_there;
    bool is_behind;
    vec3 random;
};

// `uv` runs from -1 to 1.
Leaf leaf_at(vec2 uv, vec4 cutout) {
    if (cutout.x <= 0.0) return Leaf(true, false, vec3(0.5));
    // Sheared, so that no rows show.
    vec2 cells = uv * cutout.x;
    cells.x += 0.37 * floor(cells.y);
    vec3 random = hash3(ivec3(floor(cells), cutout.w));
    vec2 inside = 2.0 * fract(cells) - 1.0, axis = random.xy - 0.4999;
    vec2 along_and_across = vec2(dot(inside, axis), inside.x * axis.y - inside.y * axis.x);
    float outside = dot(along_and_across * along_and_across, vec2(0.8, 0.8 * cutout.y)) / dot(axis, axis);
    vec2 centre = uv - 0.5 * inside / cutout.x;
    bool is_in_front = outside < 1.0 && dot(centre, centre) < 0.12 + 0.88 * random.z * random.z;
    return Leaf(is_in_front || dot(uv, uv) < cutout.z * (0.4 + random.x), !is_in_front, random);
}

#endif
