#version 460
// A quarter of the size, by a box of four bilinear reads.
layout(local_size_x = 8, local_size_y = 8) in;
layout(push_constant) uniform BloomLimit { float brightest; } limit;
uniform sampler2D finer;
layout(rgba16f) uniform writeonly image2D level_out;

void main() {
    ivec2 texel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(level_out);
    if (any(greaterThanEqual(texel, size))) return;
    vec4 sum = vec4(0.0);
    for (int index = 0; index < 4; index++) {
        sum += min(textureLod(finer, (vec2(texel) + 0.25 + 0.5 * vec2(index & 1, index >> 1)) / vec2(size), 0.0),
            limit.brightest);
    }
    imageStore(level_out, texel, 0.25 * sum);
}
