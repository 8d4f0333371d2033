#version 460
// Bakes tiling Simplex and Worley (1996) noise, with a mean of 0 and a deviation of 1. The blend is Schneider's.
//
// Michelic stores density, with a border of zeros around each cloud that tells the march when to slow down.
// Our cover varies, so the texture keeps the signed noise: cloud is where it exceeds the weather's threshold,
// and the border is the band just below (see `ray_march.glsl`).
#include "common/math.glsl"
#include "common/random.glsl"
#include "common/simplex.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform NoiseSlab {
    // The weight of Worley octaves whose cells halve in size, and the number of cells in the first.
    vec4 worley_weights;
    int worley_cells;
    float simplex_weight;
    // In cells. If it is positive, the texture holds the first octave's walls and nothing else.
    float wall_width;
    int first_slice;
} slab;
layout(r16f) uniform writeonly image3D noise_out;

// The squared distances to the two nearest feature points. Those keep within `scatter` of their cells' middles, so the
// eight nearest cells are enough.
vec2 nearest_points(vec3 uvw, int cells, float scatter) {
    vec3 point = uvw * float(cells), first = floor(point - 0.5);
    vec2 nearest = vec2(9.0);
    for (int corner = 0; corner < 8; corner++) {
        vec3 cell = first + vec3(corner & 1, corner >> 1 & 1, corner >> 2);
        vec3 wrapped = cell - float(cells) * floor((cell + 0.5) / float(cells));
        vec3 offset = cell + 0.5 - scatter + 2.0 * scatter * hash3(ivec3(wrapped) + 977 * cells) - point;
        float squared = dot(offset, offset);
        nearest = squared < nearest.x ? vec2(squared, nearest.x) : vec2(nearest.x, min(nearest.y, squared));
    }
    return nearest;
}

// Round billows with creases between. Here and below, the mean and the deviation are those of a random sample.
float worley(vec3 uvw, int cells) {
    const float SCATTER = 0.4, MEAN = 0.28, DEVIATION = 0.163;
    return (MEAN - nearest_points(uvw, cells, SCATTER).x) / DEVIATION;
}

// A wall stands where the two nearest points are equally far.
float walled_cells(vec3 uvw) {
    const float SCATTER = 0.35, MEAN = 0.606, DEVIATION = 0.286;
    vec2 distances = safe_sqrt(nearest_points(uvw, slab.worley_cells, SCATTER));
    return (1.0 - exp((distances.x - distances.y) / slab.wall_width) - MEAN) / DEVIATION;
}

// The lattice repeats along the axes when `cells` is a multiple of 3.
float simplex(vec3 uvw, int cells) {
    vec3 point = uvw * float(cells), whole = floor(skew(point)), second, third;
    middle_corners(skew(point) - whole, second, third);
    float sum = 0.0;
    for (int corner = 0; corner < 4; corner++) {
        vec3 at = unskew(whole + (corner == 0 ? vec3(0.0) : corner == 1 ? second : corner == 2 ? third : vec3(1.0)));
        ivec3 sixths = ivec3(round(6.0 * (at + float(cells)))) % (6 * cells);
        float falloff = max(0.5 - dot(point - at, point - at), 0.0);
        sum += square(square(falloff)) * dot(safe_normalize(hash3(sixths + cells) - 0.5), point - at);
    }
    return sum / 0.0036;
}

float fractal(vec3 uvw) {
    float sum = slab.simplex_weight * (0.8 * simplex(uvw, 3) + 0.6 * simplex(uvw, 6));
    for (int octave = 0; octave < 4; octave++) {
        // Odd counts keep the octaves' cell walls apart.
        int cells = (slab.worley_cells << octave) + octave % 2 + octave;
        sum += slab.worley_weights[octave] * worley(uvw + 0.37 * float(octave), cells);
    }
    sum /= length(vec2(length(slab.worley_weights), slab.simplex_weight));
    // Worley noise has deep creases and low summits. Far clouds count on an even distribution (Cornish and Fisher
    // 1938).
    const float MEAN = -0.047, SKEWNESS = -0.18;
    return sum - MEAN - SKEWNESS / 6.0 * (sum * sum - 1.0);
}

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID) + ivec3(0, 0, slab.first_slice);
    vec3 uvw = (vec3(texel) + 0.5) / vec3(imageSize(noise_out));
    imageStore(noise_out, texel, vec4(slab.wall_width > 0.0 ? walled_cells(uvw) : fractal(uvw)));
}
