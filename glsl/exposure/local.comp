#version 460
// Local exposure, which a printer calls dodging and burning in. The picture is split into a base, of wide regions of
// like brightness, and the detail on it; only the base is compressed (Durand and Dorsey 2002). This fills a bilateral
// grid with the gain (Chen, Paris and Durand 2007), so a pixel needs one read. The numbers are an artist's choice.
#include "exposure/local.glsl"

// A workgroup makes one column of the grid, from a square of samples around it.
const int SAMPLES = int(LOCAL_SLICES);

layout(local_size_z = LOCAL_SLICES) in;
layout(push_constant) uniform LocalExposure {
    float pre_exposure;
    // From 0 to 1.
    float dodging;
    float burning;
    // How much darker the shadows and the highlights stay than by day.
    float dimness_stops;
    // What the detail's contrast gains, as a fraction of it.
    float clarity;
    // 1 high over sunlit air, and under the even light of night.
    float stretching;
} local;
uniform sampler2D reduced_picture;
readonly buffer ExposureStorage { float exposure; };
layout(r16f) uniform writeonly image3D gains_out;

// Each sample's slice, and its weight by distance.
shared vec2 samples[SAMPLES * SAMPLES];

void read_row(int row) {
    // In the grid's cells: how far the square reaches, and the deviation of the weights.
    const float REACH = 2.0, DEVIATION = 1.0;
    vec2 cells = vec2(gl_NumWorkGroups.xy);
    for (int column = 0; column < SAMPLES; column++) {
        vec2 aside = REACH * ((2.0 * vec2(column, row) + 1.0) / float(SAMPLES) - 1.0);
        float light = textureLod(reduced_picture, (vec2(gl_WorkGroupID.xy) + 0.5 + aside) / cells, 0.0).a;
        samples[row * SAMPLES + column] =
            vec2(slice_of(light * exposure / local.pre_exposure), exp(-0.5 * dot(aside, aside) / square(DEVIATION)));
    }
}

// The samples that are about as bright as a slice.
struct Region {
    // By the unnormalised bilateral filter (Aubry et al. 2014). A brightness that is rare here stays its own base, and
    // the base never climbs so fast that a gain could turn an edge's gradient over.
    float base;
    // In stops.
    float deviation;
};

Region region_of(float slice) {
    const float DEVIATION_STOPS = 1.8;
    vec3 moments = vec3(1e-9, 0.0, 0.0);
    float total = 0.0;
    for (int index = 0; index < SAMPLES * SAMPLES; index++) {
        float apart = samples[index].x - slice;
        moments += vec3(1.0, apart, apart * apart) * (samples[index].y * exp(-0.5 * square(apart / DEVIATION_STOPS)));
        total += samples[index].y;
    }
    return Region(slice + moments.y / total, safe_sqrt(moments.z / moments.x - square(moments.y / moments.x)));
}

// Haze or night leaves a region little contrast, and a printer stretches what is left, as adaptive histogram
// equalisation does (Pizer et al. 1987). This is what the contrast gains.
float stretching(Region region) {
    const float MOST = 0.8;
    const vec2 FLAT_AND_AMPLE_STOPS = vec2(0.1, 0.75);
    return MOST * (1.0 - smoothstep(FLAT_AND_AMPLE_STOPS.x, FLAT_AND_AMPLE_STOPS.y, region.deviation));
}

// Snow and a deck of cloud lie on the tone curve's shoulder, which flattens what little relief they have. This is what
// their contrast gains to make up for it.
float shoulder_stretching(Region region) {
    const float MOST = 1.4;
    const vec2 SHOULDER = vec2(0.3, 0.75), FLAT_AND_AMPLE_STOPS = vec2(0.03, 0.3);
    return MOST * smoothstep(slice_of(SHOULDER.x), slice_of(SHOULDER.y), region.base)
        * (1.0 - smoothstep(FLAT_AND_AMPLE_STOPS.x, FLAT_AND_AMPLE_STOPS.y, region.deviation));
}

// The fraction `strength` of the stops beyond a knee, with soft corners there and at the `most`.
float taken_off(float beyond, float strength, float most) {
    const float CORNER_STOPS = 0.35;
    float taken = strength * CORNER_STOPS * log2(1.0 + exp2(beyond / CORNER_STOPS));
    return taken * inversesqrt(1.0 + square(taken / most));
}

void main() {
    // The exposed luminance that each starts from, the fraction of the stops beyond that it takes, and its most stops.
    const vec3 DODGE = vec3(0.1, 0.7, 4.5), BURN = vec3(0.7, 0.65, 3.0);
    read_row(int(gl_LocalInvocationID.z));
    barrier();
    Region region = region_of(float(gl_LocalInvocationID.z));
    float base = region.base, dark = slice_of(DODGE.x) - local.dimness_stops;
    float stops = local.dodging * taken_off(dark - base, DODGE.y, DODGE.z)
        - local.burning * taken_off(base - slice_of(BURN.x) + local.dimness_stops, BURN.y, BURN.z);
    const float MOST_DETAIL_STOPS = 0.8;
    stops +=
        max_of(vec3(local.clarity, local.stretching * stretching(region), local.burning * shoulder_stretching(region)))
        * clamp(float(gl_LocalInvocationID.z) - base, -MOST_DETAIL_STOPS, MOST_DETAIL_STOPS);
    imageStore(gains_out, ivec3(gl_GlobalInvocationID), vec4(stops));
}
