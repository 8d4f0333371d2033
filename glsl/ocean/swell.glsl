// The sum of all waves at a place, down to the size that a vertex or a pixel can show.
#ifndef OCEAN_SWELL
#define OCEAN_SWELL
#include "ocean/profiles.glsl"

uniform sampler2DArray wave_profiles;

struct Swell {
    // Eq. 8: the horizontal part, and the height.
    vec4 displacement;
    // Eq. 10: the slope, and the squeeze.
    vec4 slope;
    // The mean over the trains.
    float level;
};

// One train at one place.
struct Passage {
    vec3 outward;
    float along;
    float level;
};

// How a vertex or a pixel sees the water.
struct Sight {
    // Shorter waves fade out.
    float shortest;
    // A pixel is long on the water, by this times its width, so it loses the waves that run towards the eye first.
    vec3 stretch;
    // Moves the trains by this many metres, in turn forwards and back.
    float wobble;
};

// Crests that point at the eye could be seen much farther, but alone they would show as rays from the horizon.
float least_stretch_squared(Sight sight) { return 0.35 * dot(sight.stretch, sight.stretch); }

Passage passage_of(int train, Place place, Sight sight) {
    vec3 pole = trains[train].pole, outward = safe_normalize(flatten(place.offset - pole, place.up));
    float stretched = 1.0 + max(square(dot(outward, sight.stretch)), least_stretch_squared(sight));
    float along = distance_along(pole, trains[train].chord, place.offset);
    // Up to an octave of detail is given up to stay within the table.
    float resolved = square(sight.shortest) * stretched;
    float in_reach = square(2.0 * TEXELS_PER_WAVE * along / frame.ocean.profile_reach.z);
    float level = 0.5 * log2(clamp(in_reach, resolved, 4.0 * resolved));
    level = clamp(level, frame.ocean.levels.x, frame.ocean.levels.y);
    return Passage(outward, along + ((train & 1) == 0 ? sight.wobble : -sight.wobble), level);
}

void add_train(inout Swell swell, Passage passage, vec4 profile) {
    swell.displacement += vec4(passage.outward * profile.x, profile.y);
    swell.slope += vec4(passage.outward * profile.z, profile.w);
    swell.level += (passage.level - frame.ocean.levels.y) / float(frame.ocean.train_count);
}

// False where the table does not reach, as through a long lens.
bool read_profile(int train, Passage passage, out vec4 profile) {
    float whole = floor(passage.level), row = whole - frame.ocean.first_level;
    float x = passage.along * TEXELS_PER_WAVE * exp2(-whole);
    vec2 uv = vec2(0.5, 0.0) + vec2(x, 2.0 * row + 0.5 + passage.level - whole) / frame.ocean.profile_size.xy;
    profile = textureLod(wave_profiles, vec3(uv, train), 0.0);
    return row >= 0.0 && row < frame.ocean.level_count && abs(x) < filled_texels(whole);
}

vec4 sum_profile(int train, Passage passage) {
    vec4 sum = vec4(0.0);
    for (int index = trains[train].first; index < trains[train].end; index++) {
        float share = kept_share(waves[index], passage.level);
        if (share == 0.0) break;
        sum += share * wave_profile(waves[index], passage.along, trains[train].chord);
    }
    return sum;
}

Swell swell_at(Place place, Sight sight) {
    Swell swell = Swell(vec4(0.0), vec4(0.0), frame.ocean.levels.y);
    bool is_smooth = sight.shortest * sqrt(1.0 + least_stretch_squared(sight)) > exp2(frame.ocean.levels.y);
    int count = is_smooth ? 0 : frame.ocean.train_count, tabulated = min(count, int(frame.ocean.profile_size.z));
    uint missed = 0u;
    for (int train = 0; train < tabulated; train++) {
        Passage passage = passage_of(train, place, sight);
        vec4 profile;
        if (read_profile(train, passage, profile)) add_train(swell, passage, profile);
        else if (passage.level < frame.ocean.levels.y) missed |= 1u << train;
    }
    // The rest wave by wave: what the table missed, and a scene's own waves from more origins than it has room for.
    for (int train = missed == 0u ? tabulated : findLSB(missed); train < count; train++) {
        if (train < tabulated && (missed >> train & 1u) == 0u) continue;
        Passage passage = passage_of(train, place, sight);
        add_train(swell, passage, sum_profile(train, passage));
    }
    return swell;
}

// The slope variance of the waves that are too short for this level.
float roughness(float level) {
    vec2 ends = frame.ocean.roughness[int(max(level - frame.ocean.levels.x, 0.0))];
    return mix(ends.y, ends.x, square(1.0 - fract(max(level, frame.ocean.levels.x))));
}

// Waves die down where the water is shallow for their size.
float shoaling(float depth) { return saturate(depth / (0.04 * min(exp2(frame.ocean.levels.y), 60.0) + 0.02)); }

#endif
