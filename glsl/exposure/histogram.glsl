// A histogram of the picture's luminance, and counts of the kinds of ground in it. Stops are of cd/m2.
#ifndef EXPOSURE_HISTOGRAM
#define EXPOSURE_HISTOGRAM
#include "frame/frame.glsl"

const int COLUMNS = 64, ROWS = 40;
const int BINS = 224;
const float BINS_PER_STOP = 4.0;
const float DARKEST_STOP = -22.0;
// Red over blue, from which ground counts as sand.
const float TAN = 1.5;
// Blue over green, from which it may be snow.
const float PALE = 0.58;
// Green over red and blue, from which it is foliage.
const float LEAFY = 1.05;

uniform sampler2D reduced_picture;
uniform sampler2D surface_distance;

shared uint histogram[BINS];
// Of the samples that show the ground: how many, the sum of their bins, and how many are tan, pale and leafy.
shared uint ground_count, ground_bins, tan_count, pale_count, leafy_count;

float stop_of(float bin) { return DARKEST_STOP + (bin + 0.5) / BINS_PER_STOP; }

float of_ground(uint sum) { return float(sum) / float(max(ground_count, 1u)); }

// The stop that this fraction of the picture exceeds.
float exceeded_by(float fraction) {
    int bin = BINS - 1;
    float brighter = float(histogram[bin]), wanted = fraction * float(COLUMNS * ROWS);
    for (; bin > 0 && brighter < wanted; brighter += float(histogram[bin])) bin--;
    return stop_of(float(bin) + (brighter - wanted) / max(float(histogram[bin]), 1.0));
}

float ground_stop() { return stop_of(of_ground(ground_bins)); }

float ground_fraction() { return float(ground_count) / float(COLUMNS * ROWS); }

// Whether there is enough ground in the picture to expose for.
const float LEAST_GROUND = 0.05, AMPLE_GROUND = 0.35;
float ground_counts() { return smoothstep(LEAST_GROUND, AMPLE_GROUND, ground_fraction()); }

// Every thread of the one group calls it, and takes a column.
void fill_histogram() {
    int column = int(gl_LocalInvocationIndex);
    for (int bin = column; bin < BINS; bin += COLUMNS) histogram[bin] = 0u;
    if (column == 0) ground_count = ground_bins = tan_count = pale_count = leafy_count = 0u;
    barrier();
    for (int row = 0; row < ROWS; row++) {
        vec2 uv = (vec2(column, row) + 0.5) / vec2(COLUMNS, ROWS);
        vec4 color = textureLod(reduced_picture, uv, 0.0);
        float light = color.a / frame.pre_exposure;
        int bin = clamp(int((log2(max(light, 1e-12)) - DARKEST_STOP) * BINS_PER_STOP), 0, BINS - 1);
        atomicAdd(histogram[bin], 1u);
        if (textureLod(surface_distance, uv, 0.0).r < NO_SURFACE) {
            atomicAdd(ground_count, 1u);
            atomicAdd(ground_bins, uint(bin));
            if (color.r > TAN * color.b) atomicAdd(tan_count, 1u);
            if (color.b > PALE * color.g) atomicAdd(pale_count, 1u);
            if (color.g > LEAFY * max(color.r, color.b)) atomicAdd(leafy_count, 1u);
        }
    }
    barrier();
}

#endif
