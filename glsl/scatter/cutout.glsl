// The leaves on a card, one in each cell of a grid. Their shapes are an artist's choice.
#ifndef SCATTER_CUTOUT
#define SCATTER_CUTOUT
#include "common/math.glsl"
#include "common/random.glsl"

// A cutout is the cells from a card's centre to its edge; the square of a leaf's length over its width; how far the
// leaves behind fill the gaps at the centre; and a seed. These two cut nothing: bark or stone, and one whole leaf.
const vec4 SOLID = vec4(-1.0, 0.0, 0.0, 0.0), WHOLE_LEAF = vec4(0.0);
// From afar a card of twigs is a stochastic veil (Enderton et al. 2010) of this opacity.
const float TWIG_OPACITY = 0.2;
const vec4 TWIGS = vec4(-2.0, 0.0, 0.0, 0.0);

struct Leaf {
    bool is_there;
    bool is_behind;
    vec3 random;
};

// `uv` runs from -1 to 1, and a pixel is `footprint` of that wide.
Leaf leaf_at(vec2 uv, float footprint, vec4 cutout, float noise) {
    if (cutout.x == TWIGS.x) {
        // They fan out from the card's foot. Near by each is a line, and it fades as a pixel grows wider than it.
        const float FAN = 7.0, TWIG_WIDTH = 0.14;
        float fan = FAN * uv.x / (uv.y + 1.3) + 0.4 * safe_sin(5.0 * uv.y + 3.0 * uv.x + cutout.w);
        float width = clamp(FAN * footprint / (uv.y + 1.3), TWIG_WIDTH, 1.0),
              opacity = fract(fan) < width ? TWIG_OPACITY / width : 0.0;
        float reach = 0.3 + 0.7 * hash3(ivec3(floor(fan), cutout.w, 0)).x;
        return Leaf(fract(noise + 0.618 * cutout.w) < opacity && dot(uv, uv) < reach, false, vec3(0.5));
    }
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
