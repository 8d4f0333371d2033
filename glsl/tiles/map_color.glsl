// Reads the planet's colour map. The numbers are an artist's choice.
#ifndef TILES_MAP_COLOR
#define TILES_MAP_COLOR
#include "tiles/dunes.glsl"

vec3 map_color(vec2 uv, Ground ground, float blur_levels) {
    // A texel is kilometres wide. Reading it from a little aside turns its square edges into ragged ones.
    // Blown dust has the most ragged of all.
    const float RAGGEDNESS = 0.3, IN_DUST = 0.8;
    vec2 aside = vec2(ground.mottle.x, ground.crest) * (landscape.is_desert ? IN_DUST : RAGGEDNESS)
        / vec2(textureSize(color_map, 0));
    vec3 stored =
        textureLod(color_map, uv + aside, max(log2(job.cell_m / landscape.color_texel_m), 0.0) + blur_levels).rgb;
    return saturate(stored * landscape.color_grade.x + landscape.color_grade.y);
}

vec3 map_color(vec2 uv, Ground ground) { return map_color(uv, ground, 0.0); }

// The mip level, the tile and the pixel each filter the map. This unsharp mask gives back what they take from it.
// It leaves the hue, by which the seasons tell what grows.
vec3 sharpened(vec3 color, vec3 blurred) {
    const float MOST = 0.35;
    // In the map's texels. A wider cell stands for a whole region, and keeps its mean.
    const vec2 UNTIL_CELLS = vec2(1.0, 2.5);
    float amount = 1.0 - smoothstep(UNTIL_CELLS.x, UNTIL_CELLS.y, job.cell_m / landscape.color_texel_m);
    return color * (1.0 + amount * clamp(1.0 - luminance(blurred) / (luminance(color) + 1e-4), -MOST, MOST));
}

// The darkest ground a texel or two away. One snowy peak whitens a whole texel, and its valleys are like that ground.
vec3 color_around(vec2 uv, Ground ground) {
    vec4 sum = vec4(0.0);
    for (int index = 0; index < 4; index++) {
        vec2 aside = (3.0 * vec2(index & 1, index >> 1) - 1.5) / vec2(textureSize(color_map, 0));
        vec3 color = map_color(uv + aside, ground);
        sum += vec4(color, 1.0) / square(square(luminance(color) + 0.01));
    }
    return sum.rgb / sum.w;
}

#endif
