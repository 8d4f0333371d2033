// One step of a ray through the columns, and the light that is left after it.
#ifndef CLOUDS_CROSSING
#define CLOUDS_CROSSING
#include "clouds/field.glsl"

// What a step needs of the field at each of its ends.
struct FieldSample {
    vec4 gaps;
    float coverage;
    float extinction;
    float towering;
};

FieldSample sample_field(Place place, Weather weather, CloudPopulation population, int octaves) {
    Column column = column_at(place, weather, population, octaves);
    return FieldSample(gaps_of(place, column), column.coverage, column.extinction, column.towering);
}

// The fractions of a step between which two gaps are both positive, if they change linearly. They may cross over.
vec2 inside_part(vec2 before, vec2 after) {
    vec2 greatest = max(before, after);
    if (min(greatest.x, greatest.y) <= 0.0) return vec2(0.0);
    vec2 per_change = 1.0 / (abs(before) + abs(after));
    return vec2(max_of(saturate(-before * per_change)), 1.0 - max_of(saturate(-after * per_change)));
}

// The cloud that a step passes through.
struct Crossing {
    // Fractions of the step. They are equal if it meets none.
    float enters;
    float leaves;
    float coverage;
    float extinction;
};

// This finds a cloud's surface far more finely than the step.
Crossing crossing_between(FieldSample before, FieldSample after) {
    Crossing low = Crossing(0.0, 0.0, 0.0, 0.0);
    vec2 part = inside_part(before.gaps.xy, after.gaps.xy);
    if (part.x < part.y) {
        float middle = 0.5 * (part.x + part.y);
        low = Crossing(part.x, part.y, mix(before.coverage, after.coverage, middle),
            mix(before.extinction, after.extinction, middle));
    }
    part = inside_part(before.gaps.zw, after.gaps.zw);
    if (part.y <= part.x) return low;
    vec2 gaps = mix(before.gaps.zw, after.gaps.zw, 0.5 * (part.x + part.y));
    float extinction = anvil_extinction(gaps.x + gaps.y);
    if (extinction * (part.y - part.x) < low.extinction * (low.leaves - low.enters)) return low;
    return Crossing(part.x, part.y, 1.0, extinction);
}

// A wide ray is a bundle, of which only some meets a cloud that is too small to see. Going down, the same part of it
// meets that cloud again; going sideways, it meets others. This is the maximum-random overlap of weather models
// (Geleyn and Hollingsworth 1979), and it keeps the cover at any distance.
struct Transmittance {
    float mean;
    // Of the part that has met none of the present clouds.
    float clear;
};

// The light that is left in the part of the bundle that has cloud.
float in_cloud(Transmittance through, float coverage) {
    return max(through.mean - (1.0 - coverage) * through.clear, 0.0);
}

// In `clouds.size`: the mean chord of the clouds that a pixel can hide.
const float HIDDEN_CHORD = 0.25;

// How many of them a way this far sideways can meet. A dome shows half as much of its side as a cylinder.
float hidden_chords(float metres) { return metres * clouds.inverse_size * (0.5 / HIDDEN_CHORD); }

// The fraction of the hidden gaps that lie between such clouds. The broad noise's are far wider than the layer is deep,
// so light neither leaves through them nor crosses them aslant.
float narrow_gaps(NoiseLod lod) {
    // The broad noise's part of the variance: see `kinds.glsl`.
    const float BROAD_VARIANCE = 0.6;
    return 1.0 - BROAD_VARIANCE * square(lod.lost.y);
}

void move_sideways(inout Transmittance through, float metres) {
    through.clear = mix(through.mean, through.clear, exp(-hidden_chords(metres)));
}

// A lower sun has a longer way than a flat slab would give it.
const float LOWEST_SUN_COSINE = 0.03;

// The fraction of a beam at this zenith cosine that meets hidden clouds, whose sides count too if they are deep.
float slant_coverage(Column column, float cosine) {
    float height = max(column.top - column.base, 0.0), opacity = 1.0 - exp(-0.5 * column.extinction * height);
    float chords = hidden_chords(height * safe_sqrt(1.0 - cosine * cosine) / cosine);
    return 1.0 - (1.0 - column.coverage) * exp(-column.coverage * chords * opacity);
}

#endif
