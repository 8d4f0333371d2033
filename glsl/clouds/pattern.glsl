// Which pixel of each block is marched in this frame.
#include "frame/frame.glsl"

layout(push_constant) uniform MarchPattern {
    ivec2 pixel;
    int side;
} pattern;

ivec2 block_count() { return (frame.size + pattern.side - 1) / pattern.side; }

// A block that hangs over the picture's edge marches the nearest pixel inside.
ivec2 marched_pixel(ivec2 block) { return min(block * pattern.side + pattern.pixel, frame.size - 1); }
